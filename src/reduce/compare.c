/* The reductions that compare one list with another. */
#include <string.h>

#include "base/numbers.h"
#include "reduce/presolve.h"

static inline bool covers(const Presolve *presolve, int32_t candidate, int32_t element) {
    const Lists *coverers = &presolve->cover.coverers;
    const int32_t *first = coverers->item + coverers->start[element];
    for (int32_t size = lists_size(coverers, element); size > 1; size -= size / 2)
        first += first[size / 2] <= candidate ? size / 2 : 0;
    return *first == candidate;
}

static bool same_free_coverers(const Presolve *presolve, int32_t e, int32_t f) {
    const Lists *coverers = &presolve->cover.coverers;
    const int32_t *other = coverers->item + coverers->start[f];
    if (presolve->degree[e] != presolve->degree[f])
        return false;
    EACH (c, coverers, e) {
        if (presolve->choice[*c] != CHOICE_FREE)
            continue;
        while (presolve->choice[*other] != CHOICE_FREE)
            other++;
        if (*c != *other++)
            return false;
    }
    return true;
}

/* Elements with the same coverers are covered together, and so are one element.
 * `slots` has two entries for each element. */
bool merge_twins(Presolve *presolve, int32_t *slots, uint64_t *hashes) {
    const Cover *cover = &presolve->cover;
    uint64_t size = 2 * (uint64_t)cover->elements;
    memset(slots, -1, size * sizeof *slots);
    memset(hashes, 0, (size_t)cover->elements * sizeof *hashes);
    for (int32_t c = 0; c < cover->candidates; c++) {
        uint64_t hash = hash_mix((uint64_t)c + 1);
        if (presolve->choice[c] == CHOICE_FREE)
            EACH (e, &cover->covers, c)
                hashes[*e] += hash;
    }
    for (int32_t e = 0; e < cover->elements; e++) {
        if (!cover->weight[e])
            continue;
        uint64_t at = (hashes[e] >> 32) * size >> 32;
        while (slots[at] >= 0 &&
               (hashes[slots[at]] != hashes[e] || !same_free_coverers(presolve, e, slots[at])))
            at = at + 1 < size ? at + 1 : 0;
        if (slots[at] < 0) {
            slots[at] = e;
        } else {
            presolve_merge(presolve, e, slots[at]);
            presolve->stats->merged_elements++;
        }
    }
    return !poller_tick(presolve->poller, STOP_REDUCE, 2 * lists_total(&cover->covers));
}

/* Whether d misses at most `slack` of the listed elements' weight. */
static bool misses_at_most(const Presolve *presolve, const Signatures *signatures, int32_t d,
                           const int32_t *element, int32_t count, int64_t slack, int64_t *work) {
    const int64_t *weight = presolve->cover.weight;
    int64_t left = slack;
    int32_t i = 0;
    for (; i < count && left >= 0; i++)
        left -= signature_has(signatures, d, element[i]) ? 0 : weight[element[i]];
    *work += 3 * (int64_t)i;
    if (left < 0 || signatures->exact)
        return left >= 0;
    for (i = 0; i < count && slack >= 0; i++)
        slack -= covers(presolve, d, element[i]) ? 0 : weight[element[i]];
    return slack >= 0;
}

static void move_rarest_to_front(const Presolve *presolve, int32_t *element, int32_t count) {
    int64_t least = INT64_MAX; /* the degree, and below it the place */
    for (int32_t i = 0; i < count; i++)
        least = MIN(least, (int64_t)presolve->degree[element[i]] << 32 | i);
    int32_t best = (int32_t)(least & INT32_MAX);
    int32_t rarest = element[best];
    element[best] = element[0];
    element[0] = rarest;
}

/* The least that the charge falls if d takes the place of c; negative if it may rise. */
static int64_t exchange_saving(const Presolve *presolve, int32_t c, int32_t d) {
    const int64_t *cost = presolve->cover.cost;
    const Budget *budget = &presolve->kernel->budget;
    if (!cost)
        return 0;
    return cost[c] >= cost[d] ? charge_at(budget->below, cost[c] - cost[d])
                              : -charge_at(budget->above, cost[d] - cost[c]);
}

/* Let m be what c covers and d does not. If m is at most d's own weight plus the saving, d serves
 * as well as c in a set without d. If m is light too, c can leave a set that has d. Under a hard
 * limit that takes a d that costs no more than c. */
static bool is_dominated(const Presolve *presolve, const Signatures *signatures, int32_t c,
                         int64_t probes, int32_t *element, int64_t *work) {
    const Cover *cover = &presolve->cover;
    int64_t light = presolve_light(presolve, c);
    int64_t slack = light - cover->own[c];
    int32_t count = 0;
    EACH (e, &cover->covers, c) {
        element[count] = *e;
        count += cover->weight[*e] != 0;
    }
    /* A replacement cannot miss all of the rarest few, so it is among their coverers. */
    for (int32_t i = 0; i < MIN(count, probes) && slack >= 0; i++) {
        move_rarest_to_front(presolve, element + i, count - i);
        int64_t missed = light - slack;
        *work += count + 2 * (int64_t)lists_size(&cover->coverers, element[i]);
        EACH (d, &cover->coverers, element[i]) {
            int64_t saving = exchange_saving(presolve, c, *d);
            bool may_replace = (presolve->gain[*d] + saving >= presolve->gain[c]) &
                               (cover->own[*d] + saving >= missed) & (*d != c) &
                               (presolve->choice[*d] == CHOICE_FREE);
            if (may_replace &&
                misses_at_most(presolve, signatures, *d, element + i + 1, count - i - 1,
                               MIN(cover->own[*d] + saving, light) - missed, work))
                return true;
        }
        slack -= cover->weight[element[i]];
    }
    return false;
}

