/* The frontier DP against brute force and the dense DP, with good, poor and absurd duals. */
#include <math.h>

#include "dp/incidence.h"
#include "region/frontier_dp.h"
#include "region/frontier_order.h"
#include "support/brute.h"
#include "support/random_instance.h"
#include "support/unit.h"

static int64_t best_by_tables(const Cover *cover, int64_t price, Arena *arena) {
    Lists graph;
    Elimination order;
    DpTables *tables;
    Quota quota = {.price = price};
    assert_int_equal(incidence_graph(cover, arena, &graph), PCOVER_OK);
    if (eliminate_greedily(&graph, RULE_MIN_FILL, 0, 14, &(Poller){0}, arena, &order) != PCOVER_OK)
        return -1;
    assert_int_equal(incidence_run(cover, &order, &quota, &(Poller){0}, arena, &tables), PCOVER_OK);
    return incidence_value(tables, 0);
}

typedef struct Outcomes {
    int32_t exact, traced, cut_short, two_words;
} Outcomes;

static void check(const Cover *cover, int64_t price, int64_t best, Random *random, Arena *arena,
                  Outcomes *outcomes) {
    float *dual = TAKE(arena, float, cover->elements);
    double size = exp(4 * random_unit(random) - 3);
    for (int32_t e = 0; e < cover->elements; e++)
        dual[e] = (float)(size * (random_unit(random) * 1.2 - 0.2) * (double)cover->weight[e]);
    Params params = {0};
    params_set(&params, PARAM_frontier_doll_spacing, 1 + random_below(random, 12));
    FrontierProblem problem = {
        cover,
        price,
        dual,
        random_below(random, 3) ? MAX(best - random_below(random, 3), 0) : 0,
        random_below(random, 4) ? 15000 * cover->elements : random_below(random, 5000),
        random_below(random, 8) ? 1 << 24 : 2000,
        &params,
        random,
        random_below(random, 2) ? TAKE(arena, int32_t, cover->candidates) : NULL};
    FrontierAnswer answer;
    assert_int_equal(frontier_dp(&problem, &(Poller){0}, arena, &answer), PCOVER_OK);
    assert_true(answer.bound >= best);
    if (answer.exact)
        assert_int_equal(answer.bound, best);
    if (answer.exact && problem.centers && problem.known < best)
        assert_true(answer.count >= 0);
    if (answer.count >= 0) {
        uint8_t *seen = TAKE_ZEROED(arena, uint8_t, cover->elements);
        assert_int_equal(
            cover_value(cover, problem.centers, answer.count, seen) - price * answer.count, best);
    }
    outcomes->exact += answer.exact;
    outcomes->traced += answer.count > 0;
    outcomes->cut_short += answer.bound > best;
    outcomes->two_words += answer.exact && answer.width > 64;
}

static Outcomes check_many(int32_t candidates, int32_t elements, uint64_t seeds) {
    Outcomes outcomes = {0};
    for (uint64_t seed = 0; seed < seeds; seed++) {
        Random random = {seed};
        Arena arena = {0};
        Cover cover = random_cover(&random, candidates, elements, &arena);
        int64_t price = 1 + cover_ball_weight(&cover, 0) / (1 + random_below(&random, 4));
        for (int32_t c = 0; c < cover.candidates; c++)
            cover.own[c] = MIN(cover.own[c], price);
        int64_t best = candidates < 20 ? brute_cover_best(&cover, budget_price(price), &arena)
                                       : best_by_tables(&cover, price, &arena);
        for (int32_t round = 0; round < 4 && best >= 0; round++)
            check(&cover, price, best, &random, &arena, &outcomes);
        arena_free(&arena);
    }
    return outcomes;
}

static void small_covers_agree_with_brute_force(void **state) {
    (void)state;
    Outcomes outcomes = check_many(11, 20, 600);
    assert_true(outcomes.exact > 1000 && outcomes.traced > 200 && outcomes.cut_short > 50);
}

static void frontiers_of_several_words_agree_with_brute_force(void **state) {
    (void)state;
    assert_true(check_many(9, 400, 100).two_words > 10);
}

static void longer_covers_agree_with_the_dense_tables(void **state) {
    (void)state;
    assert_true(check_many(40, 70, 200).exact > 100);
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
    Poller whole = {0}, stopping = {.poll = always_stop};
    assert_int_equal(frontier_order(&cover, likelihood, 1, &random, &whole, &arena, order),
                     PCOVER_OK);
    assert_int_equal(frontier_order(&cover, likelihood, 1, &random, &stopping, &arena, order),
                     PCOVER_STOPPED);
    assert_true(10 * stopping.work < whole.work);
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_covers_agree_with_brute_force),
        cmocka_unit_test(frontiers_of_several_words_agree_with_brute_force),
        cmocka_unit_test(longer_covers_agree_with_the_dense_tables),
        cmocka_unit_test(an_order_can_be_stopped_within_its_first_sweep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
