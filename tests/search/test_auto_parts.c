/* The worker's side of `auto`, under a link that interrupts it and takes nodes away at random. */
#include <stdlib.h>
#include <string.h>

#include "dp/incidence.h"
#include "search/runtime/worker.h"
#include "support/brute.h"
#include "support/random_instance.h"
#include "support/seeds.h"
#include "support/unit.h"

enum { MOST_CANDIDATES = 100, MOST_OPEN = 1 << 14 };

typedef struct TestLink {
    Link link;
    Random random;
    int32_t stop_period; /* one poll in so many stops the search; 0 for none */
    int32_t centers[MOST_CANDIDATES];
    Subproblem *open[MOST_OPEN];
    int32_t open_count;
    int64_t given, longest; /* the second in words */
    Subproblem *advice;
} TestLink;

static bool poll(void *context, StopPoint point) {
    TestLink *test = context;
    (void)point;
    test->link.wanted = test->stop_period && !random_below(&test->random, 8);
    return test->stop_period && !random_below(&test->random, test->stop_period);
}

static Status improve(Link *link, int64_t value, const int32_t *centers, int32_t count) {
    TestLink *test = link->context;
    assert_true(value > link->best);
    link->centers = memcpy(test->centers, centers, (size_t)count * sizeof *centers);
    link->center_count = count;
    link->best = value;
    return PCOVER_OK;
}

static Status give(Link *link, Subproblem *node) {
    TestLink *test = link->context;
    assert_true(test->open_count < MOST_OPEN);
    test->open[test->open_count++] = node;
    test->given++;
    test->longest = MAX(test->longest, node->size);
    link->wanted = 0;
    return PCOVER_OK;
}

/* The search hears its own advice. */
static void advise(Link *link, const Subproblem *advice) {
    TestLink *test = link->context;
    free(test->advice);
    link->advice = test->advice = subproblem_copy(advice);
}

/* Until the best value is found, some open node must have a bound that admits it. */
static void assert_nothing_lost(const TestLink *test, int64_t best) {
    int64_t bound = test->link.best;
    for (int32_t i = 0; i < test->open_count; i++)
        bound = MAX(bound, test->open[i]->bound);
    assert_true(test->link.best <= best && best <= bound);
}

static void settle(TestLink *test, Worker *worker, const Part *part, int64_t best) {
    test->link = (Link){{poll, test, .period = 2000}, part->floor, NULL, -1,
                        .improve = improve,           give,        test, advise};
    test->open[test->open_count++] = subproblem_new(0, part->ceiling, 0);
    while (test->open_count) {
        int32_t pick = random_below(&test->random, test->open_count);
        Subproblem *node = test->open[pick];
        test->open[pick] = test->open[--test->open_count];
        test->link.poller.stopped = false;
        test->stop_period += test->stop_period > 0;
        Error error = {{0}};
        if (worker_search(worker, part, 1, node, &test->link, &error) != PCOVER_OK)
            fail_msg("%s", error.message);
        free(node);
        assert_nothing_lost(test, best);
    }
}

/* For covers past brute force: the DP, which its own test holds to brute force. -1 if too wide. */
static int64_t best_by_dp(const Cover *cover, Budget budget, Arena *arena) {
    Lists graph;
    Elimination order;
    DpTables *tables;
    Poller poller = {0};
    Quota quota = {1, NULL, &cover->candidates, 0};
    assert_int_equal(incidence_graph(cover, arena, &graph), PCOVER_OK);
    if (eliminate_greedily(&graph, RULE_MIN_FILL, 0, 13, &poller, arena, &order) != PCOVER_OK)
        return -1;
    assert_int_equal(incidence_run(cover, &order, &quota, &poller, arena, &tables), PCOVER_OK);
    int64_t best = 0;
    for (int32_t count = 1; count <= cover->candidates; count++)
        best = MAX(best, incidence_value(tables, count) - budget_cost(budget, count));
    return best;
}

typedef void MakePart(Random *random, int32_t candidates, Arena *arena, Part *part);

typedef struct Family {
    MakePart *make;
    int32_t candidates;
    uint64_t seeds;
    const char *params[2]; /* on top of random switches, in alternate pairs of rounds */
} Family;

