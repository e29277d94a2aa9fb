/* A set of centers on the matrix, as columns that are balls, with what it covers and costs. */
#ifndef REGION_CENTER_SET_H
#define REGION_CENTER_SET_H

#include "region/matrix.h"

/* Zero-initialise it. */
typedef struct CenterSet {
    const BallMatrix *matrix;
    uint8_t *chosen; /* of each column */
    int32_t *times;  /* how many centers cover each row */
    int32_t columns; /* that `chosen` has room for */
    int32_t count;
    bool uncounted; /* `times` is out of date */
    int64_t covered, cost;
} CenterSet;

/* What a set is fitted to. */
typedef struct SetLimits {
    int64_t budget; /* it costs no more */
    int64_t target; /* it need not cover more */
} SetLimits;

/* Opens the set empty, or makes room for columns that the matrix has gained. */
Status center_set_reserve(CenterSet *set, const BallMatrix *matrix);
Status center_set_copy(CenterSet *to, const CenterSet *from);
void center_set_free(CenterSet *set);

void center_set_add(CenterSet *set, int32_t column);
void center_set_remove(CenterSet *set, int32_t column);
void center_set_clear(CenterSet *set);

/* Adds the column and returns 1, or removes it and returns -1, without a look at its rows. The
 * caller updates `covered` and `cost`. From then on the set can only be toggled, copied or cleared.
 */
static inline int32_t center_set_toggle(CenterSet *set, int32_t column) {
    int32_t sign = (set->chosen[column] ^= 1) ? 1 : -1;
    set->count += sign;
    set->uncounted = true;
    return sign;
}

/* The weight in the column that just `times` centers cover: with 0 what adding it gains, and with
 * 1 what removing it loses. */
int64_t center_set_margin(const CenterSet *set, int32_t column, int32_t times);

/* Greedily removes centers until the set is within the budget, adds some until it reaches the
 * target or nothing fits, and removes those that the target can spare. */
Status center_set_fit(CenterSet *set, SetLimits limits, Poller *poller);

/* A quick and rough greedy set: sweeps over the columns in their order, and adds each that gains at
 * least a threshold for its cost. That falls by `factor` from sweep to sweep, and `ratio` receives
 * the last at which one was added. The set stays within the budget, and may pass the target. */
Status center_set_fill(CenterSet *set, SetLimits limits, double factor, Poller *poller,
                       double *ratio);

#endif
