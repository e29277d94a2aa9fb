#include "search/regions/lp_task.h"

#include <math.h>

#include "base/numbers.h"
#include "search/regions/payload.h"
#include "search/regions/replicas.h"

typedef struct LpBlock {
    Worker *worker;
    const LpRequest *request;
    const IterateReplica *iterate;
    MatrixReplica view;
    bool whole; /* it is the only block */
    Submatrix sub;
    IntervalLists clipped;
    double base;
} LpBlock;

static LpResult lay_out(Payload *payload, LpResultHeader header) {
    LpResult result = {.header = PAYLOAD(payload, LpResultHeader, 1)};
    result.dual = PAYLOAD(payload, float, header.rows.end - header.rows.begin);
    result.column = PAYLOAD(payload, int32_t, header.columns);
    result.x = PAYLOAD(payload, float, header.columns);
    return result;
}

LpResult lp_result_view(const Task *result) {
    return lay_out(PAYLOAD_OF(result), *(const LpResultHeader *)result->byte);
}

static double dual_of(const LpBlock *block, int32_t row) {
    return block->iterate->dual_before[row + 1] - block->iterate->dual_before[row];
}

static double worth_of(const LpBlock *block, int32_t column) {
    double worth = 0;
    EACH_INTERVAL (in, &block->view.matrix.balls, column)
        worth += block->iterate->dual_before[in->end] - block->iterate->dual_before[in->begin];
    return worth;
}

/* Sifting: keeps the columns from `first` on that are in use or near their price. `factor` is NULL,
 * or receives for the block's own rows what certificate_make would scale their duals by. */
static void sift(LpBlock *block, int32_t first, float *factor) {
    const BallMatrix *matrix = &block->view.matrix;
    Interval own = block->request->rows;
    double near = 1 - PARAM_REAL(&block->worker->settings.params, lp_working_slack);
    if (block->request->lp.cold) /* there are no duals yet */
        return;
    int32_t kept = first;
    for (int32_t i = first; i < block->sub.columns; i++) {
        int32_t c = block->sub.column[i];
        double worth = worth_of(block, c);
        double price = block->request->lp.price * (double)matrix->cost[c];
        block->sub.column[kept] = c;
        kept += block->iterate->x[c] > 0 || worth >= near * price;
        if (factor && worth > price)
            EACH_INTERVAL (in, &matrix->balls, c)
                for (int32_t row = MAX(in->begin, own.begin); row < MIN(in->end, own.end); row++)
                    factor[row - own.begin] = MIN(factor[row - own.begin], (float)(price / worth));
    }
    block->sub.columns = kept;
}

static Status sift_and_estimate(LpBlock *block) {
    Interval own = block->request->rows;
    float *factor = TAKE(&block->worker->arena, float, own.end - own.begin);
    if (!factor)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < own.end - own.begin; i++)
        factor[i] = 1;
    sift(block, 0, factor);
    for (int32_t row = own.begin; row < own.end; row++)
        block->base += (double)matrix_weight(&block->view.matrix, row) -
                       factor[row - own.begin] * dual_of(block, row);
    return PCOVER_OK;
}

static Status cut(LpBlock *block) {
    Tiling *tiling = &block->view.tiling;
    Submatrix *sub = &block->sub;
    Interval rows = block->request->rows;
    for (int32_t tile = tiling->of_row[rows.begin]; tiling->start[tile] < rows.end; tile++)
        TRY(submatrix_add_tile(sub, tiling, tile));
    TRY(submatrix_find_columns(sub, tiling));
    TRY(sift_and_estimate(block));
    int64_t layers = block->whole ? 0 : PARAM_INT(&block->worker->settings.params, lp_overlap);
    for (int64_t i = 0; i < layers; i++) {
        int32_t columns = sub->columns;
        TRY(submatrix_widen(sub, tiling));
        sift(block, columns, NULL);
    }
    return submatrix_clip(sub, tiling, &block->clipped);
}

