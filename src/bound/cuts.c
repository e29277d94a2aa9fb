#include "bound/cuts.h"

#include <math.h>

#include "base/assert.h"
#include "base/heap.h"
#include "base/numbers.h"
#include "bound/cliques.h"
#include "bound/parity.h"

typedef struct CutBuilder {
    Lp *lp;
    Lists odd_sums;
    Cliques cliques; /* their cuts are numbered after those of the odd sums */
    int32_t *sum;    /* zero for each column, between cuts */
    LpTerm *term;
    int32_t terms, rhs;
    double activity, norm; /* the second squared */
    int64_t work;
} CutBuilder;

/* An element's row holds for all sets only with its "uncovered" column in it. */
static bool lacks_column(const Lp *lp, int32_t row) {
    return row < lp->cover->elements && lp->uncovered[row] < 0;
}

/* The columns that the rows lack count towards the activity and the norm. */
static void add_rows(CutBuilder *builder, const Lists *sums, int32_t index) {
    const Lp *lp = builder->lp;
    builder->terms = builder->rhs = 0;
    builder->activity = 0;
    builder->norm = 1;
    EACH (row, sums, index) {
        builder->rhs += (int32_t)lp->rhs[*row];
        if (lacks_column(lp, *row)) {
            builder->activity += MAX(-lp->now.surplus[*row], 0);
            builder->norm += !lp_requires(lp, *row);
        }
        EACH_TERM (term, &lp->by_row, *row) {
            if (!builder->sum[term->index] && term->value != 0)
                builder->term[builder->terms++].index = term->index;
            builder->sum[term->index] += (int32_t)term->value;
        }
        builder->work += 2 * (lp->by_row.start[*row + 1] - lp->by_row.start[*row]);
    }
}

/* All columns are integers in [0, 1]. An odd coefficient is made even by adding x >= 0 or
 * -x >= -1; then the halved left side is an integer, and the right may be rounded up. */
static void halve(CutBuilder *builder) {
    for (int32_t i = 0; i < builder->terms; i++) {
        int32_t j = builder->term[i].index;
        bool down = builder->sum[j] & 1 && builder->lp->now.x[j] > 0.5;
        builder->sum[j] = (builder->sum[j] + !down) / 2;
        builder->rhs -= down;
    }
    builder->rhs = (int32_t)ceil_divide(builder->rhs, 2);
}

static void subtract_clique(CutBuilder *builder, int32_t index) {
    int32_t t = builder->cliques.t[index];
    EACH (c, &builder->cliques.members, index) {
        ASSERT(builder->sum[*c] >= t);
        builder->sum[*c] -= t;
    }
    builder->rhs -= t * (t + 1) / 2;
}

/* The list of rows that a cut is derived from is the `*index`-th of the result. */
static const Lists *rows_of(const CutBuilder *builder, int32_t cut, int32_t *index) {
    bool odd = cut < builder->odd_sums.count;
    *index = odd ? cut : cut - builder->odd_sums.count;
    return odd ? &builder->odd_sums : &builder->cliques.rows;
}

/* Returns the efficacy: the violation divided by the norm. No coefficient is negative, so none need
 * exceed the right side. */
static double derive(CutBuilder *builder, int32_t cut) {
    int32_t index;
    const Lists *sums = rows_of(builder, cut, &index);
    add_rows(builder, sums, index);
    if (sums == &builder->odd_sums)
        halve(builder);
    else
        subtract_clique(builder, index);
    int32_t kept = 0;
    for (int32_t i = 0; i < builder->terms; i++) {
        int32_t j = builder->term[i].index;
        int32_t value = MIN(builder->sum[j], MAX(builder->rhs, 0));
        builder->sum[j] = 0;
        builder->activity += value * builder->lp->now.x[j];
        if (value > LARGEST_CUT_COEFFICIENT)
            builder->norm = INFINITY;
        else if (builder->lp->now.choice[j] == CHOICE_FREE)
            builder->norm += (double)value * value;
        if (value)
            builder->term[kept++] = (LpTerm){j, (float)value};
    }
    builder->terms = kept;
    return (builder->rhs - builder->activity) / sqrt(builder->norm);
}

