#include "search/regions/region_dp.h"

#include <math.h>

#include "base/clock.h"
#include "decompose/separator.h"
#include "dp/frontier/frontier.h"
#include "dp/incidence.h"
#include "region/block_lp.h"

typedef enum OrderRule { ORDER_MIN_DEGREE, ORDER_MIN_FILL, ORDER_DISSECTION } OrderRule;

static Status find_order(RegionComponent *component, const Lists *graph, OrderRule rule,
                         int32_t width, Elimination *order) {
    Arena *arena = &component->worker->arena;
    if (rule != ORDER_DISSECTION)
        return eliminate_greedily(graph, rule == ORDER_MIN_FILL ? RULE_MIN_FILL : RULE_MIN_DEGREE,
                                  0, width, component->poller, arena, order);
    int32_t *vertices = TAKE(arena, int32_t, graph->count);
    if (!vertices)
        return PCOVER_NO_MEMORY;
    TRY(order_by_dissection(graph, width, component->poller, arena, vertices));
    return eliminate_in_order(graph, vertices, width, arena, order);
}

/* Tries the rules from the cheapest on, while a better order could save more than it costs to find.
 * PCOVER_TOO_LARGE if no order makes the DP affordable. */
static Status plan_dp(RegionComponent *component, const Quota *quota, Elimination *best) {
    const Settings *settings = &component->worker->settings;
    const Cover *cover = &component->cover;
    Arena *arena = &component->worker->arena;
    double affordable =
        fmin((double)component->work, PARAM_REAL(&settings->params, region_dense_work) *
                                          (double)lists_total(&cover->covers));
    double memory = settings->memory_limit ? fmin((double)settings->memory_limit / 4, 1e9) : 1e9;
    int32_t width = (int32_t)fmin(log2(affordable + 1), DP_MAX_WIDTH - 4);
    int64_t vertices = (int64_t)cover->candidates + cover->elements;
    /* A graph of width w has fewer than w edges for each vertex, and a cover's far fewer. */
    if (!PARAM_ON(&settings->params, dp) || 2 * lists_total(&cover->covers) > vertices * width)
        return PCOVER_TOO_LARGE;
    Lists graph;
    TRY(incidence_graph(cover, arena, &graph));
    double least = INFINITY;
    double order_work = PARAM_REAL(&settings->params, region_order_work) * (double)vertices;
    for (OrderRule rule = 0; rule <= ORDER_DISSECTION && least > order_work; rule++) {
        Elimination order;
        DpCost cost;
        Status status = find_order(component, &graph, rule, width, &order);
        if (status == PCOVER_TOO_LARGE && rule == ORDER_MIN_DEGREE)
            break;
        if (status == PCOVER_TOO_LARGE)
            continue;
        TRY(status);
        TRY(incidence_cost(cover, &order, quota, arena, &cost));
        width = order.width;
        order_work *= 4;
        if (cost.work < least && cost.bytes <= memory) {
            least = cost.work;
            *best = order;
        }
    }
    return least <= affordable ? PCOVER_OK : PCOVER_TOO_LARGE;
}

Status solve_by_dp(RegionComponent *component) {
    Worker *worker = component->worker;
    Quota quota = {.price = component->region->price};
    Elimination order = {0};
    TRY(plan_dp(component, &quota, &order));
    double began = clock_now();
    DpTables *tables;
    TRY(incidence_run(&component->cover, &order, &quota, component->poller, &worker->arena,
                      &tables));
    component->value = component->bound = incidence_value(tables, 0);
    component->exact = true;
    component->count = incidence_centers(tables, 0, component->centers);
    worker->stats.dp_runs++;
    worker->stats.max_width = MAX(worker->stats.max_width, order.width);
    worker->stats.dp_microseconds += llround(1e6 * (clock_now() - began));
    return PCOVER_OK;
}

/* The duals of a few rounds of the first-order method. The frontier DP gains nothing from better.
 */
static Status guess_duals(RegionComponent *component, const float **dual) {
    const Cover *cover = &component->cover;
    const Params *params = &component->worker->settings.params;
    Arena *arena = &component->worker->arena;
    int32_t n = cover->candidates, m = cover->elements;
    int64_t price = component->region->price;
    BlockLpHeader header = {m,
                            n,
                            lists_total(&cover->covers),
                            (int32_t)PARAM_INT(params, lp_first_steps),
                            true,
                            (double)price,
                            .balance = PARAM_REAL(params, lp_balance),
                            .floor = PARAM_REAL(params, lp_scale_floor)};
    BlockLp lp = {&header,
                  TAKE_ZEROED(arena, float, n),
                  TAKE(arena, float, m),
                  TAKE(arena, float, m),
                  TAKE(arena, float, n),
                  TAKE_ZEROED(arena, float, n),
                  {n, cover->covers.start, .interval = TAKE(arena, Interval, header.intervals)}};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int64_t i = 0; i < header.intervals; i++)
        lp.balls.interval[i] = (Interval){cover->covers.item[i], cover->covers.item[i] + 1};
    for (int32_t e = 0; e < m; e++)
        lp.weight[e] = (float)MIN(cover->weight[e], 2 * price);
    for (int32_t c = 0; c < n; c++)
        lp.cost[c] = (float)(price - cover->own[c]) / (float)price;
    BlockPdhg *pdhg;
    TRY(block_lp_open(&lp, params, arena, &pdhg));
    /* The LP takes a fixed share of the work, within limits. */
    double affordable = PARAM_REAL(params, frontier_lp_share) * (double)component->work /
                        (4 * (double)header.intervals);
    for (int64_t round = 0;
         round < 2 || (affordable > header.steps && round < PARAM_INT(params, frontier_lp_rounds));
         round++) {
        TRY(block_lp_round(pdhg, component->poller));
        affordable -= header.steps;
        header.cold = false;
        header.steps += header.steps / 2;
        header.balance = block_lp_balance(header.balance, header.primal_motion, header.dual_motion);
    }
    *dual = lp.dual;
    return PCOVER_OK;
}

static Status run_frontier(RegionComponent *component, const FrontierProblem *problem,
                           FrontierDp **dp) {
    Poller *poller = component->poller;
    int64_t deadline = poller->work + component->work;
    TRY(frontier_open(problem, poller, &component->worker->arena, dp));
    const FrontierAnswer *answer = frontier_answer(*dp);
    while (!answer->finished)
        TRY(frontier_advance(*dp, problem->known, deadline, poller));
    component->bound = answer->bound;
    component->exact = answer->exact;
    if (answer->count >= 0) {
        component->count = answer->count;
        component->value = answer->value;
    }
    return PCOVER_OK;
}

Status solve_by_frontier(RegionComponent *component) {
    Worker *worker = component->worker;
    PricedRegion *region = component->region;
    const Params *params = &worker->settings.params;
    FrontierProblem problem = {.cover = &component->cover,
                               .budget = budget_price(region->price),
                               .known = component->value,
                               .memory_limit = worker->settings.memory_limit,
                               .most_width = (int32_t)PARAM_INT(params, frontier_width),
                               .orders = (int32_t)PARAM_INT(params, frontier_orders),
                               .first_cap = INFINITY,
                               .params = params,
                               .random = &region->random,
                               .centers = component->centers};
    TRY(guess_duals(component, &problem.dual));
    double began = clock_now();
    FrontierDp *dp = NULL;
    Status status = run_frontier(component, &problem, &dp);
    frontier_close(dp);
    worker->stats.dp_runs += status == PCOVER_OK;
    worker->stats.dp_microseconds += llround(1e6 * (clock_now() - began));
    return status;
}
