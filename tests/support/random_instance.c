#include "support/random_instance.h"

#include <stdlib.h>

static int64_t *random_weights(Random *random, int32_t count, int64_t least, Arena *arena) {
    static const int32_t ranges[] = {1, 1, 3, 10, 1000, INT32_MAX};
    int32_t range = ranges[random_below(random, 6)];
    int64_t *weight = TAKE(arena, int64_t, count);
    for (int32_t i = 0; i < count; i++)
        weight[i] = range > 1 ? least + random_below(random, range) : 1;
    return weight;
}

/* For each element a few coverers, drawn from a window that may be all candidates. */
static Lists random_coverers(Random *random, int32_t candidates, int32_t elements, Arena *arena) {
    int32_t window = random_below(random, 2) ? candidates : 3 + random_below(random, 6);
    int32_t least = random_below(random, 4);
    int32_t spread = 1 + random_below(random, 3);
    Lists lists = {elements, TAKE_ZEROED(arena, int64_t, elements + 1),
                   TAKE(arena, int32_t, (int64_t)elements * (least + spread))};
    uint8_t *drawn = TAKE_ZEROED(arena, uint8_t, candidates);
    int64_t at = 0;
    for (int32_t e = 0; e < elements; lists.start[++e] = at) {
        int32_t first = random_below(random, candidates);
        for (int32_t i = least + random_below(random, spread + 1); i > 0; i--)
            drawn[(first + random_below(random, window)) % candidates] = 1;
        for (int32_t c = 0; c < candidates; drawn[c++] = 0)
            if (drawn[c])
                lists.item[at++] = c;
    }
    return lists;
}

static Lists transposed(const Lists *lists, int32_t items, Arena *arena) {
    Lists result;
    if (lists_transpose(lists, items, arena, &result) != PCOVER_OK)
        abort();
    return result;
}

Cover random_cover(Random *random, int32_t candidates, int32_t elements, Arena *arena) {
    Cover cover = {.candidates = candidates, .elements = elements};
    cover.coverers = random_coverers(random, candidates, elements, arena);
    cover.covers = transposed(&cover.coverers, candidates, arena);
    cover.weight = random_weights(random, elements, 1, arena);
    cover.own = TAKE_ZEROED(arena, int64_t, candidates);
    cover.origin = TAKE(arena, int32_t, candidates);
    bool owning = elements && !random_below(random, 3);
    for (int32_t c = 0; c < candidates; c++) {
        cover.origin[c] = c;
        if (owning && random_below(random, 2))
            cover.own[c] = cover.weight[random_below(random, elements)];
    }
    return cover;
}

Cover random_pairs_cover(Random *random, int32_t candidates, Arena *arena) {
    Cover cover = random_cover(random, candidates, 20 + random_below(random, 60), arena);
    int32_t extra = random_below(random, 3);
    cover.coverers.item = TAKE(arena, int32_t, (int64_t)cover.elements * candidates);
    for (int32_t e = 0, at = 0; e < cover.elements; cover.coverers.start[++e] = at)
        for (int32_t c = 0, missing = 2 + random_below(random, extra + 1); c < candidates; c++)
            if (random_below(random, candidates - c) < missing) {
                cover.coverers.item[at++] = c;
                missing--;
            }
    cover.covers = transposed(&cover.coverers, candidates, arena);
    return cover;
}

Cover ring_cover(Random *random, Arena *arena) {
    Cover cover = {
        RING,
        RING,
        {RING, TAKE(arena, int64_t, RING + 1), TAKE(arena, int32_t, (int64_t)RING * ARC)},
        .weight = TAKE(arena, int64_t, RING),
        .own = TAKE(arena, int64_t, RING)};
    for (int32_t c = 0; c <= RING; c++)
        cover.covers.start[c] = (int64_t)c * ARC;
    for (int32_t i = 0; i < RING * ARC; i++)
        cover.covers.item[i] = (i / ARC + i % ARC) % RING;
    for (int32_t c = 0; c < RING; c++) {
        cover.weight[c] = 1 + random_below(random, 100);
        cover.own[c] = random_below(random, 20);
    }
    cover.coverers = transposed(&cover.covers, RING, arena);
    return cover;
}

