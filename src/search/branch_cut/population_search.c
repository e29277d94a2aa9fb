#include "search/branch_cut/population_search.h"

#include "heuristic/breeding.h"
#include "search/branch_cut/working_solution.h"

static Status step(Search *search) {
    Primal *primal = search->primal;
    Population *population = primal->population;
    TRY(working_catch_up(search));
    if (primal->working_value > population->best)
        population_admit(population, (CenterList){primal->working, primal->working_count});
    Status status = breed(population, MIN(search->part->ceiling, search->part->enough),
                          &search->state->random, search->poller, search->arena);
    if (status != PCOVER_NO_MEMORY)
        TRY(working_offer(search, population->child.center, population->child.count));
    return status;
}

Status population_search(Search *search, int64_t work) {
    Primal *primal = search->primal;
    if (!primal->population)
        TRY(population_new(&search->part->cover, search->part->budget, params_of(search),
                           &search->state->arena, &primal->population));
    int64_t until = search->poller->work + work;
    do
        TRY(step(search));
    while (search->poller->work < until &&
           (search->link->wanted <= 0 || is_heuristic(search->subproblem)));
    return PCOVER_OK;
}
