#include "region/block_lp.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/versions.h"
#include "model/sliced_lists.h"

enum { LENGTH_CLASSES = 32 };

/* The primal or the dual variables. */
typedef struct PdhgVector {
    int32_t count;
    float *at, *anchor, *step;
    float *next;    /* a plain step from `at`; unlike that, it is within the bounds */
    float *product; /* the matrix times the other vector */
} PdhgVector;

struct BlockPdhg {
    const BlockLp *lp;
    IntervalLists balls; /* sorted by their number of intervals, so that loops end predictably */
    SlicedLists by_column, by_row; /* the same matrix, if its intervals are short; else zeroed */
    int32_t *original;
    float *cost, *outside, *reflected;
    PdhgVector x, u;
    double *before; /* scratch: prefix sums over the rows */
    float *change;  /* scratch: differences between rows, all 0 */
    double price, next_price, price_step, target;
};

/* out[c] = the sum of `by_row` over ball c. */
BODY void sum_balls(const BlockPdhg *pdhg, const float *by_row, float *restrict out) {
    double *restrict before = pdhg->before;
    double total = before[0] = 0;
    for (int32_t row = 0; row < pdhg->u.count; row++)
        before[row + 1] = total += by_row[row];
    for (int32_t c = 0; c < pdhg->x.count; c++) {
        double sum = 0;
        EACH_INTERVAL (in, &pdhg->balls, c)
            sum += before[in->end] - before[in->begin];
        out[c] = (float)sum;
    }
}

/* out[row] = the sum of `by_column` over the balls that hold the row. */
BODY void sum_coverers(const BlockPdhg *pdhg, const float *by_column, float *restrict out) {
    float *restrict change = pdhg->change;
    for (int32_t c = 0; c < pdhg->x.count; c++) {
        float value = by_column[c];
        if (value != 0 || intervals_size(&pdhg->balls, c) < 8)
            EACH_INTERVAL (in, &pdhg->balls, c) {
                change[in->begin] += value;
                change[in->end] -= value;
            }
    }
    double total = 0;
    for (int32_t row = 0; row < pdhg->u.count; row++)
        out[row] = (float)(total += change[row]);
    memset(change, 0, ((size_t)pdhg->u.count + 1) * sizeof *change);
}

BODY double dot(const float *a, const float *b, int32_t count) {
    enum { LANES = 8 };
    double lane[LANES] = {0}, sum = 0;
    int32_t i = 0;
    for (; i + LANES <= count; i += LANES)
        for (int j = 0; j < LANES; j++)
            lane[j] += a[i + j] * b[i + j];
    for (; i < count; i++)
        sum += a[i] * b[i];
    for (int j = 0; j < LANES; j++)
        sum += lane[j];
    return sum;
}

/* The two loops stay apart: in one, the constant bounds become branches and it is not vectorised.
 */
BODY void step_primal(const BlockPdhg *pdhg, float pull) {
    PdhgVector x = pdhg->x;
    float price = (float)pdhg->price;
    const float *cost = pdhg->cost, *outside = pdhg->outside;
    float *reflected = pdhg->reflected;
    if (pdhg->by_column.list)
        sliced_sum(&pdhg->by_column, pdhg->u.at, x.product);
    else
        sum_balls(pdhg, pdhg->u.at, x.product);
#pragma omp simd
    for (int32_t c = 0; c < x.count; c++) {
        float next = x.at[c] + x.step[c] * (x.product[c] + outside[c] - price * cost[c]);
        next = next > 0 ? next : 0;
        x.next[c] = next < 1 ? next : 1;
    }
#pragma omp simd
    for (int32_t c = 0; c < x.count; c++) {
        reflected[c] = 2 * x.next[c] - x.at[c];
        x.at[c] = reflected[c] + pull * (x.anchor[c] - reflected[c]);
    }
}

BODY void step_dual(const BlockPdhg *pdhg, float pull) {
    PdhgVector u = pdhg->u;
    const float *weight = pdhg->lp->weight;
    if (pdhg->by_row.list)
        sliced_sum(&pdhg->by_row, pdhg->reflected, u.product);
    else
        sum_coverers(pdhg, pdhg->reflected, u.product);
#pragma omp simd
    for (int32_t row = 0; row < u.count; row++) {
        float next = u.at[row] + u.step[row] * (1 - u.product[row]);
        next = next > 0 ? next : 0;
        u.next[row] = next = next < weight[row] ? next : weight[row];
        float reflected = 2 * next - u.at[row];
        u.at[row] = reflected + pull * (u.anchor[row] - reflected);
    }
}

