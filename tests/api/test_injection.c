/* The failure injector itself: every other test of failed allocations rests on it. */
#include "base/memory.h"
#include "support/allocation.h"
#include "support/unit.h"

static void take_three(void *refusals) {
    int32_t *first = NEW(int32_t, 4), *second = NEW_ZEROED(int32_t, 4), *third = NULL;
    int64_t capacity = 0;
    bool grown = RESERVE(third, capacity, 100);
    int refused = !first + !second + !grown;
    assert_int_equal(refused > 0, allocation_failed());
    *(int *)refusals += refused;
    free(first);
    free(second);
    free(third);
}

static void each_allocation_fails_in_turn(void **state) {
    (void)state;
    int refusals = 0;
    assert_int_equal(allocation_fail_each(take_three, &refusals), 3);
    assert_int_equal(refusals, (1 + 3) + (1 + 2) + (1 + 1));
}

static void a_leak_is_seen(void **state) {
    (void)state;
    allocation_arm(0, 0);
    int32_t *kept = NEW(int32_t, 4);
    free(NEW(int32_t, 4));
    assert_int_equal(allocation_disarm(), 1);
    free(kept);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_allocation_fails_in_turn),
                                       cmocka_unit_test(a_leak_is_seen)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
