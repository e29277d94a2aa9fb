/* The tally prunes its searches; here it is held against one whole ball for each center. */
#include "model/walker.h"
#include "report/tally.h"
#include "support/random_instance.h"
#include "support/unit.h"

enum { MOST = 18 };

static void compare(const Instance *instance, const int32_t *centers, int32_t count, Arena *arena) {
    uint32_t *coverers = TAKE_ZEROED(arena, uint32_t, instance->elements);
    Walker *walker = walker_new(instance, arena);
    for (int32_t i = 0; i < count; i++) {
        Ball ball = walker_ball(walker, centers[i]);
        for (int32_t j = 0; j < ball.size; j++)
            coverers[ball.element[j]] |= 1U << i;
    }
    Tally tally;
    assert_int_equal(tally_centers(instance, centers, count, &tally), PCOVER_OK);
    int64_t covered = 0, alone[MOST] = {0}, assigned[MOST] = {0};
    int32_t demands = 0;
    for (int32_t e = 0; e < instance->elements; e++) {
        int32_t owner = tally.owner[e];
        assert_true(owner < 0 ? !coverers[e] : coverers[e] >> owner & 1);
        if (owner < 0)
            continue;
        demands++;
        covered += instance_weight(instance, e);
        assigned[owner] += instance_weight(instance, e);
        alone[owner] += coverers[e] == 1U << owner ? instance_weight(instance, e) : 0;
    }
    assert_int_equal(tally.covered, covered);
    assert_int_equal(tally.covered_demands, demands);
    assert_memory_equal(tally.alone, alone, (size_t)count * sizeof *alone);
    assert_memory_equal(tally.assigned, assigned, (size_t)count * sizeof *assigned);
    tally_free(&tally);
}

static void agrees_with_whole_balls(void **state) {
    (void)state;
    Random random = {1};
    Arena arena = {0};
    for (int round = 0; round < 3000; round++) {
        ArenaMark mark = arena_mark(&arena);
        Instance instance = random_instance(&random, (Problem)(round % 4), MOST, &arena);
        int32_t centers[MOST], count = 0;
        for (int32_t candidate = 0; candidate < instance.candidates; candidate++)
            if (random_below(&random, 3) == 0)
                centers[count++] = candidate;
        compare(&instance, centers, count, &arena);
        arena_release(&arena, mark);
    }
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_with_whole_balls)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