static void fill(const LpBlock *block, BlockLp *out) {
    const BallMatrix *matrix = &block->view.matrix;
    /* No dual needs to exceed the price of a center. */
    float cap = (float)(4 * out->header->price * block->request->highest_cost);
    int32_t i = 0;
    EACH_SUBMATRIX_ROW (row, &block->sub, &block->view.tiling) {
        out->weight[i] = fminf((float)matrix_weight(matrix, row), cap);
        out->dual[i++] = (float)dual_of(block, row);
    }
    for (i = 0; i < block->sub.columns; i++) {
        int32_t c = block->sub.column[i];
        out->x[i] = block->iterate->x[c];
        out->cost[i] = (float)matrix->cost[c];
        out->outside[i] = 0;
        if (intervals_rows(&out->balls, i) == intervals_rows(&matrix->balls, c))
            continue;
        double outside = worth_of(block, c);
        EACH_ROW (row, &out->balls, i)
            outside -= out->dual[row];
        out->outside[i] = (float)outside;
    }
}

/* Each block is to make up its share of what the total cost is off by. */
static void set_price_rule(const LpBlock *block, BlockLp *lp) {
    const LpRequest *request = block->request;
    double cost = 0;
    for (int32_t i = 0; i < lp->header->columns; i++)
        cost += (double)lp->cost[i] * lp->x[i];
    if (request->wanted < 0 || (!block->whole && !(cost > 0 && request->cost > 0)))
        return;
    double share = block->whole ? 1 : cost / request->cost;
    double elasticity = block->whole ? 1e3 : request->elasticity;
    lp->header->allowance = share * (request->wanted - request->cost);
    lp->header->stiffness = elasticity * lp->header->price /
                            (share * fmax(request->wanted, request->cost) + request->highest_cost);
}

static bool owns(const LpBlock *block, int32_t column) {
    const IntervalLists *balls = &block->view.matrix.balls;
    int32_t row = balls->interval[balls->start[column]].begin;
    return row >= block->request->rows.begin && row < block->request->rows.end;
}

static Status pack(const LpBlock *block, const BlockLp *lp, Task **result) {
    const Submatrix *sub = &block->sub;
    LpResultHeader header = {block->request->rows, 0, *lp->header, block->base};
    for (int32_t i = 0; i < sub->columns; i++) {
        int32_t c = sub->column[header.columns] = sub->column[i];
        lp->x[header.columns] = lp->x[i];
        header.columns += (lp->x[i] > 0 || block->iterate->x[c] > 0) && owns(block, c);
    }
    Payload payload = {0};
    lay_out(&payload, header);
    if (!(*result = task_new(TASK_LP_BLOCK, 0, payload.size)))
        return PCOVER_NO_MEMORY;
    LpResult out = lay_out(PAYLOAD_OF(*result), header);
    *out.header = header;
    COPY(out.dual, lp->dual, header.rows.end - header.rows.begin);
    COPY(out.column, sub->column, header.columns);
    COPY(out.x, lp->x, header.columns);
    return PCOVER_OK;
}

static Status solve(LpBlock *block, Poller *poller, Task **result) {
    Arena *arena = &block->worker->arena;
    TRY(worker_matrix(block->worker, &block->view));
    Interval rows = block->request->rows;
    block->whole = rows.end - rows.begin == block->view.matrix.rows.count;
    TRY(cut(block));
    BlockLpHeader header = block->request->lp;
    header.rows = block->sub.rows;
    header.columns = block->sub.columns;
    header.intervals = intervals_total(&block->clipped);
    BlockLp lp = {&header,
                  TAKE(arena, float, header.columns),
                  TAKE(arena, float, header.rows),
                  TAKE(arena, float, header.rows),
                  TAKE(arena, float, header.columns),
                  TAKE(arena, float, header.columns),
                  block->clipped};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    fill(block, &lp);
    set_price_rule(block, &lp);
    BlockPdhg *pdhg;
    TRY(block_lp_open(&lp, &block->worker->settings.params, arena, &pdhg));
    TRY(block_lp_round(pdhg, poller));
    return pack(block, &lp, result);
}

Status lp_task(Worker *worker, const Task *task, Poller *poller, Task **result, Error *error) {
    (void)error;
    LpBlock block = {worker, (const LpRequest *)task->byte,
                     .iterate = worker_replica(worker, REPLICA_ITERATE)};
    Status status = solve(&block, poller, result);
    submatrix_free(&block.sub);
    intervals_free(&block.clipped);
    return status;
}