Instance instance_of_edges(Problem problem, int32_t vertices, const int32_t *ends, int32_t edges,
                           int64_t radius, Arena *arena) {
    Lists pairs = {edges, TAKE(arena, int64_t, edges + 1),
                   TAKE_COPY(arena, int32_t, ends, 2 * (int64_t)edges)};
    for (int32_t e = 0; e <= edges; e++)
        pairs.start[e] = 2 * (int64_t)e;
    Lists incident = transposed(&pairs, vertices, arena);
    Lists neighbours = {vertices, incident.start, TAKE(arena, int32_t, 2 * (int64_t)edges)};
    for (int32_t v = 0; v < vertices; v++)
        for (int64_t at = incident.start[v]; at < incident.start[v + 1]; at++) {
            const int32_t *pair = ends + 2 * (int64_t)incident.item[at];
            neighbours.item[at] = pair[0] + pair[1] - v;
        }
    Instance instance = {.problem = problem,
                         .candidates = vertices,
                         .elements = vertices,
                         .graph = {.neighbours = neighbours},
                         .radius = radius};
    if (problem == PROBLEM_VERTEX_COVER) {
        instance.elements = edges;
        instance.covers = incident;
    }
    instance.total = instance.elements;
    return instance;
}

static Instance random_graph(Random *random, Problem problem, int32_t n, Arena *arena) {
    int32_t *ends = TAKE(arena, int32_t, (int64_t)n * n);
    int32_t window = random_below(random, 2) ? n : 2 + random_below(random, 4);
    int32_t degree = 1 + random_below(random, 5);
    int64_t count = 0;
    for (int32_t v = 0; v < n; v++)
        for (int32_t u = MAX(0, v - window); u < v; u++)
            if (random_below(random, MIN(2 * window, n)) < degree) {
                ends[count++] = u;
                ends[count++] = v;
            }
    int64_t radius = random_below(random, 2) ? 1 : random_below(random, 4);
    Instance instance = instance_of_edges(problem, n, ends, (int32_t)(count / 2), radius, arena);
    if (problem == PROBLEM_DOMINATING && !random_below(random, 5)) {
        const Lists *neighbours = &instance.graph.neighbours;
        uint64_t salt = random_next(random);
        instance.graph.length = TAKE(arena, int64_t, count);
        instance.radius = random_below(random, 8);
        for (int32_t v = 0; v < n; v++)
            EACH (u, neighbours, v)
                instance.graph.length[u - neighbours->item] =
                    (int64_t)(hash_mix(salt + (uint64_t)(MIN(*u, v) * n + MAX(*u, v))) % 5);
    }
    return instance;
}

static void restrict_centers(Random *random, Instance *instance, Arena *arena) {
    int32_t n = instance->candidates;
    if (!random_below(random, 5)) {
        instance->allowed = TAKE(arena, uint8_t, n);
        for (int32_t c = 0; c < n; c++)
            instance->allowed[c] = random_below(random, 4) > 0;
    }
    if (!random_below(random, 8)) {
        instance->fixed = TAKE(arena, int32_t, n);
        for (int32_t c = 0; c < n; c++)
            if (!random_below(random, 8))
                instance->fixed[instance->fixed_count++] = c;
    }
}

Instance random_instance(Random *random, Problem problem, int32_t candidates, Arena *arena) {
    int32_t n = candidates - random_below(random, random_below(random, 8) ? 3 : candidates);
    n = MAX(n, 1);
    Instance instance = {.problem = problem, .candidates = n};
    if (problem == PROBLEM_DOMINATING || problem == PROBLEM_VERTEX_COVER) {
        instance = random_graph(random, problem, n, arena);
    } else {
        instance.total = instance.elements = 1 + random_below(random, 3 * n);
        Lists coverers = random_coverers(random, n, instance.elements, arena);
        instance.covers = transposed(&coverers, n, arena);
    }
    if (random_below(random, 3)) {
        instance.weight = random_weights(random, instance.elements, 0, arena);
        instance.total = 0;
        for (int32_t e = 0; e < instance.elements; e++)
            instance.total += instance.weight[e];
    }
    restrict_centers(random, &instance, arena);
    return instance;
}

