/* Cuts in a form that outlives their LP, so that a restart or another rank starts from them.
 *
 * A cut is sum(a * x) + sum(b * z) >= rhs with a, b > 0, where each z stands for "no candidate of
 * this list is a center". It holds for every set, whatever the budget, the weights and the branches
 * are. So it still holds when some candidates are given any values, and when a z is replaced by
 * something that is never less. */
#ifndef BOUND_CUT_POOL_H
#define BOUND_CUT_POOL_H

#include "bound/lp.h"

/* The words are the number of lists; each list, as its size and its candidates; and each cut, as
 * its number of terms, its right side, its dual, and a variable and a coefficient for each term.
 * Variable ~i is the z of list i. Candidates are named as a cover's `origin` names them. */
typedef struct CutPool {
    const int32_t *word;
    int64_t size; /* 0 without cuts */
} CutPool;

/* The LP's cover must have origins. */
Status cut_pool_save(const Lp *lp, Arena *arena, CutPool *pool);

/* Whether the words have the form above, for so many candidates. */
bool cut_pool_is_valid(CutPool pool, int32_t candidates);

/* What has become of the pool's candidates. Those that are neither taken nor in the LP are out. */
typedef struct CutTarget {
    int32_t candidates;
    const int32_t *taken;
    int32_t taken_count;
    bool with_duals; /* the LP's own duals come from the same solution as the pool's */
} CutTarget;

/* Adds the cuts to an LP, whose basis is discarded. */
Status cut_pool_load(CutPool pool, CutTarget target, Lp *lp, Poller *poller, Arena *arena);

#endif
