/* The farm with the real methods, against brute force, on any number of ranks. */
#include "farm/ranks.h"

#include "farm/delays.h"
#include "farm/interruption.h"
#include "farm/small_case.h"
#include "model/walker.h"
#include "search/runtime/workers.h"

static Status every_method_is_right(void *arena, Workers *workers) {
    Random random = {11};
    for (Method method = METHOD_AUTO; method <= METHOD_DP; method++) {
        int64_t farmed = 0;
        /* Whether a small case is farmed hangs on timing, so this goes on until some were. */
        for (int round = 0; round < 20 || (workers->ranks > 1 && !farmed); round++) {
            assert_true(round < 2000);
            SmallCase small = small_case(&random, method, arena);
            PartCache cache = {0};
            for (int runs = round % 2; runs < 2; runs++) {
                Interruption stop = {runs ? INT64_MAX : 5 * round, STOP_POINTS, false};
                Host host = interrupted_host(&stop, workers, &cache);
                Result result = small_case_solve(&small, &host, !runs);
                assert_int_equal(result.ranks, workers->ranks);
                farmed += farmed_subproblems(&result);
                result_free(&result);
            }
            part_cache_free(&cache);
        }
    }
    return PCOVER_OK;
}

enum { BALLS = 20000 };

static Status weighs_balls(void *arena, Workers *workers) {
    Random random = {12};
    int32_t *candidates = TAKE(arena, int32_t, BALLS);
    int64_t *weights = TAKE(arena, int64_t, BALLS);
    for (int round = 0; round < 6; round++) {
        Instance instance = random_instance(&random, PROBLEM_DOMINATING, 20, arena);
        for (int32_t i = 0; i < BALLS; i++)
            candidates[i] = random_below(&random, instance.candidates);
        Host host = {.workers = workers, .began = clock_now()};
        Run run = {&instance, eager_settings(1000), .host = &host};
        Result result = {0};
        assert_int_equal(run_open(&run, &result.resumed), PCOVER_OK);
        Walker *walker = walker_new(&instance, arena);
        BallList list = {&instance,  walker,  NULL,
                         candidates, weights, instance.candidates ? BALLS : 0};
        assert_int_equal(run_weigh(&run, &list), PCOVER_OK);
        assert_int_equal(run_finish(&run, &result), PCOVER_OK);
        run_close(&run);
        for (int32_t i = 0; instance.candidates && i < BALLS; i++) {
            Ball ball = walker_ball(walker, candidates[i]);
            for (int32_t e = 0; e < ball.size; e++)
                weights[i] -= instance_weight(&instance, ball.element[e]);
            assert_int_equal(weights[i], 0);
        }
        assert_true(workers->ranks == 1 || !instance.candidates ||
                    result.by_rank[1].busy_seconds > 0);
        result_free(&result);
    }
    return PCOVER_OK;
}

static Status refuse_input(void *context, Workers *workers) {
    (void)context, (void)workers;
    return PCOVER_BAD_INPUT;
}

static Status solve_one(void *context, Workers *workers) {
    Random *random = context;
    Arena arena = {0};
    SmallCase small =
        small_case(random, random_below(random, 2) ? METHOD_AUTO : METHOD_IMPLICIT, &arena);
    bool stops = !random_below(random, 3);
    Interruption stop = {stops ? random_below(random, 60) : INT64_MAX, STOP_POINTS, false};
    Host host = interrupted_host(&stop, workers, NULL);
    Result result = small_case_solve(&small, &host, stops);
    result_free(&result);
    arena_free(&arena);
    return PCOVER_OK;
}

/* With an argument, so many solves under random delays. */
int main(int count, char **words) {
    ranks_begin();
    if (count > 1) {
        for (uint64_t run = strtoull(words[1], NULL, 10); run > 0; run--) {
            delays_draw(run);
            dedicated_master = run % 2;
            assert_int_equal(ranks_run(&configs[run / 2 % 2], solve_one, &(Random){run}),
                             PCOVER_OK);
        }
        return MPI_Finalize();
    }
    PASS(every_method_is_right);
    PASS(weighs_balls);
    MPI_Comm world = MPI_COMM_WORLD;
    assert_int_equal(farm_run(&world, refuse_input, NULL, NULL), PCOVER_BAD_INPUT);
    return MPI_Finalize();
}
