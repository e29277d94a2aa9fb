/* A first-order method for one block of the LP relaxation:
 *
 *     max sum_e w_e min(1, sum_{c covers e} x_c) + sum_c (outside_c - price * cost_c) x_c
 *
 * It takes reflected Halpern steps of the primal-dual hybrid gradient method (PDHG), with diagonal
 * step sizes. The block's price moves with its total cost, as in the proximal method of
 * multipliers: price = given price + stiffness * (total cost - its start - allowance).
 * All of it is floating point and proves nothing by itself. */
#ifndef REGION_BLOCK_LP_H
#define REGION_BLOCK_LP_H

#include <math.h>

#include "model/params.h"
#include "region/intervals.h"

typedef struct BlockLpHeader {
    int32_t rows, columns;
    int64_t intervals;
    int32_t steps;
    bool cold;        /* the duals are yet to be guessed */
    double price;     /* on return, the block's own */
    double stiffness; /* 0 holds the price */
    double allowance;
    double balance; /* of the dual steps against the primal ones */
    double floor;   /* the least step scale of a variable, as a share of a typical value */

    /* On return: the squared distances moved, in the norms of the step sizes. */
    double primal_motion, dual_motion;
} BlockLpHeader;

typedef struct BlockLp {
    BlockLpHeader *header;
    float *x, *dual; /* the start, and on return the end */
    float *weight;   /* of each row */
    float *cost;     /* of each column */
    float *outside;  /* the duals of the column's rows in other blocks */
    IntervalLists balls;
} BlockLp;

typedef struct BlockPdhg BlockPdhg;

/* Lays the matrix out in the arena. From then on only `x`, `dual` and the header's settings may
 * change in `lp`. */
Status block_lp_open(const BlockLp *lp, const Params *params, Arena *arena, BlockPdhg **opened);

/* Restarts from the LP's vectors and price, and takes the header's number of steps. */
Status block_lp_round(BlockPdhg *pdhg, Poller *poller);

/* The next round's balance: half way, in its logarithm, to where both sides move equally far. */
static inline double block_lp_balance(double balance, double primal_motion, double dual_motion) {
    if (primal_motion <= 0 || dual_motion <= 0)
        return balance;
    return balance * fmin(fmax(pow(dual_motion / primal_motion, 0.25), 0.5), 2);
}

#endif
