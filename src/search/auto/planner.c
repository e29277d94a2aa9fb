#include "search/auto/planner.h"

#include "base/memory.h"
#include "heuristic/anneal.h"
#include "reduce/balls.h"
#include "search/auto/hint.h"

Status planner_widen(Planner *planner, int64_t least) {
    least = MAX(least, 1);
    if (planner->least && planner->least <= least)
        return PCOVER_OK;
    planner->least = 0;
    arena_release(&planner->store, (ArenaMark){0});
    TRY(balls_cover(planner->goal->balls, least, &planner->store, &planner->heavy, NULL));
    TRY(layout_open(&planner->layout, &planner->heavy, &planner->store));
    planner->least = least;
    return PCOVER_OK;
}

Status planner_reduce(Planner *planner, Budget budget, int64_t scale, Margins margins,
                      Kernel *kernel) {
    int64_t least = MAX(budget.below, margins.least - 1) / scale + 1;
    TRY(planner_widen(planner, least));
    Cover cover = planner->heavy;
    Choice *choice = TAKE(&planner->scratch, Choice, cover.candidates);
    if (scale > 1)
        cover.weight = TAKE(&planner->scratch, int64_t, cover.elements);
    if (planner->scratch.failed)
        return PCOVER_NO_MEMORY;
    for (int32_t e = 0; scale > 1 && e < cover.elements; e++)
        cover.weight[e] = planner->heavy.weight[e] * scale;
    for (int32_t c = 0; c < cover.candidates; c++)
        choice[c] = planner->goal->balls->most[cover.origin[c]] >= least ? CHOICE_FREE : CHOICE_OUT;
    Reduction reduction = {
        &cover, choice, budget, margins, &planner->run->pulse, &planner->run->stats};
    return reduce(&reduction, &planner->scratch, kernel);
}

static int ascending(const void *left, const void *right) {
    return *(const int32_t *)left - *(const int32_t *)right;
}

Status planner_localise(Planner *planner, const int32_t *centers, int32_t count, int32_t **local,
                        int32_t *found) {
    const Cover *heavy = &planner->heavy;
    *found = 0;
    *local = TAKE(&planner->scratch, int32_t, count);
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

Status planner_lay_out(Planner *planner, const int32_t *centers, int32_t count) {
    ArenaMark mark = arena_mark(&planner->scratch);
    int32_t *local;
    TRY(planner_localise(planner, centers, count, &local, &count));
    layout_set(&planner->layout, local, count, PROHIBITIVE);
    arena_release(&planner->scratch, mark);
    return PCOVER_OK;
}

Status planner_offer(Planner *planner, int64_t sweeps, int64_t *margin) {
    Goal *goal = planner->goal;
    Layout *layout = &planner->layout;
    Annealing annealing = {budget_limit(goal->k), sweeps * anneal_sweep(&planner->heavy),
                           HEAT_SETTLING,         MIN(goal->bound, goal->enough),
                           &planner->random,      .pulse = &planner->run->pulse};
    TRY(layout_fit(layout, annealing.budget, annealing.pulse, margin));
    Status status = PCOVER_OK;
    if (sweeps && plans_with(planner, TECHNIQUE_HEURISTICS))
        status = anneal(layout, &annealing, &planner->scratch);
    if (status == PCOVER_NO_MEMORY || layout->covered <= goal->covered)
        return status;
    ArenaMark mark = arena_mark(&planner->scratch);
    int32_t *centers = TAKE(&planner->scratch, int32_t, layout->count);
    if (!centers)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < layout->count; i++)
        centers[i] = planner->heavy.origin[layout->center[i]];
    goal_offer(goal, centers, layout->count);
    arena_release(&planner->scratch, mark);
    return status;
}

Status planner_settle(Planner *planner, const Kernel *kernel, int64_t credit, int64_t price) {
    Part part = {METHOD_AUTO, kernel->cover, .budget = kernel->budget};
    int32_t hint[2];
    part_hint(&part, price, hint);
    TRY(goal_settle_by(planner->goal, &part, kernel->taken, kernel->taken_count,
                       kernel->offset + credit));
    return planner->run->pulse.stopped ? PCOVER_STOPPED : PCOVER_OK;
}

void planner_free(Planner *planner) {
    if (!planner)
        return;
    for (int64_t i = 0; i < planner->tangents; i++)
        free(planner->tangent[i].centers);
    free(planner->tangent);
    free(planner->last);
    arena_free(&planner->scratch);
    arena_free(&planner->store);
    free(planner);
}
