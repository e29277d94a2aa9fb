/* An order of a cover's elements that keeps few candidates open: with elements both before and
 * after the current one. It is a path decomposition of the incidence graph. */
#ifndef DP_FRONTIER_ORDER_H
#define DP_FRONTIER_ORDER_H

#include "base/numbers.h"
#include "base/poller.h"
#include "model/cover.h"

/* A greedy sweep takes the element that opens the fewest candidates, less those that it helps to
 * close. */
typedef struct SweepRule {
    const float *likelihood; /* that each candidate is a center, roughly; 0 if it never is */
    float closing;           /* what closing a candidate counts, against 1 for opening it */
    int32_t sweeps;
    int32_t most_width; /* elements in a frontier */
    int32_t kept;       /* so many elements at the start of the order are given */
} SweepRule;

/* The best of the sweeps, or PCOVER_TOO_LARGE if all are too wide. It leaves scratch memory in the
 * arena. */
Status frontier_order(const Cover *cover, const SweepRule *rule, Random *random, Poller *poller,
                      Arena *arena, int32_t *order);

#endif
