/* Open nodes as subproblems: two bits of choice for each candidate of the part, then the family of
 * layers, each as its size and its candidates. A layer holds at least one center. */
#ifndef SEARCH_AUTO_NODE_H
#define SEARCH_AUTO_NODE_H

#include "search/auto/hunt.h"

/* Reads the hunt's subproblem into its layers and `choice`. PCOVER_BAD_INPUT if it is malformed. */
Status node_read(Hunt *hunt, Choice *choice);

/* Gives the shallowest open nodes away while other ranks want some. */
Status node_share(Hunt *hunt);

/* Gives all open nodes away, the current one included. */
Status node_hand_back(Hunt *hunt);

/* Passes a status up from a frame. If it is a stop, and the frame still has the open nodes, they
 * are handed back first. */
Status node_unwind(Hunt *hunt, const Frame *frame, Status status);

/* Gives the frame's root away with one more candidate decided. */
Status node_give_side(Hunt *hunt, const Frame *frame, int32_t candidate, Choice choice);

#endif
