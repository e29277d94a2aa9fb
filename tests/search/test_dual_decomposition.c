/* What the master expects of the regions that it hands out. No region is solved. */
#include "search/regions/dual_decomposition.h"
#include "support/unit.h"

enum { REGION_TILES = 60, REGIONS = 200, TILES = 1 + REGION_TILES * (REGIONS - 1), RANKS = 1024 };

/* Tiles of one row and no column. The first region is one tile. */
typedef struct Strip {
    Run run;
    BallMatrix matrix;
    Tiling tiling;
    DualCertificate certificate;
    CenterSet set;
    DualDecomposition decomposition;
    int64_t zeros[TILES + 1];
    int32_t region_of[TILES], no_column[1];
    uint8_t height[TILES];
    Region region[TILES];
} Strip;

static Strip *strip_new(void) {
    Strip *strip = NEW_ZEROED(Strip, 1);
    assert_non_null(strip);
    for (int32_t tile = 1; tile < TILES; tile++)
        strip->region_of[tile] = tile - (tile - 1) % REGION_TILES;
    strip->run.settings.other_ranks = RANKS - 1;
    strip->matrix.rows = (Locality){TILES, .height = strip->height};
    strip->tiling = (Tiling){&strip->matrix, .count = TILES, .size = 1,
                             .columns = {TILES, strip->zeros, strip->no_column}};
    strip->certificate.dual_before = strip->zeros;
    strip->decomposition = (DualDecomposition){
        &strip->run, &strip->tiling, .certificate = &strip->certificate, .set = &strip->set};
    assert_int_equal(decomposition_open(&strip->decomposition), PCOVER_OK);
    assert_int_equal(
        decomposition_restore(&strip->decomposition, strip->region_of, strip->region, NULL, 0),
        PCOVER_OK);
    return strip;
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
    Strip *strip = strip_new();
    next_expected_work(strip);
    Task *result = task_new(TASK_REGION, 0, sizeof(RegionResult));
    assert_non_null(result);
    *(RegionResult *)result->byte = (RegionResult){.exact = true, .work = 100};
    assert_int_equal(decomposition_done(&strip->decomposition, result), PCOVER_OK);
    free(result);
    int64_t work = 0;
    for (int32_t region = 1; region < REGIONS; region++)
        work += next_expected_work(strip);
    int64_t bundles = work / task_grain(&strip->run.settings);
    decomposition_close(&strip->decomposition);
    free(strip);
    assert_true(bundles >= REGIONS / 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trivial_first_result_does_not_bundle_all_other_regions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
