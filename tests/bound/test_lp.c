#include <math.h>

#include "bound/cliques.h"
#include "bound/cuts.h"
#include "bound/lp_internal.h"
#include "bound/parity.h"
#include "bound/safe_bound.h"
#include "support/random_instance.h"
#include "support/seeds.h"
#include "support/unit.h"

enum { CANDIDATES = 11, BYTES = 1 << 20 };

static bool obeys(const Lp *lp, uint32_t set) {
    for (int32_t c = 0; c < lp->cover->candidates; c++)
        if (lp->now.choice[c] == (set >> c & 1 ? CHOICE_OUT : CHOICE_IN))
            return false;
    for (int32_t e = 0; e < lp->cover->elements; e++) {
        bool missed = lp_requires(lp, e);
        EACH (c, &lp->cover->coverers, e)
            missed &= !(set >> *c & 1);
        if (missed)
            return false;
    }
    return true;
}

/* No set exceeds the bound, less the reduced costs that it goes against. */
static void assert_bound_holds(const Lp *lp, Arena *arena) {
    SafeBound safe = {.reduced = TAKE(arena, Wide, lp->max_columns)};
    uint8_t *seen = TAKE_ZEROED(arena, uint8_t, lp->cover->elements);
    lp_safe_bound(lp, &safe);
    for (uint32_t set = 0; set < 1U << lp->cover->candidates; set++) {
        if (!obeys(lp, set))
            continue;
        int32_t centers[CANDIDATES];
        int32_t count = 0;
        Wide bound = safe.value;
        for (int32_t c = 0; c < lp->cover->candidates; c++) {
            bool in = set >> c & 1;
            if (in)
                centers[count++] = c;
            if (lp->now.choice[c] == CHOICE_FREE)
                bound -= in ? MAX(safe.reduced[c], 0) : MAX(-safe.reduced[c], 0);
        }
        int64_t value =
            cover_value(lp->cover, centers, count, seen) - budget_cost(lp->budget, count);
        assert_true(value <= from_fixed_point(&safe, bound));
    }
}

/* The primal solution's own loss meets the dual one, so both are optimal. */
static void solve_and_check(Lp *lp, Arena *arena) {
    LpOutcome outcome = lp_solve(lp, -(double)lp->infinity, 1000, &(Poller){0});
    assert_true(outcome == LP_OPTIMAL || outcome == LP_CUT_OFF);
    assert_bound_holds(lp, arena);
    if (outcome == LP_CUT_OFF)
        return;
    double loss = 0;
    for (int32_t j = 0; j < lp->now.columns; j++) {
        assert_true(lp->now.x[j] > -1e-6 && lp->now.x[j] < 1 + 1e-6);
        loss += lp->cost[j] * lp->now.x[j];
    }
    for (int32_t i = 0; i < lp->now.rows; i++) {
        double missing = lp->rhs[i];
        EACH_TERM (term, &lp->by_row, i)
            missing -= term->value * lp->now.x[term->index];
        loss += missing > 1e-7 ? lp->now.penalty[i] * missing : 0;
    }
    assert_true(fabs(loss - lp->now.loss) < 1e-3);
}

/* Returns the cuts that it added. */
static int32_t check(Random *random, const Params *params, int32_t *lazy, Arena *arena) {
    Cover cover = random_cover(random, CANDIDATES, 10 + random_below(random, 30), arena);
    double *guess = TAKE(arena, double, cover.elements);
    for (int32_t e = 0; e < cover.elements; e++)
        guess[e] = random_unit(random) * 1.5 * (double)cover.weight[e];
    Lp *lp;
    int32_t cuts = 0;
    LpSetup setup = {&cover, random_budget(random, &cover), .price = guess[0], BYTES, params};
    setup.duals = random_below(random, 2) ? guess : NULL;
    assert_int_equal(lp_open(&setup, arena, &lp), PCOVER_OK);
    assert_bound_holds(lp, arena);
    solve_and_check(lp, arena);
    *lazy += lp->has_lazy;
    double first = lp_value(lp);
    const LpState *root = lp_save(lp, arena);
    for (int32_t step = 0; step < 4; step++) {
        int32_t added;
        assert_int_equal(add_violated_cuts(lp, 5, &(Poller){0}, arena, &added), PCOVER_OK);
        cuts += added;
        solve_and_check(lp, arena);
        if (step & 1)
            lp_require(lp, random_below(random, cover.elements));
        else
            lp_fix(lp, step, random_below(random, 2) ? CHOICE_IN : CHOICE_OUT);
        solve_and_check(lp, arena);
    }
    lp_drop_slack_cuts(lp);
    solve_and_check(lp, arena);
    lp_restore(lp, root);
    solve_and_check(lp, arena);
    assert_int_equal(lp_cuts(lp), 0);
    assert_true(fabs(lp_value(lp) - first) <= 1e-3 * lp_unit(lp));
    lp_close(lp);
    return cuts;
}

