/* The bound from regions. Each solved region lowers the LP's bound by its integrality gap. A few
 * rounds of subgradient steps then move the multipliers at the seams. After that, neighbours are
 * merged and solved again, those with the widest gap for their work first. */
#ifndef SEARCH_REGIONS_DUAL_DECOMPOSITION_H
#define SEARCH_REGIONS_DUAL_DECOMPOSITION_H

#include "base/heap.h"
#include "region/center_set.h"
#include "region/tile_graph.h"
#include "search/regions/proposals.h"
#include "search/regions/region_task.h"
#include "search/regions/seams.h"
#include "search/runtime/run.h"

/* A region is named by one of its tiles. Values are in the certificate's fixed point. */
typedef struct Region {
    int64_t gain;     /* by which its bound is below its share of the LP's */
    int64_t lp_value; /* that share */
    int64_t start;    /* what the set was worth in it when it was last built */
    int64_t work;     /* of its last solve; 0 before the first */
    int32_t tiles, last_tile;
    int32_t misses; /* solves in a row that ran out of work */
    int32_t busy;
    int32_t waiting; /* out of the queue, until a neighbour is solved */
    int32_t rounds;  /* of the subgradient method that it has been through */
    int32_t stale;   /* its prices have changed since it was solved */
} Region;

/* Zero-initialise it, and set the fields down to `rounds`. */
typedef struct DualDecomposition {
    Run *run;
    const Tiling *tiling;
    const TileGraph *graph;
    const DualCertificate *certificate;
    const CenterSet *set; /* the better it is, the more columns reduced costs rule out */
    int32_t rounds;       /* of the subgradient method */

    Arena arena;
    Seams seams;
    Proposals proposals;
    int32_t *region_of; /* each tile's region, or -1 before the partition */
    int32_t *next_tile; /* of the same region, or -1 */
    Region *region;     /* for each tile; only those of the regions' names count */
    int64_t *seam;      /* scratch: 0 for each tile */
    int32_t regions, running, waiting;
    int64_t gain; /* of all regions */

    int32_t *chunk; /* the first row of each range that is partitioned on its own */
    int32_t chunks, next_chunk, open_chunks;
    Heap queue; /* the regions that are not busy, the most urgent first; entries may be stale */
    TileSelection selection; /* scratch, like the next */
    PriceShare *share;
    int64_t share_room;
    Random random;
    int64_t work, solves;
    bool too_coarse; /* a region that is much of the instance has run out of work */
} DualDecomposition;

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

static inline Line decomposition_line(const DualDecomposition *decomposition) {
    Line line = decomposition->certificate->line;
    line.base -= MAX(decomposition->gain, 0);
    return line;
}

#endif