/* Cuts from the same rows are nearly parallel, so each row serves only a few in one round. */
static bool claim_rows(Lp *lp, const Lists *sums, int32_t index, int32_t *uses) {
    int64_t max_uses = PARAM_INT(lp->params, cut_row_uses);
    int32_t used_up = 0;
    EACH (row, sums, index)
        used_up += uses[*row] >= max_uses;
    if (2 * used_up > lists_size(sums, index))
        return false;
    EACH (row, sums, index) {
        uses[*row]++;
        if (lacks_column(lp, *row))
            lp_uncovered_column(lp, *row);
    }
    return true;
}

/* Deriving a cut takes a pass over all its rows, so only the most promising odd sums get that far:
 * a cut has about as many terms as they have together. Returns how many cuts are listed. */
static int32_t shortlist(const CutBuilder *builder, const double *violation, int32_t most,
                         HeapEntry *listed) {
    const Lp *lp = builder->lp;
    int32_t sums = builder->odd_sums.count;
    for (int32_t i = 0; i < sums; i++) {
        int64_t terms = 0;
        EACH (row, &builder->odd_sums, i)
            terms += lp->by_row.start[*row + 1] - lp->by_row.start[*row];
        listed[i] = (HeapEntry){(int64_t)(1e6 * violation[i] / sqrt((double)terms)), i};
    }
    heap_sort_entries(listed, sums);
    int32_t count = (int32_t)fmin(sums, PARAM_REAL(lp->params, cut_shortlist) * most);
    for (int32_t i = 0; i < builder->cliques.rows.count; i++)
        listed[count++] = (HeapEntry){0, sums + i};
    return count;
}

static Status separate(Lp *lp, int32_t most, Poller *poller, Arena *arena, int32_t *added) {
    CutBuilder builder = {lp, .sum = TAKE_ZEROED(arena, int32_t, lp->max_columns),
                          TAKE(arena, LpTerm, lp->max_columns)};
    double *violation;
    TRY(find_odd_sums(lp, poller, arena, &builder.odd_sums, &violation));
    TRY(find_cliques(lp, poller, arena, &builder.cliques));
    int32_t count = builder.odd_sums.count + builder.cliques.rows.count;
    HeapEntry *ranked = TAKE(arena, HeapEntry, count);
    int32_t *uses = TAKE_ZEROED(arena, int32_t, lp->now.rows);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    count = shortlist(&builder, violation, most, ranked);
    for (int32_t i = 0; i < count; i++)
        ranked[i].key = (int64_t)(1e6 * derive(&builder, ranked[i].index));
    heap_sort_entries(ranked, count);
    most = MIN(most, lp->max_rows - lp->now.rows);
    double least =
        PARAM_REAL(lp->params, cut_min_efficacy) * (double)(count ? MAX(ranked[0].key, 0) : 0);
    for (int32_t i = 0; i < count && *added < most && (double)ranked[i].key > least; i++) {
        int32_t index;
        const Lists *sums = rows_of(&builder, ranked[i].index, &index);
        if (!claim_rows(lp, sums, index, uses))
            continue;
        derive(&builder, ranked[i].index);
        TRY(lp_add_row(lp, builder.term, builder.terms, builder.rhs));
        ++*added;
    }
    builder.work += 4 * lp->by_row.start[lp->now.rows];
    return poller_tick(poller, STOP_BOUND, builder.work) ? PCOVER_STOPPED : PCOVER_OK;
}

Status add_violated_cuts(Lp *lp, int32_t most, Poller *poller, Arena *arena, int32_t *added) {
    ArenaMark mark = arena_mark(arena);
    *added = 0;
    Status status = separate(lp, most, poller, arena, added);
    arena_release(arena, mark);
    return status;
}
