/* A region at its price, and one component of what presolve leaves of it. */
#ifndef SEARCH_REGIONS_REGION_COMPONENT_H
#define SEARCH_REGIONS_REGION_COMPONENT_H

#include "reduce/kernel.h"
#include "search/runtime/worker.h"

typedef struct PricedRegion {
    Cover cover;
    int64_t price;
    bool prove;   /* a bound is wanted, and not only a better set */
    bool by_lp;   /* branch and cut is to find it, in place of the frontier DP */
    int64_t work; /* that is allowed, beyond presolve and small DP tables */
    Random random;
    const Choice *choice; /* NULL, or the columns to recombine, which the DPs alone are to try */
    uint8_t *chosen;      /* changes only for a set that is at least as good */

    int64_t value, bound; /* of `chosen`, and of any set; the bound only if it was wanted */
    bool exact;           /* some set attains the bound */
    bool by_dp;           /* presolve and the DPs showed that */
} PricedRegion;

typedef struct RegionComponent {
    Worker *worker;
    PricedRegion *region;
    Poller *poller;
    Cover cover;
    int64_t work; /* its share of the region's */

    int32_t *centers; /* of `cover` */
    int32_t count;
    int64_t value, bound;
    bool exact;
} RegionComponent;

#endif
