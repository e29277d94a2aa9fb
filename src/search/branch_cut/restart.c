#include "search/branch_cut/restart.h"

#include "search/branch_cut/inherited_cuts.h"
#include "search/branch_cut/pseudocost.h"
#include "search/branch_cut/relax.h"

/* Below the root, a restart costs about as much as a few levels of the tree. */
bool restart_is_due(const Search *search, const Subtree *subtree) {
    const Params *params = search->params;
    const Choice *choice = lp_choices(subtree->tree->lp);
    int32_t n = subtree->kernel.cover.candidates;
    int32_t free = 0;
    for (int32_t c = 0; c < n; c++)
        free += choice[c] == CHOICE_FREE;
    if (!free || !uses(search, PARAM_restarts))
        return !free;
    if (!subtree->levels)
        return free <= PARAM_REAL(params, restart_root_share) * n;
    return free <= PARAM_REAL(params, restart_node_share) * n &&
           expected_height(search, subtree) > PARAM_REAL(params, restart_height);
}

/* The bound holds for any number of centers, at the LP's price for each. So a set of interest stays
 * within the gap of it with a center less, and with one more. With costs the margins would
 * need a fractional slope, and reduced-cost fixing has done most of what they would. */
static Margins margins_of(const Search *search, const Subtree *subtree) {
    const SafeBound *safe = &subtree->tree->safe;
    if (budget_is_price(subtree->kernel.budget) || subtree->kernel.cover.cost)
        return NO_MARGINS;
    Wide gap = safe->value - to_fixed_point(safe, subtree_target(search, subtree));
    return (Margins){MAX(-from_fixed_point(safe, gap - safe->price), 0),
                     from_fixed_point(safe, safe->price + gap), 0};
}

Status restart(Search *search, Subtree *subtree) {
    const LpTree *tree = subtree->tree;
    const Lp *lp = tree->lp;
    Budget budget = subtree->kernel.budget;
    Cover cover = subtree->kernel.cover;
    int64_t proven = relax_safe_bound(search, subtree);
    subtree->bound = MIN(subtree->bound, proven);
    if (node_pruned(search, subtree))
        return PCOVER_OK;
    NodeProblem problem = {{&cover, lp_choices(lp), budget, margins_of(search, subtree),
                            search->poller, search->stats, .params = search->params},
                           {TAKE(search->arena, double, cover.elements), subtree->warm.element,
                            lp_price(lp), .exact = true},
                           0};
    cover.weight = TAKE_COPY(search->arena, int64_t, cover.weight, cover.elements);
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t e = 0; e < cover.elements; e++)
        problem.warm.dual[e] = lp_dual(lp, e);
    TRY(cuts_to_pass_on(search, subtree, &problem.warm.cuts));
    Margins *margins = &problem.reduction.margins;
    int64_t big_m = layer_big_m(&cover, budget, tree->required_count);
    big_m = ceil_divide(big_m, subtree->step) * subtree->step;
    for (int32_t i = 0; i < tree->required_count; i++) {
        cover.weight[tree->required[i]] += big_m;
        problem.offset -= big_m;
        /* The bound does not hold for a set that lacks a layer's only center, but that set loses M.
         */
        margins->least = MIN(margins->least, big_m);
    }
    return search->solve_node(search, subtree, &problem);
}
