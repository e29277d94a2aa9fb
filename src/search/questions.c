#include "search/questions.h"

#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "search/forecast.h"
#include "search/lagrangian/lagrangian.h"
#include "search/plain/plain.h"
#include "search/regions/regions.h"

/* The present goal, and what the default method keeps from one goal to the next. */
typedef struct GoalSequence {
    Goal goal;
    Lagrangian *master;
} GoalSequence;

static Status extend_greedy(Query *query, int64_t budget, int64_t target) {
    Greedy *greedy = &query->greedy;
    Status status = greedy_extend(greedy, budget, target);
    int64_t limit = query->question.budget;
    int32_t kept = greedy_prefix(greedy, limit);
    query_note_set(query, greedy->center, kept, greedy_covered(greedy, kept));
    query_note_bound(query, limit, greedy_bound(greedy, limit));
    return status;
}

static Status pursue_by(Method method, GoalSequence *goals) {
    Goal *goal = &goals->goal;
    switch (method) {
    case METHOD_IMPLICIT:
        return pursue_implicit(goal);
    case METHOD_EXPLICIT:
        return pursue_explicit(goal);
    case METHOD_DP:
        return pursue_dp(goal);
    default:
        return pursue_lagrangian(goal, &goals->master);
    }
}

static Status start_with_greedy(Query *query, Goal *goal) {
    const Greedy *greedy = &query->greedy;
    TRY(extend_greedy(query, goal->budget, goal->enough));
    goal->center_count = greedy_prefix(greedy, goal->budget);
    goal->covered = greedy_covered(greedy, goal->center_count);
    if (goal->center_count)
        memcpy(goal->centers, greedy->center, (size_t)goal->center_count * sizeof *goal->centers);
    if (greedy->exhausted)
        goal->enough = MIN(goal->enough, greedy->covered);
    goal_tighten(goal, greedy->exhausted ? greedy->covered : goal->bound);
    if (query->start.centers)
        goal_offer(goal, query->start.centers, query->start.count);
    if (query->start.line.price)
        goal_add_line(goal, query->start.line);
    return PCOVER_OK;
}

/* The labelled DP needs no ball, and so is weighed against the others before greedy walks any. */
static Status pursue_fastest(Query *query, GoalSequence *goals) {
    Goal *goal = &goals->goal;
    bool unit_costs = !goal->run->instance->cost; /* the plain methods count centers */
    if (unit_costs && dp_is_cheapest(goal)) {
        Status status = pursue_dp(goal);
        if (status != PCOVER_TOO_LARGE)
            return status;
        error_write(goal->run->error, "%s", "");
    }
    if (query->question.ask != ASK_FEWEST && regions_come_first(query))
        return PCOVER_TOO_LARGE;
    TRY(start_with_greedy(query, goal));
    goal_tighten(goal, greedy_bound(&query->greedy, goal->budget));
    if (goal_settled(goal))
        return PCOVER_OK;
    return pursue_by(unit_costs ? cheapest_branching(goal, &query->greedy) : METHOD_AUTO, goals);
}

static Status dispatch(Query *query, GoalSequence *goals) {
    const Run *run = query->run;
    if (run->settings.method == METHOD_AUTO)
        return pursue_fastest(query, goals);
    /* Large balls would take longer to walk than the labelled DP takes. */
    if (run->settings.method != METHOD_DP || run->instance->problem != PROBLEM_DOMINATING ||
        run->instance->radius < 3)
        TRY(start_with_greedy(query, &goals->goal));
    return pursue_by(run->settings.method, goals);
}

/* Settles one goal, or returns PCOVER_STOPPED. Its centers last until the next. */
static Status pursue(Query *query, GoalSequence *goals, int64_t budget, int64_t floor,
                     int64_t enough) {
    Goal *goal = &goals->goal;
    Run *run = query->run;
    int64_t total = run->instance->total;
    int32_t k = (int32_t)MAX(MIN(budget / query->balls.least_cost, query_room(query)), 1);
    *goal = (Goal){run,           &query->balls,  query,           k, floor, MIN(enough, total),
                   goal->centers, .bound = total, .budget = budget};
    Status status = dispatch(query, goals);
    if (status != PCOVER_OK || goal_settled(goal))
        return status;
    return run->poller.stopped ? PCOVER_STOPPED
                               : FAIL(run->error, PCOVER_INTERNAL, "the search ended unsettled");
}

/* A full cover is answered by any one goal. Otherwise the budget descends in growing steps, and is
 * bisected once a step has failed. With costs there are many budgets between two sets' costs, and
 * each would take a whole proof, so a failure is followed by a try at proving the best set. */
static int64_t next_budget(const Query *query, int64_t cheapest, int64_t step, bool failed) {
    int64_t middle = (query->fewest + cheapest - 1) / 2;
    if (!query->run->instance->cost)
        return MAX(cheapest - step, middle);
    if (query->question.t == query->run->instance->total)
        return cheapest - 1;
    int64_t within_gap = (int64_t)((double)cheapest * query->run->gap / 100);
    int64_t proving = MAX(cheapest - 1 - within_gap, query->fewest);
    return failed ? proving : MIN(MAX(cheapest - step, middle), proving);
}