static void bounds_hold_through_cuts_and_branches(void **state) {
    (void)state;
    Random random = {4};
    Arena arena = {0};
    int32_t cuts = 0, lazy = 0;
    Params eager = {0};
    params_set(&eager, PARAM_lazy_row_entries, 0);
    for (uint64_t round = 0; round < seeds(2000); round++) {
        cuts += check(&random, round % 2 ? &eager : NULL, &lazy, &arena);
        arena_release(&arena, (ArenaMark){0});
    }
    arena_free(&arena);
    assert_true(cuts > often(200));
    assert_true(lazy > often(300));
}

static int32_t centers_among(const Lists *lists, int32_t i, uint32_t set) {
    int32_t count = 0;
    EACH (c, lists, i)
        count += (set >> *c & 1) != 0;
    return count;
}

static void assert_clique_holds(const Cover *cover, const Cliques *cliques, int32_t i) {
    int32_t t = cliques->t[i];
    for (uint32_t set = 0; set < 1U << CANDIDATES; set++) {
        int32_t slack = 0;
        EACH (e, &cliques->rows, i)
            slack += MAX(centers_among(&cover->coverers, *e, set), 1) - 1;
        assert_true(slack >= t * centers_among(&cliques->members, i, set) - t * (t + 1) / 2);
    }
}

static void clique_inequalities_hold_for_every_set(void **state) {
    (void)state;
    Random random = {5};
    Arena arena = {0};
    int32_t found[CANDIDATES] = {0}; /* for each t */
    for (int32_t round = 0; round < 150; round++) {
        Cover cover = random_pairs_cover(&random, CANDIDATES, &arena);
        LpSetup setup = {&cover, budget_limit(2 + random_below(&random, 5)), .factor_bytes = BYTES};
        Lp *lp;
        assert_int_equal(lp_open(&setup, &arena, &lp), PCOVER_OK);
        solve_and_check(lp, &arena);
        for (int32_t step = 0, added = 1; step < 3 && added; step++) {
            Cliques cliques;
            assert_int_equal(find_cliques(lp, &(Poller){0}, &arena, &cliques), PCOVER_OK);
            for (int32_t i = 0; i < cliques.rows.count; found[cliques.t[i++]]++)
                assert_clique_holds(&cover, &cliques, i);
            assert_int_equal(add_violated_cuts(lp, 5, &(Poller){0}, &arena, &added), PCOVER_OK);
            solve_and_check(lp, &arena);
        }
        lp_close(lp);
        arena_release(&arena, (ArenaMark){0});
    }
    arena_free(&arena);
    assert_true(found[1] > 50 && found[2] > 20 && found[3] > 2);
}

/* From the definition in parity.h. */
static double violation_of(const Lp *lp, const Lists *sums, int32_t i, Arena *arena) {
    int32_t *sum = TAKE_ZEROED(arena, int32_t, lp->now.columns);
    int32_t rhs = 0;
    double loss = 0;
    EACH (row, sums, i) {
        rhs += (int32_t)lp->rhs[*row];
        loss += fabs(lp->now.surplus[*row]);
        EACH_TERM (term, &lp->by_row, *row)
            sum[term->index] += (int32_t)term->value;
    }
    for (int32_t j = 0; j < lp->now.columns; j++) {
        rhs += sum[j] & 1 && lp->now.x[j] > 0.5;
        loss += (sum[j] & 1) * fmin(lp->now.x[j], 1 - lp->now.x[j]);
    }
    return ((rhs & 1) - loss) / 2;
}

/* With more fractional columns than a word has bits. */
static void odd_sums_are_violated_as_much_as_they_say(void **state) {
    (void)state;
    Random random = {6};
    Arena arena = {0};
    int32_t long_sums = 0, large_bases = 0;
    for (int32_t round = 0; round < 30; round++) {
        Cover cover = random_cover(&random, 150, 400, &arena);
        LpSetup setup = {&cover, budget_limit(5 + round), .factor_bytes = BYTES};
        Lp *lp;
        assert_int_equal(lp_open(&setup, &arena, &lp), PCOVER_OK);
        for (int32_t step = 0, added = 1; step < 3 && added; step++) {
            assert_int_equal(lp_solve(lp, -INFINITY, 100000, &(Poller){0}), LP_OPTIMAL);
            Lists sums;
            double *violation;
            assert_int_equal(find_odd_sums(lp, &(Poller){0}, &arena, &sums, &violation), PCOVER_OK);
            for (int32_t i = 0; i < sums.count; i++) {
                assert_true(fabs(violation[i] - violation_of(lp, &sums, i, &arena)) < 1e-3);
                long_sums += lists_size(&sums, i) > 5;
            }
            large_bases += sums.count && lp_basis_size(lp) > 70;
            assert_int_equal(add_violated_cuts(lp, 20, &(Poller){0}, &arena, &added), PCOVER_OK);
        }
        lp_close(lp);
        arena_release(&arena, (ArenaMark){0});
    }
    arena_free(&arena);
    assert_true(long_sums > 100 && large_bases > 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_hold_through_cuts_and_branches),
        cmocka_unit_test(clique_inequalities_hold_for_every_set),
        cmocka_unit_test(odd_sums_are_violated_as_much_as_they_say),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
