#include "search/regions/region_solver.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "heuristic/anneal.h"
#include "heuristic/weighting.h"
#include "reduce/reduce.h"
#include "reduce/split.h"
#include "search/regions/region_branch_cut.h"
#include "search/regions/region_dp.h"

static void keep_if_better(RegionComponent *component, const Solution *solution) {
    int64_t value = solution_value(solution, budget_price(component->region->price));
    if (value >= component->value) {
        component->value = value;
        component->count = solution->count;
        memcpy(component->centers, solution->center,
               (size_t)solution->count * sizeof *solution->center);
    }
}

/* Frees the centers of the solution and of a few annealing runs. `lists` is for neighbour lists. */
static Status fill_pool(RegionComponent *component, Solution *solution, Annealing annealing,
                        Arena *lists, Choice *choice) {
    int64_t runs = PARAM_INT(annealing.params, window_runs);
    NeighbourCache neighbours;
    TRY(neighbours_open(&neighbours, &component->cover, annealing.params, lists));
    annealing.neighbours = &neighbours;
    annealing.work /= runs;
    annealing.forgets = true;
    for (int32_t c = 0; c < component->cover.candidates; c++)
        choice[c] = solution->place[c] < 0 ? CHOICE_OUT : CHOICE_FREE;
    for (int64_t run = 0; run < runs; run++) {
        TRY(anneal(solution, &annealing, &component->worker->arena));
        keep_if_better(component, solution);
        for (int32_t i = 0; i < solution->count; i++)
            choice[solution->center[i]] = CHOICE_FREE;
    }
    return PCOVER_OK;
}

/* Optimal recombination: the centers of a few annealed sets make a sparse cover, whose best set the
 * DPs find. */
static Status recombine(RegionComponent *component, Solution *solution, Annealing annealing) {
    Worker *worker = component->worker;
    const Cover *cover = &component->cover;
    Choice *choice = TAKE(&worker->arena, Choice, cover->candidates);
    double share = PARAM_REAL(annealing.params, window_dp_share);
    PricedRegion pool = {*cover,
                         component->region->price,
                         .work = (int64_t)(share * (double)annealing.work),
                         .random = {random_next(annealing.random)},
                         .choice = choice,
                         .chosen = TAKE_ZEROED(&worker->arena, uint8_t, cover->candidates)};
    if (worker->arena.failed)
        return PCOVER_NO_MEMORY;
    pool.cover.origin = NULL;
    Arena lists = {0};
    Status status = fill_pool(component, solution, annealing, &lists, choice);
    arena_free(&lists);
    TRY(status);
    for (int32_t i = 0; i < component->count; i++)
        pool.chosen[component->centers[i]] = 1;
    TRY(region_solve(worker, &pool, component->poller, NULL));
    component->value = pool.value;
    component->count = 0;
    for (int32_t c = 0; c < cover->candidates; c++)
        if (pool.chosen[c])
            component->centers[component->count++] = c;
    return PCOVER_OK;
}

/* Starts from what presolve has left of the region's set. */
static Status search_locally(RegionComponent *component, int64_t work) {
    PricedRegion *region = component->region;
    Worker *worker = component->worker;
    const Cover *cover = &component->cover;
    Annealing annealing = {.budget = budget_price(region->price),
                           .work = work,
                           .heat = PARAM_REAL(&worker->settings.params, window_heat),
                           .enough = PROHIBITIVE,
                           .random = &region->random,
                           .poller = component->poller,
                           .params = &worker->settings.params};
    Solution solution;
    TRY(solution_open(&solution, cover, &worker->arena));
    for (int32_t c = 0; c < cover->candidates; c++)
        if (region->chosen[cover->origin[c]])
            solution_add(&solution, c);
    TRY(solution_fit(&solution, annealing.budget, component->poller, NULL));
    if (work && PARAM_ON(annealing.params, weighting) && is_full_cover(cover, annealing.budget)) {
        Weighting *search;
        TRY(weighting_new(cover, annealing.budget, false, annealing.params, &worker->arena,
                          &search));
        weighting_start(search, solution.center, solution.count);
        TRY(weighting_run(search, work, PROHIBITIVE, &region->random, component->poller));
        solution_set(&solution, weighting_best(search)->center, weighting_best(search)->count,
                     PROHIBITIVE);
    } else if (work) {
        return recombine(component, &solution, annealing);
    }
    component->value = solution_value(&solution, annealing.budget);
    component->count = solution.count;
    memcpy(component->centers, solution.center, (size_t)solution.count * sizeof *solution.center);
    return PCOVER_OK;
}