BODY void step_price(BlockPdhg *pdhg, double pull) {
    const BlockLpHeader *header = pdhg->lp->header;
    if (header->stiffness <= 0)
        return;
    double excess = dot(pdhg->cost, pdhg->reflected, pdhg->x.count) - pdhg->target;
    double damping = pdhg->price_step / header->stiffness;
    double next = pdhg->price + pdhg->price_step * excess + damping * header->price;
    pdhg->next_price = fmin(fmax(next / (1 + damping), header->price / 4), header->price * 4);
    double reflected = 2 * pdhg->next_price - pdhg->price;
    pdhg->price = reflected + pull * (header->price - reflected);
}

BODY int iterate_body(BlockPdhg *pdhg, float pull) {
    step_primal(pdhg, pull);
    step_dual(pdhg, pull);
    step_price(pdhg, pull);
    return 0;
}

VERSIONS(int, iterate, iterate_body, (BlockPdhg * pdhg, float pull), (pdhg, pull))

/* `at` and `product` have room for the padding of sliced_sum(). */
static PdhgVector take_vector(int32_t count, Arena *arena) {
    return (PdhgVector){count,
                        TAKE_ZEROED(arena, float, (int64_t)count + 1),
                        TAKE(arena, float, count),
                        TAKE(arena, float, count),
                        TAKE(arena, float, count),
                        TAKE(arena, float, (int64_t)count + 1)};
}

static void sort_columns(BlockPdhg *pdhg) {
    const BlockLp *lp = pdhg->lp;
    int32_t first[LENGTH_CLASSES + 2] = {0};
    for (int32_t c = 0; c < pdhg->x.count; c++)
        first[MIN(intervals_size(&lp->balls, c), LENGTH_CLASSES) + 1]++;
    for (int32_t length = 0; length <= LENGTH_CLASSES; length++)
        first[length + 1] += first[length];
    for (int32_t c = 0; c < pdhg->x.count; c++)
        pdhg->original[first[MIN(intervals_size(&lp->balls, c), LENGTH_CLASSES)]++] = c;
    int64_t end = pdhg->balls.start[0] = 0;
    for (int32_t i = 0; i < pdhg->x.count; pdhg->balls.start[++i] = end) {
        int32_t c = pdhg->original[i];
        EACH_INTERVAL (in, &lp->balls, c)
            pdhg->balls.interval[end++] = *in;
        pdhg->cost[i] = lp->cost[c];
        pdhg->outside[i] = lp->outside[c];
    }
}

/* Prefix sums save little where an interval holds few rows, and their scattered updates are slow.
 */
static Status slice_matrix(BlockPdhg *pdhg, const Params *params, Arena *arena) {
    const BlockLpHeader *header = pdhg->lp->header;
    int64_t entries = 0;
    for (int32_t c = 0; c < header->columns; c++)
        entries += intervals_rows(&pdhg->balls, c);
    if ((double)entries > PARAM_REAL(params, lp_sliced_interval) * (double)header->intervals)
        return PCOVER_OK;
    Lists balls = {header->columns, TAKE(arena, int64_t, (int64_t)header->columns + 1),
                   TAKE(arena, int32_t, entries)};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    int64_t at = balls.start[0] = 0;
    for (int32_t c = 0; c < balls.count; balls.start[++c] = at)
        EACH_ROW (row, &pdhg->balls, c)
            balls.item[at++] = row;
    Lists coverers;
    TRY(lists_transpose(&balls, header->rows, arena, &coverers));
    TRY(sliced_lists_open(&pdhg->by_column, &balls, header->rows, arena));
    return sliced_lists_open(&pdhg->by_row, &coverers, header->columns, arena);
}

/* Leaves a typical size of each variable in its `step`: for a dual, the share of the row's weight
 * that makes its balls worth their price; for a column, one over the coverers of its rows. */
static void find_typical_sizes(BlockPdhg *pdhg) {
    PdhgVector x = pdhg->x, u = pdhg->u;
    const float *weight = pdhg->lp->weight;
    float *degree = u.next;
    for (int32_t c = 0; c < x.count; c++)
        x.step[c] = 1;
    sum_coverers(pdhg, x.step, degree);
    sum_balls(pdhg, weight, x.product);
    for (int32_t c = 0; c < x.count; c++)
        x.product[c] = fminf(x.product[c] / ((float)pdhg->price * pdhg->cost[c] + 1e-9F), 1e4F);
    sum_coverers(pdhg, x.product, u.product);
    for (int32_t row = 0; row < u.count; row++)
        u.step[row] = degree[row] > 0.5F && u.product[row] > degree[row]
                          ? weight[row] * degree[row] / u.product[row]
                          : weight[row];
    sum_balls(pdhg, degree, x.product);
    for (int32_t c = 0; c < x.count; c++)
        x.step[c] = (float)intervals_rows(&pdhg->balls, c) / fmaxf(x.product[c], 1);
}

