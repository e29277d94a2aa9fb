/* The frontier DP against brute force and the dense DP, with good, poor and absurd duals. */
#include <math.h>

#include "dp/frontier/frontier.h"
#include "dp/frontier/order.h"
#include "dp/frontier/pass.h"
#include "dp/incidence.h"
#include "support/brute.h"
#include "support/random_instance.h"
#include "support/unit.h"

/* WORTHLESS if the cover is too wide for them. */
static int64_t best_by_tables(const Cover *cover, int64_t price, Arena *arena) {
    Lists graph;
    Elimination order;
    DpTables *tables;
    Quota quota = {.price = price};
    assert_int_equal(incidence_graph(cover, arena, &graph), PCOVER_OK);
    if (eliminate_greedily(&graph, RULE_MIN_FILL, 0, 14, &(Poller){0}, arena, &order) != PCOVER_OK)
        return WORTHLESS;
    assert_int_equal(incidence_run(cover, &order, &quota, &(Poller){0}, arena, &tables), PCOVER_OK);
    return incidence_value(tables, 0);
}

typedef struct Outcomes {
    int32_t exact, traced, cut_short, capped, raced, two_words, all_words;
} Outcomes;

/* Every pass must leave a valid bound. */
static FrontierAnswer run(const FrontierProblem *problem, int64_t best, int64_t work,
                          Arena *arena) {
    Poller poller = {0};
    FrontierDp *dp;
    assert_int_equal(frontier_open(problem, &poller, arena, &dp), PCOVER_OK);
    const FrontierAnswer *answer = frontier_answer(dp);
    for (work += poller.work; !answer->finished; assert_true(answer->bound >= best))
        assert_int_equal(frontier_advance(dp, problem->known, work, &poller), PCOVER_OK);
    frontier_close(dp);
    return *answer;
}

static void check(const Cover *cover, Budget budget, double price, int64_t best, Random *random,
                  Arena *arena, Outcomes *outcomes) {
    float *dual = TAKE(arena, float, cover->elements);
    double size = exp(4 * random_unit(random) - 3);
    for (int32_t e = 0; e < cover->elements; e++)
        dual[e] = (float)(size * (random_unit(random) * 1.2 - 0.2) * (double)cover->weight[e]);
    Params params = {0};
    params_set(&params, PARAM_frontier_doll_spacing, 1 + random_below(random, 12));
    params_set(&params, PARAM_frontier_trial_rounds, 1);
    params_set(&params, PARAM_frontier_cap_growth, 1.5);
    params_set(&params, PARAM_frontier_fresh_orders, 0);
    params_set(&params, PARAM_frontier_least_spacing, 1);
    FrontierProblem problem = {
        .cover = cover,
        .budget = budget,
        .price = price * 2 * random_unit(random),
        .dual = dual,
        .known = random_below(random, 3) ? best - random_below(random, 3) : 0,
        .memory_limit = random_below(random, 8) ? 0 : 8000,
        .most_width = FRONTIER_WIDTH,
        .orders = 2,
        .first_cap = random_below(random, 4) ? 1.0 + random_below(random, 4) : INFINITY,
        .races = random_below(random, 2),
        .params = &params,
        .random = random,
        .centers = random_below(random, 2) ? TAKE(arena, int32_t, cover->candidates) : NULL};
    bool hurried = !random_below(random, 4);
    FrontierAnswer answer =
        run(&problem, best, hurried ? random_below(random, 5000) : 3000000, arena);
    assert_true(answer.bound >= best);
    if (answer.exact)
        assert_int_equal(answer.bound, best);
    if (answer.exact && problem.centers && problem.known < best)
        assert_true(answer.count >= 0 && answer.value == best);
    if (answer.count >= 0) {
        uint8_t *seen = TAKE_ZEROED(arena, uint8_t, cover->elements);
        assert_int_equal(answer.value, cover_value(cover, problem.centers, answer.count, seen) -
                                           budget_cost(budget, cover_spent(cover, problem.centers,
                                                                           answer.count)));
    }
    outcomes->exact += answer.exact;
    outcomes->traced += answer.count > 0;
    outcomes->cut_short += answer.bound > best;
    outcomes->capped += answer.exact && answer.rounds > 0;
    outcomes->raced += answer.exact && answer.takeovers;
    outcomes->all_words += answer.exact && answer.width > 1024;
    outcomes->two_words += answer.exact && answer.width > 64;
}

/* A hard limit, or one that can be passed at a higher rate; on the count or on costs. */
static Budget random_limit(Cover *cover, int64_t price, Random *random, Arena *arena) {
    if (!random_below(random, 3)) {
        cover->cost = TAKE(arena, int64_t, cover->candidates);
        for (int32_t c = 0; c < cover->candidates; c++)
            cover->cost[c] = 1 + random_below(random, 3);
    }
    return (Budget){random_below(random, 7), random_below(random, 2) ? 0 : price / 2,
                    random_below(random, 2) ? PROHIBITIVE : price + 1};
}

static Outcomes check_many(int32_t candidates, int32_t elements, bool limited, uint64_t seeds) {
    Outcomes outcomes = {0};
    for (uint64_t seed = 0; seed < seeds; seed++) {
        Random random = {seed};
        Arena arena = {0};
        Cover cover = random_cover(&random, candidates, elements, &arena);
        int64_t price = 1 + cover_ball_weight(&cover, 0) / (1 + random_below(&random, 4));
        Budget budget =
            limited ? random_limit(&cover, price, &random, &arena) : budget_price(price);
        int64_t best = candidates < 20 ? brute_cover_best(&cover, budget, &arena)
                                       : best_by_tables(&cover, price, &arena);
        for (int32_t round = 0; round < 4 && best != WORTHLESS; round++)
            check(&cover, budget, (double)price, best, &random, &arena, &outcomes);
        arena_free(&arena);
    }
    return outcomes;
}

