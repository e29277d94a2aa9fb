/* What a worker keeps about one part from subproblem to subproblem. All but the ceiling only
 * guides. */
#ifndef SEARCH_BRANCH_CUT_PART_STATE_H
#define SEARCH_BRANCH_CUT_PART_STATE_H

#include "base/numbers.h"
#include "search/runtime/worker.h"

typedef struct Pseudocosts Pseudocosts;
typedef struct Primal Primal;
typedef struct CoreBound CoreBound;

struct PartState {
    int64_t serial;
    Arena arena;
    Random random;
    int64_t work;    /* of finished subproblems */
    int64_t ceiling; /* no set of the part is worth more */
    bool shared;     /* other ranks search this part too */

    /* The duals of the largest LP so far, from which the next subproblem starts. */
    double *dual;
    double price;
    int32_t dual_size; /* that LP's candidates */

    Pseudocosts *pseudocosts;     /* private to pseudocost.c */
    Primal *primal;               /* private to the heuristics */
    CoreBound *core_bound;        /* private to core_bound.c */
    double cut_failure;           /* the share of the gap that cuts have lately left open */
    int32_t cut_skips;            /* subtrees that have not tried cuts because of that */
    int64_t handed_cut_bytes;     /* of the cuts of nodes that were handed back */
    double branch_fall;           /* the mean fall of the LP's value from a node to its child */
    int64_t branch_samples;       /* in that mean */
    double node_work;             /* a running average of the work to choose a branch */
    int64_t bitset_wasted_work;   /* of bitset searches that were only estimated, or given up */
    int64_t broadening_work;      /* of its use as a heuristic */
    int64_t heuristic_work;       /* of the rounds of heuristics that this rank ran itself */
    int64_t frontier_wasted_work; /* of frontier DPs whose bound was behind the LP's */
    int32_t dp_misses;            /* searches for a narrow order since the last that found one */
};

#endif
