#include "search/branch_cut/inherited_cuts.h"

Status load_inherited_cuts(Search *search, Subtree *subtree) {
    Lp *lp = subtree->tree->lp;
    const Kernel *kernel = &subtree->kernel;
    CutTarget target = {search->part->cover.candidates, kernel->taken, kernel->taken_count,
                        subtree->warm.exact};
    TRY(cut_pool_load(subtree->warm.cuts, target, lp, search->poller, search->arena));
    subtree->warm.cuts = (CutPool){0};
    search->stats->inherited_cuts += lp_cuts(lp);
    return PCOVER_OK;
}

/* The frontier DP needs the duals of an LP without cuts. It is what mostly finishes the small
 * objectives of components and heuristics. */
bool cuts_are_worth_keeping(const Search *search, const Subtree *subtree) {
    return uses(search, PARAM_cut_pool) && subtree->objective->whole &&
           !subtree->tree->frontier_leads &&
           search->state->cut_failure <= PARAM_REAL(search->params, cut_poor);
}

Status cuts_to_pass_on(Search *search, const Subtree *subtree, CutPool *cuts) {
    *cuts = subtree->warm.cuts;
    if (cuts->size || !subtree->tree || !cuts_are_worth_keeping(search, subtree))
        return PCOVER_OK;
    return cut_pool_save(subtree->tree->lp, search->arena, cuts);
}
