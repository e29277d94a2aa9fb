/* Subgradient steps on a column that three regions share. */
#include "search/regions/seams.h"
#include "support/unit.h"

enum { REGIONS = 3, SHARE = 100000 };

typedef struct Fixture {
    BallMatrix matrix;
    Tiling tiling;
    DualCertificate certificate;
    Seams seams;
} Fixture;

static void open_fixture(Fixture *fixture) {
    static int64_t cost[] = {1};
    static const int32_t region_of[REGIONS] = {0, 1, 2};
    *fixture =
        (Fixture){{.columns = 1, .cost = cost},
                  {&fixture->matrix, .count = REGIONS},
                  {.line.price = REGIONS * SHARE},
                  .seams = {&fixture->tiling, &fixture->certificate, .region_of = region_of}};
    SeamCopy copy[REGIONS];
    for (int32_t i = 0; i < REGIONS; i++)
        copy[i] = (SeamCopy){0, i, SHARE, .length = 0.01F, .first_length = 0.01F};
    assert_int_equal(seams_open(&fixture->seams), PCOVER_OK);
    assert_int_equal(seams_restore(&fixture->seams, copy, REGIONS), PCOVER_OK);
}

/* Steps after one region alone has taken the column. Returns the step's length, in first steps. */
static double step_towards(Seams *seams, int32_t taker) {
    int64_t change[REGIONS], before = seams->copy[taker].price, sum = 0;
    for (int32_t i = 0; i < REGIONS; i++)
        assert_int_equal(seams_note_taken(seams, i, &(int32_t){0}, i == taker), PCOVER_OK);
    seams_step(seams, taker, change);
    for (int32_t i = 0; i < REGIONS; i++)
        sum += seams->copy[i].price;
    assert_int_equal(sum, REGIONS * SHARE);
    assert_true(seams->copy[taker].price > before);
    return seams->copy[taker].length / seams->copy[taker].first_length;
}

static void steps_grow_in_one_direction_and_shrink_when_they_zigzag(void **state) {
    (void)state;
    Fixture fixture;
    open_fixture(&fixture);
    double length = 0;
    for (int32_t round = 0; round < 10; round++)
        length = step_towards(&fixture.seams, 0);
    assert_float_equal(length, PARAM_REAL(NULL, seam_longest_step), 1e-3);
    for (int32_t round = 1; round < 10; round++)
        length = step_towards(&fixture.seams, round % 2);
    assert_float_equal(length, PARAM_REAL(NULL, seam_shortest_step), 1e-3);
    seams_close(&fixture.seams);
}

static void a_column_leaves_the_seams_when_all_its_regions_have_merged(void **state) {
    (void)state;
    Fixture fixture;
    open_fixture(&fixture);
    assert_int_equal(seams_merge(&fixture.seams, 1, 0), PCOVER_OK);
    assert_int_equal(fixture.seams.of_region[1].count, 2);
    assert_int_equal(seams_merge(&fixture.seams, 2, 1), PCOVER_OK);
    assert_int_equal(fixture.seams.of_region[2].count, 0);
    seams_close(&fixture.seams);
}

/* The column left the seams when regions 0 and 1 merged, and region 2 has merged them since. */
static void copies_inside_a_region_are_restored_under_an_old_name(void **state) {
    (void)state;
    Fixture fixture;
    open_fixture(&fixture);
    seams_close(&fixture.seams);
    const int32_t region_of[REGIONS] = {2, 2, 2};
    Seams seams = {&fixture.tiling, &fixture.certificate, .region_of = region_of};
    const SeamCopy copy[] = {{0, 1, .price = SHARE}, {0, 1, .price = SHARE}};
    assert_int_equal(seams_open(&seams), PCOVER_OK);
    assert_int_equal(seams_restore(&seams, copy, 2), PCOVER_OK);
    assert_int_equal(seams.of_region[1].count + seams.of_region[2].count, 0);
    seams_close(&seams);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_grow_in_one_direction_and_shrink_when_they_zigzag),
        cmocka_unit_test(a_column_leaves_the_seams_when_all_its_regions_have_merged),
        cmocka_unit_test(copies_inside_a_region_are_restored_under_an_old_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
