#include "search/branch_cut/recombination.h"

#include <math.h>

#include "base/heap.h"
#include "search/branch_cut/neighbourhood.h"
#include "search/branch_cut/working_solution.h"

/* Leaves free only the solution's centers, and the first `size` of all candidates by the best child
 * that held them. Returns how many have been held, or -1 if memory runs out. */
static int32_t keep_pool(Neighbourhood *region, double size) {
    const int64_t *best_with = region->search->primal->population->best_with;
    int32_t n = region->cover.candidates, held = 0;
    HeapEntry *ranked = TAKE(region->search->arena, HeapEntry, n);
    if (!ranked)
        return -1;
    for (int32_t c = 0; c < n; c++) {
        ranked[c] = (HeapEntry){best_with[c], c};
        held += best_with[c] > WORTHLESS;
    }
    heap_sort_entries(ranked, n);
    for (int32_t i = (int32_t)fmin(size, held); i < n; i++)
        if (region->solution.place[ranked[i].index] < 0)
            region->choice[ranked[i].index] = CHOICE_OUT;
    return held;
}

/* A smaller region affords a larger pool. Each pool grows while it can be solved in time, and
 * shrinks when it cannot. */
static Status solve_pool(Search *search, int64_t work) {
    Primal *primal = search->primal;
    TRY(working_catch_up(search));
    int32_t halvings = random_below(&search->state->random, RECOMBINATION_REGIONS);
    double *size = &primal->pool_size[halvings];
    *size = fmax(*size, PARAM_REAL(params_of(search), recombination_least) * primal->working_count);
    if (halvings)
        *size = fmax(*size, primal->pool_size[halvings - 1]);
    Neighbourhood region;
    TRY(neighbourhood_choose(search, primal->working_count >> halvings, &region));
    int32_t held = keep_pool(&region, *size);
    if (held < 0)
        return PCOVER_NO_MEMORY;
    bool finished;
    TRY(working_solve_exactly(search, region.choice,
                              work / PARAM_INT(params_of(search), recombination_divisor),
                              &finished));
    double growth = PARAM_REAL(params_of(search), recombination_growth);
    *size = fmin(*size, held) * (finished ? growth : 1 / growth);
    search->stats->recombinations++;
    return PCOVER_OK;
}

Status recombine_population(Search *search, int64_t work) {
    ArenaMark mark = arena_mark(search->arena);
    Status status = solve_pool(search, work);
    arena_release(search->arena, mark);
    return status;
}
