/* One pass of the frontier DP. It takes the elements in order, and one that a state does not cover
 * gets a coverer or is missed. No term of a penalty is negative, so a state that reaches the
 * threshold can be dropped. */
#ifndef DP_FRONTIER_PASS_H
#define DP_FRONTIER_PASS_H

#include "base/poller.h"
#include "dp/frontier/penalties.h"
#include "dp/frontier/table.h"

/* What all passes over one order share. Zero-initialise it. */
typedef struct FrontierPasses {
    const FrontierPenalties *penalties;
    const int32_t *order;
    int32_t width;
    int32_t *entry;  /* the position in the order at which each element enters the frontier */
    int32_t *bit;    /* its place in a state from then on */
    int64_t *states; /* that passes have had at each position, since the owner zeroed it */
    int64_t *rest;   /* for each position, the least that the later ones add to any penalty */

    /* Scratch. */
    FrontierTable table;
    int32_t *position; /* of each step of the pass */
    uint64_t *later;   /* each candidate's elements that are still to come, as bits */
    int64_t *paid;     /* its slack, and the overlap on its other elements; -1 before its first */
    int64_t *worst;    /* its slack, and the overlap on all its elements */
    FrontierMove *move;
} FrontierPasses;

typedef struct FrontierPass {
    /* Only the elements that enter at this position or later count. Only centers that are taken
     * there or later cover those, so every earlier state has their least penalty yet to pay. The
     * budget counts as a price unless this is 0. */
    int32_t first;
    int64_t floor;     /* a known lower bound on the least penalty */
    int64_t threshold; /* penalties from here on are of no interest */
    int64_t cap;       /* states in a bucket; the threshold falls as far as that takes */
    int64_t deadline;  /* in work */
    int32_t *centers;  /* receives the best set, unless it is NULL */

    /* The result. */
    int64_t least; /* a lower bound on the least penalty */
    bool capped;   /* else that is the least penalty, or the first threshold */
    int32_t count; /* of the centers, or -1 */
} FrontierPass;

/* PCOVER_TOO_LARGE if a frontier has more than `most_width` elements. Call frontier_table_free on
 * the table even after a failure. */
Status frontier_passes_open(FrontierPasses *passes, const FrontierPenalties *penalties,
                            const int32_t *order, int32_t most_width, int64_t memory, Arena *arena);

/* PCOVER_TOO_LARGE if work or memory runs out. No other pass may follow a failure. */
Status frontier_pass(FrontierPasses *passes, FrontierPass *pass, Poller *poller);

#endif
