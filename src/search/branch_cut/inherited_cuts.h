/* The cuts that a node takes along when it gets an LP of its own. */
#ifndef SEARCH_BRANCH_CUT_INHERITED_CUTS_H
#define SEARCH_BRANCH_CUT_INHERITED_CUTS_H

#include "search/branch_cut/lp_tree.h"

/* Moves the cuts that the subtree came with into its LP. */
Status load_inherited_cuts(Search *search, Subtree *subtree);

/* Those of the subtree's LP, in the search's arena; or those that it came with, until they are
 * loaded. */
Status cuts_to_pass_on(Search *search, const Subtree *subtree, CutPool *cuts);

/* Whether the nodes below are to inherit the subtree's cuts. */
bool cuts_are_worth_keeping(const Search *search, const Subtree *subtree);

#endif
