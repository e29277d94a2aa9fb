#include "reduce/reduce.h"
#include "reduce/split.h"
#include "support/brute.h"
#include "support/random_instance.h"
#include "support/unit.h"

enum { CANDIDATES = 11 };

static int32_t members(uint32_t set, int32_t *centers) {
    int32_t count = 0;
    for (; set; set &= set - 1)
        centers[count++] = __builtin_ctz(set);
    return count;
}

static int64_t covered(const Cover *cover, uint32_t set, uint8_t *seen) {
    int32_t centers[CANDIDATES];
    return cover_value(cover, centers, members(set, centers), seen);
}

static int64_t value(const Cover *cover, Budget budget, uint32_t set, uint8_t *seen) {
    int32_t centers[CANDIDATES];
    int64_t spent = cover_spent(cover, centers, members(set, centers));
    return covered(cover, set, seen) - budget_cost(budget, spent);
}

/* The tightest margins that hold for all best sets. */
static Margins true_margins(const Cover *cover, Budget budget, int64_t best, int64_t slope,
                            uint8_t *seen) {
    Margins margins = {PROHIBITIVE / 2, -PROHIBITIVE / 2, slope};
    for (uint32_t set = 0; set < 1U << cover->candidates; set++) {
        if (value(cover, budget, set, seen) < best)
            continue;
        for (uint32_t bit = 1; bit < 1U << cover->candidates; bit *= 2) {
            int64_t change = covered(cover, set | bit, seen) - covered(cover, set & ~bit, seen) -
                             slope * cover_cost(cover, __builtin_ctz(bit));
            if (set & bit)
                margins.least = MIN(margins.least, change);
            else
                margins.most = MAX(margins.most, change);
        }
    }
    return margins;
}

static void check_kernel(Random *random, bool with_costs, Stats *stats, Arena *arena) {
    Cover cover = random_cover(random, CANDIDATES, random_below(random, 30), arena);
    Budget budget = with_costs ? random_budget_with_costs(random, &cover, arena)
                               : random_budget(random, &cover);
    int64_t slope = with_costs ? cover_ball_weight(&cover, 0) / cover.cost[0] / 2 : 0;
    slope = MIN(slope, MAX_TOTAL_WEIGHT / cover_total_cost(&cover));
    uint8_t *seen = TAKE_ZEROED(arena, uint8_t, cover.elements);
    int64_t best = brute_cover_best(&cover, budget, arena);
    Reduction reduction = {&cover, NULL, budget, NO_MARGINS, &(Poller){0}, .stats = stats};
    if (budget.below != budget.above && random_below(random, 2))
        reduction.margins = true_margins(&cover, budget, best, slope, seen);
    Kernel kernel;
    assert_int_equal(reduce(&reduction, arena, &kernel), PCOVER_OK);
    assert_int_equal(kernel.offset + brute_cover_best(&kernel.cover, kernel.budget, arena), best);
    for (uint32_t set = 0; set < 1U << kernel.cover.candidates; set++) {
        uint32_t whole = 0;
        for (int32_t i = 0; i < kernel.taken_count; i++)
            whole |= 1U << kernel.taken[i];
        for (int32_t c = 0; c < kernel.cover.candidates; c++)
            whole |= (set >> c & 1) << kernel.cover.origin[c];
        int64_t claimed = kernel.offset + value(&kernel.cover, kernel.budget, set, seen);
        assert_true(claimed < 0 || claimed <= value(&cover, budget, whole, seen));
    }
}

static void check_kernels(bool with_costs) {
    Random random = {2};
    Stats stats = {0};
    Arena arena = {0};
    for (int32_t round = 0; round < 3000; round++) {
        check_kernel(&random, with_costs, &stats, &arena);
        arena_release(&arena, (ArenaMark){0});
    }
    arena_free(&arena);
    assert_true(stats.merged_elements > 100 && stats.folded_elements > 100);
    assert_true(stats.light_candidates > 100 && stats.taken_candidates > 100);
    assert_true(stats.replaced_candidates > 100 && stats.implied_elements > 100);
}

static void each_rule_fires_and_keeps_the_best_value(void **state) {
    (void)state;
    check_kernels(false);
}

