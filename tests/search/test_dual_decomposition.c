/* Which regions the master hands out, and what it expects of them. No region is solved. */
#include "search/regions/dual_decomposition.h"
#include "support/unit.h"

enum { REGION_TILES = 60, REGIONS = 200, TILES = 1 + REGION_TILES * (REGIONS - 1), RANKS = 1024 };

/* Tiles of one row and no column. The first region is one tile. */
typedef struct Strip {
    Run run;
    BallMatrix matrix;
    Tiling tiling;
    TileGraph graph;
    DualCertificate certificate;
    DualDecomposition decomposition;
    int64_t zeros[TILES + 1], first_link[TILES + 1];
    int32_t region_of[TILES], no_column[1];
    uint8_t height[TILES];
    TileWord no_centers[TILES];
    Region region[TILES];
} Strip;

static int32_t name_of(int32_t region) {
    return region ? 1 + REGION_TILES * (region - 1) : 0;
}

/* Unless `count` is 0, all regions are solved, and only those of `first` have a gap. */
static Strip *strip_new(const Region *first, int32_t count, int32_t rounds) {
    Strip *strip = NEW_ZEROED(Strip, 1);
    assert_non_null(strip);
    for (int32_t tile = 1; tile < TILES; tile++)
        strip->region_of[tile] = tile - (tile - 1) % REGION_TILES;
    for (int32_t i = 0; count && i < REGIONS; i++)
        strip->region[name_of(i)] =
            i < count ? first[i] : (Region){.work = 1, .rounds = rounds + 1};
    strip->run.settings.other_ranks = RANKS - 1;
    strip->matrix.rows = (Locality){TILES, .height = strip->height};
    strip->tiling = (Tiling){&strip->matrix, .count = TILES, .size = 1,
                             .columns = {TILES, strip->zeros, strip->no_column}};
    strip->certificate.dual_before = strip->zeros;
    strip->decomposition =
        (DualDecomposition){&strip->run,         &strip->tiling,    &strip->graph,
                            &strip->certificate, strip->no_centers, .rounds = rounds};
    assert_int_equal(decomposition_open(&strip->decomposition), PCOVER_OK);
    assert_int_equal(
        decomposition_restore(&strip->decomposition, strip->region_of, strip->region, NULL, 0),
        PCOVER_OK);
    return strip;
}

static void strip_free(Strip *strip) {
    decomposition_close(&strip->decomposition);
    free(strip);
}

static void take_back_after(Strip *strip, int32_t region, int64_t work, int64_t gain) {
    Task *result = task_new(TASK_REGION, name_of(region), sizeof(RegionResult));
    assert_non_null(result);
    *(RegionResult *)result->byte = (RegionResult){.exact = true, .work = work, .gain = gain};
    assert_int_equal(decomposition_done(&strip->decomposition, result), PCOVER_OK);
    free(result);
}

/* The region comes back solved, after little work. */
static void take_back(Strip *strip, int32_t region) {
    take_back_after(strip, region, 100, 0);
}

/* Hands the next region out, and returns the work that it is expected to take. */
static int64_t next_expected_work(Strip *strip) {
    Task *task = NULL;
    assert_int_equal(decomposition_next(&strip->decomposition, &task), PCOVER_OK);
    assert_non_null(task);
    int64_t work = task->work;
    free(task);
    return work;
}

static void a_trivial_first_result_does_not_bundle_all_other_regions(void **state) {
    (void)state;
    Strip *strip = strip_new(NULL, 0, 0);
    next_expected_work(strip);
    take_back(strip, 0);
    int64_t work = 0;
    for (int32_t region = 1; region < REGIONS; region++)
        work += next_expected_work(strip);
    int64_t bundles = work / task_grain(&strip->run.settings);
    strip_free(strip);
    assert_true(bundles >= REGIONS / 20);
}

/* The first four regions lie in a row, with seams of weight 1, 50 and 100. */
static void link_four(Strip *strip) {
    static int32_t item[] = {1, 0, 1 + REGION_TILES, 1, 1 + 2 * REGION_TILES, 1 + REGION_TILES};
    static int32_t weight[] = {1, 1, 50, 50, 100, 100};
    int64_t *start = strip->first_link;
    for (int32_t tile = 0; tile < TILES; tile++)
        start[tile + 1] = tile >= name_of(3) ? 6 : 1 + 2 * (tile >= 1) + 2 * (tile >= name_of(2));
    strip->graph = (TileGraph){{TILES, start, item}, .weight = weight};
}

/* The last of the four has the widest gap. */
static void a_region_waits_for_its_best_neighbour(void **state) {
    (void)state;
    Region solved = {.work = 100, .rounds = 1}, first[] = {solved, solved, solved, solved};
    first[1].lp_value = 10;
    first[3].lp_value = 20;
    Strip *strip = strip_new(first, 4, 0);
    link_four(strip);
    const int32_t *region_of = strip->decomposition.region_of;

    next_expected_work(strip);
    assert_int_equal(region_of[name_of(2)], name_of(3));
    Task *task = NULL;
    assert_int_equal(decomposition_next(&strip->decomposition, &task), PCOVER_OK);
    assert_null(task);
    take_back(strip, 3);
    next_expected_work(strip);
    assert_int_equal(region_of[name_of(3)], name_of(1));
    assert_int_equal(region_of[name_of(0)], name_of(0));
    strip_free(strip);
}

