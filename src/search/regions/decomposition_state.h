/* The regions of a dual decomposition, as the master holds them. */
#ifndef SEARCH_REGIONS_DECOMPOSITION_STATE_H
#define SEARCH_REGIONS_DECOMPOSITION_STATE_H

#include "base/heap.h"
#include "region/tile_graph.h"
#include "search/regions/deadlines.h"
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
    float first_work; /* of its first solve; a merger leaves that as it is */
    int32_t tiles, last_tile;
    int32_t misses;  /* solves in a row that ran out of work */
    int32_t busy;    /* 1 + the round in which its task went out, or 0 */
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
    const TileWord *centers; /* the better this set, the more columns reduced costs rule out */
    int32_t rounds;          /* of the subgradient method */

    Arena arena;
    Seams seams;
    Proposals proposals;
    int32_t *region_of; /* each tile's region, or -1 before the partition */
    int32_t *next_tile; /* of the same region, or -1 */
    Region *region;     /* for each tile; only those of the regions' names count */
    int64_t *seam;      /* scratch: 0 for each tile */
    int32_t regions, running, waiting;
    int64_t gain;        /* of all regions */
    int64_t *round_gain; /* what the steps and solves of each round have added to that */

    int32_t *chunk; /* the first row of each range that is partitioned on its own */
    int32_t chunks, next_chunk, open_chunks;
    Heap queue; /* the regions that are not busy, the most urgent first; entries may be stale */
    Deadlines deadlines; /* of the busy ones */
    IndexList tiles;     /* scratch, like the next */
    PriceShare *share;
    int64_t share_room;
    Random random;
    int64_t work, solves, sent_tiles;
    double first_work; /* of all regions' first solves */
    int32_t first_solves;
    bool too_coarse; /* a region that is much of the instance has run out of work */
} DualDecomposition;

#define EACH_REGION_TILE(name, decomposition, region)                                              \
    for (int32_t name = (region); name >= 0; name = (decomposition)->next_tile[name])

static inline const Params *decomposition_params(const DualDecomposition *decomposition) {
    return &decomposition->run->settings.params;
}

/* Whether it has yet to be solved for the first time, or in a round of the subgradient method. */
static inline bool region_is_in_rounds(const DualDecomposition *decomposition,
                                       const Region *region) {
    return region->rounds <= decomposition->rounds;
}

static inline void region_add_gain(DualDecomposition *decomposition, Region *region, int32_t round,
                                   int64_t gain) {
    region->gain += gain;
    decomposition->gain += gain;
    decomposition->round_gain[MIN(round, decomposition->rounds + 1)] += gain;
}

/* What the next solve may take: of a region that ran out of work, or of its share in a merger. */
static inline double region_next_work(const DualDecomposition *decomposition,
                                      const Region *region) {
    const Params *params = decomposition_params(decomposition);
    return (double)region->work * (region->misses ? PARAM_REAL(params, region_miss_growth)
                                                  : PARAM_REAL(params, region_merge_growth));
}

#endif
