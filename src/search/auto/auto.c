#include "search/auto/auto.h"

#include <string.h>

#include "base/memory.h"
#include "search/auto/landing.h"
#include "search/auto/prices.h"
#include "search/auto/sieve.h"
#include "search/inquiry.h"

/* One tree with the count in its bound. Balls no heavier than `spare` stay out of it, and a center
 * that is not used earns that much: this can only overstate, so a best set that uses all k is true.
 * If the best set does not, `spare` was too high. */
static Status search_one_tree(Planner *planner, int64_t last_gain, int64_t spare) {
    Goal *goal = planner->goal;
    for (; !goal_settled(goal); spare /= 2) {
        ArenaMark mark = arena_mark(&planner->scratch);
        Kernel kernel;
        TRY(planner_reduce(planner, (Budget){goal->k, spare, PROHIBITIVE}, 1, NO_MARGINS, &kernel));
        TRY(planner_settle(planner, &kernel, spare * goal->k, last_gain));
        arena_release(&planner->scratch, mark);
        if (!spare)
            break;
    }
    return PCOVER_OK;
}

/* Somewhat below the last greedy gain; but next to nothing where that would leave few balls out
 * anyway. */
static int64_t spare_for(const Goal *goal, int64_t last_gain) {
    int64_t spare = last_gain - (last_gain + 3) / 4;
    int32_t candidates = goal->run->instance->candidates;
    int32_t heavier = 0;
    for (int32_t c = 0; c < candidates; c++)
        heavier += goal->balls->most[c] > spare;
    return heavier > candidates - candidates / 5 ? spare / 8 : spare;
}

/* At a price of 1 a best set extends to a smallest full cover, so that one price answers the whole
 * question. Its LP also tells branches apart, where one with a count is flat at the total. */
static int64_t first_price(const Goal *goal, int64_t last_gain) {
    bool full_cover =
        goal->inquiry->question.ask == ASK_FEWEST && goal->enough == goal->run->instance->total;
    return full_cover ? 1 : last_gain;
}

static Status plan(Planner *planner) {
    Goal *goal = planner->goal;
    const Greedy *greedy = &goal->inquiry->greedy;
    int64_t last_gain = greedy->gain[MIN(goal->k, greedy->count) - 1];
    TRY(sift(planner, last_gain));
    arena_release(&planner->scratch, (ArenaMark){0});
    TRY(recall_prices(planner));
    if (planner->last_count && !goal_settled(goal)) {
        TRY(planner_widen(planner, last_gain));
        TRY(planner_lay_out(planner, planner->last, (int32_t)planner->last_count));
        TRY(planner_offer(planner, SETTLING_SWEEPS, NULL));
    }
    Line line = {0};
    if (goal_settled(goal))
        return PCOVER_OK;
    if (plans_with(planner, TECHNIQUE_PRICES))
        TRY(search_prices(planner, first_price(goal, last_gain), &line));
    arena_release(&planner->scratch, (ArenaMark){0});
    if (line.price && !goal_settled(goal))
        TRY(land(planner, line));
    arena_release(&planner->scratch, (ArenaMark){0});
    return search_one_tree(planner, last_gain, spare_for(goal, last_gain));
}

Status pursue_auto(Goal *goal, Planner **kept) {
    if (!*kept && !(*kept = NEW_ZEROED(Planner, 1)))
        return PCOVER_NO_MEMORY;
    Planner *planner = *kept;
    planner->goal = goal;
    planner->run = goal->run;
    planner->random = (Random){goal->run->settings.seed + (uint64_t)goal->k};
    TRY(plan(planner));
    if (!RESERVE(planner->last, planner->last_room, goal->center_count))
        return PCOVER_NO_MEMORY;
    planner->last_count = goal->center_count;
    memcpy(planner->last, goal->centers, (size_t)goal->center_count * sizeof *goal->centers);
    return PCOVER_OK;
}
