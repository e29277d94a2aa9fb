#include <math.h>

#include "bound/cut_pool.h"
#include "bound/cuts.h"
#include "bound/lp_internal.h"
#include "reduce/reduce.h"
#include "support/random_instance.h"
#include "support/seeds.h"
#include "support/unit.h"

enum { CANDIDATES = 11, BYTES = 1 << 20 };

static int32_t same_names[CANDIDATES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};

static Lp *open_lp(const Cover *cover, Budget budget, Arena *arena) {
    Lp *lp;
    assert_int_equal(lp_open(&(LpSetup){cover, budget, .factor_bytes = BYTES}, arena, &lp),
                     PCOVER_OK);
    return lp;
}

static double solved_value(Lp *lp) {
    assert_int_equal(lp_solve(lp, -INFINITY, 10000, &(Poller){0}), LP_OPTIMAL);
    return lp_value(lp);
}

/* The cuts of three rounds, and the value that they give. */
static CutPool separate(const Cover *cover, Budget budget, Arena *arena, double *value) {
    Lp *lp = open_lp(cover, budget, arena);
    *value = solved_value(lp);
    for (int32_t round = 0, added; round < 3; round++) {
        assert_int_equal(add_violated_cuts(lp, 5, &(Poller){0}, arena, &added), PCOVER_OK);
        *value = solved_value(lp);
    }
    CutPool pool;
    assert_int_equal(cut_pool_save(lp, arena, &pool), PCOVER_OK);
    assert_true(cut_pool_is_valid(pool, CANDIDATES));
    lp_close(lp);
    return pool;
}

static void assert_cuts_hold_for(const Lp *lp, uint32_t set, double *value) {
    const Cover *cover = lp->cover;
    for (int32_t c = 0; c < cover->candidates; c++)
        value[c] = set >> c & 1;
    for (int32_t e = 0; e < cover->elements; e++) {
        bool missed = true;
        EACH (c, &cover->coverers, e)
            missed &= value[*c] == 0;
        if (lp->uncovered[e] >= 0)
            value[lp->uncovered[e]] = missed;
    }
    for (int32_t i = cover->elements + 1; i < lp->now.rows; i++) {
        double activity = 0;
        EACH_TERM (term, &lp->by_row, i)
            activity += term->value * value[term->index];
        assert_true(activity >= lp->rhs[i]);
    }
}

/* Under other branches, and at times another budget. Returns how many cuts are left. */
static int32_t load_into_kernel(CutPool pool, const Cover *cover, Random *random, Arena *arena) {
    Choice choice[CANDIDATES];
    for (int32_t c = 0; c < CANDIDATES; c++)
        choice[c] = random_below(random, 5)   ? CHOICE_FREE
                    : random_below(random, 2) ? CHOICE_IN
                                              : CHOICE_OUT;
    Kernel kernel;
    Reduction reduction = {cover,      choice,       random_budget(random, cover),
                           NO_MARGINS, &(Poller){0}, .stats = &(Stats){0}};
    assert_int_equal(reduce(&reduction, arena, &kernel), PCOVER_OK);
    if (!kernel.cover.candidates)
        return 0;
    Lp *lp = open_lp(&kernel.cover, kernel.budget, arena);
    CutTarget target = {CANDIDATES, kernel.taken, kernel.taken_count, true};
    assert_int_equal(cut_pool_load(pool, target, lp, &(Poller){0}, arena), PCOVER_OK);
    double *value = TAKE(arena, double, lp->now.columns);
    for (uint32_t set = 0; set < 1U << kernel.cover.candidates; set++)
        assert_cuts_hold_for(lp, set, value);
    int32_t cuts = lp_cuts(lp);
    lp_close(lp);
    return cuts;
}

static Cover named_cover(Random *random, Arena *arena) {
    Cover cover = random_pairs_cover(random, CANDIDATES, arena);
    cover.origin = same_names;
    return cover;
}

static void cuts_hold_for_every_set_of_any_kernel(void **state) {
    (void)state;
    Random random = {6};
    Arena arena = {0};
    int32_t cuts = 0;
    for (uint64_t round = 0; round < seeds(400); round++) {
        Cover cover = named_cover(&random, &arena);
        CutPool pool = separate(&cover, random_budget(&random, &cover), &arena, &(double){0});
        for (int32_t i = 0; pool.size && i < 8; i++)
            cuts += load_into_kernel(pool, &cover, &random, &arena);
        arena_release(&arena, (ArenaMark){0});
    }
    arena_free(&arena);
    assert_true(cuts > often(500));
}

static void the_same_kernel_regains_its_bound(void **state) {
    (void)state;
    Random random = {7};
    Arena arena = {0};
    int32_t lowered = 0;
    for (int32_t round = 0; round < 200; round++) {
        Cover cover = named_cover(&random, &arena);
        Kernel kernel; /* it has no two equal elements */
        Reduction reduction = {&cover,     NULL,         budget_limit(3 + random_below(&random, 4)),
                               NO_MARGINS, &(Poller){0}, .stats = &(Stats){0}};
        assert_int_equal(reduce(&reduction, &arena, &kernel), PCOVER_OK);
        if (!kernel.cover.candidates)
            continue;
        double with_cuts;
        CutPool pool = separate(&kernel.cover, kernel.budget, &arena, &with_cuts);
        Lp *lp = open_lp(&kernel.cover, kernel.budget, &arena);
        double tolerance = 1e-3 * lp_unit(lp);
        lowered += solved_value(lp) > with_cuts + tolerance;
        assert_int_equal(
            cut_pool_load(pool, (CutTarget){.candidates = CANDIDATES}, lp, &(Poller){0}, &arena),
            PCOVER_OK);
        assert_true(fabs(solved_value(lp) - with_cuts) <= tolerance);
        lp_close(lp);
        arena_release(&arena, (ArenaMark){0});
    }
    arena_free(&arena);
    assert_true(lowered > 50);
}

static void malformed_words_are_refused(void **state) {
    (void)state;
    /* One list, {0, 1}, and the cut x0 + x1 + z >= 1. */
    static const int32_t good[] = {1, 2, 0, 1, 3, 1, 0, 0, 1, 1, 1, ~0, 1};
    static const int32_t damage[][2] = {{0, -1}, {0, 99}, {1, -1},      {1, 12}, {2, -1},
                                        {3, 2},  {4, -1}, {4, 2},       {4, 4},  {6, 0x7fc00000},
                                        {7, 2},  {8, 0},  {8, 1 << 20}, {11, ~1}};
    enum { WORDS = sizeof good / sizeof *good };
    assert_true(cut_pool_is_valid((CutPool){good, WORDS}, 2));
    assert_false(cut_pool_is_valid((CutPool){good, WORDS - 1}, 2));
    for (size_t i = 0; i < sizeof damage / sizeof *damage; i++) {
        int32_t word[WORDS];
        for (int32_t at = 0; at < WORDS; at++)
            word[at] = at == damage[i][0] ? damage[i][1] : good[at];
        assert_false(cut_pool_is_valid((CutPool){word, WORDS}, 2));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cuts_hold_for_every_set_of_any_kernel),
        cmocka_unit_test(the_same_kernel_regains_its_bound),
        cmocka_unit_test(malformed_words_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
