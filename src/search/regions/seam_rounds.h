/* The rounds of the subgradient method. In each, a region steps at its seams and is solved again.
 * There is no barrier: a region begins a round once its neighbours have ended the last.
 *
 * Each region has the same work for a round, which grows slowly. Neighbours that need far less
 * merge, and one that needs more takes part only in every second, fourth, ... round. */
#ifndef SEARCH_REGIONS_SEAM_ROUNDS_H
#define SEARCH_REGIONS_SEAM_ROUNDS_H

#include "search/regions/decomposition_state.h"

/* Takes up a region from the queue. Unless it is `due` to be solved, it waits or is queued again.
 */
Status seam_round_begin(DualDecomposition *decomposition, int32_t name, bool *due);

/* Queues a region that has been solved, for its next round or for merging. */
Status seam_round_end(DualDecomposition *decomposition, int32_t name, const RegionResult *solved);

/* Call it when the region's task has gone out. */
Status seam_round_note_sent(DualDecomposition *decomposition, int32_t name);

/* Lets the regions whose tasks are overdue skip further rounds, so that their neighbours go on. */
Status seam_rounds_pass_overdue(DualDecomposition *decomposition);

#endif
