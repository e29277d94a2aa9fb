#include "search/branch_cut/relax.h"

#include <math.h>

#include "bound/pdhg.h"
#include "search/branch_cut/bitset_leaf.h"
#include "search/branch_cut/core_bound.h"
#include "search/branch_cut/node.h"
#include "search/branch_cut/primal.h"

static Status iterate(Search *search, Lp *lp, double cutoff, int64_t iterations,
                      LpOutcome *outcome) {
    int64_t before = lp_iterations(lp);
    *outcome = lp_solve(lp, cutoff, iterations, search->poller);
    search->stats->lp_iterations += lp_iterations(lp) - before;
    if (*outcome == LP_NO_MEMORY)
        return PCOVER_NO_MEMORY;
    return *outcome == LP_STOPPED ? PCOVER_STOPPED : PCOVER_OK;
}

Status relax_briefly(Search *search, Subtree *subtree, int64_t iterations, LpOutcome *outcome) {
    return iterate(search, subtree->tree->lp, (double)subtree_target(search, subtree) - 0.01,
                   iterations, outcome);
}

int64_t relax_safe_bound(Search *search, Subtree *subtree) {
    SafeBound *safe = &subtree->tree->safe;
    search->poller->work += lp_safe_bound(subtree->tree->lp, safe);
    return from_fixed_point(safe, safe->value) + subtree->kernel.offset;
}

static void update_bound(Search *search, Subtree *subtree) {
    int64_t bound = relax_safe_bound(search, subtree);
    subtree->bound = MIN(subtree->bound, bound);
}

/* A column that goes against its reduced cost lowers the bound by that much. */
static void fix_by_reduced_costs(Search *search, Subtree *subtree) {
    const SafeBound *safe = &subtree->tree->safe;
    const Choice *choice = lp_choices(subtree->tree->lp);
    if (node_pruned(search, subtree) || !uses(search, PARAM_reduced_cost_fixing))
        return;
    Wide gap = safe->value - to_fixed_point(safe, subtree_target(search, subtree));
    for (int32_t c = 0; c < subtree->kernel.cover.candidates; c++)
        if (choice[c] == CHOICE_FREE && (safe->reduced[c] > gap || -safe->reduced[c] > gap)) {
            lp_fix(subtree->tree->lp, c, safe->reduced[c] > 0 ? CHOICE_OUT : CHOICE_IN);
            search->stats->fixed_by_bound++;
        }
}

/* A long solve goes in stages, between which the heuristics run. If the LP stops at a cutoff that
 * the safe bound does not confirm, it goes on without one. */
Status relax(Search *search, Subtree *subtree) {
    Lp *lp = subtree->tree->lp;
    int64_t stage = PARAM_INT(search->params, lp_stage);
    int64_t stalled_at = lp_iterations(lp) + 1000 + 20 * (int64_t)(lp_rows(lp) + lp_columns(lp));
    bool with_cutoff = true;
    subtree->x = lp_x(lp);
    subtree->reduced = lp_reduced_costs(lp);
    for (;;) {
        LpOutcome outcome;
        int64_t before = lp_iterations(lp);
        Status status = with_cutoff ? relax_briefly(search, subtree, stage, &outcome)
                                    : iterate(search, lp, -INFINITY, stage, &outcome);
        update_bound(search, subtree);
        TRY(status);
        with_cutoff &= outcome != LP_CUT_OFF;
        if (node_pruned(search, subtree) || outcome == LP_OPTIMAL ||
            lp_iterations(lp) >= stalled_at ||
            (outcome == LP_UNFINISHED && lp_iterations(lp) < before + stage))
            break;
        subtree->objective->abandoned = search->poller->work > subtree->objective->deadline;
        if (subtree->objective->abandoned)
            return PCOVER_OK;
        if (outcome == LP_UNFINISHED) {
            TRY(improve_if_due(search, subtree, false));
            TRY(core_bound_if_due(search, subtree));
            TRY(bitset_if_gap_is_wide(search, subtree));
            if (node_pruned(search, subtree))
                return PCOVER_OK;
            TRY(node_donate(search));
        }
    }
    fix_by_reduced_costs(search, subtree);
    return core_bound_if_due(search, subtree);
}

/* Iterates until the LP's own duality gap is a small share of the gap to the incumbent. */
static Status run_pdhg(Search *search, Subtree *subtree) {
    Pdhg *pdhg = pdhg_new(subtree->tree->lp, search->arena);
    if (!pdhg)
        return PCOVER_NO_MEMORY;
    double share = PARAM_REAL(search->params, pdhg_gap_share);
    PdhgProgress now = {0};
    for (int32_t round_at = 0; now.iterations < 300 + subtree->kernel.cover.candidates / 3;) {
        TRY(pdhg_advance(pdhg, search->poller, &now));
        subtree->x = now.x;
        subtree->reduced = now.reduced;
        double gap = now.upper - (double)subtree_target(search, subtree);
        if (gap < 0)
            break;
        if (now.upper - now.lower < share * gap && now.iterations >= round_at) {
            round_at = 2 * now.iterations;
            TRY(improve_at_root(search, subtree));
            gap = now.upper - (double)subtree_target(search, subtree);
        }
        if (now.upper - now.lower < share * gap)
            break;
    }
    return PCOVER_OK;
}

Status relax_by_pdhg(Search *search, Subtree *subtree) {
    ArenaMark mark = arena_mark(search->arena);
    Status status = run_pdhg(search, subtree);
    arena_release(search->arena, mark);
    subtree->x = subtree->reduced = NULL;
    update_bound(search, subtree);
    TRY(status);
    lp_reset_basis(subtree->tree->lp);
    fix_by_reduced_costs(search, subtree);
    return PCOVER_OK;
}
