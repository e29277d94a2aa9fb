#include "search/auto/breeding.h"

#include "search/auto/drift.h"

static Status breed_once(Hunt *hunt) {
    Auto *learned = hunt->learned;
    Population *population = learned->population;
    TRY(drift_catch_up(hunt));
    if (learned->drift_value > population->best)
        population_admit(population, (Centers){learned->drift, learned->drift_count});
    Status status = population_breed(population, MIN(hunt->part->ceiling, hunt->part->enough),
                                     &learned->random, hunt->pulse, hunt->arena);
    if (status != PCOVER_NO_MEMORY)
        TRY(drift_offer(hunt, population->child.center, population->child.count));
    return status;
}

Status improve_by_breeding(Hunt *hunt, int64_t work) {
    Auto *learned = hunt->learned;
    if (!learned->population)
        TRY(population_new(&hunt->part->cover, hunt->part->budget, &learned->arena,
                           &learned->population));
    int64_t until = hunt->pulse->work + work;
    do
        TRY(breed_once(hunt));
    while (hunt->pulse->work < until && (hunt->link->wanted <= 0 || is_errand(hunt->subproblem)));
    return PCOVER_OK;
}
