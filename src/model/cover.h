/* A stored, compact piece of an instance: what reductions, bounds and the DP work on. */
#ifndef MODEL_COVER_H
#define MODEL_COVER_H

#include "model/lists.h"

/* A set of candidates is worth its members' `own` plus the weight of the elements it covers. */
typedef struct Cover {
    int32_t candidates, elements;
    Lists covers;    /* candidate -> elements */
    Lists coverers;  /* element -> candidates, ascending */
    int64_t *weight; /* of each element, positive */
    int64_t *own;    /* weight that this candidate alone covers, and that is no element here */
    int32_t *origin; /* the candidate's index in whatever this cover was cut from */
} Cover;

/* A cover without origins was cut from nothing. */
static inline int32_t cover_origin(const Cover *cover, int32_t candidate) {
    return cover->origin ? cover->origin[candidate] : candidate;
}

/* What a node of the search has decided about a candidate. */
typedef uint8_t Choice;
enum { CHOICE_FREE, CHOICE_IN, CHOICE_OUT };

/* What centers cost: `below` each up to `count` of them, and `above` each from there on, with
 * below <= above. A price has below == above. A hard limit has above == PROHIBITIVE. */
typedef struct Budget {
    int32_t count;
    int64_t below, above;
} Budget;

#define PROHIBITIVE (INT64_C(1) << 59)  /* more than any cover weighs */
#define WORTHLESS (-(INT64_C(1) << 61)) /* less than any set is worth */

static inline Budget budget_limit(int32_t count) {
    return (Budget){count, 0, PROHIBITIVE};
}

static inline Budget budget_price(int64_t price) {
    return (Budget){0, price, price};
}

/* What the last of so many centers costs. */
static inline int64_t budget_step(Budget budget, int32_t centers) {
    return centers > budget.count ? budget.above : budget.below;
}

/* Saturates at PROHIBITIVE. */
int64_t budget_cost(Budget budget, int32_t centers);

/* The weight of the candidate's ball. */
int64_t cover_ball_weight(const Cover *cover, int32_t candidate);

/* Whether the budget is a price, and the element's weight alone makes one of its coverers worth
 * that. Adding such coverers loses nothing, so some best set covers all such elements. */
bool cover_pays(const Cover *cover, Budget budget, int32_t element);

/* What distinct centers are worth. `seen` has a zero byte for each element and is left so. */
int64_t cover_value(const Cover *cover, const int32_t *centers, int32_t count, uint8_t *seen);

Status cover_copy(const Cover *cover, Arena *arena, Cover *copy);

#endif
