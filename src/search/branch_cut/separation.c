#include "search/branch_cut/separation.h"

#include <math.h>

#include "bound/cuts.h"
#include "search/branch_cut/bitset_leaf.h"
#include "search/branch_cut/frontier_bound.h"
#include "search/branch_cut/inherited_cuts.h"
#include "search/branch_cut/primal.h"
#include "search/branch_cut/pseudocost.h"
#include "search/branch_cut/relax.h"
#include "search/branch_cut/restart.h"

static Status cut_round(Search *search, Subtree *subtree, int32_t *added) {
    Lp *lp = subtree->tree->lp;
    int32_t most = 8 + (int32_t)(lp_basis_size(lp) * PARAM_INT(search->params, cut_percent) / 100);
    TRY(add_violated_cuts(lp, most, search->poller, search->arena, added));
    if (!*added)
        return PCOVER_OK;
    search->stats->cuts += *added;
    TRY(relax(search, subtree));
    if (!node_pruned(search, subtree))
        lp_drop_slack_cuts(lp);
    return PCOVER_OK;
}

/* Cuts cost time at every node below. Where they have closed little of the gap lately, only every
 * few subtrees try them, and where next to nothing, none does. */
static bool worth_cutting(Search *search, const Subtree *subtree) {
    const Params *params = search->params;
    PartState *state = search->state;
    if (!subtree->depth)
        return true;
    if (expected_height(search, subtree) < PARAM_REAL(params, cut_height))
        return false;
    return state->cut_failure <= PARAM_REAL(params, cut_poor) ||
           (state->cut_failure <= PARAM_REAL(params, cut_useless) &&
            ++state->cut_skips % PARAM_INT(params, cut_retry) == 0);
}

/* Notes how much of the gap at the value `first` is left, and removes useless cuts. */
static Status judge_cuts(Search *search, Subtree *subtree, const LpState *uncut, double first) {
    Lp *lp = subtree->tree->lp;
    double closed = fmax(first - lp_value(lp), 0);
    double gap = fmax(lp_gap(search, subtree), 1e-9);
    double left = node_pruned(search, subtree) ? 0 : gap / (gap + closed);
    if (subtree->objective->whole)
        search->state->cut_failure +=
            (left - search->state->cut_failure) / (subtree->depth ? 4 : 1);
    if (left <= PARAM_REAL(search->params, cut_useless) || !lp_cuts(lp))
        return PCOVER_OK;
    lp_restore(lp, uncut);
    return relax(search, subtree);
}

/* The share of the gap that a round has to close to repay its cost in nodes. There are about
 * 2^height of them, and one level less saves half. All ranks wait for the round. */
static double share_for_tree(const Search *search, const Subtree *subtree) {
    const Params *params = search->params;
    double height = fmax(expected_height(search, subtree), 1);
    double levels = fmax(PARAM_REAL(params, cut_round_nodes) * exp2(-height),
                         PARAM_REAL(params, cut_least_levels));
    return levels * (search->settings->other_ranks + 1) / height;
}

/* Before the height of the tree is known, a round has to rival a branch, which closes less of the
 * gap the more is fractional. */
static double share_for_branch(const Subtree *subtree, double stall) {
    return fmin(stall / (lp_basis_size(subtree->tree->lp) + 1), 0.1);
}

/* A round stalls if it closes no more than its share of the gap. */
static Status run_rounds(Search *search, Subtree *subtree) {
    const Params *params = search->params;
    const Lp *lp = subtree->tree->lp;
    double stall =
        lp_cuts(lp) ? PARAM_REAL(params, cut_stall_inherited) : PARAM_REAL(params, cut_stall);
    double branch_share = share_for_branch(subtree, stall);
    bool again = subtree->tree->cut_again;
    int64_t work = again ? search->poller->work - subtree->tree->began : 0;
    int64_t stalled_work = 0;
    int64_t rounds = again ? PARAM_INT(params, cut_more_rounds) : PARAM_INT(params, cut_rounds);
    for (int64_t round = 0; round < rounds; round++) {
        double before = lp_value(lp);
        int64_t began = search->poller->work;
        int32_t added;
        TRY(cut_round(search, subtree, &added));
        int64_t round_work = search->poller->work - began;
        work += round_work;
        if (!node_pruned(search, subtree))
            TRY(improve_if_due(search, subtree, true));
        TRY(bitset_if_gap_is_wide(search, subtree));
        TRY(frontier_bound_if_due(search, subtree));
        double share = again ? share_for_tree(search, subtree) : branch_share;
        bool stalled = before - lp_value(lp) <= share * fmax(lp_gap(search, subtree), 0);
        stalled_work = stalled ? stalled_work + round_work : 0;
        if (node_pruned(search, subtree) || search->poller->work > subtree->objective->deadline ||
            !added || (double)stalled_work > PARAM_REAL(params, cut_patience) * (double)work ||
            (again && restart_is_due(search, subtree)))
            break;
    }
    return PCOVER_OK;
}

Status separate_cuts(Search *search, Subtree *subtree) {
    const Lp *lp = subtree->tree->lp;
    if (!uses(search, PARAM_cuts) || !worth_cutting(search, subtree))
        return PCOVER_OK;
    if (lp_cuts(lp)) /* inherited ones, without which there is no LP to compare */
        return run_rounds(search, subtree);
    const LpState *uncut = lp_save(lp, search->arena);
    if (!uncut)
        return PCOVER_NO_MEMORY;
    double first = lp_value(lp);
    TRY(run_rounds(search, subtree));
    return judge_cuts(search, subtree, uncut, first);
}

/* A height beyond the basis size only says that no branch has been seen to move the bound. */
bool root_needs_more_cuts(const Search *search, const Subtree *subtree) {
    return !subtree->depth && !subtree->levels && !subtree->tree->cut_again &&
           lp_cuts(subtree->tree->lp) && cuts_are_worth_keeping(search, subtree) &&
           expected_height(search, subtree) < lp_basis_size(subtree->tree->lp) &&
           share_for_tree(search, subtree) <
               share_for_branch(subtree, PARAM_REAL(search->params, cut_stall));
}

Status separate_more_cuts(Search *search, Subtree *subtree) {
    subtree->tree->cut_again = true;
    return run_rounds(search, subtree);
}