static void small_covers_agree_with_brute_force(void **state) {
    (void)state;
    Outcomes outcomes = check_many(11, 20, false, 600);
    assert_true(outcomes.exact > 1000 && outcomes.traced > 200 && outcomes.cut_short > 50 &&
                outcomes.capped > 50);
}

static void small_covers_under_a_limit_agree_with_brute_force(void **state) {
    (void)state;
    Outcomes outcomes = check_many(11, 20, true, 1500);
    assert_true(outcomes.exact > 2000 && outcomes.traced > 500 && outcomes.capped > 200);
}

static void frontiers_of_several_words_agree_with_brute_force(void **state) {
    (void)state;
    assert_true(check_many(9, 400, false, 60).two_words > 10);
    assert_true(check_many(5, 1536, true, 60).all_words > 5);
}

static void longer_covers_agree_with_the_dense_tables(void **state) {
    (void)state;
    Outcomes outcomes = check_many(40, 70, false, 200);
    assert_true(outcomes.exact > 100 && outcomes.raced > 5);
}

/* The penalty of the set on the elements that enter the frontier at `first` or later. */
static int64_t doll_penalty(const FrontierPasses *passes, int32_t first, uint32_t set) {
    const FrontierPenalties *penalties = passes->penalties;
    const Cover *cover = &penalties->cover;
    int64_t penalty = 0;
    for (int32_t c = 0; c < cover->candidates; c++)
        penalty += set >> c & 1 ? penalties->slack[c] : 0;
    for (int32_t e = 0; e < cover->elements; e++) {
        int32_t times = 0;
        EACH (c, &cover->coverers, e)
            times += (int32_t)(set >> *c & 1);
        if (passes->entry[e] >= first)
            penalty += times ? (times - 1) * penalties->overlap[e] : penalties->miss[e];
    }
    return penalty;
}

static int32_t check_dolls(const FrontierPenalties *penalties, Arena *arena) {
    const Cover *cover = &penalties->cover;
    int32_t *order = TAKE(arena, int32_t, cover->elements), positive = 0;
    for (int32_t e = 0; e < cover->elements; e++)
        order[e] = e;
    FrontierPasses passes = {0};
    assert_int_equal(frontier_passes_open(&passes, penalties, order, 1024, 1 << 24, arena),
                     PCOVER_OK);
    for (int32_t first = 0; first < MIN(cover->elements, 5); first++) {
        FrontierPass pass = {first, 0, penalties->gap, INT32_MAX, .deadline = INT64_MAX};
        assert_int_equal(frontier_pass(&passes, &pass, &(Poller){0}), PCOVER_OK);
        int64_t least = penalties->gap;
        for (uint32_t set = 0; set < 1U << cover->candidates; set++)
            least = MIN(least, doll_penalty(&passes, first, set));
        assert_int_equal(pass.least, least);
        positive += first && least > 0 && least < penalties->gap;
    }
    frontier_table_free(&passes.table);
    return positive;
}

/* A doll that is too high seldom shows in the optimum. A center is credited with the duals of its
 * elements outside the doll, which dominance has to respect. */
static void each_doll_has_its_least_penalty(void **state) {
    (void)state;
    int32_t positive = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        Random random = {seed};
        Arena arena = {0};
        Cover cover = random_cover(&random, 8, 16, &arena);
        float *dual = TAKE(&arena, float, cover.elements);
        for (int32_t e = 0; e < cover.elements; e++)
            dual[e] = (float)(random_unit(&random) * (double)cover.weight[e]);
        FrontierProblem problem = {.cover = &cover,
                                   .budget = budget_price(1 + cover_ball_weight(&cover, 0) / 2),
                                   .dual = dual};
        FrontierPenalties penalties;
        assert_int_equal(frontier_penalties(&problem, &arena, &penalties), PCOVER_OK);
        positive += check_dolls(&penalties, &arena);
        arena_free(&arena);
    }
    assert_true(positive > 300);
}

static bool always_stop(void *context, StopPoint point) {
    (void)context;
    return point == STOP_DECOMPOSE;
}

static void an_order_can_be_stopped_within_its_first_sweep(void **state) {
    (void)state;
    Random random = {1};
    Arena arena = {0};
    Cover cover;
    do
        cover = random_cover(&random, 40, 400, &arena);
    while (cover.elements < 100);
    float *likelihood = TAKE(&arena, float, cover.candidates);
    int32_t *order = TAKE(&arena, int32_t, cover.elements);
    for (int32_t c = 0; c < cover.candidates; c++)
        likelihood[c] = 1;
    SweepRule rule = {likelihood, 1, 1, .most_width = 1024};
    Poller whole = {0}, stopping = {.poll = always_stop};
    assert_int_equal(frontier_order(&cover, &rule, &random, &whole, &arena, order), PCOVER_OK);
    assert_int_equal(frontier_order(&cover, &rule, &random, &stopping, &arena, order),
                     PCOVER_STOPPED);
    assert_true(10 * stopping.work < whole.work);
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_covers_agree_with_brute_force),
        cmocka_unit_test(small_covers_under_a_limit_agree_with_brute_force),
        cmocka_unit_test(frontiers_of_several_words_agree_with_brute_force),
        cmocka_unit_test(longer_covers_agree_with_the_dense_tables),
        cmocka_unit_test(each_doll_has_its_least_penalty),
        cmocka_unit_test(an_order_can_be_stopped_within_its_first_sweep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
