/* A region as a task: its share of the Lagrangian relaxation.
 *
 * The regions divide the rows. A column that meets several is copied into each, and its price
 * L cost is divided among the copies. The shares add up to no more than the price, so every set is
 * worth no more at L than the regions' best values together. */
#ifndef SEARCH_REGIONS_REGION_TASK_H
#define SEARCH_REGIONS_REGION_TASK_H

#include "search/regions/priced_submatrix.h"

/* Values are in the certificate's fixed point. */
typedef struct RegionRequest {
    uint64_t seed;
    bool by_lp;         /* branch and cut is to find it, since the frontier DP has failed before */
    int64_t least_work; /* that it is allowed, however small it is */
    int64_t gain;       /* by which its bound is known to be below its share of the LP's */
} RegionRequest;

/* A stored share of a column's price, in the regions' fixed point. Those of one column add up. */
typedef struct PriceShare {
    int64_t price;
    int32_t column;
} PriceShare;

typedef struct RegionResult {
    int64_t lp_value; /* the region's share of the certificate: sum of w - u over its rows */
    int64_t start;    /* what the master's set is worth in it */
    int64_t gain;     /* by which its bound is below lp_value */
    int64_t work, allowed;
    bool exact;      /* some set attains the bound */
    bool proposes;   /* all centers of its best set follow the shared ones, as packed bits */
    int32_t columns; /* that took part */
    int32_t shared;  /* centers of its best set that reach outside it */
    int32_t center[];
} RegionResult;

static inline TileWord *region_result_proposal(const RegionResult *result) {
    return (TileWord *)(result->center + result->shared);
}

/* NULL if memory runs out. */
Task *region_task_new(int64_t id, RegionRequest request, TileSource source, const PriceShare *share,
                      int32_t shares);

/* The handler of TASK_REGION. Its result is a RegionResult. */
Status region_task(Worker *worker, const Task *input, Poller *poller, Task **result, Error *error);

#endif
