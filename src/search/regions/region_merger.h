/* Which neighbour a region merges with, and the merger itself. */
#ifndef SEARCH_REGIONS_REGION_MERGER_H
#define SEARCH_REGIONS_REGION_MERGER_H

#include "search/regions/decomposition_state.h"

/* The neighbour with the heaviest seam for the work of the two, or -1 if all have run out of work.
 * A merger with a worse one would raise the work of all later ones, for little gain. `alone` says
 * whether there is no neighbour at all. */
int32_t region_best_neighbour(DualDecomposition *decomposition, int32_t name, bool *alone);

/* The merged region keeps the first name. Both are idle. */
Status region_merge(DualDecomposition *decomposition, int32_t name, int32_t other);

#endif
