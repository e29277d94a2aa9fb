#include "search/lagrangian/lagrangian.h"

#include <string.h>

#include "base/memory.h"

#include "search/lagrangian/cost_bound.h"
#include "search/lagrangian/dual_filter.h"
#include "search/lagrangian/duality_gap.h"
#include "search/lagrangian/multiplier.h"

/* One tree with the count in its bound. Balls no heavier than `spare` stay out of it, and a center
 * that is not used earns that much: this can only overstate, so a best set that uses all k is true.
 * If the best set does not, `spare` was too high. */
static Status search_one_tree(Lagrangian *master, int64_t last_gain, int64_t spare) {
    Goal *goal = master->goal;
    for (; !goal_settled(goal); spare /= 2) {
        ArenaMark mark = arena_mark(&master->scratch);
        Kernel kernel;
        BallFilter filter = {{goal->k, spare, PROHIBITIVE}, NO_MARGINS, 1};
        TRY(lagrangian_reduce(master, filter, true, &kernel));
        TRY(lagrangian_settle(master, &kernel, spare * goal->k, (double)last_gain));
        arena_release(&master->scratch, mark);
        if (!spare)
            break;
    }
    return PCOVER_OK;
}

/* With costs a best set seldom uses all of the budget, so only a line can keep balls out. */
static Status search_one_tree_with_costs(Lagrangian *master, double guess, Line line) {
    Goal *goal = master->goal;
    BallFilter filter = {budget_limit(goal->budget), NO_MARGINS, 1};
    Kernel kernel;
    if (line.price) {
        filter = filter_under(goal, line);
        guess = (double)line.price / (double)line.scale;
    }
    TRY(lagrangian_reduce(master, filter, false, &kernel));
    if (!line.price && !master->last_count && goal->query->question.ask == ASK_FEWEST)
        TRY(bound_cost_by_lp(master, &kernel, guess));

    return goal_settled(goal) ? PCOVER_OK : lagrangian_settle(master, &kernel, 0, guess);
}

/* Somewhat below the last greedy gain; but nothing where that would leave few balls out anyway.
 * Near a full cover the last center of a best set gains far less than greedy's, and a search with
 * too high a `spare` would seek sets of fewer than k centers. */
static int64_t spare_for(const Goal *goal, int64_t last_gain) {
    int64_t spare = last_gain - (last_gain + 3) / 4;
    int32_t candidates = goal->run->instance->candidates;
    int32_t heavier = balls_list(goal->balls, spare + 1, NULL);
    int64_t eighths = PARAM_INT(&goal->run->settings.params, dense_spare_eighths);
    return heavier > candidates - candidates / 5 ? spare * eighths / 8 : spare;
}

/* Where every element outweighs any center's charge, a best set extends to a cheapest full cover,
 * so one evaluation answers the question. Its LP also tells branches apart, where one with a budget
 * is flat at the total. */
static Multiplier first_multiplier(const Goal *goal, Multiplier greedy) {
    const Instance *instance = goal->run->instance;
    if (goal->query->question.ask != ASK_FEWEST || goal->enough < instance->total)
        return greedy;
    int64_t scale = 1;
    for (int32_t c = 0; instance->cost && c < instance->candidates; c++)
        scale = MAX(scale, instance->cost[c] + 1);
    return (Wide)instance->total * scale <= MAX_TOTAL_WEIGHT ? (Multiplier){1, scale} : greedy;
}

static Status settle_goal(Lagrangian *master) {
    Goal *goal = master->goal;

    const Greedy *greedy = &goal->query->greedy;
    const Instance *instance = master->run->instance;
    int32_t last = MAX(greedy_prefix(greedy, goal->budget), 1) - 1;
    int64_t last_gain = greedy->gain[last];
    double ratio = (double)last_gain / (double)instance_cost(instance, greedy->center[last]);
    Multiplier guess = instance->cost ? multiplier_near(master, ratio) : (Multiplier){last_gain, 1};
    TRY(filter_by_duals(master, ratio));
    arena_release(&master->scratch, (ArenaMark){0});
    TRY(reuse_evaluations(master));
    if (master->last_count && !goal_settled(goal)) {
        TRY(lagrangian_store_balls(master, filter_at(guess)));
        TRY(lagrangian_set_solution(master, master->last, (int32_t)master->last_count));
        TRY(lagrangian_offer(master, PARAM_INT(master_params(master), master_sweeps), NULL));
    }
    Line line = {0};
    if (goal_settled(goal))
        return PCOVER_OK;
    if (PARAM_ON(master_params(master), lagrangian))
        TRY(search_multipliers(master, first_multiplier(goal, guess), &line));
    arena_release(&master->scratch, (ArenaMark){0});
    if (line.price && !goal_settled(goal) && PARAM_ON(master_params(master), count_branching))
        TRY(close_duality_gap(master, line));
    arena_release(&master->scratch, (ArenaMark){0});
    if (goal_settled(goal))
        return PCOVER_OK;
    return instance->cost ? search_one_tree_with_costs(master, ratio, line)
                          : search_one_tree(master, last_gain, spare_for(goal, last_gain));
}

Status pursue_lagrangian(Goal *goal, Lagrangian **kept) {
    if (!*kept && !(*kept = NEW_ZEROED(Lagrangian, 1)))
        return PCOVER_NO_MEMORY;
    Lagrangian *master = *kept;
    master->goal = goal;
    master->run = goal->run;
    master->random = (Random){goal->run->settings.seed + (uint64_t)goal->k};
    TRY(settle_goal(master));
    if (!RESERVE(master->last, master->last_room, (int64_t)goal->center_count + 1))
        return PCOVER_NO_MEMORY;
    master->last_count = goal->center_count;
    memcpy(master->last, goal->centers, (size_t)goal->center_count * sizeof *goal->centers);
    return PCOVER_OK;
}