/* The dense DP takes what is narrow. The rest goes to the frontier DP, and what that leaves open to
 * branch and cut for a bound, or to local search for a set. */
static Status solve_component(RegionComponent *component, Error *error) {
    PricedRegion *region = component->region;
    const Params *params = &component->worker->settings.params;
    Status status = solve_by_dp(component);
    if (status != PCOVER_TOO_LARGE)
        return status;
    TRY(search_locally(component, 0));
    if (PARAM_ON(params, frontier_dp) && !region->by_lp && (region->prove || region->choice))
        status = solve_by_frontier(component);
    if ((status != PCOVER_OK && status != PCOVER_TOO_LARGE) || component->exact)
        return status;
    region->by_dp = false;
    if (region->choice)
        return PCOVER_OK;
    if (!region->prove)
        return search_locally(component, component->work);
    return status == PCOVER_OK ? status : solve_by_branch_and_cut(component, error);
}

static int64_t value_of_chosen(const PricedRegion *region, int32_t *centers, uint8_t *seen) {
    int32_t count = 0;
    for (int32_t c = 0; c < region->cover.candidates; c++)
        if (region->chosen[c])
            centers[count++] = c;
    return cover_value(&region->cover, centers, count, seen) - region->price * count;
}

Status region_solve(Worker *worker, PricedRegion *region, Poller *poller, Error *error) {
    Arena *arena = &worker->arena;
    int32_t *centers = TAKE(arena, int32_t, region->cover.candidates);
    uint8_t *seen = TAKE_ZEROED(arena, uint8_t, region->cover.elements);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    int64_t start = value_of_chosen(region, centers, seen);
    Reduction reduction = {.cover = &region->cover,
                           .choice = region->choice,
                           .budget = budget_price(region->price),
                           .margins = NO_MARGINS,
                           .poller = poller,
                           .stats = &worker->stats,
                           .params = &worker->settings.params};
    Kernel kernel;
    Split split;
    TRY(reduce(&reduction, arena, &kernel));
    TRY(split_cover(&kernel.cover, arena, &split));
    region->value = region->bound = kernel.offset;
    region->exact = region->by_dp = true;
    double size = (double)(lists_total(&kernel.cover.covers) + kernel.cover.candidates);
    for (int32_t i = 0; i < split.members.count; i++) {
        ArenaMark mark = arena_mark(arena);
        RegionComponent component = {worker, region, poller, .centers = centers};
        component.work = (int64_t)((double)region->work * sqrt((double)split.size[i] / size));
        TRY(split_cut(&kernel.cover, &split, i, i + 1, arena, &component.cover));
        TRY(solve_component(&component, error));
        for (int32_t j = 0; j < component.count; j++)
            kernel.taken[kernel.taken_count++] = component.cover.origin[centers[j]];
        region->value += component.value;
        region->bound += component.bound;
        region->exact &= component.exact;
        arena_release(arena, mark);
    }
    ASSERT(!region->prove || region->bound >= start);
    if (region->value >= start) {
        memset(region->chosen, 0, (size_t)region->cover.candidates);
        for (int32_t i = 0; i < kernel.taken_count; i++)
            region->chosen[kernel.taken[i]] = 1;
    }
    region->value = value_of_chosen(region, centers, seen);
    return PCOVER_OK;
}
