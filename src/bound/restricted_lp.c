#include "bound/restricted_lp.h"

#include <math.h>
#include <string.h>

#include "bound/lp_internal.h"

double lp_usage(const Lp *lp, int32_t candidate) {
    const int64_t *start = lp->by_row.start + lp->cover->elements;
    return start[1] > start[0] ? -lp->by_row.term[start[0] + candidate].value : 0;
}

static void take_side(PdhgSide *side, int32_t count, int32_t *index, Arena *arena) {
    int64_t room = (int64_t)count + 1;
    *side = (PdhgSide){count,
                       index,
                       TAKE_ZEROED(arena, double, room),
                       TAKE(arena, double, room),
                       TAKE_ZEROED(arena, double, room),
                       TAKE(arena, double, room),
                       TAKE(arena, double, room),
                       TAKE(arena, double, room)};
}

/* The working balls, on the rows that they meet. `row` receives the element of each. */
static Status cut_columns(const Cover *cover, const int32_t *working, int32_t count, Arena *arena,
                          Lists *columns, IndexList *row) {
    int64_t entries = 0;
    for (int32_t j = 0; j < count; j++)
        entries += lists_size(&cover->covers, working[j]);
    *columns =
        (Lists){count, TAKE(arena, int64_t, (int64_t)count + 1), TAKE(arena, int32_t, entries)};
    int32_t *number = TAKE_ZEROED(arena, int32_t, cover->elements);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t j = 0; j < count; j++)
        SCATTER_LIST(e, &cover->covers, working[j], number[e] = 1);
    int32_t rows = 0;
    for (int32_t e = 0; e < cover->elements; e++) {
        int32_t met = number[e];
        row->item[number[e] = rows] = e;
        rows += met;
    }
    row->count = rows;
    int64_t at = columns->start[0] = 0;
    for (int32_t j = 0; j < count; columns->start[++j] = at)
        EACH (e, &cover->covers, working[j])
            columns->item[at++] = number[*e];
    return PCOVER_OK;
}

/* Diagonal preconditioning: a step size is the reciprocal of its row's or column's weighted sum. */
static void set_steps(RestrictedLp *restricted, const Lp *lp, const Lists *by_row, double price) {
    PdhgSide *columns = &restricted->columns, *rows = &restricted->rows;
    for (int32_t i = 0; i < rows->count; i++) {
        double weight = (double)lp->cover->weight[rows->index[i]] / lp->unit;
        restricted->scale[i] = MIN(weight, price);
        rows->step[i] = restricted->scale[i] / lists_size(by_row, i);
    }
    restricted->budget_scale = price;
    sliced_sum_double(&restricted->by_column, restricted->scale, columns->step);
    double usage = 1e-9;
    for (int32_t j = 0; j < columns->count; j++) {
        usage += restricted->usage[j];
        columns->step[j] = 1 / MAX(columns->step[j] + price * restricted->usage[j], 1e-9);
    }
    restricted->budget.step[0] = price / usage;
}

static void start_duals(PdhgSide *side, const Lp *lp, const double *dual) {
    for (int32_t i = 0; i < side->count; i++) {
        side->next[i] = dual[side->index[i]];
        side->most[i] = lp->now.penalty[side->index[i]];
    }
}

Status restricted_open(RestrictedLp *restricted, const Lp *lp, int32_t *working, int32_t count,
                       LpPoint point, Arena *arena) {
    const Cover *cover = lp->cover;
    IndexList row = {.item = TAKE(arena, int32_t, (int64_t)cover->elements + 1)};
    Lists by_column, by_row;
    if (!row.item)
        return PCOVER_NO_MEMORY;
    TRY(cut_columns(cover, working, count, arena, &by_column, &row));
    TRY(lists_transpose(&by_column, row.count, arena, &by_row));
    *restricted = (RestrictedLp){.cost = TAKE(arena, double, count),
                                 .usage = TAKE(arena, double, count),
                                 .scale = TAKE_ZEROED(arena, double, (int64_t)row.count + 1),
                                 .limit = -lp->rhs[cover->elements],
                                 .reflected = TAKE_ZEROED(arena, double, (int64_t)count + 1),
                                 .step_work = 100 + 2 * lists_total(&by_row) +
                                              4 * ((int64_t)count + row.count)};
    row.item[row.count] = cover->elements;
    take_side(&restricted->columns, count, working, arena);
    take_side(&restricted->rows, row.count, row.item, arena);
    take_side(&restricted->budget, 1, row.item + row.count, arena);
    TRY(sliced_lists_open(&restricted->by_column, &by_column, row.count, arena));
    TRY(sliced_lists_open(&restricted->by_row, &by_row, count, arena));
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t j = 0; j < count; j++) {
        restricted->cost[j] = lp->cost[working[j]];
        restricted->usage[j] = lp_usage(lp, working[j]);
        restricted->columns.next[j] = point.x[working[j]];
        restricted->columns.most[j] = 1;
    }
    start_duals(&restricted->rows, lp, point.dual);
    start_duals(&restricted->budget, lp, point.dual);
    set_steps(restricted, lp, &by_row, point.scale);
    restricted_restart(restricted);
    return PCOVER_OK;
}

