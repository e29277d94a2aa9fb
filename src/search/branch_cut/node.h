/* Open nodes as subproblems. The words are two bits of choice for each candidate of the part; then
 * the layers that must hold a center, each as its size and its candidates; then -1 and a pool of
 * cuts, if there are any; then pseudocosts. */
#ifndef SEARCH_BRANCH_CUT_NODE_H
#define SEARCH_BRANCH_CUT_NODE_H

#include "search/branch_cut/subtree.h"

/* Sets up `search->open`. */
Status open_nodes_start(Search *search);

/* Reads the search's subproblem. PCOVER_BAD_INPUT if it is malformed. */
Status node_read(Search *search, Choice *choice, Lists *layers, CutPool *cuts);

/* A subtree is entered before it is searched, and left with the status of that search, which is
 * passed on. After a stop, leaving first hands all open nodes back. */
void subtree_enter(Search *search, Subtree *subtree);
Status subtree_leave(Search *search, Subtree *subtree, Status status);

/* After a stop, hands all open nodes back, the current one included, unless that has been done. A
 * subtree outside the part's own objective has none. NULL: no subtree has been entered. */
Status node_hand_back(Search *search, const Subtree *subtree);

/* Tells the link the bound of the open nodes, and donates the shallowest while other ranks want
 * some. */
Status node_donate(Search *search);

/* Donates the subtree's root with one more candidate decided. */
Status node_donate_child(Search *search, const Subtree *subtree, int32_t candidate, Choice choice);

/* Donates a node `depth` levels below the subtree's current one, given all its choices. */
Status node_donate_below(Search *search, const Subtree *subtree, const Choice *choice,
                         int32_t depth, int64_t bound);

#endif