static void each_rule_holds_with_costs(void **state) {
    (void)state;
    check_kernels(true);
}

/* Two sets of cost 1 replace one of cost 2, which neither does alone. */
static void several_cheap_candidates_replace_a_costly_one(void **state) {
    (void)state;
    int64_t start[] = {0, 2, 4, 6, 8};
    int32_t item[] = {0, 1, 2, 3, 1, 2, 0, 3};
    int64_t weight[] = {1, 1, 1, 1};
    int64_t cost[] = {1, 1, 2, 2};
    Arena arena = {0};
    Cover cover = {4, 4, {4, start, item}, .weight = weight, .own = (int64_t[4]){0}, .cost = cost};
    assert_int_equal(lists_transpose(&cover.covers, 4, &arena, &cover.coverers), PCOVER_OK);
    Kernel kernel;
    Reduction reduction = {&cover,     NULL,         budget_limit(2),
                           NO_MARGINS, &(Poller){0}, .stats = &(Stats){0}};
    assert_int_equal(reduce(&reduction, &arena, &kernel), PCOVER_OK);
    assert_true(kernel.cover.candidates == 0 && kernel.offset == 4);
    arena_free(&arena);
}

static void assert_same_kernel(const Kernel *a, const Kernel *b) {
    assert_true(a->offset == b->offset && a->taken_count == b->taken_count);
    assert_true(a->cover.candidates == b->cover.candidates &&
                a->cover.elements == b->cover.elements);
    assert_int_equal(lists_total(&a->cover.covers), lists_total(&b->cover.covers));
    for (int32_t c = 0; c < a->cover.candidates; c++)
        assert_true(a->cover.origin[c] == b->cover.origin[c] && a->cover.own[c] == b->cover.own[c]);
    for (int64_t at = 0; at < lists_total(&a->cover.covers); at++)
        assert_int_equal(a->cover.covers.item[at], b->cover.covers.item[at]);
}

/* Each ball is an arc of a ring, with a few holes, so that many nearly contain each other. */
static Cover arcs_cover(Random *random, Arena *arena) {
    enum { BALLS = 400, POINTS = 700, LONGEST = 30 };
    Cover cover = {
        BALLS,
        POINTS,
        {BALLS, TAKE_ZEROED(arena, int64_t, BALLS + 1), TAKE(arena, int32_t, BALLS * LONGEST)},
        .weight = TAKE(arena, int64_t, POINTS),
        .own = TAKE_ZEROED(arena, int64_t, BALLS)};
    int64_t at = 0;
    for (int32_t c = 0; c < BALLS; cover.covers.start[++c] = at)
        for (int32_t i = random_below(random, LONGEST), first = random_below(random, POINTS);
             i >= 0; i--)
            if (random_below(random, 20))
                cover.covers.item[at++] = (first + i) * 37 % POINTS;
    for (int32_t e = 0; e < POINTS; e++)
        cover.weight[e] = 1 + random_below(random, 4);
    assert_int_equal(lists_transpose(&cover.covers, POINTS, arena, &cover.coverers), PCOVER_OK);
    return cover;
}

static void signatures_that_collide_give_the_same_kernel_as_exact_ones(void **state) {
    (void)state;
    Random random = {4};
    Stats stats = {0};
    Params narrow = {0}, exact = {0};
    params_set(&narrow, PARAM_signature_bits, 1);
    params_set(&exact, PARAM_signature_bits, 1000);
    for (int32_t round = 0; round < 50; round++) {
        Arena arena = {0};
        Cover cover = arcs_cover(&random, &arena);
        Reduction reduction = {&cover,           NULL,         budget_price(1 + round % 10),
                               NO_MARGINS,       &(Poller){0}, &stats,
                               .params = &narrow};
        Kernel first, second;
        assert_int_equal(reduce(&reduction, &arena, &first), PCOVER_OK);
        reduction.params = &exact;
        assert_int_equal(reduce(&reduction, &arena, &second), PCOVER_OK);
        assert_same_kernel(&first, &second);
        arena_free(&arena);
    }
    assert_true(stats.replaced_candidates > 1000 && stats.implied_elements > 1000);
}

