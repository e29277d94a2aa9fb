/* Local search with element weighting, after RWLS, NuSC and VWTS. Moves are judged by a penalty on
 * each uncovered element in place of its weight. Penalties rise on elements that stay uncovered,
 * which leads the search out of local optima. */
#ifndef HEURISTIC_WEIGHTING_H
#define HEURISTIC_WEIGHTING_H

#include "base/numbers.h"
#include "base/poller.h"
#include "model/cover.h"
#include "model/params.h"

typedef struct Weighting Weighting;

/* The best set since the start, by the cover's own weights and the budget. */
typedef struct WeightingBest {
    int32_t *center;
    int32_t count;
    int64_t value;
} WeightingBest;

/* Whether the budget is a price that every element pays, so that some best set covers them all. */
bool is_full_cover(const Cover *cover, Budget budget);

/* With `full`, only sets that cover every element are sought, whatever the weights;
 * is_full_cover() implies it. The search lives in the arena and borrows the cover's arrays. */
Status weighting_new(const Cover *cover, Budget budget, bool full, const Params *params,
                     Arena *arena, Weighting **made);

/* Starts from these distinct centers, which fit the budget, with fresh penalties. The search spends
 * no more than a hard limit, or at a price than these centers do, and less after each full cover.
 */
void weighting_start(Weighting *search, const int32_t *centers, int32_t count);

/* The same, without costs, but the first `pinned` centers stay. The penalties are those for a set
 * that leaves the share `uncovered` of the weight uncovered. */
void weighting_start_pinned(Weighting *search, const int32_t *centers, int32_t count,
                            int32_t pinned, double uncovered);

/* Goes on for about this much work, or until a set is worth `enough`. PCOVER_OK or PCOVER_STOPPED.
 */
Status weighting_run(Weighting *search, int64_t work, int64_t enough, Random *random,
                     Poller *poller);

/* Makes the current set the best, so that the next run reports its own best. */
void weighting_forget_best(Weighting *search);

const WeightingBest *weighting_best(const Weighting *search);

#endif
