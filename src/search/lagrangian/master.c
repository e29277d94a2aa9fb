#include "search/lagrangian/master.h"

#include <math.h>

#include "base/assert.h"
#include "base/memory.h"
#include "heuristic/anneal.h"
#include "reduce/balls.h"
#include "search/branch_cut/hint.h"

/* With gap = line(budget) - (cutoff + 1): without one of its centers a set is still under the line,
 * so that center alone covers at least its charge less the gap. Likewise with one more. */
BallFilter filter_under(const Goal *goal, Line line) {
    Wide wide =
        line.base + (Wide)line.price * goal->budget - (Wide)line.scale * (goal_cutoff(goal) + 1);
    int64_t gap = (int64_t)MIN(wide, PROHIBITIVE / 2);
    Margins margins = {-gap, gap, line.price};
    if (!goal->run->instance->cost)
        margins = (Margins){MAX(ceil_divide(line.price - gap, line.scale), 0) * line.scale,
                            (line.price + gap) / line.scale * line.scale, 0};
    return (BallFilter){budget_limit(goal->budget), margins, line.scale};
}

static bool passes(const Balls *balls, const BallFilter *filter, int32_t candidate) {
    int64_t weight = balls->most[candidate] * filter->scale;
    return weight && weight > light_gain(filter->budget, filter->margins,
                                         instance_cost(balls->instance, candidate));
}

Status lagrangian_store_balls(Lagrangian *master, BallFilter filter) {
    Balls *balls = master->goal->balls;
    const Cover *heavy = &master->heavy;
    ASSERT((Wide)balls->instance->total * filter.scale <= MAX_TOTAL_WEIGHT);
    int64_t least = light_gain(filter.budget, filter.margins, balls->least_cost) / filter.scale + 1;
    TRY(balls_weigh_down_to(balls, least));
    ArenaMark mark = arena_mark(&master->scratch);
    int64_t listed = balls_list(balls, least, NULL);
    int32_t *list = TAKE(&master->scratch, int32_t, listed + 1);
    int32_t *kept = TAKE(&master->scratch, int32_t, listed + heavy->candidates);
    if (!list || !kept)
        return PCOVER_NO_MEMORY;
    balls_list(balls, least, list);
    int32_t count = 0;
    for (int32_t i = 0, stored = 0; i < listed || stored < heavy->candidates;)
        if (stored < heavy->candidates && (i == listed || heavy->origin[stored] <= list[i])) {
            i += i < listed && heavy->origin[stored] == list[i];
            kept[count++] = heavy->origin[stored++];
        } else if (passes(balls, &filter, list[i++])) {
            kept[count++] = list[i - 1];
        }
    if (count > heavy->candidates || !heavy->origin) {
        arena_release(&master->store, (ArenaMark){0});
        TRY(balls_gather(balls, kept, count, &master->store, &master->heavy, NULL));
        TRY(solution_open(&master->solution, heavy, &master->store));
    }
    arena_release(&master->scratch, mark);
    return PCOVER_OK;
}

Status lagrangian_reduce(Lagrangian *master, BallFilter filter, bool scaled, Kernel *kernel) {
    TRY(lagrangian_store_balls(master, filter));
    int64_t scale = scaled ? filter.scale : 1;
    Cover cover = master->heavy;
    Choice *choice = TAKE(&master->scratch, Choice, cover.candidates);
    if (scale > 1)
        cover.weight = TAKE(&master->scratch, int64_t, cover.elements);
    if (master->scratch.failed)
        return PCOVER_NO_MEMORY;
    for (int32_t e = 0; scale > 1 && e < cover.elements; e++)
        cover.weight[e] = master->heavy.weight[e] * scale;
    for (int32_t c = 0; c < cover.candidates; c++)
        choice[c] =
            passes(master->goal->balls, &filter, cover.origin[c]) ? CHOICE_FREE : CHOICE_OUT;
    Reduction reduction = {&cover,
                           choice,
                           scaled ? filter.budget : budget_limit(master->goal->budget),
                           scaled ? filter.margins : NO_MARGINS,
                           &master->run->poller,
                           &master->run->stats,
                           .params = master_params(master)};
    return reduce(&reduction, &master->scratch, kernel);
}

static int ascending(const void *left, const void *right) {
    return *(const int32_t *)left - *(const int32_t *)right;
}

Status lagrangian_local_indices(Lagrangian *master, const int32_t *centers, int32_t count,
                                int32_t **local, int32_t *found) {
    const Cover *heavy = &master->heavy;
    *found = 0;
    *local = TAKE(&master->scratch, int32_t, count);
    if (!*local)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < count; i++) {
        const int32_t *at =
            bsearch(&centers[i], heavy->origin, (size_t)heavy->candidates, sizeof *at, ascending);
        if (at)
            (*local)[(*found)++] = (int32_t)(at - heavy->origin);
    }
    return PCOVER_OK;
}

Status lagrangian_set_solution(Lagrangian *master, const int32_t *centers, int32_t count) {
    ArenaMark mark = arena_mark(&master->scratch);
    int32_t *local;
    TRY(lagrangian_local_indices(master, centers, count, &local, &count));
    solution_set(&master->solution, local, count, PROHIBITIVE);
    arena_release(&master->scratch, mark);
    return PCOVER_OK;
}

Status lagrangian_offer(Lagrangian *master, int64_t sweeps, int64_t *margin) {
    Goal *goal = master->goal;
    Solution *solution = &master->solution;
    const Params *params = &master->run->settings.params;
    Annealing annealing = {budget_limit(goal->budget),
                           sweeps * anneal_sweep(&master->heavy),
                           PARAM_REAL(params, anneal_polish_heat),
                           MIN(goal->bound, goal->enough),
                           &master->random,
                           .poller = &master->run->poller,
                           .params = params};
    TRY(solution_fit(solution, annealing.budget, annealing.poller, margin));
    Status status = PCOVER_OK;
    if (sweeps && PARAM_ON(master_params(master), heuristics))
        status = anneal(solution, &annealing, &master->scratch);
    if (status == PCOVER_NO_MEMORY || solution->covered <= goal->covered)
        return status;
    ArenaMark mark = arena_mark(&master->scratch);
    int32_t *centers = TAKE(&master->scratch, int32_t, solution->count);
    if (!centers)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < solution->count; i++)
        centers[i] = master->heavy.origin[solution->center[i]];
    goal_offer(goal, centers, solution->count);
    arena_release(&master->scratch, mark);
    return status;
}

Status lagrangian_settle(Lagrangian *master, const Kernel *kernel, int64_t credit, double price) {
    TRY(goal_admit(master->goal, &kernel->cover, kernel->cover.candidates,
                   lists_total(&kernel->cover.covers)));
    Part part = {METHOD_AUTO, kernel->cover, .budget = kernel->budget};
    int32_t hint[2];
    /* With costs it is the worth of the whole budget, as that of a unit may be far below 1. */
    part_hint(
        &part,
        (int64_t)fmin(price * (part.cover.cost ? (double)part.budget.limit : 1), MAX_TOTAL_WEIGHT),
        hint);
    TRY(goal_settle_by(master->goal, &part, kernel->taken, kernel->taken_count,
                       kernel->offset + credit));
    return master->run->poller.stopped ? PCOVER_STOPPED : PCOVER_OK;
}

void lagrangian_free(Lagrangian *master) {
    if (!master)
        return;
    for (int64_t i = 0; i < master->evaluations; i++)
        free(master->evaluation[i].centers);
    free(master->evaluation);
    free(master->last);
    arena_free(&master->scratch);
    arena_free(&master->store);
    free(master);
}
