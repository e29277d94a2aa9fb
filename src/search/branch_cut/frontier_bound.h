/* Gives the frontier DP its turns on a subtree's root, beside the cuts and the tree. Its bound
 * holds for the whole subtree, and closes it in the end. */
#ifndef SEARCH_BRANCH_CUT_FRONTIER_BOUND_H
#define SEARCH_BRANCH_CUT_FRONTIER_BOUND_H

#include "search/branch_cut/lp_tree.h"

/* Keeps the duals of the root's LP, before it is cut. Inherited cuts make them weaker for the DP.
 */
Status frontier_bound_start(Search *search, Subtree *subtree);

/* Lowers the bounds of the subtree's open nodes. */
Status frontier_bound_if_due(Search *search, Subtree *subtree);

void frontier_bound_free(FrontierBound *bound);

#endif