bool drop_dominated(Presolve *presolve, const Signatures *signatures, int32_t *scratch) {
    int64_t probes = PARAM_INT(presolve->params, dominance_probes);
    for (int32_t c = 0; c < presolve->cover.candidates; c++) {
        int64_t work = 1;
        if (presolve->choice[c] == CHOICE_FREE &&
            is_dominated(presolve, signatures, c, probes, scratch, &work)) {
            presolve->stats->replaced_candidates++;
            presolve_drop(presolve, c);
            presolve_propagate(presolve);
        }
        if (poller_tick(presolve->poller, STOP_REDUCE, work))
            return false;
    }
    return true;
}

/* In any set, c can give way to a cheaper coverer for each of its elements, or leave the element
 * uncovered. That loses nothing if those cost no more than c together, and what they save makes up
 * for the weight that is lost. */
static bool is_overpriced(const Presolve *presolve, int32_t c, const int64_t *cheapest) {
    const Cover *cover = &presolve->cover;
    int64_t below = presolve->kernel->budget.below;
    int64_t left = cover->cost[c];
    int64_t lost = cover->own[c];
    EACH (e, &cover->covers, c) {
        if (!cover->weight[*e])
            continue;
        if (cheapest[*e] == cover->cost[c] || cover->weight[*e] <= charge_at(below, cheapest[*e]))
            lost += cover->weight[*e];
        else if ((left -= cheapest[*e]) < 0)
            return false;
    }
    return lost <= charge_at(below, left);
}

/* An element's cheapest coverer is dropped here only if the element weighs no more than that one
 * is charged, and then no other candidate relies on it. So `cheapest` needs no update. */
bool drop_overpriced(Presolve *presolve, int64_t *cheapest) {
    const Cover *cover = &presolve->cover;
    for (int32_t e = 0; e < cover->elements; e++)
        cheapest[e] = INT64_MAX;
    for (int32_t c = 0; c < cover->candidates; c++)
        if (presolve->choice[c] == CHOICE_FREE)
            EACH (e, &cover->covers, c)
                cheapest[*e] = MIN(cheapest[*e], cover->cost[c]);
    for (int32_t c = 0; c < cover->candidates; c++)
        if (presolve->choice[c] == CHOICE_FREE && is_overpriced(presolve, c, cheapest)) {
            presolve->stats->replaced_candidates++;
            presolve_drop(presolve, c);
        }
    presolve_propagate(presolve);
    return !poller_tick(presolve->poller, STOP_REDUCE, 2 * lists_total(&cover->covers));
}

static bool all_cover(const Presolve *presolve, const Signatures *signatures,
                      const int32_t *candidate, int32_t count, int32_t element, int64_t *work) {
    int32_t i = 0;
    while (i < count && signature_has(signatures, candidate[i], element))
        i++;
    *work += 3 * (int64_t)i + 3;
    if (i < count || signatures->exact)
        return i == count;
    for (i = 0; i < count && covers(presolve, candidate[i], element);)
        i++;
    return i == count;
}

/* An element that would pay for one of its coverers is covered by some best set. So is then every
 * element that all those coverers cover, and its weight may move over. Without the payment this
 * rule of full cover is unsound. */
static int64_t absorb_implied(Presolve *presolve, const Signatures *signatures, int32_t e,
                              int32_t *coverer) {
    const Cover *cover = &presolve->cover;
    int32_t count = 0;
    int32_t smallest = -1;
    bool pays = false;
    EACH (c, &cover->coverers, e)
        if (presolve->choice[*c] == CHOICE_FREE) {
            coverer[count++] = *c;
            pays |= cover->weight[e] + cover->own[*c] >= presolve_paying(presolve, *c);
            if (smallest < 0 ||
                lists_size(&cover->covers, *c) < lists_size(&cover->covers, smallest))
                smallest = *c;
        }
    int64_t work = count;
    if (!pays)
        return work;
    EACH (f, &cover->covers, smallest) {
        if (*f == e || !cover->weight[*f] || presolve->degree[*f] < count)
            continue;
        if (all_cover(presolve, signatures, coverer, count, *f, &work)) {
            presolve_merge(presolve, *f, e);
            presolve->stats->implied_elements++;
        }
    }
    return work;
}

bool merge_implied(Presolve *presolve, const Signatures *signatures, int32_t *scratch) {
    if (MIN(presolve->kernel->budget.above, presolve->margins.most) >= PROHIBITIVE)
        return true;
    for (int32_t e = 0;
         e < presolve->cover.elements && presolve->kernel->budget.below < PROHIBITIVE; e++) {
        int64_t work =
            presolve->cover.weight[e] ? absorb_implied(presolve, signatures, e, scratch) : 1;
        presolve_propagate(presolve);
        if (poller_tick(presolve->poller, STOP_REDUCE, work))
            return false;
    }
    return true;
}
