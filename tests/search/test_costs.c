/* Questions by cost against brute force, with techniques switched off at random. */
#include <stdlib.h>

#include "support/brute.h"
#include "support/random_instance.h"
#include "support/seeds.h"
#include "support/unit.h"

enum { PROBLEMS = PROBLEM_HITTING_SET + 1 };

/* On a point of the frontier or one unit off it, where a slip of one shows. */
static Question random_question(Random *random, Frontier frontier) {
    int32_t i = random_below(random, 6) ? random_below(random, frontier.count) : frontier.count - 1;
    int64_t budget = frontier.cost[i] - random_below(random, 2);
    return (Question){(Ask)random_below(random, ASK_FEWEST + 1),
                      .t = frontier.covered[i] + !random_below(random, 3), .by_cost = true,
                      .budget = MAX(budget, 0)};
}

static bool count_down(void *context, StopPoint point) {
    (void)point;
    return --*(int32_t *)context < 0;
}

/* Some runs are cut short and some stop at a gap, and these must still tell the truth. */
static void ask_at_random(Random *random, const Instance *instance, Frontier frontier,
                          Stats *stats) {
    for (int32_t round = 0; round < 8; round++) {
        Question question = random_question(random, frontier);
        Settings settings = {.seed = random_next(random), .gap = round == 1 ? 10 : 0};
        if (round < 7)
            settings.params = random_switches(random);
        params_set(&settings.params, PARAM_poll_period, 500);
        if (round == 2)
            params_set(&settings.params, PARAM_knapsack_states, 2);
        int32_t polls = random_below(random, 1 << random_below(random, 10));
        Host host = {.context = &polls, .cancelled = round % 4 ? NULL : count_down};
        Result result;
        Error error;
        if (solve(instance, &question, &settings, &host, &result, &error) != PCOVER_OK)
            fail_msg("%s", error.message);
        assert_cost_result_right(instance, &question, frontier, &result, polls < 0);
        if (result.outcome == OUTCOME_GAP)
            assert_true(gap_percent(result.objective, result.bound) <= settings.gap);
        /* Costs reach billions, and budgets must not be tried one by one. */
        assert_in_range(result.stats.remembered_components, 0, 1000);
        stats_add(stats, &result.stats);
        result_free(&result);
    }
}

static void every_problem_and_question_agrees_with_brute_force(void **state) {
    (void)state;
    Stats stats = {0};
    for (uint64_t seed = 0; seed < seeds(700); seed++) {
        Random random = {seed};
        Arena arena = {0};
        Instance instance = random_instance(&random, (Problem)(seed % PROBLEMS), 14, &arena);
        instance.cost =
            random_costs(&random, instance.candidates, random_below(&random, 2), &arena);
        ask_at_random(&random, &instance, brute_frontier(&instance, &arena), &stats);
        arena_free(&arena);
    }
    assert_true(stats.dp_runs > often(50) && stats.prices > often(100) &&
                stats.explicit_branches > often(100));
    assert_true(stats.sifted_candidates > often(100));
}

static void append(Instance *whole, const Instance *piece) {
    Lists *covers = &whole->covers;
    for (int32_t c = 0; c < piece->candidates; c++) {
        int64_t at = covers->start[covers->count];
        EACH (e, &piece->covers, c)
            covers->item[at++] = whole->elements + *e;
        covers->start[whole->candidates = ++covers->count] = at;
    }
    for (int32_t e = 0; e < piece->elements; e++)
        whole->total += whole->weight[whole->elements++] = instance_weight(piece, e);
}

/* Every multiplier leaves a gap on these, which the knapsack over components closes. */
static void unions_of_pieces_agree_with_brute_force(void **state) {
    (void)state;
    enum { PIECES = 6, SIZE = 8, ROOM = PIECES * SIZE * 3 };
    Stats stats = {0};
    for (uint64_t seed = 0; seed < seeds(150); seed++) {
        Random random = {seed};
        Arena arena = {0};
        Instance whole = {PROBLEM_SET_COVER,
                          .covers = {0, TAKE_ZEROED(&arena, int64_t, ROOM),
                                     TAKE(&arena, int32_t, (int64_t)ROOM * SIZE)},
                          .weight = TAKE(&arena, int64_t, ROOM),
                          .cost = random_costs(&random, ROOM, 1, &arena)};
        Frontier frontier = {(int64_t[]){0}, (int64_t[]){0}, 1};
        for (int32_t pieces = 0; pieces < PIECES;) {
            Instance piece = random_instance(&random, PROBLEM_SET_COVER, SIZE, &arena);
            if ((piece.total > 1000000) != (seed & 1))
                continue;
            piece.allowed = NULL;
            piece.fixed_count = 0;
            piece.cost = whole.cost + whole.candidates;
            frontier = frontier_of_union(frontier, brute_frontier(&piece, &arena), &arena);
            append(&whole, &piece);
            pieces++;
        }
        ask_at_random(&random, &whole, frontier, &stats);
        arena_free(&arena);
    }
    assert_true(stats.landings > often(20) && stats.implicit_branches > often(100));
}

/* The greedy ratio takes the small set, and then cannot afford the large one. */
static void the_best_ratio_is_not_forced(void **state) {
    (void)state;
    Instance instance = {PROBLEM_SET_COVER,
                         2,
                         2,
                         .covers = {2, (int64_t[]){0, 1, 2}, (int32_t[]){0, 1}},
                         .weight = (int64_t[]){2, 100},
                         .total = 102,
                         .cost = (int64_t[]){1, 100}};
    Question question = {ASK_MOST, .by_cost = true, .budget = 100};
    Result result;
    assert_int_equal(solve(&instance, &question, &(Settings){0}, NULL, &result, NULL), PCOVER_OK);
    assert_true(result.outcome == OUTCOME_OPTIMAL && result.covered == 100 && result.cost == 100);
    result_free(&result);
    assert_int_equal(
        solve(&instance, &question, &(Settings){.method = METHOD_DP}, NULL, &result, NULL),
        PCOVER_BAD_USAGE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_problem_and_question_agrees_with_brute_force),
        cmocka_unit_test(unions_of_pieces_agree_with_brute_force),
        cmocka_unit_test(the_best_ratio_is_not_forced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
