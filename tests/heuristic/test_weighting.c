/* The weighting search against brute force, and on a planted cover that the greedy set misses. */
#include "heuristic/cluster.h"
#include "heuristic/penalties.h"
#include "heuristic/solution.h"
#include "heuristic/weighting.h"
#include "support/brute.h"
#include "support/random_instance.h"
#include "support/unit.h"

static int64_t recount(const Cover *cover, Budget budget, const WeightingBest *best, Arena *arena) {
    uint8_t *seen = TAKE_ZEROED(arena, uint8_t, cover->elements);
    return cover_value(cover, best->center, best->count, seen) - budget_cost(budget, best->count);
}

static Weighting *from_greedy(const Cover *cover, Budget budget, bool full, Arena *arena) {
    Solution greedy;
    Weighting *search;
    assert_int_equal(solution_open(&greedy, cover, arena), PCOVER_OK);
    assert_int_equal(solution_fit(&greedy, budget, &(Poller){0}, NULL), PCOVER_OK);
    assert_int_equal(weighting_new(cover, budget, full, NULL, arena, &search), PCOVER_OK);
    weighting_start(search, greedy.center, greedy.count);
    assert_int_equal(weighting_best(search)->value, solution_value(&greedy, budget));
    return search;
}

static void assert_scores(const Penalised *set, int32_t c) {
    int64_t score = 0;
    EACH (e, &set->cover->covers, c)
        score += set->element[*e].times == (set->place[c] >= 0) ? set->element[*e].penalty : 0;
    assert_int_equal(set->score[c], score);
    for (int32_t i = 0; i < set->count; i++) {
        int64_t overlap = 0;
        EACH (e, &set->cover->covers, c)
            if (set->element[*e].times == 1 && set->element[*e].owners == set->center[i])
                overlap += set->element[*e].penalty;
        assert_int_equal(set->overlap[i][c], overlap);
    }
}

static void assert_selection(Penalised *set, int32_t element, int32_t center, int64_t least) {
    int32_t selected[64], count = penalised_select(set, element, center, least, selected), at = 0;
    EACH (c, &set->cover->coverers, element)
        if (set->score[*c] + set->overlap[set->place[center]][*c] - set->score[center] >= least)
            assert_true(at < count && selected[at++] == *c);
    assert_int_equal(at, count);
}

static void check_scores(double least_fill, Isa isa) {
    Random random = {1};
    Arena arena = {0};
    Cover cover = random_cover(&random, 43, 60, &arena);
    Penalised set;
    assert_int_equal(penalised_open(&set, &cover, cover.candidates, least_fill, &arena), PCOVER_OK);
    assert_int_equal(set.coverers.blocks.start != NULL, least_fill <= 1);
    set.coverers.isa = isa;
    penalised_clear(&set, cover.candidates);
    uint8_t *seen = TAKE_ZEROED(&arena, uint8_t, cover.elements);
    for (int32_t round = 0; round < 2000; round++) {
        int32_t flipped = random_below(&random, cover.candidates);
        if (set.place[flipped] >= 0)
            penalised_drop(&set, flipped);
        else if (!random_below(&random, 4))
            penalised_add(&set, flipped);
        else if (set.count)
            penalised_swap(&set, set.center[random_below(&random, set.count)], flipped);
        penalised_raise(&set, random_below(&random, cover.elements), random_below(&random, 9));
        assert_int_equal(set.covered, cover_value(&cover, set.center, set.count, seen));
        for (int32_t c = 0; c < cover.candidates; c++)
            assert_scores(&set, c);
        for (int32_t i = 0; i < set.uncovered_count; i++)
            assert_int_equal(set.element[set.uncovered[i]].times, 0);
        if (set.count)
            assert_selection(&set, random_below(&random, cover.elements), set.center[0],
                             -random_below(&random, 300));
    }
    arena_free(&arena);
}

static void scores_match_a_recount_after_every_change(void **state) {
    (void)state;
    check_scores(LIST_BLOCK + 1, ISA_PORTABLE);
    check_scores(1, ISA_PORTABLE);
    check_scores(1, isa_best());
}

/* A ring whose candidates are numbered with a stride, so that no two in a block overlap. */
static Cover scattered_ring(Random *random, Arena *arena) {
    Cover cover = ring_cover(random, arena);
    for (int32_t i = 0; i < RING * ARC; i++)
        cover.covers.item[i] = (i / ARC * 77 + i % ARC) % RING;
    assert_int_equal(lists_transpose(&cover.covers, RING, arena, &cover.coverers), PCOVER_OK);
    return cover;
}

static bool fills_blocks(const Cover *cover, double least_fill, Arena *arena) {
    BlockedLists blocked;
    assert_int_equal(blocked_lists_open(&blocked, &cover->coverers, least_fill, arena), PCOVER_OK);
    return blocked.blocks.start;
}

