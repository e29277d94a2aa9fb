#include "search/branch_cut/working_solution.h"

#include <string.h>

Status working_offer(Search *search, const int32_t *centers, int32_t count) {
    Primal *primal = search->primal;
    const Part *part = search->part;
    int64_t value = cover_value(&part->cover, centers, count, search->seen) -
                    budget_cost(part->budget, cover_spent(&part->cover, centers, count));
    if (value < primal->working_value)
        return PCOVER_OK;
    memcpy(primal->working, centers, (size_t)count * sizeof *centers);
    primal->working_count = count;
    primal->working_value = value;
    return value > search->link->best ? search_report(search, centers, count, value) : PCOVER_OK;
}

Status working_catch_up(Search *search) {
    const Link *link = search->link;
    bool behind = link->center_count >= 0 && link->best > search->primal->working_value;
    return behind ? working_offer(search, link->centers, link->center_count) : PCOVER_OK;
}

Status working_solve_exactly(Search *search, const Choice *choice, int64_t work, bool *finished) {
    Cover cover = search->part->cover;
    cover.origin = NULL;
    Stats ignored = {0};
    Objective objective = {.best = search->primal->working_value,
                           .centers = TAKE(search->arena, int32_t, cover.candidates),
                           .deadline = search->poller->work + work};
    NodeProblem problem = {
        {&cover, choice, search->part->budget, NO_MARGINS, search->poller, &ignored,
         .params = params_of(search)},
        {.element = TAKE(search->arena, int32_t, cover.elements), search->state->price},
        0};
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    memset(problem.warm.element, -1, (size_t)cover.elements * sizeof *problem.warm.element);
    TRY(search->solve_node(search, &(Subtree){&objective, .bound = search->part->ceiling},
                           &problem));
    *finished = !objective.abandoned;
    return objective.best > search->primal->working_value
               ? working_offer(search, objective.centers, objective.count)
               : PCOVER_OK;
}