static int64_t check(const Family *family, uint64_t seed, Stats *stats) {
    TestLink *test = calloc(1, sizeof *test);
    assert_non_null(test);
    Random *random = &test->random;
    Arena arena = {0};
    random->state = seed;
    Part part = {METHOD_AUTO, .enough = PROHIBITIVE, .ceiling = PROHIBITIVE / 4};
    family->make(random, family->candidates, &arena, &part);
    int64_t best = family->candidates < 20 ? brute_cover_best(&part.cover, part.budget, &arena)
                                           : best_by_dp(&part.cover, part.budget, &arena);
    for (int32_t round = 0; round < 4 && best >= 0; round++) {
        Worker worker = {.settings = {.seed = random_next(random)}};
        int32_t width = 1 + random_below(random, 4);
        Params *params = &worker.settings.params;
        *params = random_switches(random);
        params_set(params, PARAM_dp_forced_width, width);
        if (family->params[round / 2])
            assert_int_equal(params_parse(params, family->params[round / 2], NULL), PCOVER_OK);
        test->stop_period = random_below(random, 3) * 20;
        /* With the floor just below the best value, a single wrong cut loses it. */
        part.floor = round & 1 ? best - 1 : -1;
        settle(test, &worker, &part, best);
        stats_add(stats, &worker.stats);
        worker_free(&worker);
    }
    int64_t given = test->given;
    arena_free(&arena);
    free(test->advice);
    free(test);
    return given;
}

static Stats check_family(Family family) {
    Stats stats = {0};
    int64_t given = 0;
    for (uint64_t seed = 0; seed < seeds(family.seeds); seed++)
        given += check(&family, seed, &stats);
    assert_true(given > often(100));
    return stats;
}

static void make_any(Random *random, int32_t candidates, Arena *arena, Part *part) {
    int32_t elements = candidates * (2 + random_below(random, 3));
    part->cover = random_cover(random, candidates, elements, arena);
    part->budget = random_budget(random, &part->cover);
    part->budget.limit /= 2;
}

/* Each element has about as many coverers, so presolve removes little. On a ring they are near each
 * other, which keeps a large cover narrow. */
static void make_regular(Random *random, int32_t candidates, Arena *arena, Part *part) {
    Cover *cover = &part->cover;
    int32_t elements = candidates * (2 + random_below(random, 4));
    int32_t least = 2 + random_below(random, 3);
    int32_t window = candidates < 20 ? candidates : 7;
    *cover = random_cover(random, candidates, elements, arena);
    cover->coverers.item = TAKE(arena, int32_t, (int64_t)elements * candidates);
    for (int32_t e = 0, at = 0; e < elements; cover->coverers.start[++e] = at) {
        int32_t missing = least + !random_below(random, 4);
        int32_t shift = random_below(random, candidates);
        for (int32_t c = 0, left = window; c < candidates; c++)
            if ((c + shift) % candidates < window && random_below(random, left--) < missing) {
                cover->coverers.item[at++] = c;
                missing--;
            }
    }
    assert_int_equal(lists_transpose(&cover->coverers, candidates, arena, &cover->covers),
                     PCOVER_OK);
    part->budget = budget_limit(2 + random_below(random, 7));
    if (!random_below(random, 3))
        part->budget.below = cover_ball_weight(cover, 0) / (2 + random_below(random, 4));
}

static void make_minimum_cover(Random *random, int32_t candidates, Arena *arena, Part *part) {
    make_regular(random, candidates, arena, part);
    Cover *cover = &part->cover;
    memset(cover->own, 0, (size_t)candidates * sizeof *cover->own);
    part->budget = budget_price(1 + random_below(random, 3));
    for (int32_t e = 0; e < cover->elements; e++)
        cover->weight[e] = part->budget.below + random_below(random, 3);
}

/* Costs near each other, so that few of the cheapest fit. */
static void make_with_costs(Random *random, int32_t candidates, Arena *arena, Part *part) {
    bool full = random_below(random, 2);
    (full ? make_minimum_cover : make_regular)(random, candidates, arena, part);
    Cover *cover = &part->cover;
    cover->cost = TAKE(arena, int64_t, candidates);
    for (int32_t c = 0; c < candidates; c++)
        cover->cost[c] = 4 + random_below(random, 4);
    for (int32_t e = 0; e < cover->elements; e++)
        cover->weight[e] *= 7;
    part->budget.limit = full ? 0 : 5 * part->budget.limit + random_below(random, 5);
}