/* z = (1 - pull) * (2 * step(z) - z) + pull * anchor. The slopes are `slope` less `rhs`, which then
 * receives 2 * step(z) - z. */
static inline void step_side(const PdhgSide *side, double *slope, double rhs, double factor,
                             double pull) {
    double *at = side->at, *next = side->next;
    const double *anchor = side->anchor, *step = side->step, *most = side->most;
#pragma omp simd
    for (int32_t i = 0; i < side->count; i++) {
        double to = at[i] - factor * step[i] * (slope[i] - rhs);
        to = to > 0 ? to : 0;
        to = to < most[i] ? to : most[i];
        double reflected = 2 * to - at[i];
        next[i] = to;
        slope[i] = reflected;
        at[i] = reflected + pull * (anchor[i] - reflected);
    }
}

static double usage_of(const RestrictedLp *restricted, const double *x) {
    double usage = 0;
#pragma omp simd reduction(+ : usage)
    for (int32_t j = 0; j < restricted->columns.count; j++)
        usage += restricted->usage[j] * x[j];
    return usage;
}

void restricted_step(RestrictedLp *restricted, double primal_weight) {
    const PdhgSide *columns = &restricted->columns, *rows = &restricted->rows;
    double pull = 1.0 / (restricted->age++ + 2), price = restricted->budget.at[0];
    double *reflected = restricted->reflected;
    sliced_sum_double(&restricted->by_column, rows->at, columns->slope);
#pragma omp simd
    for (int32_t j = 0; j < columns->count; j++)
        reflected[j] = restricted->cost[j] + price * restricted->usage[j] - columns->slope[j];
    step_side(columns, reflected, 0, 1 / primal_weight, pull);
    sliced_sum_double(&restricted->by_row, reflected, rows->slope);
    step_side(rows, rows->slope, 1, primal_weight, pull);
    const PdhgSide *budget = &restricted->budget;
    budget->slope[0] = restricted->limit;
    step_side(budget, budget->slope, usage_of(restricted, reflected), primal_weight, pull);
}

static double squared_distance(const PdhgSide *side, const double *from) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int32_t i = 0; i < side->count; i++)
        sum += (side->next[i] - from[i]) * (side->next[i] - from[i]) / side->step[i];
    return sum;
}

double restricted_residual(const RestrictedLp *restricted, double primal_weight) {
    const PdhgSide *rows = &restricted->rows, *budget = &restricted->budget;
    return squared_distance(&restricted->columns, restricted->columns.at) * primal_weight +
           (squared_distance(rows, rows->at) + squared_distance(budget, budget->at)) /
               primal_weight;
}

double restricted_balance(const RestrictedLp *restricted, double primal_weight) {
    const PdhgSide *rows = &restricted->rows, *budget = &restricted->budget;
    double primal = squared_distance(&restricted->columns, restricted->columns.anchor);
    double dual = squared_distance(rows, rows->anchor) + squared_distance(budget, budget->anchor);
    return primal > 1e-12 && dual > 1e-12 ? sqrt(primal_weight * sqrt(dual / primal))
                                          : primal_weight;
}

static void restart_side(const PdhgSide *side) {
    memcpy(side->at, side->next, (size_t)side->count * sizeof *side->at);
    memcpy(side->anchor, side->next, (size_t)side->count * sizeof *side->at);
}

void restricted_restart(RestrictedLp *restricted) {
    restart_side(&restricted->columns);
    restart_side(&restricted->rows);
    restart_side(&restricted->budget);
    restricted->age = 0;
}

/* A shortfall is charged what the row's dual is, or may well become. */
static double shortfall_loss(const PdhgSide *side, int32_t i, double shortfall, double scale) {
    return MAX(shortfall, 0) * MIN(side->most[i], MAX(side->next[i], scale));
}

double restricted_read(RestrictedLp *restricted, LpPoint point) {
    const PdhgSide *columns = &restricted->columns, *rows = &restricted->rows;
    double loss = 0, usage = 0;
    for (int32_t j = 0; j < columns->count; j++) {
        point.x[columns->index[j]] = columns->next[j];
        loss += restricted->cost[j] * columns->next[j];
        usage += restricted->usage[j] * columns->next[j];
    }
    sliced_sum_double(&restricted->by_row, columns->next, rows->slope);
    for (int32_t i = 0; i < rows->count; i++) {
        point.dual[rows->index[i]] = rows->next[i];
        loss += shortfall_loss(rows, i, 1 - rows->slope[i], restricted->scale[i]);
    }
    point.dual[restricted->budget.index[0]] = restricted->budget.next[0];
    return loss + shortfall_loss(&restricted->budget, 0, usage - restricted->limit,
                                 restricted->budget_scale);
}
