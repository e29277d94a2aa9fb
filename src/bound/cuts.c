#include "bound/cuts.h"

#include <math.h>

#include "base/heap.h"
#include "base/numbers.h"
#include "bound/parity.h"

enum { LARGEST_COEFFICIENT = 1 << 12, MOST_USES = 3 };

typedef struct Cutter {
    Lp *lp;
    int32_t *sum; /* zero for each column, between cuts */
    Term *term;
    int32_t terms, need;
    int64_t work;
} Cutter;

/* An element's row holds for all sets only with its "uncovered" column in it. */
static bool lacks_column(const Lp *lp, int32_t row) {
    return row < lp->cover->elements && lp->uncovered[row] < 0 && !lp->paid[row];
}

/* All columns are integers in [0, 1]. An odd coefficient is made even by adding x >= 0 or
 * -x >= -1; then the halved left side is an integer, and the right may be rounded up. Returns by
 * how much the solution violates the cut, for the cut's length. */
static double derive(Cutter *cutter, const Lists *sums, int32_t index) {
    const Lp *lp = cutter->lp;
    int32_t count = 0;
    int32_t need = 0;
    double activity = 0;
    double norm = 1;
    EACH (row, sums, index) {
        need += lp->need[*row];
        if (lacks_column(lp, *row)) {
            activity += MAX(-lp->now.surplus[*row], 0);
            norm++;
        }
        EACH_TERM (term, &lp->by_row, *row) {
            if (!cutter->sum[term->index] && term->value != 0)
                cutter->term[count++].index = term->index;
            cutter->sum[term->index] += (int32_t)term->value;
        }
        cutter->work += 2 * (lp->by_row.start[*row + 1] - lp->by_row.start[*row]);
    }
    cutter->terms = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t j = cutter->term[i].index;
        bool down = cutter->sum[j] & 1 && lp->now.x[j] > 0.5;
        int32_t value = (cutter->sum[j] + !down) / 2;
        cutter->sum[j] = 0;
        need -= down;
        activity += value * lp->now.x[j];
        norm += value > LARGEST_COEFFICIENT ? INFINITY : (double)value * value;
        if (value)
            cutter->term[cutter->terms++] = (Term){j, (float)value};
    }
    cutter->need = (int32_t)ceil_divide(need, 2);
    return (cutter->need - activity) / sqrt(norm);
}

/* Cuts from the same rows say much the same, so each row serves only a few in one round. */
static bool claim_rows(Lp *lp, const Lists *sums, int32_t index, int32_t *uses) {
    int32_t worn = 0;
    EACH (row, sums, index)
        worn += uses[*row] >= MOST_USES;
    if (2 * worn > lists_size(sums, index))
        return false;
    EACH (row, sums, index) {
        uses[*row]++;
        if (lacks_column(lp, *row))
            lp_uncovered_column(lp, *row);
    }
    return true;
}

static Status cut(Lp *lp, int32_t most, Pulse *pulse, Arena *arena, int32_t *added) {
    Lists sums;
    TRY(find_odd_sums(lp, pulse, arena, &sums));
    Cutter cutter = {lp, TAKE_ZEROED(arena, int32_t, lp->most_columns),
                     .term = TAKE(arena, Term, lp->most_columns)};
    HeapEntry *ranked = TAKE(arena, HeapEntry, sums.count);
    int32_t *uses = TAKE_ZEROED(arena, int32_t, lp->now.rows);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < sums.count; i++)
        ranked[i] = (HeapEntry){(int64_t)(1e6 * derive(&cutter, &sums, i)), i};
    heap_sort_entries(ranked, sums.count);
    most = MIN(most, lp->most_rows - lp->now.rows);
    for (int32_t i = 0;
         i < sums.count && *added < most && 10 * ranked[i].key > 3 * MAX(ranked[0].key, 0); i++) {
        if (!claim_rows(lp, &sums, ranked[i].index, uses))
            continue;
        derive(&cutter, &sums, ranked[i].index);
        TRY(lp_add_row(lp, cutter.term, cutter.terms, cutter.need));
        ++*added;
    }
    if (*added)
        TRY(lp_commit(lp));
    cutter.work += 4 * lp->by_row.start[lp->now.rows];
    return pulse_beat(pulse, STOP_BOUND, cutter.work) ? PCOVER_STOPPED : PCOVER_OK;
}

Status add_odd_cuts(Lp *lp, int32_t most, Pulse *pulse, Arena *arena, int32_t *added) {
    ArenaMark mark = arena_mark(arena);
    *added = 0;
    Status status = cut(lp, most, pulse, arena, added);
    arena_release(arena, mark);
    return status;
}
