/* One round of the first-order LP on one block of rows, on any rank. */
#ifndef SEARCH_REGIONS_LP_TASK_H
#define SEARCH_REGIONS_LP_TASK_H

#include "region/block_lp.h"
#include "search/runtime/worker.h"

/* The whole of a task. A block is some tiles, and an overlap around them. It owns the tiles' rows,
 * and the columns that begin in those. */
typedef struct LpRequest {
    Interval rows;
    BlockLpHeader lp;    /* from `steps` to `price`, `balance` and `floor` */
    double wanted, cost; /* of all centers: as wanted, or below 0 to hold the price; and as it is */
    double highest_cost; /* of a column */
    double elasticity;   /* of the price, against the cost */
} LpRequest;

typedef struct LpResultHeader {
    Interval rows;
    int32_t columns; /* the block's own that took part */
    BlockLpHeader lp;
    double base; /* its rows' share of the bound that the duals gave before the round, unproven */
} LpResultHeader;

typedef struct LpResult {
    LpResultHeader *header;
    float *dual; /* of its own rows */
    int32_t *column;
    float *x;
} LpResult;

LpResult lp_result_view(const Task *result);

/* The handler of TASK_LP_BLOCK. */
Status lp_task(Worker *worker, const Task *task, Poller *poller, Task **result, Error *error);

#endif
