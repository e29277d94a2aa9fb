/* What the LP shows of its state. */
#include "bound/lp_internal.h"

static const double FRACTIONAL = 1e-4; /* the least distance from 0 and 1 */

double lp_value(const Lp *lp) {
    return (double)lp->total - lp->now.loss * lp->unit;
}

double lp_fall_since(const Lp *lp, const LpState *snapshot) {
    return (lp->now.loss - snapshot->loss) * lp->unit;
}

double lp_dual(const Lp *lp, int32_t element) {
    return lp->now.dual[element] * lp->unit;
}

double lp_price(const Lp *lp) {
    return (double)lp->budget.below + lp_dual(lp, lp->cover->elements) / (double)lp->cost_scale;
}

double lp_reduced_cost(const Lp *lp, int32_t candidate) {
    return lp->now.reduced[candidate] * lp->unit;
}

const double *lp_reduced_costs(const Lp *lp) {
    return lp->now.reduced;
}

const double *lp_x(const Lp *lp) {
    return lp->now.x;
}

const Choice *lp_choices(const Lp *lp) {
    return lp->now.choice;
}

const Choice *lp_saved_choices(const LpState *snapshot) {
    return snapshot->choice;
}

double lp_unit(const Lp *lp) {
    return lp->unit;
}

int64_t lp_iterations(const Lp *lp) {
    return lp->iterations;
}

int32_t lp_rows(const Lp *lp) {
    return lp->now.rows;
}

int32_t lp_cuts(const Lp *lp) {
    return lp->now.rows - lp->cover->elements - 1;
}

int32_t lp_columns(const Lp *lp) {
    return lp->now.columns;
}

int32_t lp_basis_size(const Lp *lp) {
    return lp->now.size;
}

static bool is_fractional(double value) {
    return value > FRACTIONAL && value < 1 - FRACTIONAL;
}

static bool has_two_fractional_coverers(const Lp *lp, int32_t element) {
    int32_t count = 0;
    EACH (c, &lp->cover->coverers, element) {
        if (lp->now.choice[*c] == CHOICE_IN)
            return false;
        count += lp->now.choice[*c] == CHOICE_FREE && lp->now.x[*c] > FRACTIONAL;
    }
    return count > 1;
}

int32_t lp_fractions(const Lp *lp, bool elements, LpFraction *list) {
    const LpState *now = &lp->now;
    int32_t count = 0;
    for (int32_t p = 0; p < now->size; p++) {
        int32_t c = now->basic[p];
        if (c < lp->cover->candidates && now->choice[c] == CHOICE_FREE && is_fractional(now->x[c]))
            list[count++] = (LpFraction){false, c, now->x[c], now->basic_norm[p]};
    }
    for (int32_t e = 0; elements && e < lp->cover->elements; e++) {
        double covered =
            1 + now->surplus[e] - (lp->uncovered[e] < 0 ? 0 : now->x[lp->uncovered[e]]);
        if (is_fractional(covered) && !lp_requires(lp, e) && has_two_fractional_coverers(lp, e))
            list[count++] = (LpFraction){true, e, .value = covered};
    }
    return count;
}

int64_t lp_count_active_rows(const Lp *lp, int32_t *count) {
    int64_t work = 0;
    for (const int32_t *row = lp->now.tight; row < lp->now.tight + lp->now.size; row++) {
        EACH_TERM (term, &lp->by_row, *row)
            count[term->index]++;
        work += lp->by_row.start[*row + 1] - lp->by_row.start[*row];
    }
    return work;
}
