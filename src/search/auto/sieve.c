#include "search/auto/sieve.h"

#include <math.h>
#include <string.h>

#include "base/heap.h"
#include "base/memory.h"
#include "bound/estimate.h"
#include "heuristic/anneal.h"
#include "reduce/balls.h"

enum { MOST_ROUNDS = 30, MOST_STEPS = 300, FINEST_SCALE = 64 };

typedef struct Sieve {
    Planner *planner;
    Instance dual; /* the instance with the duals, times `scale`, for weights */
    int64_t scale;
    int32_t *working;
    int32_t working_count;
    uint8_t *is_working;

    int64_t *weight;      /* the duals of the best round */
    int64_t bound, least; /* scaled: that round's bound, and its k-th greatest ball */
} Sieve;

static Status offer_rounded_estimate(Planner *planner, const Kernel *kernel, const double *x) {
    Layout layout;
    TRY(layout_open(&layout, &kernel->cover, &planner->scratch));
    Annealing annealing = {kernel->budget,   2 * SETTLING_SWEEPS * anneal_sweep(&kernel->cover),
                           HEAT_LOOSENING,   PROHIBITIVE,
                           &planner->random, .pulse = &planner->run->pulse};
    TRY(anneal_rounded(&layout, x, &annealing, &planner->scratch));
    for (int32_t i = 0; i < layout.count; i++)
        kernel->taken[kernel->taken_count + i] = kernel->cover.origin[layout.center[i]];
    goal_offer(planner->goal, kernel->taken, kernel->taken_count + layout.count);
    return PCOVER_OK;
}

static Status estimate_duals(Planner *planner, const Kernel *kernel, Lp *lp) {
    Estimate estimate;
    TRY(estimate_open(&estimate, lp, &planner->scratch));
    do
        TRY(estimate_advance(&estimate, &planner->run->pulse));
    while (estimate.total < MOST_STEPS && estimate.upper - estimate.lower > 0.03 * lp_price(lp));
    return offer_rounded_estimate(planner, kernel, estimate.columns.next);
}

/* Elements outside the working balls' kernel keep their whole weight as their dual. */
static Status set_duals(Sieve *sieve, int64_t price) {
    Planner *planner = sieve->planner;
    const Instance *instance = planner->run->instance;
    Cover cover;
    Kernel kernel;
    int32_t *element;
    Stats unseen = {0};
    TRY(balls_gather(planner->goal->balls, sieve->working, sieve->working_count, &planner->scratch,
                     &cover, &element));
    TRY(reduce(&(Reduction){&cover, NULL, budget_limit(planner->goal->k), NO_MARGINS,
                            &planner->run->pulse, &unseen},
               &planner->scratch, &kernel));
    Lp lp;
    Status status =
        lp_open(&lp, &kernel.cover, kernel.budget, NULL, (double)price, 0, &planner->scratch);
    if (status == PCOVER_OK)
        status = estimate_duals(planner, &kernel, &lp);
    lp_close(&lp);
    TRY(status);
    for (int32_t e = 0; e < instance->elements; e++)
        sieve->dual.weight[e] = instance_weight(instance, e) * sieve->scale;
    for (int32_t e = 0; e < cover.elements; e++) {
        int32_t merged = kernel.element[e];
        int64_t *dual = &sieve->dual.weight[element[e]];
        double share = merged < 0
                           ? !kernel.taken_count
                           : lp.now.dual[merged] * lp.unit / (double)kernel.cover.weight[merged];
        *dual = MIN(llround(fmax(fmin(share, 1), 0) * (double)*dual), *dual);
    }
    return PCOVER_OK;
}

static Status open_balls(Sieve *sieve, Balls *balls) {
    sieve->dual.total = 0;
    for (int32_t e = 0; e < sieve->dual.elements; e++)
        sieve->dual.total += sieve->dual.weight[e];
    *balls = (Balls){.instance = &sieve->dual, .pulse = &sieve->planner->run->pulse};
    return balls_open(balls, &sieve->planner->scratch);
}

