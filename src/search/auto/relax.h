/* Bounds the current node of a frame, and decides what that bound decides. */
#ifndef SEARCH_AUTO_RELAX_H
#define SEARCH_AUTO_RELAX_H

#include "search/auto/hunt.h"

/* Whether the current node is known to hold nothing of interest. */
static inline bool node_closed(const Hunt *hunt, const Frame *frame) {
    return frame->bound - frame->kernel.offset < frame_target(hunt, frame);
}

/* About how many more branches it takes to close the current node. */
double levels_left(const Hunt *hunt, const Frame *frame);

/* At most so many simplex steps, and none after the value falls short of the target. */
Status relax_steps(Hunt *hunt, Frame *frame, int64_t steps, LpOutcome *outcome);

/* The bound that the present duals prove, as the quest counts. */
int64_t relax_proven(Hunt *hunt, Frame *frame);

/* Solves the LP, lowers the frame's bound and fixes candidates by their reduced costs. */
Status relax(Hunt *hunt, Frame *frame);

/* Like relax, but by the first-order method, and only at the frame's root. */
Status relax_roughly(Hunt *hunt, Frame *frame);

#endif
