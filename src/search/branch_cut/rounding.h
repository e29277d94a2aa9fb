/* Incumbents from the LP's solution. */
#ifndef SEARCH_BRANCH_CUT_ROUNDING_H
#define SEARCH_BRANCH_CUT_ROUNDING_H

#include "search/branch_cut/lp_tree.h"

/* Rounds the subtree's fractional solution, anneals it for so many sweeps, and offers the set. */
Status round_lp(Search *search, const Subtree *subtree, int64_t sweeps);

#endif
