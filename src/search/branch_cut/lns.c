#include "search/branch_cut/lns.h"

#include <math.h>
#include <string.h>

#include "heuristic/anneal.h"
#include "search/branch_cut/working_solution.h"

typedef struct Neighbourhood {
    Search *search;
    Solution solution; /* of the part's cover */
    Choice *choice;
    uint8_t *reached;
    int32_t *queue;
    int32_t freed; /* centers */
} Neighbourhood;

/* Frees candidates outwards from a center until `centers` centers are free in all. */
static void grow(Neighbourhood *lns, int32_t seed, int32_t centers) {
    const Cover *cover = lns->solution.cover;
    int64_t most = PARAM_INT(params_of(lns->search), lns_candidates) * centers;
    int32_t count = 0;
    if (lns->choice[seed] == CHOICE_FREE)
        return;
    lns->choice[lns->queue[count++] = seed] = CHOICE_FREE;
    lns->freed++;
    for (int32_t head = 0; head < count && count < most && lns->freed < centers; head++)
        EACH (e, &cover->covers, lns->queue[head]) {
            if (lns->reached[*e])
                continue;
            lns->reached[*e] = 1;
            EACH (c, &cover->coverers, *e)
                if (lns->choice[*c] != CHOICE_FREE) {
                    lns->freed += lns->choice[*c] == CHOICE_IN;
                    lns->choice[lns->queue[count++] = *c] = CHOICE_FREE;
                }
        }
}

/* With two regions, a center can move from one to the other. */
static void choose(Neighbourhood *lns, int32_t centers) {
    const Solution *solution = &lns->solution;
    Random *random = &lns->search->state->random;
    bool all = 10 * (int64_t)centers >= 8 * (int64_t)solution->count;
    memset(lns->choice, all ? CHOICE_FREE : CHOICE_OUT, (size_t)solution->cover->candidates);
    lns->freed = all ? solution->count : 0;
    for (int32_t i = 0; !all && i < solution->count; i++)
        lns->choice[solution->center[i]] = CHOICE_IN;
    if (!all && !random_below(random, 3))
        grow(lns, solution->center[random_below(random, solution->count)], centers / 2);
    for (int32_t tries = 0; tries < 8 && lns->freed < centers && !all; tries++)
        grow(lns, solution->center[random_below(random, solution->count)], centers);
}

static Status anneal_neighbourhood(Neighbourhood *lns, int64_t work) {
    Search *search = lns->search;
    Random *random = &search->state->random;
    Kernel kernel;
    Solution solution;
    Stats ignored = {0};
    Reduction reduction = {lns->solution.cover, lns->choice, search->part->budget, NO_MARGINS,
                           search->poller,      &ignored,    params_of(search)};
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
    Cover cover = search->part->cover;
    cover.origin = NULL;
    Neighbourhood lns = {search, .choice = TAKE(search->arena, Choice, cover.candidates),
                         .reached = TAKE_ZEROED(search->arena, uint8_t, cover.elements),
                         .queue = TAKE(search->arena, int32_t, cover.candidates)};
    TRY(solution_open(&lns.solution, &cover, search->arena));
    TRY(working_catch_up(search));
    solution_set(&lns.solution, primal->working, primal->working_count, PROHIBITIVE);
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
    choose(&lns, centers);
    exact &= 3 * lns.freed < 2 * count;
    search->poller->work += 20 * ((int64_t)cover.candidates + cover.elements);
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