static void clustering_fills_the_blocks_and_keeps_every_ball(void **state) {
    (void)state;
    Arena arena = {0};
    const Cover scattered = scattered_ring(&(Random){5}, &arena);
    Cover cover = scattered;
    assert_false(fills_blocks(&cover, 1.5, &arena));
    assert_int_equal(cover_cluster(&cover, LIST_BLOCK, NULL, &arena), PCOVER_OK);
    assert_true(fills_blocks(&cover, 5, &arena));
    bool seen[RING] = {0};
    for (int32_t c = 0; c < RING; c++) {
        assert_false(seen[cover.origin[c]]);
        seen[cover.origin[c]] = true;
        assert_int_equal(cover_ball_weight(&cover, c),
                         cover_ball_weight(&scattered, cover.origin[c]));
    }
    arena_free(&arena);
}

/* The mean weight is so far below a ball's that penalties in the usual unit would overflow. */
static void scores_do_not_overflow_on_huge_balls(void **state) {
    (void)state;
    enum { BALL = 40000, SETS = 3 };
    Arena arena = {0};
    Cover cover = {SETS,
                   2 * BALL,
                   {SETS, (int64_t[]){0, BALL + 2, 2 * BALL + 2, 3 * BALL + 2},
                    TAKE(&arena, int32_t, 3 * BALL + 2)},
                   .weight = TAKE(&arena, int64_t, 2 * BALL),
                   .own = (int64_t[SETS]){0}};
    for (int32_t i = 0; i < 3 * BALL + 2; i++)
        cover.covers.item[i] = i < BALL + 2 ? BALL / 2 + i : i - BALL - 2;
    for (int32_t e = 0; e < cover.elements; e++)
        cover.weight[e] = INT64_C(1) << 40;
    assert_int_equal(lists_transpose(&cover.covers, cover.elements, &arena, &cover.coverers),
                     PCOVER_OK);
    Weighting *search = from_greedy(&cover, budget_limit(2), false, &arena);
    const WeightingBest *best = weighting_best(search);
    int64_t all = cover_total_weight(&cover);
    assert_true(best->value < all);
    assert_int_equal(weighting_run(search, 200000000, all, &(Random){6}, &(Poller){0}), PCOVER_OK);
    assert_int_equal(recount(&cover, budget_limit(2), best, &arena), all);
    arena_free(&arena);
}

static void a_clustered_search_improves_on_the_greedy_set(void **state) {
    (void)state;
    Random random = {7};
    Arena arena = {0};
    Cover cover = scattered_ring(&random, &arena);
    Budget budget = budget_limit(RING / ARC - 1);
    Weighting *search = from_greedy(&cover, budget, false, &arena);
    const WeightingBest *best = weighting_best(search);
    int64_t greedy = best->value;
    assert_int_equal(weighting_run(search, 20000000, PROHIBITIVE, &random, &(Poller){0}),
                     PCOVER_OK);
    assert_true(best->value > greedy);
    assert_int_equal(best->value, recount(&cover, budget, best, &arena));
    arena_free(&arena);
}

static void under_any_budget_the_value_is_exact_and_mostly_the_best(void **state) {
    (void)state;
    enum { ROUNDS = 300 };
    Random random = {2};
    int32_t found = 0;
    for (int32_t round = 0; round < ROUNDS; round++) {
        Arena arena = {0};
        Cover cover = random_cover(&random, 12, round & 1 ? 200 : 30, &arena);
        Budget budget = random_budget(&random, &cover);
        Weighting *search = from_greedy(&cover, budget, round % 4 == 0, &arena);
        const WeightingBest *best = weighting_best(search);
        int64_t first = best->value;
        assert_int_equal(weighting_run(search, 200000, PROHIBITIVE, &random, &(Poller){0}),
                         PCOVER_OK);
        assert_true(best->value >= first);
        assert_int_equal(best->value, recount(&cover, budget, best, &arena));
        found += best->value == brute_cover_best(&cover, budget, &arena);
        arena_free(&arena);
    }
    assert_true(found > ROUNDS * 9 / 10);
}

enum { SIDE = 25, CELLS = SIDE * SIDE };

/* Dominating a torus whose side is a multiple of 5 takes exactly a fifth of its cells. */
static Cover torus_cover(Arena *arena) {
    Cover cover = {
        CELLS,
        CELLS,
        {CELLS, TAKE(arena, int64_t, CELLS + 1), TAKE(arena, int32_t, (int64_t)5 * CELLS)},
        .weight = TAKE(arena, int64_t, CELLS),
        .own = TAKE_ZEROED(arena, int64_t, CELLS)};
    const int32_t right[] = {0, 1, SIDE - 1, 0, 0};
    const int32_t down[] = {0, 0, 0, 1, SIDE - 1};
    for (int32_t c = 0; c <= CELLS; c++)
        cover.covers.start[c] = (int64_t)5 * c;
    for (int32_t i = 0; i < 5 * CELLS; i++) {
        int32_t c = i / 5;
        cover.weight[c] = 1;
        cover.covers.item[i] = (c / SIDE + down[i % 5]) % SIDE * SIDE + (c + right[i % 5]) % SIDE;
    }
    assert_int_equal(lists_transpose(&cover.covers, CELLS, arena, &cover.coverers), PCOVER_OK);
    return cover;
}

