#include "bound/lazy_rows.h"

#include <string.h>

static bool is_far(const Lp *lp, int32_t row, double margin) {
    const LpState *now = &lp->now;
    return now->surplus[row] > 0
               ? now->surplus[row] >= margin && now->dual[row] == 0
               : now->surplus[row] <= -margin && now->dual[row] >= now->penalty[row];
}

void lazy_rows_choose(Lp *lp) {
    const int64_t *start = lp->by_row.start;
    double margin = PARAM_REAL(lp->params, lazy_row_margin);
    int64_t entries = 0, all = start[lp->now.rows];
    lp->lazy_is_due = false;
    if (!PARAM_ON(lp->params, lazy_rows) || all < PARAM_INT(lp->params, lazy_row_entries))
        return;
    for (int32_t e = 0; e < lp->cover->elements; e++) {
        lp->lazy[e] = is_far(lp, e, margin);
        entries += lp->lazy[e] ? start[e + 1] - start[e] : 0;
    }
    bool had_lazy = lp->has_lazy;
    lp->has_lazy = (double)entries >= PARAM_REAL(lp->params, lazy_row_share) * (double)all;
    if (!lp->has_lazy)
        memset(lp->lazy, 0, (size_t)lp->cover->elements);
    lp->transposed &= !had_lazy && !lp->has_lazy;
}

int64_t lazy_rows_update(Lp *lp) {
    LpState *now = &lp->now;
    int64_t work = 0;
    for (int32_t e = 0; e < lp->cover->elements; e++) {
        if (!lp->lazy[e])
            continue;
        double activity = 0;
        EACH_TERM (term, &lp->by_row, e)
            activity += term->value * now->x[term->index];
        now->surplus[e] = activity - lp->rhs[e];
        work += 8 + lp->by_row.start[e + 1] - lp->by_row.start[e];
    }
    return work;
}

void lazy_rows_wake(Lp *lp) {
    double margin = PARAM_REAL(lp->params, lazy_row_margin);
    for (int32_t e = 0; e < lp->cover->elements; e++)
        lp->lazy[e] &= is_far(lp, e, margin);
    for (int32_t t = 0; t < lp->now.size; t++)
        lp->lazy[lp->now.tight[t]] = false;
    lp->transposed = false;
}

bool lazy_rows_are_in_basis(const Lp *lp) {
    bool found = false;
    for (int32_t t = 0; lp->has_lazy && t < lp->now.size; t++)
        found |= lp->lazy[lp->now.tight[t]];
    return found;
}
