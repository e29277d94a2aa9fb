/* `auto` against brute force, with techniques switched off at random so that the others fire. */
#include <stdlib.h>

#include "search/technique.h"
#include "support/brute.h"
#include "support/random_instance.h"
#include "support/unit.h"

enum { CANDIDATES = 15, PROBLEMS = PROBLEM_HITTING_SET + 1 };

static Question random_question(Random *random, const Instance *instance, const int64_t *curve) {
    int32_t most = MAX(instance->candidates / (1 + random_below(random, 2)), instance->fixed_count);
    int32_t k = instance->fixed_count + random_below(random, most - instance->fixed_count + 1);
    return (Question){(Ask)random_below(random, ASK_CURVE + 1), k,
                      curve[k] + random_below(random, 2)};
}

static Settings random_settings(Random *random) {
    Settings settings = {.seed = random_next(random), .poll_period = 500};
    settings.without = (uint32_t)random_below(random, 1 << TECHNIQUE_COUNT) | 1U << TECHNIQUE_PLAIN;
    settings.max_width = random_below(random, 4);
    return settings;
}

static void check(uint64_t seed, Stats *stats) {
    Random random = {seed};
    Arena arena = {0};
    Instance instance = random_instance(&random, (Problem)(seed % PROBLEMS), CANDIDATES, &arena);
    const int64_t *curve = brute_curve(&instance, &arena);
    for (int32_t round = 0; round < 8; round++) {
        Question question = random_question(&random, &instance, curve);
        Settings settings = random_settings(&random);
        Result result;
        Error error;
        if (solve(&instance, &question, &settings, NULL, &result, &error) != PCOVER_OK)
            fail_msg("seed %d: %s", (int)seed, error.message);
        assert_result_right(&instance, &question, curve, &result, false);
        stats_add(stats, &result.stats);
        result_free(&result);
    }
    arena_free(&arena);
}

static void every_question_agrees_with_brute_force(void **state) {
    (void)state;
    Stats stats = {0};
    for (uint64_t seed = 0; seed < 3000; seed++)
        check(seed, &stats);

    assert_true(stats.dp_runs > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_question_agrees_with_brute_force),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
