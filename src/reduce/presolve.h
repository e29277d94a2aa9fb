/* The state of presolve: a cover whose candidates and elements can be removed. */
#ifndef REDUCE_PRESOLVE_H
#define REDUCE_PRESOLVE_H

#include "base/poller.h"
#include "model/params.h"
#include "model/result.h"
#include "reduce/kernel.h"
#include "reduce/signatures.h"

typedef struct Presolve {
    Cover cover; /* an element that is removed weighs 0 */
    Kernel *kernel;
    Margins margins;
    Poller *poller;
    Stats *stats;
    const Params *params;

    Choice *choice;
    int64_t *gain;        /* a free candidate's own weight and that of its elements */
    int32_t *degree;      /* an element's free coverers */
    int32_t *merged_into; /* the element that took over this one's weight, or itself */
    int32_t *pending;     /* with a spare place */
    uint8_t *is_pending;
    int32_t pending_count;
    int64_t free_cost; /* of all free candidates */
    int64_t entries;   /* of the free candidates at the last reset */
    int64_t removed;   /* those that have lost their meaning since */

    /* For the kernel's lists. Until the first compaction, the cover may borrow the caller's. */
    Lists covers_storage, coverers_storage;
} Presolve;

static inline int64_t presolve_light(const Presolve *presolve, int32_t candidate) {
    const Budget *budget = &presolve->kernel->budget;
    return presolve->cover.cost
               ? light_gain(*budget, presolve->margins, presolve->cover.cost[candidate])
               : light_gain(*budget, presolve->margins, 1);
}

/* A candidate that adds at least this can be put in at no loss: it is charged at most `above` for
 * each unit of its cost; and by the margins every set of interest has it. */
static inline int64_t presolve_paying(const Presolve *presolve, int32_t candidate) {
    int64_t cost = cover_cost(&presolve->cover, candidate);
    return MIN(charge_at(presolve->kernel->budget.above, cost),
               presolve->margins.most + charge_at(presolve->margins.slope, cost) + 1);
}

/* Adds a center that gains and costs this much, and charges the budget for it. */
void kernel_take(Kernel *kernel, int32_t origin, int64_t gain, int64_t cost);

void presolve_drop(Presolve *presolve, int32_t candidate);
void presolve_take(Presolve *presolve, int32_t candidate);

/* Moves all weight of `element` to `merged_into`, whose coverers are among its own. */
void presolve_merge(Presolve *presolve, int32_t element, int32_t merged_into);

/* Drops and takes candidates by the two thresholds until none is left to. */
void presolve_propagate(Presolve *presolve);

/* Sets up the fields from `choice` to `removed`. The candidates are free, but for those that `open`
 * has out, if it is not NULL. */
void presolve_reset(Presolve *presolve, const Choice *open);

/* Whether degrees, gains and counts agree with the lists, for ASSERT. */
bool presolve_is_valid(const Presolve *presolve);

/* The rules that compare lists. Each returns false if the poller stopped it. */
bool merge_twins(Presolve *presolve, int32_t *slots, uint64_t *hashes);
bool drop_dominated(Presolve *presolve, const Signatures *signatures, int32_t *scratch);
bool drop_overpriced(Presolve *presolve, int64_t *cheapest);
bool merge_implied(Presolve *presolve, const Signatures *signatures, int32_t *scratch);

#endif
