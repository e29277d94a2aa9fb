/* Which of the regions' sets are kept, and the order in which their tiles are recombined. */
#include "search/regions/proposals.h"
#include "support/unit.h"

/* Three tiles of eight columns, so one word each. */
static const Tiling *three_tiles(void) {
    static int64_t start[] = {0, 8, 16, 24};
    static const Tiling tiling = {.count = 3, .columns = {3, .start = start}};
    return &tiling;
}

static void propose(Proposals *proposals, int32_t tile, TileWord centers, bool last) {
    assert_int_equal(proposals_add(proposals, &(IndexList){&tile, .count = 1}, &centers, last),
                     PCOVER_OK);
}

/* Without a limit the DPs could not afford a tile that has waited for many rounds. */
static void a_tile_keeps_its_last_two_batches(void **state) {
    (void)state;
    Proposals proposals = {0};
    assert_int_equal(proposals_open(&proposals, three_tiles()), PCOVER_OK);
    int32_t tile = 1;
    for (int32_t round = 0; round < 6; round++)
        propose(&proposals, tile, 1U << round, round % 2);
    TileWord kept;
    proposals_gather(&proposals, &(IndexList){&tile, .count = 1}, &kept);
    proposals_free(&proposals);
    assert_int_equal(kept, 0x3c);
}

static void a_tile_that_is_renewed_does_not_pass_one_that_waits(void **state) {
    (void)state;
    Proposals proposals = {0};
    assert_int_equal(proposals_open(&proposals, three_tiles()), PCOVER_OK);
    propose(&proposals, 0, 1, true);
    propose(&proposals, 1, 1, true);
    propose(&proposals, 2, 1, false);
    int32_t first = proposals_next_seed(&proposals);
    assert_in_range(first, 0, 1);
    proposals.fresh[first] = 0;
    propose(&proposals, first, 1, true);
    assert_int_equal(proposals_release(&proposals, 2), PCOVER_OK);
    assert_int_equal(proposals_next_seed(&proposals), 1 - first);
    assert_int_equal(proposals_next_seed(&proposals), first);
    assert_int_equal(proposals_next_seed(&proposals), -1);
    proposals_free(&proposals);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tile_keeps_its_last_two_batches),
        cmocka_unit_test(a_tile_that_is_renewed_does_not_pass_one_that_waits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