static void a_torus_gets_its_perfect_code_at_a_price_and_under_a_limit(void **state) {
    (void)state;
    Random random = {3};
    Arena arena = {0};
    Cover cover = torus_cover(&arena);
    const Budget budgets[] = {budget_price(1), budget_limit(CELLS / 5)};
    for (int32_t i = 0; i < 2; i++) {
        int64_t optimum = CELLS - budget_cost(budgets[i], CELLS / 5);
        Weighting *search = from_greedy(&cover, budgets[i], i, &arena);
        assert_true(weighting_best(search)->value < optimum);
        assert_int_equal(weighting_run(search, 2000000000, optimum, &random, &(Poller){0}),
                         PCOVER_OK);
        assert_int_equal(recount(&cover, budgets[i], weighting_best(search), &arena), optimum);
    }
    arena_free(&arena);
}

/* Candidate 2 has no element, so no swap for an uncovered one would reach it. */
static void a_candidate_with_only_its_own_weight_is_found(void **state) {
    (void)state;
    Arena arena = {0};
    Cover cover = {3,
                   1,
                   {3, (int64_t[]){0, 1, 2, 2}, (int32_t[]){0, 0}},
                   {1, (int64_t[]){0, 2}, (int32_t[]){0, 1}},
                   (int64_t[]){5},
                   .own = (int64_t[]){0, 0, 9}};
    Weighting *search;
    assert_int_equal(weighting_new(&cover, budget_limit(1), false, NULL, &arena, &search),
                     PCOVER_OK);
    weighting_start(search, (int32_t[]){0}, 1);
    assert_int_equal(weighting_run(search, 200000, 9, &(Random){4}, &(Poller){0}), PCOVER_OK);
    assert_int_equal(weighting_best(search)->value, 9);
    assert_int_equal(weighting_best(search)->center[0], 2);
    arena_free(&arena);
}

/* The best that one more center adds to these. */
static int64_t best_with_one_more(const Cover *cover, const int32_t *pinned, Arena *arena) {
    uint8_t *seen = TAKE_ZEROED(arena, uint8_t, cover->elements);
    int64_t best = 0;
    for (int32_t c = 0; c < cover->candidates; c++)
        if (c != pinned[0] && c != pinned[1]) {
            int64_t value = cover_value(cover, (int32_t[]){pinned[0], pinned[1], c}, 3, seen);
            best = MAX(best, value);
        }
    return best;
}

static void pinned_centers_stay_and_the_others_move(void **state) {
    (void)state;
    enum { ROUNDS = 100 };
    Random random = {8};
    int32_t found = 0;
    for (int32_t round = 0; round < ROUNDS; round++) {
        Arena arena = {0};
        Cover cover = random_cover(&random, 11, round & 1 ? 200 : 25, &arena);
        Weighting *search = from_greedy(&cover, budget_limit(3), false, &arena);
        const int32_t start[] = {4, 7, 2};
        int32_t pinned = round % 10 ? 2 : 3;
        weighting_start_pinned(search, start, 3, pinned, 0.1);
        assert_int_equal(weighting_run(search, 200000, PROHIBITIVE, &random, &(Poller){0}),
                         PCOVER_OK);
        const WeightingBest *best = weighting_best(search);
        assert_memory_equal(best->center, start, (size_t)pinned * sizeof *start);
        assert_int_equal(best->value, recount(&cover, budget_limit(3), best, &arena));
        found += pinned == 2 && best->value == best_with_one_more(&cover, start, &arena);
        arena_free(&arena);
    }
    assert_true(found > ROUNDS * 8 / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scores_match_a_recount_after_every_change),
        cmocka_unit_test(clustering_fills_the_blocks_and_keeps_every_ball),
        cmocka_unit_test(scores_do_not_overflow_on_huge_balls),
        cmocka_unit_test(a_clustered_search_improves_on_the_greedy_set),
        cmocka_unit_test(under_any_budget_the_value_is_exact_and_mostly_the_best),
        cmocka_unit_test(a_torus_gets_its_perfect_code_at_a_price_and_under_a_limit),
        cmocka_unit_test(a_candidate_with_only_its_own_weight_is_found),
        cmocka_unit_test(pinned_centers_stay_and_the_others_move),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
