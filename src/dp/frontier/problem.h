/* What the frontier DP is asked. */
#ifndef DP_FRONTIER_PROBLEM_H
#define DP_FRONTIER_PROBLEM_H

#include "base/numbers.h"
#include "model/cover.h"
#include "model/params.h"

typedef struct FrontierProblem {
    const Cover *cover;
    const Choice *choice; /* a candidate that is out need not be tried; NULL if none is */
    Budget budget;
    /* For a unit of cost and for each element: any guess will do, and the LP's does best. */
    double price;
    const float *dual;
    int64_t known;        /* only sets that are worth more are of interest */
    int64_t memory_limit; /* of the rank, or 0 */
    int32_t most_width;   /* elements in a frontier */
    int32_t orders;       /* greedy sweeps for the first order */
    double first_cap;     /* infinity saves work, but gives only a weak bound before the end */
    bool races;           /* other orders may race against the first */
    const Params *params;
    Random *random;
    int32_t *centers; /* receives such a set; NULL if none is wanted */
} FrontierProblem;

#endif
