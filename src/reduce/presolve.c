#include "reduce/presolve.h"

#include "base/numbers.h"

void kernel_take(Kernel *kernel, int32_t origin, int64_t gain, int64_t cost) {
    Budget *budget = &kernel->budget;
    kernel->taken[kernel->taken_count++] = origin;
    kernel->offset = MAX(kernel->offset + gain - budget_increase(*budget, 0, cost), -PROHIBITIVE);
    budget->limit = MAX(budget->limit - cost, 0);
}

bool presolve_is_valid(const Presolve *presolve) {
    const Cover *cover = &presolve->cover;
    int64_t free = 0;
    int32_t pending = 0;
    bool valid = lists_total(&cover->covers) == lists_total(&cover->coverers);
    for (int32_t c = 0; c < cover->candidates; c++) {
        pending += presolve->is_pending[c];
        free += presolve->choice[c] == CHOICE_FREE ? cover_cost(cover, c) : 0;
        if (presolve->choice[c] == CHOICE_FREE)
            valid &= presolve->gain[c] == cover_ball_weight(cover, c);
    }
    for (int32_t e = 0; e < cover->elements; e++) {
        int32_t degree = 0;
        EACH (c, &cover->coverers, e)
            degree += presolve->choice[*c] == CHOICE_FREE;
        if (cover->weight[e])
            valid &= cover->weight[e] > 0 && degree > 1 && degree == presolve->degree[e] &&
                     presolve->merged_into[e] == e;
    }
    return valid && free == presolve->free_cost && pending == presolve->pending_count;
}

static void enqueue(Presolve *presolve, int32_t candidate) {
    if (presolve->is_pending[candidate])
        return;
    presolve->is_pending[candidate] = 1;
    presolve->pending[presolve->pending_count++] = candidate;
}

static void remove_element(Presolve *presolve, int32_t element) {
    presolve->cover.weight[element] = 0;
    presolve->removed += 1 + presolve->degree[element];
}

/* An element with one coverer is covered exactly when that one is a center. */
static void fold(Presolve *presolve, int32_t element) {
    Cover *cover = &presolve->cover;
    EACH (c, &cover->coverers, element)
        if (presolve->choice[*c] == CHOICE_FREE) {
            cover->own[*c] += cover->weight[element];
            enqueue(presolve, *c);
            presolve->stats->folded_elements++;
        }
    remove_element(presolve, element);
}

static void decide(Presolve *presolve, int32_t candidate, Choice choice) {
    presolve->choice[candidate] = choice;
    presolve->free_cost -= cover_cost(&presolve->cover, candidate);
    presolve->removed += 1 + lists_size(&presolve->cover.covers, candidate);
}

void presolve_drop(Presolve *presolve, int32_t candidate) {
    decide(presolve, candidate, CHOICE_OUT);
    EACH (e, &presolve->cover.covers, candidate) {
        bool live = presolve->cover.weight[*e] != 0;
        if (live & ((presolve->degree[*e] -= live) == 1))
            fold(presolve, *e);
    }
}

/* Which candidates turn light is unpredictable, so they are queued without a branch. */
static void change_gains(Presolve *presolve, int32_t element, int64_t change) {
    int64_t *gain = presolve->gain;
    int32_t *pending = presolve->pending, count = presolve->pending_count;
    uint8_t *is_pending = presolve->is_pending;
    bool costs = presolve->cover.cost;
    int64_t light = light_gain(presolve->kernel->budget, presolve->margins, 1);
    EACH (coverer, &presolve->cover.coverers, element) {
        int32_t c = pending[count] = *coverer;
        bool due = (gain[c] += change) <= (costs ? presolve_light(presolve, c) : light);
        count += due & !is_pending[c];
        is_pending[c] |= due;
    }
    presolve->pending_count = count;
}

void presolve_take(Presolve *presolve, int32_t candidate) {
    Cover *cover = &presolve->cover;
    kernel_take(presolve->kernel, cover->origin[candidate], presolve->gain[candidate],
                cover_cost(cover, candidate));
    decide(presolve, candidate, CHOICE_IN);
    EACH (e, &cover->covers, candidate)
        if (cover->weight[*e]) {
            change_gains(presolve, *e, -cover->weight[*e]);
            remove_element(presolve, *e);
        }
}

void presolve_merge(Presolve *presolve, int32_t element, int32_t merged_into) {
    int64_t weight = presolve->cover.weight[element];
    if (presolve->degree[element] != presolve->degree[merged_into]) {
        change_gains(presolve, merged_into, weight);
        change_gains(presolve, element, -weight);
    }
    presolve->cover.weight[merged_into] += weight;
    presolve->merged_into[element] = merged_into;
    remove_element(presolve, element);
}

/* With nothing left of the limit, or no way to pass it, the budget is a plain price. */
static void simplify_budget(Presolve *presolve) {
    Budget *budget = &presolve->kernel->budget;
    if (budget->below == budget->above || (budget->limit && budget->limit < presolve->free_cost))
        return;
    *budget = budget_price(budget->limit ? budget->below : budget->above);
    presolve->margins = NO_MARGINS;
    for (int32_t c = 0; c < presolve->cover.candidates; c++)
        enqueue(presolve, c);
}

void presolve_propagate(Presolve *presolve) {
    for (simplify_budget(presolve); presolve->pending_count; simplify_budget(presolve)) {
        int32_t c = presolve->pending[--presolve->pending_count];
        presolve->is_pending[c] = 0;
        if (presolve->choice[c] != CHOICE_FREE)
            continue;
        if (presolve->gain[c] <= presolve_light(presolve, c)) {
            presolve->stats->light_candidates++;
            presolve_drop(presolve, c);
        } else if (presolve->cover.own[c] >= presolve_paying(presolve, c)) {
            presolve->stats->taken_candidates++;
            presolve_take(presolve, c);
        }
    }
}

void presolve_reset(Presolve *presolve, const Choice *open) {
    const Cover *cover = &presolve->cover;
    presolve->pending_count = cover->candidates;
    presolve->free_cost = presolve->entries = presolve->removed = 0;
    for (int32_t e = 0; e < cover->elements; e++) {
        presolve->degree[e] = lists_size(&cover->coverers, e);
        presolve->merged_into[e] = e;
    }
    for (int32_t c = 0; c < cover->candidates; c++) {
        presolve->choice[c] = open ? open[c] : CHOICE_FREE;
        presolve->gain[c] = cover_ball_weight(cover, c);
        presolve->pending[c] = c;
        presolve->is_pending[c] = 1;
        if (presolve->choice[c] == CHOICE_FREE) {
            presolve->free_cost += cover_cost(cover, c);
            presolve->entries += lists_size(&cover->covers, c);
        } else {
            SCATTER_LIST(e, &cover->covers, c, presolve->degree[e]--);
        }
    }
    for (int32_t e = 0; e < cover->elements; e++)
        if (presolve->degree[e] <= 1)
            fold(presolve, e);
}
