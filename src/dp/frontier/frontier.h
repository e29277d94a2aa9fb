/* The frontier DP: a sparse DP over a path decomposition of a cover, pruned by LP duals.
 *
 * The duals give each set a penalty, by which it falls short of their bound (penalties.h). A pass
 * finds the least penalty, or proves that every set reaches a threshold, which it lowers until its
 * states fit a cap (pass.h). The cap grows from round to round, so the bound improves until it is
 * exact (dolls.h). The work differs tenfold and more between orders of the elements, so other
 * orders can race against the leading one. */
#ifndef DP_FRONTIER_FRONTIER_H
#define DP_FRONTIER_FRONTIER_H

#include "base/poller.h"
#include "dp/frontier/problem.h"

typedef struct FrontierAnswer {
    int64_t bound;     /* at least `known` */
    double excess;     /* of the bound over known + 1, before it is rounded */
    bool exact;        /* it is `known`, or some set attains it */
    bool finished;     /* it will not improve: the last pass was not capped, or memory ran out */
    int32_t count;     /* of the centers, or -1 if none were written */
    int64_t value;     /* of those */
    int32_t rounds;    /* that are complete */
    int32_t takeovers; /* by another order */
    int32_t width;     /* the most elements in a frontier */
} FrontierAnswer;

typedef struct FrontierDp FrontierDp;

/* PCOVER_TOO_LARGE if the frontier is too wide. The DP lives in the arena and needs the cover, but
 * not the duals or choices. Call frontier_close even on failure. */
Status frontier_open(const FrontierProblem *problem, Poller *poller, Arena *arena,
                     FrontierDp **opened);
void frontier_close(FrontierDp *dp);

const FrontierAnswer *frontier_answer(const FrontierDp *dp);

/* One pass of a DP that is not finished. `known` may have risen. Past the deadline, in work, the
 * pass is given up and the DP is finished. */
Status frontier_advance(FrontierDp *dp, int64_t known, int64_t deadline, Poller *poller);

#endif