static Stats check_any(int32_t candidates, uint64_t cases) {
    Stats stats = check_family((Family){make_any,
                                        candidates,
                                        cases,
                                        {"cuts=off,strong_branching=off,implicit_branching=on,"
                                         "heuristics=off,reduced_cost_fixing=on,bitset=off,"
                                         "frontier_bound=off,implicit_score=10"}});
    assert_true(stats.dp_runs > often(50) && stats.cuts > often(100) &&
                stats.fixed_by_bound > often(100));
    assert_true(stats.explicit_branches > often(100) && stats.implicit_branches > often(10));
    return stats;
}

static void small_parts_agree_with_brute_force(void **state) {
    (void)state;
    check_any(14, 800);
}

static void larger_parts_agree_with_the_dp(void **state) {
    (void)state;
    assert_true(check_any(60, 180).components > often(100));
}

static void make_pairs(Random *random, int32_t candidates, Arena *arena, Part *part) {
    part->cover = random_pairs_cover(random, candidates, arena);
    part->budget = budget_limit(3 + random_below(random, 6));
}

#define CUTTING                                                                                    \
    "cuts=on,cut_pool=on,cut_poor=1,cut_useless=1,cut_rounds=1,dp=off,bitset=off,cores=off,"       \
    "frontier_bound=off,cut_more_rounds=3,"

/* Through restarts, and then only through the words of nodes. */
static void inherited_cuts_keep_the_best_set(void **state) {
    (void)state;
    static const char *const params[] = {
        CUTTING "restarts=on,restart_node_share=0.99,restart_height=-1", CUTTING "restarts=off"};
    MakePart *const makers[] = {make_pairs, make_regular, make_minimum_cover, make_with_costs};
    for (size_t i = 0; i < 2 * sizeof makers / sizeof *makers; i++) {
        Family family = {makers[i / 2], 16, 60, {params[i % 2], params[i % 2]}};
        assert_true(check_family(family).inherited_cuts > often(2000));
    }
}

/* Only the root is cut, for one round unless its tree seems high enough for more. */
static void a_high_tree_gets_more_cuts_at_its_root(void **state) {
    (void)state;
    static const char *const params[] = {
        CUTTING "restarts=off,strong_branching=on,cut_height=1e3,cut_round_nodes=1e12",
        CUTTING "restarts=off,strong_branching=on,cut_height=1e3,cut_round_nodes=0"};
    Stats low = check_family((Family){make_pairs, 16, 240, {params[0], params[0]}});
    Stats high = check_family((Family){make_pairs, 16, 240, {params[1], params[1]}});
    assert_true(high.cuts > low.cuts);
}

/* Of the nodes that a search hands back after each branch, on a link that never asks for one. */
static int64_t longest_node(uint64_t seed, int64_t cut_pool_bytes) {
    TestLink *test = calloc(1, sizeof *test);
    assert_non_null(test);
    Arena arena = {0};
    Part part = {METHOD_AUTO, .floor = -1, .enough = PROHIBITIVE, .ceiling = PROHIBITIVE / 4};
    make_pairs(&(Random){seed}, 16, &arena, &part);
    Worker worker = {0};
    Params *params = &worker.settings.params;
    assert_int_equal(params_parse(params,
                                  CUTTING "yield_work=1e4,yield_root_factor=1,yield_node_factor=1",
                                  NULL),
                     PCOVER_OK);
    params_set(params, PARAM_cut_pool_bytes, (double)cut_pool_bytes);
    settle(test, &worker, &part, brute_cover_best(&part.cover, part.budget, &arena));
    int64_t longest = test->longest;
    worker_free(&worker);
    arena_free(&arena);
    free(test->advice);
    free(test);
    return longest;
}

static void nodes_are_handed_back_without_cuts_past_their_room(void **state) {
    (void)state;
    int32_t shorter = 0;
    for (uint64_t seed = 0; seed < 20; seed++)
        shorter += longest_node(seed, 0) < longest_node(seed, 1 << 20) / 2;
    assert_true(shorter >= 5);
}

