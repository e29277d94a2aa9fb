/* What a set loses against the bound of the LP's duals, as a sum of terms that are not negative.
 *
 * Take a price between the budget's rates, and duals 0 <= u <= w under which no ball is worth more
 * than its price. A set is then worth sum(w - u) + (price - below) * limit, less a penalty: w - u
 * for each element that it misses, u for each further time that it covers one, each center's slack,
 * and a rate for each unit by which its cost is off the limit. */
#ifndef DP_FRONTIER_PENALTIES_H
#define DP_FRONTIER_PENALTIES_H

#include "dp/frontier/problem.h"

/* All amounts are fixed-point numbers, and penalties are cut off at the gap. */
typedef struct FrontierPenalties {
    Cover cover; /* the problem's, with an element in place of each large own weight */
    int32_t fraction_bits;
    Wide relaxed; /* the duals' bound */
    int64_t gap;  /* a set with this penalty is not worth more than `known` */
    int64_t price;
    int64_t *miss, *overlap; /* of each element */
    int64_t *slack;          /* of each candidate */
    bool limited;            /* the budget is no price, so the cost matters */
    int64_t limit, under_rate, over_rate;
} FrontierPenalties;

/* Leaves only the gap if that is 0. PCOVER_TOO_LARGE if the numbers are. */
Status frontier_penalties(const FrontierProblem *problem, Arena *arena,
                          FrontierPenalties *penalties);

/* The least penalty of a set that is not worth more than `value`. */
int64_t frontier_gap(const FrontierPenalties *penalties, int64_t value);

/* The most that a set with this penalty or more is worth. */
int64_t frontier_value(const FrontierPenalties *penalties, int64_t penalty);

/* The last term of the penalty, for a set of this cost. */
int64_t frontier_cost_penalty(const FrontierPenalties *penalties, int64_t spent);

#endif
