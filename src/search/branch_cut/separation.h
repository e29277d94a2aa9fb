/* Rounds of cuts at a subtree's root, while they close the gap faster than branching would. */
#ifndef SEARCH_BRANCH_CUT_SEPARATION_H
#define SEARCH_BRANCH_CUT_SEPARATION_H

#include "search/branch_cut/lp_tree.h"

Status separate_cuts(Search *search, Subtree *subtree);

/* Strong branching at the root tells the height of the tree. A high one repays rounds that close
 * only a little of the gap, since each takes a share of all its nodes. */
bool root_needs_more_cuts(const Search *search, const Subtree *subtree);
Status separate_more_cuts(Search *search, Subtree *subtree);

#endif
