#include "search/branch_cut/solve_node.h"

#include <string.h>

#include "base/assert.h"
#include "reduce/split.h"
#include "search/branch_cut/bitset_leaf.h"
#include "search/branch_cut/depth_first.h"
#include "search/branch_cut/node.h"

/* Values move in steps of the common divisor of all that a choice can change. At a price some best
 * set covers each element that pays for a coverer, so those weights are constants. */
static void find_step(Subtree *subtree) {
    const Cover *cover = &subtree->kernel.cover;
    Budget budget = subtree->kernel.budget;
    int64_t step = budget.above < PROHIBITIVE ? budget.above - budget.below : 0;
    subtree->residue = 0;
    for (int32_t c = 0; c < cover->candidates && step != 1; c++)
        step = common_divisor(cover->own[c] - charge_at(budget.below, cover_cost(cover, c)), step);
    for (int32_t e = 0; e < cover->elements && step != 1; e++)
        if (cover_pays(cover, budget, e))
            subtree->residue += cover->weight[e];
        else
            step = common_divisor(cover->weight[e], step);
    subtree->step = MAX(step, 1);
}

static Status search_subtree(Search *search, Subtree *subtree) {
    find_step(subtree);
    if (!subtree->kernel.cover.candidates)
        return subtree_offer(search, subtree, NULL, 0, 0);
    DpAttempts dp = {0};
    TRY(dp_if_cheap(search, subtree, &dp));
    if (dp.solved)
        return PCOVER_OK;
    TRY(bitset_if_cheap(search, subtree));
    return node_pruned(search, subtree) ? PCOVER_OK : search_depth_first(search, subtree, &dp);
}

static Status map_warm_start(const KernelStart *from, const int32_t *to_element, int32_t from_count,
                             int32_t to_count, Arena *arena, KernelStart *to) {
    KernelStart warm = {from->dual ? TAKE_ZEROED(arena, double, to_count) : NULL,
                        TAKE(arena, int32_t, to_count), from->price, from->exact, from->cuts};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t e = from_count - 1; e >= 0; e--) {
        if (to_element[e] < 0)
            continue;
        warm.element[to_element[e]] = from->element[e];
        if (warm.dual)
            warm.dual[to_element[e]] += from->dual[e];
    }
    *to = warm;
    return PCOVER_OK;
}

/* Cuts components first .. last - 1 of the subtree's kernel out. */
static Status cut_out(Search *search, const Subtree *subtree, Split *split, int32_t first,
                      int32_t last, Cover *piece, KernelStart *warm) {
    const Cover *cover = &subtree->kernel.cover;
    TRY(split_cut(cover, split, first, last, search->arena, piece));
    *warm = (KernelStart){subtree->warm.dual ? TAKE(search->arena, double, piece->elements) : NULL,
                          TAKE(search->arena, int32_t, piece->elements), subtree->warm.price,
                          .exact = subtree->warm.exact};
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    for (int64_t at = split->members.start[first]; at < split->members.start[last]; at++)
        EACH (e, &cover->covers, split->members.item[at]) {
            warm->element[split->number[*e]] = subtree->warm.element[*e];
            if (warm->dual)
                warm->dual[split->number[*e]] = subtree->warm.dual[*e];
        }
    return PCOVER_OK;
}

/* Solves a component as an objective of its own and, unless that is abandoned, takes its centers.
 */
static Status solve_component(Search *search, Subtree *subtree, Split *split, int32_t component,
                              Kernel *rest, bool *solved) {
    Objective objective = {
        .best = -1,
        .centers = rest->taken + rest->taken_count,
        .deadline = MIN(subtree->objective->deadline,
                        search->poller->work + PARAM_INT(search->params, component_work))};
    Subtree separate = {&objective, .kernel.budget = rest->budget, .bound = PROHIBITIVE};
    TRY(cut_out(search, subtree, split, component, component + 1, &separate.kernel.cover,
                &separate.warm));
    search->stats->components++;
    TRY(search_subtree(search, &separate));
    *solved = !objective.abandoned;
    if (*solved) {
        rest->offset += objective.best;
        rest->taken_count += objective.count;
    }
    return PCOVER_OK;
}

/* At a price no constraint joins the components. All but the largest are solved at once, and the
 * subtree goes on with what is left. */
static Status solve_small_components(Search *search, Subtree *subtree) {
    Split split;
    TRY(split_cover(&subtree->kernel.cover, search->arena, &split));
    Kernel rest = subtree->kernel;
    int32_t first = 0;
    for (bool solved = true; solved && first < split.members.count - 1; first += solved) {
        ArenaMark mark = arena_mark(search->arena);
        TRY(solve_component(search, subtree, &split, first, &rest, &solved));
        arena_release(search->arena, mark);
    }
    if (!first)
        return PCOVER_OK;
    KernelStart warm;
    memset(split.number, -1, (size_t)rest.cover.elements * sizeof *split.number);
    TRY(cut_out(search, subtree, &split, first, split.members.count, &rest.cover, &warm));
    warm.cuts = subtree->warm.cuts;
    subtree->kernel = rest;
    subtree->warm = warm;
    return PCOVER_OK;
}

static Status presolve_node(Search *search, Subtree *parent, const NodeProblem *problem,
                            Subtree *subtree) {
    Kernel *kernel = &subtree->kernel;
    TRY(reduce(&problem->reduction, search->arena, kernel));
    TRY(map_warm_start(&problem->warm, kernel->element, problem->reduction.cover->elements,
                       kernel->cover.elements, search->arena, &subtree->warm));
    int32_t before = parent->kernel.taken_count;
    int32_t *taken = TAKE(search->arena, int32_t,
                          (int64_t)before + kernel->taken_count + kernel->cover.candidates);
    if (!taken)
        return PCOVER_NO_MEMORY;
    if (before)
        memcpy(taken, parent->kernel.taken, (size_t)before * sizeof *taken);
    memcpy(taken + before, kernel->taken, (size_t)kernel->taken_count * sizeof *taken);
    kernel->taken = taken;
    kernel->taken_count += before;
    kernel->offset += parent->kernel.offset + problem->offset;
    return PCOVER_OK;
}

Status solve_node(Search *search, Subtree *parent, const NodeProblem *problem) {
    ArenaMark mark = arena_mark(search->arena);

    Subtree subtree = {parent->objective, parent, .bound = parent->bound,
                       .depth = parent->depth + parent->levels};
    Status status = presolve_node(search, parent, problem, &subtree);
    if (status == PCOVER_OK && subtree.kernel.offset > -PROHIBITIVE / 2) {
        ASSERT(subtree.kernel.budget.below <= subtree.kernel.budget.above);
        subtree_enter(search, &subtree);
        if (subtree.kernel.budget.below == subtree.kernel.budget.above)
            status = solve_small_components(search, &subtree);
        if (status == PCOVER_OK)
            status = search_subtree(search, &subtree);
        status = subtree_leave(search, &subtree, status);
    }
    arena_release(search->arena, mark);
    return status;
}
