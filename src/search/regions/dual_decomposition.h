/* The bound from regions. Each solved region lowers the LP's bound by its integrality gap. Rounds
 * of subgradient steps then move the multipliers at the seams. After that, neighbours are merged
 * and solved again, those with the widest gap for their work first. */
#ifndef SEARCH_REGIONS_DUAL_DECOMPOSITION_H
#define SEARCH_REGIONS_DUAL_DECOMPOSITION_H

#include "search/regions/decomposition_state.h"

/* Call decomposition_close even on failure. */
Status decomposition_open(DualDecomposition *decomposition);
void decomposition_close(DualDecomposition *decomposition);

/* Takes up the regions that an earlier decomposition had under the same certificate, unless its
 * partition was unfinished. PCOVER_BAD_INPUT if they are malformed. */
Status decomposition_restore(DualDecomposition *decomposition, const int32_t *region_of,
                             const Region *region, const SeamCopy *copy, int32_t copies);

/* Whether merging has nothing more to give: no region has a gap, or the rest is one large search,
 * which all ranks should share. */
static inline bool decomposition_is_spent(const DualDecomposition *decomposition) {
    return decomposition->too_coarse ||
           !(decomposition->open_chunks || decomposition->running || decomposition->queue.count);
}

/* As in TaskSource. The ranks hold the matrix and the certificate. */
Status decomposition_next(DualDecomposition *decomposition, Task **task);
Status decomposition_done(DualDecomposition *decomposition, const Task *result);

/* The best bound that some round has given so far. */
Line decomposition_line(const DualDecomposition *decomposition);

#endif
