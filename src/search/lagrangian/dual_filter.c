#include "search/lagrangian/dual_filter.h"

#include <math.h>
#include <string.h>

#include "base/heap.h"
#include "base/memory.h"
#include "bound/pdhg.h"
#include "heuristic/anneal.h"
#include "reduce/balls.h"

enum { FINEST_SCALE = 64 }; /* duals are fixed-point numbers with this denominator at most */

typedef struct DualFilter {
    Lagrangian *master;
    Instance dual; /* the instance with the duals, times `scale`, for weights */
    int64_t scale;
    int32_t *working;
    int32_t working_count;
    uint8_t *is_working;

    /* Of the best round, scaled: the duals, the bound, and the price, which is least / cost. */
    int64_t *weight;
    int64_t bound, least, cost;
} DualFilter;

static Status offer_rounded_pdhg(Lagrangian *master, const Kernel *kernel, const double *x) {
    Solution solution;
    TRY(solution_open(&solution, &kernel->cover, &master->scratch));
    const Params *params = &master->run->settings.params;
    Annealing annealing = {kernel->budget,
                           2 * PARAM_INT(master_params(master), master_sweeps) *
                               anneal_sweep(&kernel->cover),
                           PARAM_REAL(params, anneal_rounding_heat),
                           PROHIBITIVE,
                           &master->random,
                           .poller = &master->run->poller,
                           .params = params};
    TRY(anneal_rounded(&solution, x, &annealing, &master->scratch));
    for (int32_t i = 0; i < solution.count; i++)
        kernel->taken[kernel->taken_count + i] = kernel->cover.origin[solution.center[i]];
    goal_offer(master->goal, kernel->taken, kernel->taken_count + solution.count);
    return PCOVER_OK;
}

static Status pdhg_duals(Lagrangian *master, const Kernel *kernel, Lp *lp) {
    Pdhg *pdhg = pdhg_new(lp, &master->scratch);
    PdhgProgress now;
    double center_cost = (double)master->goal->budget / goal_centers(master->goal);
    if (!pdhg)
        return PCOVER_NO_MEMORY;
    do
        TRY(pdhg_advance(pdhg, &master->run->poller, &now));
    while (now.iterations < PARAM_INT(master_params(master), dual_filter_steps) &&
           now.upper - now.lower > PARAM_REAL(master_params(master), dual_filter_accuracy) *
                                       lp_price(lp) * center_cost);
    return offer_rounded_pdhg(master, kernel, now.x);
}

/* Elements outside the working balls' kernel keep their whole weight as their dual. */
static Status set_duals(DualFilter *filter, double price) {
    Lagrangian *master = filter->master;
    const Instance *instance = master->run->instance;
    Cover cover;
    Kernel kernel;
    int32_t *element;
    Stats unseen = {0};
    TRY(balls_gather(master->goal->balls, filter->working, filter->working_count, &master->scratch,
                     &cover, &element));
    TRY(reduce(&(Reduction){&cover, NULL, budget_limit(master->goal->budget), NO_MARGINS,
                            &master->run->poller, &unseen, .params = master_params(master)},
               &master->scratch, &kernel));
    Lp *lp;
    Status status =
        lp_open(&(LpSetup){&kernel.cover, kernel.budget, NULL, price, 0, master_params(master)},
                &master->scratch, &lp);
    if (status == PCOVER_OK)
        status = pdhg_duals(master, &kernel, lp);
    lp_close(lp);
    TRY(status);
    for (int32_t e = 0; e < instance->elements; e++)
        filter->dual.weight[e] = instance_weight(instance, e) * filter->scale;
    for (int32_t e = 0; e < cover.elements; e++) {
        int32_t merged = kernel.element[e];
        int64_t *dual = &filter->dual.weight[element[e]];
        double share = merged < 0 ? !kernel.taken_count
                                  : lp_dual(lp, merged) / (double)kernel.cover.weight[merged];
        *dual = MIN(llround(fmax(fmin(share, 1), 0) * (double)*dual), *dual);
    }
    return PCOVER_OK;
}

static Status open_balls(DualFilter *filter, Balls *balls) {
    filter->dual.total = 0;
    for (int32_t e = 0; e < filter->dual.elements; e++)
        filter->dual.total += filter->dual.weight[e];
    *balls = (Balls){.instance = &filter->dual,
                     .poller = &filter->master->run->poller,
                     .params = master_params(filter->master)};
    return balls_open(balls, &filter->master->scratch);
}

