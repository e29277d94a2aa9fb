/* A stored, compact piece of an instance: what reductions, bounds and the DP work on. */
#ifndef MODEL_COVER_H
#define MODEL_COVER_H

#include "base/numbers.h"
#include "model/lists.h"

/* A set of candidates is worth its members' `own` plus the weight of the elements it covers. */
typedef struct Cover {
    int32_t candidates, elements;
    Lists covers;    /* candidate -> elements */
    Lists coverers;  /* element -> candidates, ascending */
    int64_t *weight; /* of each element, positive */
    int64_t *own;    /* weight that this candidate alone covers, and that is no element here */
    int32_t *origin; /* the candidate's index in whatever this cover was cut from */
    int64_t *cost;   /* of each candidate, at least 1; NULL if each costs 1 */
} Cover;

static inline int64_t cover_cost(const Cover *cover, int32_t candidate) {
    return cover->cost ? cover->cost[candidate] : 1;
}

/* A cover without origins was cut from nothing. */
static inline int32_t cover_origin(const Cover *cover, int32_t candidate) {
    return cover->origin ? cover->origin[candidate] : candidate;
}

/* What a node of the search has decided about a candidate. */
typedef uint8_t Choice;
enum { CHOICE_FREE, CHOICE_IN, CHOICE_OUT };

/* What a set is charged, in weight, for its centers' total cost: `below` for each unit of cost up
 * to `limit`, and `above` for each from there on, with 0 <= below <= above. A price has below ==
 * above. A hard limit has above == PROHIBITIVE. */
typedef struct Budget {
    int64_t limit;
    int64_t below, above;
} Budget;

#define PROHIBITIVE (INT64_C(1) << 59)  /* more than any cover weighs */
#define WORTHLESS (-(INT64_C(1) << 61)) /* less than any set is worth */

static inline Budget budget_limit(int64_t limit) {
    return (Budget){limit, 0, PROHIBITIVE};
}

static inline Budget budget_price(int64_t price) {
    return (Budget){0, price, price};
}

static inline bool budget_is_price(Budget budget) {
    return budget.below == budget.above;
}

/* The charge for the last of `spent` units of cost. */
static inline int64_t budget_step(Budget budget, int64_t spent) {
    return spent > budget.limit ? budget.above : budget.below;
}

/* The charge for `cost` units at `rate` each. It saturates at PROHIBITIVE, as do the next two. */
static inline int64_t charge_at(int64_t rate, int64_t cost) {
    Wide charge = (Wide)rate * cost;
    return (int64_t)MIN(charge, PROHIBITIVE);
}

/* The charge for a total cost of `spent`. */
int64_t budget_cost(Budget budget, int64_t spent);

/* The charge for one more center of this cost, on top of `spent`. */
static inline int64_t budget_increase(Budget budget, int64_t spent, int64_t cost) {
    int64_t within = MAX(MIN(budget.limit - spent, cost), 0);
    Wide charge = (Wide)within * budget.below + (Wide)(cost - within) * budget.above;
    return (int64_t)MIN(charge, PROHIBITIVE);
}

/* The total cost of all candidates, and of the listed ones. */
int64_t cover_total_cost(const Cover *cover);
int64_t cover_spent(const Cover *cover, const int32_t *centers, int32_t count);

/* The most that any set covers. */
int64_t cover_total_weight(const Cover *cover);

/* The weight of the candidate's ball. */
int64_t cover_ball_weight(const Cover *cover, int32_t candidate);

/* Whether the budget is a price, and the element's weight alone makes one of its coverers worth
 * its charge. Adding such coverers loses nothing, so some best set covers all such elements. */
bool cover_pays(const Cover *cover, Budget budget, int32_t element);

/* What distinct centers are worth. `seen` has a zero byte for each element and is left so. */
int64_t cover_value(const Cover *cover, const int32_t *centers, int32_t count, uint8_t *seen);

#endif