/* Of a region's share of a round. */
static int64_t work_of(double shares) {
    return (int64_t)(shares * PARAM_REAL(NULL, seam_least_work));
}

static void cheap_neighbours_merge_in_the_rounds(void **state) {
    (void)state;
    Region cheap = {.work = work_of(0.01), .rounds = 1, .stale = 1}, costly = cheap;
    costly.work = work_of(0.5);
    Strip *strip = strip_new((Region[]){cheap, costly, cheap, cheap}, 4, 20);
    link_four(strip);
    for (int32_t task = 0; task < 3; task++)
        next_expected_work(strip);
    assert_int_equal(strip->decomposition.regions, REGIONS - 1);
    assert_int_equal(strip->decomposition.region_of[name_of(3)], name_of(2));
    strip_free(strip);
}

/* The round in which the only region that is due comes back. */
static int32_t round_after(Region region) {
    Strip *strip = strip_new(&region, 1, 20);
    next_expected_work(strip);
    take_back(strip, 0);
    int32_t round = strip->decomposition.region[0].rounds;
    strip_free(strip);
    return round;
}

static void a_slow_region_skips_rounds(void **state) {
    (void)state;
    assert_int_equal(round_after((Region){.work = work_of(0.5), .rounds = 1, .stale = 1}), 2);
    assert_int_equal(round_after((Region){.work = work_of(3), .rounds = 1, .stale = 1}), 4);
    assert_int_equal(round_after((Region){.work = work_of(6), .rounds = 1, .stale = 1}), 8);
    assert_int_equal(round_after((Region){.work = work_of(1e6), .rounds = 1, .stale = 1}), 21);
}

/* Its next try takes four rounds, so it waits for the fourth. */
static void a_region_that_ran_out_of_work_is_tried_again_in_the_rounds(void **state) {
    (void)state;
    assert_int_equal(round_after((Region){.work = work_of(0.9), .rounds = 1, .misses = 1}), 8);
}

/* Two regions go out in round 4. The round in which the first comes back, if the second has been
 * back with this work and the master has had nothing to hand out. */
static int32_t round_after_wait(int64_t work) {
    Region region = {.work = 100, .rounds = 4, .stale = 1};
    Strip *strip = strip_new((Region[]){region, region}, 2, 20);
    next_expected_work(strip);
    next_expected_work(strip);
    take_back_after(strip, 1, work, 0);
    for (int32_t tries = 0; tries < 2; tries++) {
        Task *task = NULL;
        assert_int_equal(decomposition_next(&strip->decomposition, &task), PCOVER_OK);
        assert_null(task);
    }
    take_back(strip, 0);
    int32_t round = strip->decomposition.region[0].rounds;
    strip_free(strip);
    return round;
}

static void an_overdue_region_skips_twice_as_many_rounds(void **state) {
    (void)state;
    assert_int_equal(round_after_wait(work_of(0.5)), 5);
    assert_int_equal(round_after_wait(work_of(1)), 6);
    assert_int_equal(round_after_wait(work_of(2)), 8);
    assert_int_equal(round_after_wait(work_of(1e6)), 21);
}

/* The first region's step of round 6 has cost it 30, and it is not solved again yet. */
static void the_bound_of_a_round_stands_while_the_next_is_under_way(void **state) {
    (void)state;
    Region behind = {.gain = 100, .work = 100, .rounds = 4, .stale = 1}, ahead = behind;
    ahead.rounds = 6;
    Strip *strip = strip_new((Region[]){ahead, behind}, 2, 20);
    DualDecomposition *decomposition = &strip->decomposition;
    region_add_gain(decomposition, &decomposition->region[0], 6, -30);
    next_expected_work(strip);
    next_expected_work(strip);
    take_back_after(strip, 1, 100, 107);
    assert_int_equal(decomposition_line(decomposition).base, -207);
    take_back_after(strip, 0, 100, 102);
    assert_int_equal(decomposition_line(decomposition).base, -209);
    strip_free(strip);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trivial_first_result_does_not_bundle_all_other_regions),
        cmocka_unit_test(a_region_waits_for_its_best_neighbour),
        cmocka_unit_test(cheap_neighbours_merge_in_the_rounds),
        cmocka_unit_test(a_slow_region_skips_rounds),
        cmocka_unit_test(a_region_that_ran_out_of_work_is_tried_again_in_the_rounds),
        cmocka_unit_test(an_overdue_region_skips_twice_as_many_rounds),
        cmocka_unit_test(the_bound_of_a_round_stands_while_the_next_is_under_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
