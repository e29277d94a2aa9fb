#include "search/regions/relaxation.h"

#include <math.h>

#include "search/regions/lp_task.h"
#include "search/regions/payload.h"
#include "search/regions/replicas.h"

typedef struct LpRound {
    Relaxation *lp;
    LpRequest request;
    int32_t next; /* block */
    double price_sum, cost_sum, primal_motion, dual_motion, base;
} LpRound;

static Status next_block(void *context, Task **task) {
    LpRound *round = context;
    const int32_t *first_row = round->lp->block + round->next;
    if (round->next == round->lp->blocks)
        return PCOVER_OK;
    if (!(*task = task_new(TASK_LP_BLOCK, round->next++, sizeof round->request)))
        return PCOVER_NO_MEMORY;
    round->request.rows = (Interval){first_row[0], first_row[1]};
    *(LpRequest *)(*task)->byte = round->request;
    return PCOVER_OK;
}

static Status take_block(void *context, const Task *result) {
    LpRound *round = context;
    Relaxation *lp = round->lp;
    LpResult block = lp_result_view(result);
    const LpResultHeader *header = block.header;
    COPY(lp->dual + header->rows.begin, block.dual, header->rows.end - header->rows.begin);
    double cost = 1e-6;
    for (int32_t i = 0; i < header->columns; i++) {
        lp->x[block.column[i]] = block.x[i];
        cost += (double)lp->tiling->matrix->cost[block.column[i]] * block.x[i];
    }
    round->price_sum += cost * header->lp.price;
    round->cost_sum += cost;
    round->primal_motion += header->lp.primal_motion;
    round->dual_motion += header->lp.dual_motion;
    round->base += header->base;
    return PCOVER_OK;
}

static LpRequest open_round(Relaxation *lp, double wanted) {
    const BallMatrix *matrix = lp->tiling->matrix;
    const Params *params = &lp->run->settings.params;
    double steps = (double)PARAM_INT(params, lp_first_steps) *
                   pow(PARAM_REAL(params, lp_step_growth), lp->now.rounds);
    LpRequest request = {
        .lp = {.steps = (int32_t)fmin(steps, (double)PARAM_INT(params, lp_most_steps)),
               .cold = !lp->now.rounds,
               .price = lp->now.price,
               .balance = lp->now.balance,
               .floor = PARAM_REAL(params, lp_scale_floor)},
        .wanted = wanted,
        .highest_cost = lp->highest_cost,
        .elasticity = lp->now.elasticity};
    for (int32_t c = 0; c < matrix->columns; c++)
        request.cost += (double)matrix->cost[c] * lp->x[c];
    double sum = lp->dual_before[0] = 0;
    for (int32_t row = 0; row < matrix->rows.count; row++)
        lp->dual_before[row + 1] = sum += lp->dual[row];
    replicate_iterate(lp->run, matrix, (IterateReplica){lp->x, lp->dual_before});
    return request;
}

Status relaxation_round(Relaxation *lp, double cost) {
    const Params *params = &lp->run->settings.params;
    LpRound round = {lp, .request = open_round(lp, cost)};
    TRY(run_tasks(lp->run, (TaskSource){next_block, take_block, &round}));
    RelaxationScalars *now = &lp->now;
    lp->estimate = (EstimatedLine){now->price, round.base};
    lp->cost = round.cost_sum;
    now->rounds++;
    if (cost >= 0 && round.cost_sum > 0)
        now->price = fmax(round.price_sum / round.cost_sum, lp->least_price);
    /* The price moves further while the cost stays off to one side, and less once it swings. */
    double off = round.cost_sum - cost, near = PARAM_REAL(params, lp_cost_tolerance) * cost;
    if (now->rounds > 1 && (off * now->off < 0 || fabs(off) < near))
        now->elasticity /= 2;
    else if (now->rounds > 1 && fabs(off) > 0.6 * fabs(now->off))
        now->elasticity = fmin(2 * now->elasticity, PARAM_REAL(params, lp_most_elasticity));
    now->off = off;
    now->balance = block_lp_balance(now->balance, round.primal_motion, round.dual_motion);
    return PCOVER_OK;
}

/* Blocks are smaller where that gives each rank one. */
static Status open_rows(Relaxation *lp) {
    const Settings *settings = &lp->run->settings;
    const Locality *rows = &lp->tiling->matrix->rows;
    int64_t size = MIN(PARAM_INT(&settings->params, lp_block_rows),
                       rows->count / (settings->other_ranks + 1) + 1);
    size = MAX(size, PARAM_INT(&settings->params, lp_block_tiles) * lp->tiling->size);
    TRY(locality_clusters(rows, (int32_t)MIN(size, INT32_MAX), &lp->arena, &lp->block,
                          &lp->blocks));
    lp->dual_before = TAKE(&lp->arena, double, (int64_t)rows->count + 1);
    lp->dual = TAKE_ZEROED(&lp->arena, float, rows->count);
    lp->highest_cost = 1;
    return lp->arena.failed ? PCOVER_NO_MEMORY : PCOVER_OK;
}

Status relaxation_reserve(Relaxation *lp) {
    const BallMatrix *matrix = lp->tiling->matrix;
    if (!lp->dual)
        TRY(open_rows(lp));
    if (!RESERVE(lp->x, lp->x_room, (int64_t)matrix->columns + 1) ||
        !RESERVE(lp->slack, lp->slack_room, (int64_t)matrix->columns + 1))
        return PCOVER_NO_MEMORY;
    for (; lp->columns < matrix->columns; lp->columns++) {
        lp->x[lp->columns] = lp->slack[lp->columns] = 0;
        lp->highest_cost = MAX(lp->highest_cost, (double)matrix->cost[lp->columns]);
    }
    return PCOVER_OK;
}

void relaxation_free(Relaxation *lp) {
    arena_free(&lp->arena);
    free(lp->x);
    free(lp->slack);
}
