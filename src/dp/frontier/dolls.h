/* Russian doll search over one order of the elements. The least penalties of ever longer ends of
 * the order bound what a state has yet to pay. A round takes each such doll, the whole order last,
 * and raises its threshold by iterative deepening until it is solved or its states reach the cap.
 * The cap grows from round to round. */
#ifndef DP_FRONTIER_DOLLS_H
#define DP_FRONTIER_DOLLS_H

#include "dp/frontier/pass.h"

enum { MAX_DOLL_ROUNDS = 64 };

typedef struct Doll Doll;

typedef struct DollRound {
    int64_t work, least;
} DollRound;

/* Zero-initialised, it is closed. */
typedef struct DollSearch {
    int64_t least; /* a lower bound on the penalty of every set */
    bool solved;   /* it is the least penalty, or reaches the gap */
    int32_t count; /* of the centers that were written then, or -1 */
    int32_t rounds;
    int64_t work;
    DollRound after[MAX_DOLL_ROUNDS];

    /* Private. */
    const Params *params;
    Arena arena;
    FrontierPasses passes;
    Doll *doll, *spare_doll;
    int32_t dolls;
    int32_t next;   /* the doll whose turn it is */
    int32_t passed; /* dolls that have had a pass in this round */
    double cap;
    double step;      /* between thresholds */
    double last_work; /* of the pass before, if that was on the same doll */
} DollSearch;

/* PCOVER_TOO_LARGE if the order is too wide. Call dolls_close even on failure. */
Status dolls_open(DollSearch *search, const FrontierProblem *problem,
                  const FrontierPenalties *penalties, const int32_t *order);
void dolls_close(DollSearch *search);

/* The next pass, with the arguments and failures of frontier_pass. */
Status dolls_advance(DollSearch *search, int64_t gap, int64_t deadline, int32_t *centers,
                     Poller *poller);

#endif
