/* The master's side of implicit and explicit branching.
 *
 * A part holds only the balls heavier than some price. Each other ball adds at most the price, so
 *
 *     optimum <= max over sets C of the part, |C| <= k, of  w(C) + (k - |C|) * price.
 *
 * The workers find that maximum. If a set of k attains it, or it is no more than what is known, the
 * goal is settled. Otherwise some threshold t'/k' lies below the price: cut again at a lower one.
 */
#include <math.h>

#include "base/numbers.h"
#include "reduce/balls.h"
#include "search/plain/packed_graph.h"
#include "search/plain/plain.h"
#include "search/plain/structure.h"

/* The threshold t'/k' at the deepest nodes if the greedy set is optimal: what its last center adds,
 * and a share of what it lacks. */
static int64_t first_price(Goal *goal) {
    Ball ball = walker_union(goal->balls->walker, goal->centers, MAX(goal->center_count - 1, 0));
    int64_t last_gain = goal->covered;
    for (int32_t i = 0; i < ball.size; i++)
        last_gain -= instance_weight(goal->run->instance, ball.element[i]);
    int64_t cutoff = goal_cutoff(goal);
    return MIN(last_gain + (cutoff - goal->covered) / goal->k, cutoff / goal->k);
}

static Status settle_above(Goal *goal, Method method, int64_t price, Arena *arena) {
    Part part = {method, .budget = {goal->k, price, PROHIBITIVE}};
    int32_t *elements;
    TRY(balls_cover(goal->balls, price + 1, arena, &part.cover, &elements));
    if (has_distance_labels(goal->run->instance) && part.cover.candidates)
        TRY(ball_graph_attach(goal->balls, elements, arena, &part));
    return goal_settle_by(goal, &part, NULL, 0, goal->k * price);
}

static Status pursue_heavy(Goal *goal, Method method) {
    Status status = PCOVER_OK;
    int64_t price = first_price(goal);
    int64_t step = 1 + price / 16;
    while (status == PCOVER_OK && !goal_settled(goal) && !goal->run->poller.stopped && price >= 0) {
        Arena arena = {0};
        status = settle_above(goal, method, price, &arena);
        arena_free(&arena);
        price -= MAX(MIN(step, price), 1);
        step = MIN(2 * step, MAX_TOTAL_WEIGHT);
    }
    return status;
}

Status pursue_implicit(Goal *goal) {
    return pursue_heavy(goal, METHOD_IMPLICIT);
}

Status pursue_explicit(Goal *goal) {
    return pursue_heavy(goal, METHOD_EXPLICIT);
}

/* Work for a node, for each entry of its balls, and for each that is decomposed too. */
enum { NODE_WORK = 2000, ITEM_WORK = 20, DECOMPOSED_ITEM_WORK = 300 };

/* About the first part: its candidates, and the elements of all their balls. */
typedef struct PartSize {
    int32_t candidates;
    double items;
} PartSize;

static PartSize first_part(Goal *goal) {
    int64_t price = first_price(goal);
    PartSize size = {balls_list(goal->balls, price + 1, NULL), 0};
    Ball heaviest = walker_union(goal->balls->walker, goal->centers, MIN(goal->center_count, 1));
    size.items = (double)size.candidates * heaviest.size;
    return size;
}

static bool prediction_is_affordable(const Goal *goal, double affordable) {
    return 10.0 * goal->run->instance->candidates <= affordable;
}

/* At most 2^k nodes, each with a DP that is no wider than the part has candidates. */
double predict_implicit(Goal *goal, double affordable) {
    if (!prediction_is_affordable(goal, affordable))
        return INFINITY;
    PartSize part = first_part(goal);
    double node = NODE_WORK + DECOMPOSED_ITEM_WORK * part.items + ldexp(goal->k, part.candidates);
    double work = ldexp(node, MIN(goal->k, part.candidates));
    return work <= affordable ? work : INFINITY;
}

/* At most two nodes for each set of fewer than k candidates. */
double predict_explicit(Goal *goal, double affordable) {
    if (goal->run->instance->problem != PROBLEM_VERTEX_COVER ||
        !prediction_is_affordable(goal, affordable))
        return INFINITY;
    PartSize part = first_part(goal);
    double work = 0;
    double of_size = 2 * (NODE_WORK + ITEM_WORK * part.items);
    for (int32_t size = 0; size < goal->k && size <= part.candidates && work <= affordable;
         size++) {
        work += of_size;
        of_size *= (part.candidates - size) / (size + 1.0);
    }
    return work <= affordable ? work : INFINITY;
}