static Status answer_fewest(Query *query, GoalSequence *goals) {
    Goal *goal = &goals->goal;
    const Instance *instance = query->run->instance;
    const Greedy *greedy = &query->greedy;
    int64_t t = query->question.t;
    if (regions_come_first(query))
        return PCOVER_TOO_LARGE;
    TRY(extend_greedy(query, INT64_MAX, t));
    query->infeasible = greedy->covered < t;
    if (query->infeasible)
        return PCOVER_OK;
    int64_t covered = 0;
    for (int32_t i = 0; i < greedy->count; covered += greedy->gain[i++])
        goal_add_line(goal, greedy_line(greedy, i, covered));
    if (query->start.line.price)
        goal_add_line(goal, query->start.line);
    int64_t cheapest = MIN(greedy->spent, query->start.centers ? query->start.cost : INT64_MAX);
    int64_t step = 1;
    if (instance->cost)
        step += (cheapest - query->fewest) /
                PARAM_INT(&query->run->settings.params, budget_step_divisor);
    for (bool failed = false; query->fewest < cheapest && !query_settled(query);) {
        /* A failed goal may have met the gap, and the cache would answer the next ones unpolled. */
        if (failed && poller_tick(&query->run->poller, STOP_NODE, query->run->poller.period))
            return PCOVER_STOPPED;
        TRY(pursue(query, goals, MAX(next_budget(query, cheapest, step, failed), 1), t - 1, t));
        failed = goal->covered < t;
        if (failed)
            query->fewest = MAX(query->fewest, goal->budget + 1);
        else
            cheapest = instance_spent(instance, goal->centers, goal->center_count);
        step = MIN(2 * step, cheapest);
    }
    return PCOVER_OK;
}

static Status answer_curve(Query *query, GoalSequence *goals) {
    int32_t last = query->question.k;
    if (regions_come_first(query))
        return PCOVER_TOO_LARGE;
    if (query->run->settings.method != METHOD_DP && query->curve_count < query_room(query))
        TRY(extend_greedy(query, last, INT64_MAX));
    if (!RESERVE(query->curve, query->curve_room, last))
        return PCOVER_NO_MEMORY;
    for (bool full = false; query->curve_count < last; query->curve_count++) {
        int64_t k = query->curve_count + 1;
        if (full || (k > 1 && k > query_room(query))) {
            query->curve[k - 1] = query->curve[k - 2];
            continue;
        }
        TRY(pursue(query, goals, k, -1, INT64_MAX));
        query->curve[k - 1] = goals->goal.covered;
        full = goals->goal.covered == goals->goal.enough;
    }
    if (last && !query->curve_is_open)
        query_note_bound(query, last, query->curve[last - 1]);
    return PCOVER_OK;
}

static Status weigh(void *run, const BallList *list) {
    return run_weigh(run, list);
}

static Status ask(Query *query, GoalSequence *goals) {
    const Question *question = &query->question;
    switch (question->ask) {
    case ASK_DECIDE:
        return pursue(query, goals, question->budget, question->t - 1, question->t);
    case ASK_MOST:
        return pursue(query, goals, question->budget, -1, INT64_MAX);
    case ASK_FEWEST:
        return answer_fewest(query, goals);
    default:
        return answer_curve(query, goals);
    }
}

static Status search_exactly(Query *query, int32_t *centers) {
    GoalSequence goals = {.goal = {query->run, .query = query, .centers = centers}};
    greedy_free(&query->greedy);
    query->greedy = (Greedy){.balls = &query->balls};
    Status status = ask(query, &goals);
    lagrangian_free(goals.master);
    return status;
}

static bool lacks_memory(Status status) {
    return status == PCOVER_TOO_LARGE || status == PCOVER_NO_MEMORY;
}

/* What is too large or too slow for the exact search goes to the regions, and what they leave open
 * comes back to it, with their set and bound. */
static Status answer(Query *query) {
    Run *run = query->run;
    query->balls = (Balls){.instance = run->instance,
                           .weigher = {weigh, run},
                           .poller = &run->poller,
                           .memory_limit = run->settings.memory_limit,
                           .params = &run->settings.params};
    TRY(balls_open(&query->balls, &query->arena));
    int32_t *centers = TAKE(&query->arena, int32_t, query_room(query));
    if (!centers)
        return PCOVER_NO_MEMORY;
    query->regions_allowed =
        run->settings.method == METHOD_AUTO && PARAM_ON(&run->settings.params, regions);
    Status status = search_exactly(query, centers);
    query->regions_brief = run_unpause(run) && !query_settled(query) &&
                           (status == PCOVER_OK || status == PCOVER_STOPPED);
    if (!query->regions_brief && (status != PCOVER_TOO_LARGE || !query->regions_allowed))
        return status;
    status = regions_answer(query);
    if (run->poller.stopped || query_settled(query) ||
        (status != PCOVER_OK && !lacks_memory(status)))
        return status;
    return search_exactly(query, centers);
}

/* The default method takes a lack of memory as a limit once it has a set to show. */
Status query_answer(Query *query) {
    Run *run = query->run;
    ArenaMark mark = arena_mark(&query->arena);
    Status status = query_settled(query) ? PCOVER_OK : answer(query);
    arena_release(&query->arena, mark); /* the recount can have the balls' memory */
    query->balls = (Balls){0};
    if (lacks_memory(status) && run->settings.method == METHOD_AUTO &&
        run->incumbent.center_count) {
        error_write(run->error, "%s", "");
        query->out_of_memory = !query_settled(query);
        return PCOVER_OK;
    }
    if (status == PCOVER_TOO_LARGE && run->error && !run->error->message[0])
        return FAIL(run->error, status,
                    "the heavy balls do not fit the memory limit: raise it or lower the radius");
    return status == PCOVER_STOPPED ? PCOVER_OK : status;
}

void query_free(Query *query) {
    greedy_free(&query->greedy);
    arena_free(&query->arena);
    free(query->curve);
    free(query->start.centers);
}