Budget random_budget(Random *random, const Cover *cover) {
    int32_t count = random_below(random, cover->candidates);
    int64_t ball = cover_ball_weight(cover, random_below(random, cover->candidates));
    int64_t price = 1 + ball * random_below(random, 5) / 6;
    switch (random_below(random, 5)) {
    case 0:
        return budget_limit(count);
    case 1:
        return (Budget){count, price / 2, PROHIBITIVE};
    case 2:
        return (Budget){count, 0, price};
    default:
        return budget_price(price);
    }
}

void lower_search_thresholds(Params *params) {
    params_parse(params,
                 "frontier_delay=0,frontier_width_share=1,frontier_share=0.3,frontier_first_cap=2,"
                 "yield_work=20000,dp_share_work=0,pdhg_rows=0,restart_root_share=0.9,"
                 "restart_node_share=0.9,restart_height=-1,cut_height=-1,cut_keep_work=0,"
                 "pseudocost_interval=0,donate_height=-100,primal_task_work=0,"
                 "lazy_row_entries=0,lazy_row_share=0,"
                 "bitset_share_work=0,core_turn_work=2000,core_harden_work=1000",
                 NULL);
}

Params random_switches(Random *random) {
    Params params = {0};
    if (random_below(random, 2))
        lower_search_thresholds(&params);
    for (ParamId id = 0; id < PARAM_COUNT; id++)
        if (param_row(id)->kind == PARAM_IS_SWITCH && random_below(random, 2))
            params_set(&params, id, 0);
    static const ParamId thresholds[] = {PARAM_bundle_entries, PARAM_multiplier_lp_entries,
                                         PARAM_dual_filter_entries, PARAM_small_component};
    for (size_t i = 0; i < sizeof thresholds / sizeof *thresholds; i++)
        if (random_below(random, 2))
            params_set(&params, thresholds[i], param_row(thresholds[i])->least);
    /* Small instances then skip the presolve at the multiplier too. */
    if (!PARAM_INT(&params, small_component))
        params_set(&params, PARAM_whole_coverers, 0);
    return params;
}

int64_t *random_costs(Random *random, int32_t count, int64_t least, Arena *arena) {
    static const int32_t ranges[] = {2, 3, 5, 10, 100, INT32_MAX};
    int32_t range = ranges[random_below(random, 6)];
    int64_t base = random_below(random, 4) ? least : (int64_t)range * 3;
    int64_t factor = random_below(random, 4) ? 1 : 250;
    bool skewed = !random_below(random, 6);
    int64_t *cost = TAKE(arena, int64_t, count);
    for (int32_t i = 0; i < count; i++)
        cost[i] = factor *
                  (base + (random_below(random, range) >> (skewed ? random_below(random, 31) : 0)));
    return cost;
}

Budget random_budget_with_costs(Random *random, Cover *cover, Arena *arena) {
    Budget budget = random_budget(random, cover);
    cover->cost = random_costs(random, cover->candidates, 1, arena);
    int64_t mean = MAX(cover_total_cost(cover) / MAX(cover->candidates, 1), 1);
    int64_t scale = MIN(mean, 100); /* so that a price for one unit of cost is not just 0 or 1 */
    for (int32_t e = 0; e < cover->elements; e++)
        cover->weight[e] *= scale;
    for (int32_t c = 0; c < cover->candidates; c++)
        cover->own[c] *= scale;
    budget.limit =
        budget.limit * mean + (budget.limit ? (int64_t)(random_unit(random) * (double)mean) : 0);
    budget.below = budget.below * scale / mean;
    budget.above = budget.above < PROHIBITIVE ? budget.above * scale / mean : PROHIBITIVE;
    return budget;
}
