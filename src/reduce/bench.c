#include "reduce/bench.h"

#include "base/numbers.h"

/* Leaving a center out saves at least `below`; and by the margins no set of interest has it. */
int64_t bench_light(const Bench *bench) {
    return MAX(bench->kernel->budget.below, bench->margins.least - 1);
}

/* One more center costs at most `above`; and by the margins every set of interest has it. */
int64_t bench_paying(const Bench *bench) {
    return MIN(bench->kernel->budget.above, bench->margins.most + 1);
}

static void enqueue(Bench *bench, int32_t candidate) {
    if (bench->is_pending[candidate])
        return;
    bench->is_pending[candidate] = 1;
    bench->pending[bench->pending_count++] = candidate;
}

static void strike(Bench *bench, int32_t element) {
    bench->cover.weight[element] = 0;
    bench->struck += 1 + bench->degree[element];
}

/* An element with one coverer is covered exactly when that one is a center. */
static void fold(Bench *bench, int32_t element) {
    Cover *cover = &bench->cover;
    EACH (c, &cover->coverers, element)
        if (bench->choice[*c] == CHOICE_FREE) {
            cover->own[*c] += cover->weight[element];
            enqueue(bench, *c);
            bench->stats->folded_elements++;
        }
    strike(bench, element);
}

static void decide(Bench *bench, int32_t candidate, Choice choice) {
    bench->choice[candidate] = choice;
    bench->free_count--;
    bench->struck += 1 + lists_size(&bench->cover.covers, candidate);
}

void bench_drop(Bench *bench, int32_t candidate) {
    decide(bench, candidate, CHOICE_OUT);
    EACH (e, &bench->cover.covers, candidate)
        if (bench->cover.weight[*e] && --bench->degree[*e] == 1)
            fold(bench, *e);
}

static void change_gains(Bench *bench, int32_t element, int64_t change) {
    EACH (c, &bench->cover.coverers, element) {
        bench->gain[*c] += change;
        if (bench->gain[*c] <= bench_light(bench))
            enqueue(bench, *c);
    }
}

void bench_take(Bench *bench, int32_t candidate) {
    Cover *cover = &bench->cover;
    kernel_take(bench->kernel, cover->origin[candidate], bench->gain[candidate]);
    decide(bench, candidate, CHOICE_IN);
    EACH (e, &cover->covers, candidate)
        if (cover->weight[*e]) {
            change_gains(bench, *e, -cover->weight[*e]);
            strike(bench, *e);
        }
}

void bench_bequeath(Bench *bench, int32_t element, int32_t heir) {
    int64_t weight = bench->cover.weight[element];
    if (bench->degree[element] != bench->degree[heir]) {
        change_gains(bench, heir, weight);
        change_gains(bench, element, -weight);
    }
    bench->cover.weight[heir] += weight;
    bench->heir[element] = heir;
    strike(bench, element);
}

/* With no center left below the kink, or none that could pass it, the budget is a plain price. */
static void straighten_budget(Bench *bench) {
    Budget *budget = &bench->kernel->budget;
    if (budget->below == budget->above || (budget->count && budget->count < bench->free_count))
        return;
    *budget = budget_price(budget->count ? budget->below : budget->above);
    bench->margins = NO_MARGINS;
    for (int32_t c = 0; c < bench->cover.candidates; c++)
        enqueue(bench, c);
}

void bench_settle(Bench *bench) {
    for (straighten_budget(bench); bench->pending_count; straighten_budget(bench)) {
        int32_t c = bench->pending[--bench->pending_count];
        bench->is_pending[c] = 0;
        if (bench->choice[c] != CHOICE_FREE)
            continue;
        if (bench->gain[c] <= bench_light(bench)) {
            bench->stats->light_candidates++;
            bench_drop(bench, c);
        } else if (bench->cover.own[c] >= bench_paying(bench)) {
            bench->stats->taken_candidates++;
            bench_take(bench, c);
        }
    }
}

void bench_reset(Bench *bench) {
    const Cover *cover = &bench->cover;
    bench->pending_count = bench->free_count = cover->candidates;
    bench->struck = 0;
    bench->matrix = NULL;
    for (int32_t c = 0; c < cover->candidates; c++) {
        bench->choice[c] = CHOICE_FREE;
        bench->gain[c] = cover_ball_weight(cover, c);
        bench->pending[c] = c;
        bench->is_pending[c] = 1;
    }
    for (int32_t e = 0; e < cover->elements; e++) {
        bench->degree[e] = lists_size(&cover->coverers, e);
        bench->heir[e] = e;
        if (bench->degree[e] <= 1)
            fold(bench, e);
    }
}