static int64_t ratio_key(const Balls *balls, int32_t candidate) {
    const int64_t *cost = balls->instance->cost;
    return cost ? quotient_key(balls->most[candidate], cost[candidate]) : balls->most[candidate];
}

/* So many of the balls that weigh most for their cost, the best first. */
static Status rank_balls(Balls *balls, Heap *heap, int32_t count, int32_t *top) {
    for (int32_t c = 0; c < balls->instance->candidates; c++)
        if (!heap_push(heap, ratio_key(balls, c), c))
            return PCOVER_NO_MEMORY;
    for (int32_t found = 0; found < count;) {
        int32_t c = heap_pop(heap).index;
        if (balls->exact[c] || !balls->most[c]) {
            top[found++] = c;
            continue;
        }
        TRY(balls_weigh_one(balls, c));
        heap_push(heap, ratio_key(balls, c), c);
    }
    return PCOVER_OK;
}

/* The header's bound, rounded up, at the price least / cost. It does not rely on the ranking. */
static Wide bound_at(const DualFilter *filter, const Balls *balls, int64_t least, int64_t cost) {
    const Instance *dual = &filter->dual;
    Wide bound = filter->master->run->instance->total * filter->scale - dual->total;
    Wide unspent = filter->master->goal->budget;
    for (int32_t c = 0; c < dual->candidates; c++)
        if ((Wide)balls->most[c] * cost > (Wide)least * instance_cost(dual, c)) {
            bound += balls->most[c];
            unspent -= instance_cost(dual, c);
        }
    return bound + (unspent * least + (unspent > 0 ? cost - 1 : 0)) / cost;
}

/* Bounds by the present duals, and adds the balls that they favour to the working set. */
static Status generate_columns(DualFilter *filter, int32_t *added) {
    Goal *goal = filter->master->goal;
    const Instance *dual = &filter->dual;
    int32_t wanted = (int32_t)MIN(2 * (int64_t)goal_centers(goal) + 30, dual->candidates);
    Balls balls;
    TRY(open_balls(filter, &balls));
    int32_t *top = TAKE(&filter->master->scratch, int32_t, wanted);
    Heap heap = {0};
    Status status = top ? rank_balls(&balls, &heap, wanted, top) : PCOVER_NO_MEMORY;
    free(heap.entry);
    TRY(status);
    int32_t last = 0;
    for (int64_t left = goal->budget;
         (left -= instance_cost(dual, top[last])) > 0 && last + 1 < wanted;)
        last++;
    int64_t least = balls.most[top[last]], cost = instance_cost(dual, top[last]);
    Wide bound = bound_at(filter, &balls, least, cost);
    if (bound < filter->bound) {
        filter->bound = (int64_t)bound;
        filter->least = least;
        filter->cost = cost;
        memcpy(filter->weight, dual->weight, (size_t)dual->elements * sizeof *filter->weight);
        goal_tighten(goal, filter->bound / filter->scale);
    }
    *added = 0;
    for (int32_t i = 0; i < wanted; i++)
        if (balls.most[top[i]] && !filter->is_working[top[i]]) {
            filter->is_working[filter->working[filter->working_count++] = top[i]] = 1;
            *added += ratio_key(&balls, top[i]) >= ratio_key(&balls, top[last]);
        }
    return PCOVER_OK;
}

/* The least u(ball) of a center of this cost in a set that beats the cutoff. */
static int64_t threshold_at(const DualFilter *filter, int64_t cost) {
    Wide charge = (Wide)filter->least * cost / filter->cost;
    return (int64_t)MIN(charge, PROHIBITIVE) -
           (filter->bound - (goal_cutoff(filter->master->goal) + 1) * filter->scale);
}

static bool is_tight(const DualFilter *filter) {
    return (double)threshold_at(filter, filter->cost) >
           PARAM_REAL(master_params(filter->master), dual_filter_tight) * (double)filter->least;
}

