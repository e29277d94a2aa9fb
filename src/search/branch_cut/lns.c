#include "search/branch_cut/lns.h"

#include <math.h>

#include "heuristic/anneal.h"
#include "search/branch_cut/neighbourhood.h"
#include "search/branch_cut/working_solution.h"

static Status anneal_neighbourhood(Neighbourhood *lns, int64_t work) {
    Search *search = lns->search;
    Random *random = &search->state->random;
    Kernel kernel;
    Solution solution;
    Stats ignored = {0};
    Reduction reduction = {lns->solution.cover, lns->choice, search->part->budget,       NO_MARGINS,
                           search->poller,      &ignored,    .params = params_of(search)};
    TRY(reduce(&reduction, search->arena, &kernel));
    TRY(solution_open(&solution, &kernel.cover, search->arena));
    for (int32_t c = 0; c < kernel.cover.candidates; c++)
        if (lns->solution.place[kernel.cover.origin[c]] >= 0 && random_below(random, 8))
            solution_add(&solution, c);
    TRY(solution_fit(&solution, kernel.budget, search->poller, NULL));
    Annealing annealing = {kernel.budget,
                           work,
                           PARAM_REAL(params_of(search), lns_least_heat) +
                               PARAM_REAL(params_of(search), lns_heat_range) * random_unit(random),
                           MIN(search->part->ceiling, search->part->enough) - kernel.offset,
                           random,
                           .poller = search->poller,
                           .params = params_of(search)};
    Status status = anneal(&solution, &annealing, search->arena);
    for (int32_t i = 0; i < solution.count; i++)
        kernel.taken[kernel.taken_count++] = kernel.cover.origin[solution.center[i]];
    TRY(working_offer(search, kernel.taken, kernel.taken_count));
    return status;
}

/* The exact neighbourhood grows while it can be finished in time, and shrinks when it cannot. */
static Status solve_neighbourhood(Neighbourhood *lns, int64_t work) {
    Primal *primal = lns->search->primal;
    bool finished;
    TRY(working_solve_exactly(lns->search, lns->choice, work, &finished));
    primal->exact_centers =
        MIN(finished ? primal->exact_centers * 11 / 10 + 1 : primal->exact_centers * 3 / 4,
            lns->solution.count / 2);
    return PCOVER_OK;
}

static Status improve(Search *search, int64_t work) {
    Primal *primal = search->primal;
    TRY(working_catch_up(search));
    int32_t count = primal->working_count;
    int32_t fewest = (int32_t)PARAM_INT(params_of(search), lns_least_centers);
    bool exact = uses(search, PARAM_lns_exact) && count > 2 * fewest &&
                 !random_below(&search->state->random,
                               (int32_t)PARAM_INT(params_of(search), lns_exact_period));
    /* Sizes are uniform in their logarithm, and about a third are the whole part. */
    int32_t centers =
        (int32_t)(fewest * pow(fmax(1.8 * count / fewest, 1), random_unit(&search->state->random)));
    if (exact)
        centers = primal->exact_centers = MAX(primal->exact_centers, fewest);
    Neighbourhood lns;
    TRY(neighbourhood_choose(search, centers, &lns));
    exact &= 3 * lns.freed < 2 * count;
    double share = count ? (double)lns.freed / count : 1;
    return exact ? solve_neighbourhood(&lns, work / PARAM_INT(params_of(search), lns_exact_divisor))
                 : anneal_neighbourhood(&lns, (int64_t)((double)work * pow(share, 1.5)));
}

Status lns_step(Search *search, int64_t work) {
    ArenaMark mark = arena_mark(search->arena);
    Status status = improve(search, work);
    arena_release(search->arena, mark);
    return status;
}
