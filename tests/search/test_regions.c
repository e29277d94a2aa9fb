/* Tiny regions against brute force. PCOVER_MORE_SEEDS=50 makes it 100,000 cases. */
#include "support/region_case.h"
#include "support/seeds.h"
#include "support/unit.h"

static void tiny_regions_agree_with_brute_force(void **state) {
    (void)state;
    Stats stats = {0};
    for (uint64_t seed = 0; seed < seeds(2000); seed++)
        check_region_case(seed, NULL, &stats);
    assert_true(stats.windows > often(500) && stats.regions_by_dp > often(500) &&
                stats.multiplier_steps > often(200) && stats.recombinations > often(50));
    assert_true(stats.regions > stats.regions_by_dp + often(10));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(tiny_regions_agree_with_brute_force)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