/* For any positive scales p of the columns and q of the rows, the steps p_c / sum_{e in c} q_e and
 * q_e / sum_{c covers e} p_c are stable (Pock and Chambolle, 2011). Scales that follow the
 * variables let the few large ones move fast among many that are near 0. */
static void set_steps(BlockPdhg *pdhg) {
    const BlockLpHeader *header = pdhg->lp->header;
    PdhgVector x = pdhg->x, u = pdhg->u;
    float floor = (float)header->floor, balance = (float)header->balance;
    find_typical_sizes(pdhg);
    for (int32_t row = 0; row < u.count; row++) {
        u.at[row] = u.anchor[row] = u.next[row] = header->cold ? u.step[row] : pdhg->lp->dual[row];
        u.step[row] = floor * u.step[row] + u.at[row];
    }
    for (int32_t c = 0; c < x.count; c++)
        x.step[c] = floor * x.step[c] + x.at[c];
    sum_balls(pdhg, u.step, x.product);
    sum_coverers(pdhg, x.step, u.product);
    float price_scale = header->stiffness > 0 ? (float)header->price / 2 : 0;
    pdhg->price_step = balance * price_scale / (dot(pdhg->cost, x.step, x.count) + 1e-9);
    for (int32_t c = 0; c < x.count; c++)
        x.step[c] /= balance * (x.product[c] + price_scale * pdhg->cost[c]) + 1e-20F;
    for (int32_t row = 0; row < u.count; row++)
        u.step[row] *= balance / fmaxf(u.product[row], 1e-3F);
}

static double motion(const PdhgVector *vector) {
    double sum = 0;
    for (int32_t i = 0; i < vector->count; i++) {
        double moved = vector->next[i] - vector->anchor[i];
        sum += moved * moved / (vector->step[i] + 1e-30);
    }
    return sum;
}

Status block_lp_open(const BlockLp *lp, const Params *params, Arena *arena, BlockPdhg **opened) {
    int32_t rows = lp->header->rows, columns = lp->header->columns;
    BlockPdhg pdhg = {lp,
                      {columns, TAKE(arena, int64_t, (int64_t)columns + 1),
                       .interval = TAKE(arena, Interval, lp->header->intervals)},
                      .original = TAKE(arena, int32_t, columns),
                      TAKE(arena, float, columns),
                      TAKE(arena, float, columns),
                      TAKE_ZEROED(arena, float, (int64_t)columns + 1),
                      take_vector(columns, arena),
                      take_vector(rows, arena),
                      TAKE(arena, double, (int64_t)rows + 1),
                      TAKE_ZEROED(arena, float, (int64_t)rows + 1)};
    *opened = TAKE_COPY(arena, BlockPdhg, &pdhg, 1);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    sort_columns(*opened);
    return slice_matrix(*opened, params, arena);
}

Status block_lp_round(BlockPdhg *pdhg, Poller *poller) {
    const BlockLp *lp = pdhg->lp;
    BlockLpHeader *header = lp->header;
    PdhgVector x = pdhg->x, u = pdhg->u;
    for (int32_t i = 0; i < x.count; i++)
        x.at[i] = x.anchor[i] = x.next[i] = lp->x[pdhg->original[i]];
    pdhg->price = pdhg->next_price = header->price;
    set_steps(pdhg);
    pdhg->target = dot(pdhg->cost, x.at, x.count) + header->allowance;
    Isa isa = isa_best();
    int64_t step_work = 2 * header->intervals + 3 * ((int64_t)u.count + x.count);
    for (int32_t age = 0; age < header->steps; age++) {
        iterate_on(isa, pdhg, 1 / (float)(age + 2));
        if (poller_tick(poller, STOP_BOUND, step_work))
            return PCOVER_STOPPED;
    }
    for (int32_t i = 0; i < x.count; i++)
        lp->x[pdhg->original[i]] = x.next[i];
    memcpy(lp->dual, u.next, (size_t)u.count * sizeof *lp->dual);
    header->price = pdhg->next_price;
    header->primal_motion = motion(&x);
    header->dual_motion = motion(&u);
    return PCOVER_OK;
}