/* At the root, and then below branches of the LP's tree. */
static void the_bitset_search_agrees_with_brute_force(void **state) {
    (void)state;
    Family family = {make_regular,
                     16,
                     70,
                     {"bitset=on,dp=off,bitset_share_work=0,bitset_words_per_entry=1e9,"
                      "bitset_work_per_entry=1e9",
                      "bitset=on,dp=off,bitset_share_work=0,bitset_words_per_entry=1e9,"
                      "bitset_work_per_entry=0,bitset_gap=1e9,bitset_centers=4,cuts=off,"
                      "strong_branching=off,implicit_branching=on,bitset_waste_share=1,"
                      "bitset_patience=0.01"}};
    MakePart *const makers[] = {make_regular, make_minimum_cover, make_with_costs};
    for (size_t i = 0; i < sizeof makers / sizeof *makers; i++) {
        family.make = makers[i];
        Stats stats = check_family(family);
        assert_true(stats.bitset_runs > often(150) && stats.bitset_nodes > often(1500));
    }
}

/* With assumptions only, and then with the hardened copy from the start. */
static void the_core_guided_search_agrees_with_brute_force_and_the_dp(void **state) {
    (void)state;
    Family family = {make_minimum_cover,
                     16,
                     60,
                     {"cores=on,dp=off,bitset=off,core_turn_work=1000,core_harden_work=1e9,"
                      "core_share=0.99,core_behind_share=0.99",
                      "cores=on,dp=off,bitset=off,core_turn_work=1000,core_harden_work=1,"
                      "core_share=0.95,core_behind_share=0.95"}};
    assert_true(check_family(family).cores > often(100));
    family.candidates = 40;
    family.seeds = 30;
    assert_true(check_family(family).cores > often(100));
}

/* To its end at a root, and then in short turns beside a tree. */
static void the_frontier_dp_agrees_with_brute_force_and_the_dense_dp(void **state) {
    (void)state;
    Family family = {make_any,
                     14,
                     60,
                     {"frontier_bound=on,dp=off,bitset=off,cores=off,cuts=off,heuristics=off,"
                      "frontier_delay=0,frontier_width_share=1,frontier_share=10",
                      "frontier_bound=on,dp=off,bitset=off,cores=off,cuts=off,strong_branching=off,"
                      "frontier_delay=0,frontier_width_share=1,frontier_first_cap=1,"
                      "frontier_doll_spacing=4,frontier_share=0.5"}};
    MakePart *const makers[] = {make_any, make_regular, make_minimum_cover, make_with_costs};
    for (size_t i = 0; i < sizeof makers / sizeof *makers; i++) {
        family.make = makers[i];
        assert_true(check_family(family).frontier_passes > often(100));
    }
    family.make = make_regular;
    family.candidates = 60;
    family.seeds = 36;
    assert_true(check_family(family).frontier_passes > often(100));
}

static void recombination_runs_inside_a_search(void **state) {
    (void)state;
    static const char params[] =
        "heuristics=on,population=on,recombination=on,dp=off,bitset=off,cuts=off,"
        "frontier_bound=off,primal_short_share=0.8,primal_round_sweeps=1,immigrant_moves=5,"
        "stall_repeats=1000";
    assert_true(check_family((Family){make_regular, 16, 40, {params, params}}).recombinations >
                often(20));
}

static void a_malformed_subproblem_is_refused(void **state) {
    (void)state;
    static const int32_t words[][3] = {{3, 0, 0},  {0, 2, 1},  {0, 1, 9},
                                       {0, -1, 0}, {0, -2, 0}, {0, -1, 1}};
    Arena arena = {0};
    Part part = {METHOD_AUTO,  random_cover(&(Random){1}, 9, 9, &arena), budget_limit(2), -1, 99,
                 .ceiling = 99};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        Worker worker = {0};
        Subproblem *node = subproblem_new(1, 99, 3);
        memcpy(node->word, words[i], sizeof *words);
        assert_int_equal(worker_search(&worker, &part, 1, node, &(Link){0}, NULL),
                         PCOVER_BAD_INPUT);
        free(node);
        worker_free(&worker);
    }
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_parts_agree_with_brute_force),
        cmocka_unit_test(larger_parts_agree_with_the_dp),
        cmocka_unit_test(inherited_cuts_keep_the_best_set),
        cmocka_unit_test(a_high_tree_gets_more_cuts_at_its_root),
        cmocka_unit_test(nodes_are_handed_back_without_cuts_past_their_room),
        cmocka_unit_test(the_bitset_search_agrees_with_brute_force),
        cmocka_unit_test(the_core_guided_search_agrees_with_brute_force_and_the_dp),
        cmocka_unit_test(the_frontier_dp_agrees_with_brute_force_and_the_dense_dp),
        cmocka_unit_test(recombination_runs_inside_a_search),
        cmocka_unit_test(a_malformed_subproblem_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
