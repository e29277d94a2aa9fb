/* Looks for better sets during the search, within a share of its work. */
#ifndef SEARCH_BRANCH_CUT_PRIMAL_H
#define SEARCH_BRANCH_CUT_PRIMAL_H

#include "search/branch_cut/subtree.h"

/* Prepares `search->primal` for a subproblem. It lasts as long as the part's state. */
Status primal_open(Search *search);

/* The candidates that the LP more than half chose, made to fit the budget. */
Status offer_rounded(Search *search, Subtree *subtree);

/* Rounds and anneals the fractional solution of a subtree at the top of its objective. */
Status improve_at_root(Search *search, Subtree *subtree);

/* `solved` says whether the LP's solution is worth rounding. */
Status improve_if_due(Search *search, Subtree *subtree, bool solved);

/* Looks for better sets until it is stopped: its rank has nothing else to do. */
Status run_heuristic_task(Search *search);

#endif
