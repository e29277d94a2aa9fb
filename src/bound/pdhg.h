/* A first-order method for the LP: restarted, reflected Halpern iterations of the primal-dual
 * hybrid gradient (PDHG). It comes near the optimum far sooner than the simplex method, which then
 * starts from its duals. */
#ifndef BOUND_PDHG_H
#define BOUND_PDHG_H

#include "bound/lp.h"

typedef struct Pdhg Pdhg;

typedef struct PdhgProgress {
    int32_t iterations;
    double upper, lower;       /* estimates of the dual and the primal value */
    const double *x, *reduced; /* of each candidate; the second in units of lp_unit */
} PdhgProgress;

/* For an LP without cuts in which nothing is fixed. NULL if memory runs out. Each pdhg_advance may
 * release what has been taken from the arena since. */
Pdhg *pdhg_new(Lp *lp, Arena *arena);

/* A few dozen iterations. Duals that lower the bound go into the LP, which needs an lp_reset_basis
 * before it is solved. */
Status pdhg_advance(Pdhg *pdhg, Poller *poller, PdhgProgress *progress);

#endif