static Status search_survivors(DualFilter *filter) {
    Lagrangian *master = filter->master;
    Balls balls;
    Cover cover;
    Kernel kernel;
    filter->dual.weight = filter->weight;
    TRY(open_balls(filter, &balls));
    TRY(balls_weigh_down_to(&balls, threshold_at(filter, balls.least_cost)));
    int32_t count = 0;
    for (int32_t c = 0; c < filter->dual.candidates; c++)
        if (instance_allows(&filter->dual, c) &&
            balls.most[c] >= threshold_at(filter, instance_cost(&filter->dual, c)))
            filter->working[count++] = c;
    master->run->stats.sifted_candidates += filter->dual.candidates - count;
    TRY(balls_gather(master->goal->balls, filter->working, count, &master->scratch, &cover, NULL));
    Run *run = master->run;
    TRY(reduce(&(Reduction){&cover, NULL, budget_limit(master->goal->budget), NO_MARGINS,
                            &run->poller, &run->stats, .params = master_params(master)},
               &master->scratch, &kernel));
    return lagrangian_settle(master, &kernel, 0,
                             (double)filter->least / (double)filter->scale / (double)filter->cost);
}

/* With few centers the LP's gap is a small share of one center's worth, so that hardly a ball
 * survives. Near a full cover the duals are too unsteady for that. */
static bool few_balls_survive(const Lagrangian *master) {
    const Params *params = master_params(master);
    const Goal *goal = master->goal;
    int64_t most = balls_are_bounded(goal->balls) ? PARAM_INT(params, dual_filter_centers) : 0;
    if (master->run->instance->covers.start)
        most = PARAM_INT(params, dual_filter_stored_centers);
    return goal->center_count <= most &&
           (double)goal->covered <
               PARAM_REAL(params, dual_filter_coverage) * (double)master->run->instance->total;
}

typedef enum FilterUse { FILTER_NONE, FILTER_FEW_CENTERS, FILTER_MANY_ENTRIES } FilterUse;

/* The filter pays where the heavy balls are far larger than the working balls and than one pass
 * over the input. */
static FilterUse choose_use(const Lagrangian *master, double guess) {
    const Instance *instance = master->run->instance;
    const Balls *balls = master->goal->balls;
    double entries = balls_entries(balls, (int64_t)(guess * (double)balls->least_cost));
    double pass = (double)lists_total(&instance->graph.neighbours) + instance->elements;
    double working = 0;
    for (int32_t i = 0; i < master->goal->center_count; i++)
        working += (double)balls->most[master->goal->centers[i]];
    working *= instance->elements / (double)instance->total;
    const Params *params = master_params(master);
    double least = PARAM_REAL(params, dual_filter_entries);
    if (least == 0 || (balls_are_bounded(balls) && entries > least &&
                       entries > PARAM_REAL(params, dual_filter_passes) * pass &&
                       entries > PARAM_REAL(params, dual_filter_sets) * working))
        return FILTER_MANY_ENTRIES;
    return few_balls_survive(master) && entries > PARAM_REAL(params, dual_filter_few_entries) &&
                   entries > PARAM_REAL(params, dual_filter_few_passes) * pass &&
                   entries > PARAM_REAL(params, dual_filter_few_sets) * working
               ? FILTER_FEW_CENTERS
               : FILTER_NONE;
}

Status filter_by_duals(Lagrangian *master, double guess) {
    Goal *goal = master->goal;
    const Instance *instance = master->run->instance;
    Arena *arena = &master->scratch;
    FilterUse use =
        PARAM_ON(master_params(master), dual_filter) ? choose_use(master, guess) : FILTER_NONE;
    if (use == FILTER_NONE)
        return PCOVER_OK;
    DualFilter filter = {master,
                         *instance,
                         MIN(FINEST_SCALE, MAX_TOTAL_WEIGHT / instance->total),
                         TAKE(arena, int32_t, instance->candidates),
                         goal->center_count,
                         TAKE_ZEROED(arena, uint8_t, instance->candidates),
                         TAKE(arena, int64_t, instance->elements),
                         PROHIBITIVE,
                         .cost = 1};
    filter.dual.weight = TAKE(arena, int64_t, instance->elements);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < goal->center_count; i++)
        filter.is_working[filter.working[i] = goal->centers[i]] = 1;
    int32_t added = 1;
    for (int32_t round = 0; round < PARAM_INT(master_params(master), dual_filter_rounds) &&
                            (added || round < 2) && !goal_settled(goal);
         round++) {
        ArenaMark mark = arena_mark(arena);
        TRY(set_duals(&filter, guess));
        TRY(generate_columns(&filter, &added));
        arena_release(arena, mark);
        if (is_tight(&filter))
            break;
    }
    /* Where the gap is wider, a small instance is better solved by its components. */
    bool useful =
        use == FILTER_FEW_CENTERS ? is_tight(&filter) : threshold_at(&filter, filter.cost) > 0;
    return useful && !goal_settled(goal) ? search_survivors(&filter) : PCOVER_OK;
}
