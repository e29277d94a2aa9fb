/* The LP on a working set of its columns and the rows that they meet, with the steps of PDHG on it.
 * Values are in the LP's unit. */
#ifndef BOUND_RESTRICTED_LP_H
#define BOUND_RESTRICTED_LP_H

#include "bound/lp.h"
#include "model/sliced_lists.h"

/* A point of the whole LP. */
typedef struct LpPoint {
    double *x;
    double *dual; /* of each element, then of the budget */
    double scale; /* about how large any dual may grow */
} LpPoint;

/* One side of the saddle point: the columns' x, or some rows' duals. Its arrays end in a 0. */
typedef struct PdhgSide {
    int32_t count;
    int32_t *index; /* in the whole LP */
    double *at, *anchor;
    double *next;  /* a plain PDHG step from `at`; unlike that, it is within the bounds */
    double *slope; /* scratch: reduced costs, or surpluses, given the other side */
    double *step, *most;
} PdhgSide;

typedef struct RestrictedLp {
    PdhgSide columns, rows, budget;
    SlicedLists by_column, by_row;
    double *cost, *usage; /* of each column: in the objective, and of the budget */
    double *scale;        /* about how large each row's dual may grow */
    double limit, budget_scale;
    double *reflected; /* scratch for the columns */
    int32_t age;       /* steps since the last restart */
    int64_t step_work;
} RestrictedLp;

/* The column's coefficient in the budget's row, negated. */
double lp_usage(const Lp *lp, int32_t candidate);

/* Starts at the point. `working` lists distinct candidates, and must outlive the result. */
Status restricted_open(RestrictedLp *restricted, const Lp *lp, int32_t *working, int32_t count,
                       LpPoint point, Arena *arena);

/* One reflected Halpern iteration. `primal_weight` is the dual step size over the primal one. */
void restricted_step(RestrictedLp *restricted, double primal_weight);

/* |step(z) - z|^2, which is 0 at the optimum. */
double restricted_residual(const RestrictedLp *restricted, double primal_weight);

/* The primal weight that would balance how far both sides have moved since the last restart. */
double restricted_balance(const RestrictedLp *restricted, double primal_weight);

void restricted_restart(RestrictedLp *restricted);

/* Writes the last plain step into the point. Returns an estimate of its loss in these rows. */
double restricted_read(RestrictedLp *restricted, LpPoint point);

#endif