/* Few of them leave presolve the cover's own lists to begin on, and many make it copy them. */
static void candidates_that_are_out_count_as_absent(void **state) {
    (void)state;
    Random random = {5};
    for (int32_t round = 0; round < 60; round++) {
        Arena arena = {0};
        Cover cover = arcs_cover(&random, &arena), rest = cover;
        Choice *choice = TAKE(&arena, Choice, cover.candidates);
        rest.covers = (Lists){0, TAKE_ZEROED(&arena, int64_t, cover.candidates + 1),
                              TAKE(&arena, int32_t, lists_total(&cover.covers))};
        rest.origin = TAKE(&arena, int32_t, cover.candidates);
        for (int32_t c = 0, at = 0; c < cover.candidates; c++) {
            choice[c] = random_below(&random, 100) < round ? CHOICE_OUT : CHOICE_FREE;
            if (choice[c] == CHOICE_OUT)
                continue;
            EACH (e, &cover.covers, c)
                rest.covers.item[at++] = *e;
            rest.origin[rest.covers.count++] = c;
            rest.covers.start[rest.covers.count] = at;
        }
        rest.candidates = rest.covers.count;
        assert_int_equal(lists_transpose(&rest.covers, rest.elements, &arena, &rest.coverers),
                         PCOVER_OK);
        Reduction reduction = {&cover,     choice,       budget_price(1 + round % 10),
                               NO_MARGINS, &(Poller){0}, .stats = &(Stats){0}};
        Kernel first, second;
        assert_int_equal(reduce(&reduction, &arena, &first), PCOVER_OK);
        reduction.cover = &rest;
        reduction.choice = NULL;
        assert_int_equal(reduce(&reduction, &arena, &second), PCOVER_OK);
        assert_same_kernel(&first, &second);
        arena_free(&arena);
    }
}

static void a_kernel_is_presolved_again_only_if_its_budget_changes_it(void **state) {
    (void)state;
    Arena arena = {0};
    Cover cover = arcs_cover(&(Random){6}, &arena);
    Reduction reduction = {&cover,     NULL,         budget_limit(20),
                           NO_MARGINS, &(Poller){0}, .stats = &(Stats){0}};
    Kernel kernel, again;
    assert_int_equal(reduce(&reduction, &arena, &kernel), PCOVER_OK);
    reduction.cover = &kernel.cover;
    reduction.is_kernel = true;
    assert_int_equal(reduce(&reduction, &arena, &again), PCOVER_OK);
    assert_ptr_equal(again.cover.covers.item, kernel.cover.covers.item);
    assert_same_kernel(&kernel, &again);
    reduction.budget.below = 40;
    assert_int_equal(reduce(&reduction, &arena, &again), PCOVER_OK);
    assert_in_range(again.cover.candidates, 1, kernel.cover.candidates - 1);
    arena_free(&arena);
}

static void priced_components_add_up(void **state) {
    (void)state;
    Random random = {3};
    Arena arena = {0};
    int32_t several = 0;
    for (int32_t round = 0; round < 500; round++) {
        Cover cover = random_cover(&random, CANDIDATES, 12, &arena);
        Budget price = budget_price(random_budget(&random, &cover).below);
        Split split;
        assert_int_equal(split_cover(&cover, &arena, &split), PCOVER_OK);
        int64_t sum = 0;
        for (int32_t i = 0; i < split.members.count; i++) {
            Cover piece;
            assert_int_equal(split_cut(&cover, &split, i, i + 1, &arena, &piece), PCOVER_OK);
            assert_true(!i || split.size[i - 1] <= split.size[i]);
            sum += brute_cover_best(&piece, price, &arena);
        }
        assert_int_equal(sum, brute_cover_best(&cover, price, &arena));
        several += split.members.count > 2;
    }
    arena_free(&arena);
    assert_true(several > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_fires_and_keeps_the_best_value),
        cmocka_unit_test(each_rule_holds_with_costs),
        cmocka_unit_test(several_cheap_candidates_replace_a_costly_one),
        cmocka_unit_test(signatures_that_collide_give_the_same_kernel_as_exact_ones),
        cmocka_unit_test(candidates_that_are_out_count_as_absent),
        cmocka_unit_test(a_kernel_is_presolved_again_only_if_its_budget_changes_it),
        cmocka_unit_test(priced_components_add_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