/* Bounds by the present duals, and adds the balls that they favour to the working set. */
static Status price_out(Sieve *sieve, int32_t *added) {
    Planner *planner = sieve->planner;
    int32_t k = planner->goal->k;
    int32_t wanted = (int32_t)MIN(2 * (int64_t)k + 30, sieve->dual.candidates);
    Balls balls;
    TRY(open_balls(sieve, &balls));
    HeapEntry *top = TAKE(&planner->scratch, HeapEntry, wanted);
    if (!top)
        return PCOVER_NO_MEMORY;
    TRY(balls_heaviest(&balls, wanted, top));
    Wide bound = planner->run->instance->total * sieve->scale - sieve->dual.total;
    for (int32_t i = 0; i < k; i++)
        bound += top[i].key;
    if (bound < sieve->bound) {
        sieve->bound = (int64_t)bound;
        sieve->least = top[k - 1].key;
        memcpy(sieve->weight, sieve->dual.weight,
               (size_t)sieve->dual.elements * sizeof *sieve->weight);
        goal_tighten(planner->goal, sieve->bound / sieve->scale);
    }
    *added = 0;
    for (int32_t i = 0; i < wanted; i++)
        if (top[i].key && !sieve->is_working[top[i].index]) {
            sieve->is_working[sieve->working[sieve->working_count++] = top[i].index] = 1;
            *added += top[i].key >= top[k - 1].key;
        }
    return PCOVER_OK;
}

static int64_t threshold_of(const Sieve *sieve) {
    return sieve->least - (sieve->bound - (goal_cutoff(sieve->planner->goal) + 1) * sieve->scale);
}

static Status search_survivors(Sieve *sieve) {
    Planner *planner = sieve->planner;
    Balls balls;
    Cover cover;
    Kernel kernel;
    int64_t threshold = threshold_of(sieve);
    sieve->dual.weight = sieve->weight;
    TRY(open_balls(sieve, &balls));
    TRY(balls_weigh_down_to(&balls, threshold));
    int32_t count = 0;
    for (int32_t c = 0; c < sieve->dual.candidates; c++)
        if (balls.most[c] >= threshold)
            sieve->working[count++] = c;
    planner->run->stats.sifted_candidates += sieve->dual.candidates - count;
    TRY(balls_gather(planner->goal->balls, sieve->working, count, &planner->scratch, &cover, NULL));
    Run *run = planner->run;
    TRY(reduce(&(Reduction){&cover, NULL, budget_limit(planner->goal->k), NO_MARGINS, &run->pulse,
                            &run->stats},
               &planner->scratch, &kernel));
    return planner_settle(planner, &kernel, 0, sieve->least / sieve->scale);
}

/* Whether the heavy balls are far larger than one pass over the input. */
static bool worth_a_sieve(const Planner *planner, int64_t last_gain) {
    const Instance *instance = planner->run->instance;
    double entries = balls_entries(planner->goal->balls, last_gain);
    double pass = (double)lists_total(&instance->graph.neighbours) + instance->elements;
    double working = 0;
    for (int32_t i = 0; i < planner->goal->center_count; i++)
        working += (double)planner->goal->balls->most[planner->goal->centers[i]];
    working *= instance->elements / (double)instance->total;
    return !plans_with(planner, TECHNIQUE_PATIENCE) ||
           (balls_are_bounded(instance) && entries > 1e6 && entries > 10 * pass &&
            entries > 40 * working);
}

Status sift(Planner *planner, int64_t last_gain) {
    Goal *goal = planner->goal;
    const Instance *instance = planner->run->instance;
    Arena *arena = &planner->scratch;
    if (!plans_with(planner, TECHNIQUE_SIEVE) || !worth_a_sieve(planner, last_gain))
        return PCOVER_OK;
    Sieve sieve = {planner,
                   *instance,
                   MIN(FINEST_SCALE, MAX_TOTAL_WEIGHT / instance->total),
                   TAKE(arena, int32_t, instance->candidates),
                   goal->center_count,
                   TAKE_ZEROED(arena, uint8_t, instance->candidates),
                   TAKE(arena, int64_t, instance->elements),
                   PROHIBITIVE,
                   0};
    sieve.dual.weight = TAKE(arena, int64_t, instance->elements);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < goal->center_count; i++)
        sieve.is_working[sieve.working[i] = goal->centers[i]] = 1;
    int32_t added = 1;
    for (int32_t round = 0; round < MOST_ROUNDS && (added || round < 2) && !goal_settled(goal);
         round++) {
        ArenaMark mark = arena_mark(arena);
        TRY(set_duals(&sieve, last_gain));
        TRY(price_out(&sieve, &added));
        arena_release(arena, mark);
        if (4 * threshold_of(&sieve) > 3 * sieve.least)
            break;
    }
    return !goal_settled(goal) && threshold_of(&sieve) > 0 ? search_survivors(&sieve) : PCOVER_OK;
}
