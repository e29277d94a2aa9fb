/* Restart: presolves the current node and searches it as the root of a new subtree. */
#ifndef SEARCH_BRANCH_CUT_RESTART_H
#define SEARCH_BRANCH_CUT_RESTART_H

#include "search/branch_cut/lp_tree.h"

bool restart_is_due(const Search *search, const Subtree *subtree);
Status restart(Search *search, Subtree *subtree);

#endif
