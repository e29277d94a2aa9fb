#include "search/branch_cut/recombination.h"

#include <math.h>
#include <string.h>

#include "base/heap.h"
#include "search/branch_cut/working_solution.h"

/* Frees the working solution's centers and the most recent others. Returns how many there are to
 * choose from, or -1 if memory runs out. */
static int32_t choose_pool(Search *search, Choice *choice) {
    const Primal *primal = search->primal;
    const int64_t *held_at = primal->population->held_at;
    int32_t n = search->part->cover.candidates, held = 0;
    HeapEntry *recent = TAKE(search->arena, HeapEntry, n);
    if (search->arena->failed)
        return -1;
    for (int32_t c = 0; c < n; c++)
        if (held_at[c])
            recent[held++] = (HeapEntry){held_at[c], c};
    heap_sort_entries(recent, held);
    memset(choice, CHOICE_OUT, (size_t)n);
    for (int32_t i = 0; i < MIN(held, primal->pool_size); i++)
        choice[recent[i].index] = CHOICE_FREE;
    for (int32_t i = 0; i < primal->working_count; i++)
        choice[primal->working[i]] = CHOICE_FREE;
    return held;
}

/* The pool grows while it can be solved in time, and shrinks when it cannot. */
static Status solve_pool(Search *search, int64_t work) {
    Primal *primal = search->primal;
    TRY(working_catch_up(search));
    primal->pool_size = fmax(primal->pool_size, PARAM_REAL(params_of(search), recombination_least) *
                                                    primal->working_count);
    Choice *choice = TAKE(search->arena, Choice, search->part->cover.candidates);
    int32_t held = choose_pool(search, choice);
    if (held < 0)
        return PCOVER_NO_MEMORY;
    bool finished;
    TRY(working_solve_exactly(search, choice, work, &finished));
    double growth = PARAM_REAL(params_of(search), recombination_growth);
    primal->pool_size = fmin(primal->pool_size, held) * (finished ? growth : 1 / growth);
    search->stats->recombinations++;
    return PCOVER_OK;
}

Status recombine_population(Search *search, int64_t work) {
    ArenaMark mark = arena_mark(search->arena);
    Status status = solve_pool(search, work);
    arena_release(search->arena, mark);
    return status;
}
