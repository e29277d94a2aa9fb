#include "search/branch_cut/branch_cut.h"

#include <string.h>

#include "base/memory.h"
#include "search/branch_cut/core_bound.h"
#include "search/branch_cut/hint.h"
#include "search/branch_cut/node.h"
#include "search/branch_cut/primal.h"
#include "search/branch_cut/pseudocost.h"
#include "search/branch_cut/solve_node.h"

/* Each layer becomes an element of weight M, which is subtracted again: a set that misses the layer
 * loses M, and no other set's value changes. */
static Status add_layers(Search *search, const Lists *layers, int64_t big_m, Cover *cover) {
    const Cover *plain = &search->part->cover;
    int32_t m = plain->elements;
    int64_t entries = lists_total(&plain->coverers);
    cover->elements = m + layers->count;
    cover->coverers = (Lists){cover->elements, TAKE(search->arena, int64_t, cover->elements + 1),
                              TAKE(search->arena, int32_t, entries + lists_total(layers))};
    cover->weight = TAKE(search->arena, int64_t, cover->elements);
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    memcpy(cover->coverers.start, plain->coverers.start, ((size_t)m + 1) * sizeof(int64_t));
    memcpy(cover->coverers.item, plain->coverers.item, (size_t)entries * sizeof(int32_t));
    memcpy(cover->coverers.item + entries, layers->item,
           (size_t)lists_total(layers) * sizeof(int32_t));
    memcpy(cover->weight, plain->weight, (size_t)m * sizeof(int64_t));
    for (int32_t i = 0; i < layers->count; i++) {
        cover->coverers.start[m + i + 1] = entries + layers->start[i + 1];
        cover->weight[m + i] = big_m;
    }
    return lists_transpose(&cover->coverers, cover->candidates, search->arena, &cover->covers);
}

static Status start(Search *search) {
    const Part *part = search->part;
    const PartState *state = search->state;
    Cover cover = part->cover;
    cover.origin = NULL;
    Choice *choice = TAKE(search->arena, Choice, cover.candidates);
    Objective objective = {true, .centers = TAKE(search->arena, int32_t, cover.candidates),
                           .deadline = INT64_MAX};
    search->seen = TAKE_ZEROED(search->arena, uint8_t, cover.elements);
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    TRY(primal_open(search));
    if (is_heuristic(search->subproblem))
        return run_heuristic_task(search);
    Lists layers;
    CutPool cuts;
    TRY(node_read(search, choice, &layers, &cuts));
    search->stats->nodes++;
    Subtree parent = {&objective, .bound = MIN(search->subproblem->bound, part->ceiling),
                      .depth = search->subproblem->depth};
    int64_t big_m = layer_big_m(&cover, part->budget, layers.count);
    if (layers.count)
        TRY(add_layers(search, &layers, big_m, &cover));
    NodeProblem problem = {
        {&cover, choice, part->budget, NO_MARGINS, search->poller, search->stats, search->params,
         is_root(search->subproblem) && !budget_is_price(part->budget)},
        {state->dual_size ? TAKE(search->arena, double, cover.elements) : NULL,
         TAKE(search->arena, int32_t, cover.elements), state->price, false, cuts},
        -big_m * layers.count};
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t e = 0; e < cover.elements; e++) {
        problem.warm.element[e] = e < part->cover.elements ? e : -1;
        if (problem.warm.dual)
            problem.warm.dual[e] = e < part->cover.elements ? state->dual[e] : 0;
    }
    return MIN(parent.bound, state->ceiling) > search->link->best
               ? solve_node(search, &parent, &problem)
               : PCOVER_OK;
}

/* The worker's state for this part, empty if it last saw another. NULL if memory runs out. */
static PartState *state_of(Worker *worker, const Part *part, int64_t serial, int32_t rank) {
    if (!worker->part_state && !(worker->part_state = NEW_ZEROED(PartState, 1)))
        return NULL;
    PartState *state = worker->part_state;
    if (state->pseudocosts && state->serial == serial)
        return state;
    core_bound_free(state->core_bound);
    arena_release(&state->arena, (ArenaMark){0});
    *state = (PartState){serial, state->arena,
                         .random = {hash_mix(worker->settings.seed) + (uint64_t)rank},
                         .ceiling = PROHIBITIVE, .price = part_hinted_price(part)};
    state->dual = TAKE(&state->arena, double, part->cover.elements);
    state->pseudocosts = state->dual ? pseudocosts_new(&part->cover, &state->arena) : NULL;
    return state->pseudocosts ? state : NULL;
}

void part_state_free(PartState *state) {
    if (!state)
        return;
    core_bound_free(state->core_bound);
    arena_free(&state->arena);
    free(state);
}

Status search_branch_cut(Worker *worker, const Part *part, int64_t serial,
                         const Subproblem *subproblem, Link *link, Error *error) {
    const Params *params = &worker->settings.params;
    Search search = {part,
                     subproblem,
                     link,
                     &link->poller,
                     &worker->settings,
                     params,
                     &worker->stats,
                     state_of(worker, part, serial, link->rank),
                     &worker->arena,
                     error,
                     .began = link->poller.work,
                     .yield_at = link->poller.work + PARAM_INT(params, yield_work),
                     .solve_node = solve_node};
    if (!search.state)
        return PCOVER_NO_MEMORY;
    /* The ranks share the failed searches for a narrow order that a part is allowed. */
    int32_t misses = (int32_t)PARAM_INT(params, dp_retry);
    if (!search.state->work && !is_root(subproblem))
        search.state->dp_misses = misses - 1 - (misses - 1) / (worker->settings.other_ranks + 1);
    search.state->shared |= !is_root(subproblem);
    TRY(open_nodes_start(&search));
    Status status = start(&search);
    if (status == PCOVER_STOPPED)
        status = node_hand_back(&search, NULL);
    search.state->work += link->poller.work - search.began;
    return status;
}
