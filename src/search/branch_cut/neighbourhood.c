#include "search/branch_cut/neighbourhood.h"

#include <string.h>

#include "search/branch_cut/working_solution.h"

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

Status neighbourhood_choose(Search *search, int32_t centers, Neighbourhood *lns) {
    const Cover *cover = &search->part->cover;
    *lns = (Neighbourhood){search, *cover, .choice = TAKE(search->arena, Choice, cover->candidates),
                           .reached = TAKE_ZEROED(search->arena, uint8_t, cover->elements),
                           .queue = TAKE(search->arena, int32_t, cover->candidates)};
    lns->cover.origin = NULL;
    TRY(solution_open(&lns->solution, &lns->cover, search->arena));
    solution_set(&lns->solution, search->primal->working, search->primal->working_count,
                 PROHIBITIVE);
    choose(lns, centers);
    search->poller->work += 20 * ((int64_t)cover->candidates + cover->elements);
    return PCOVER_OK;
}
