/* A region or a window, as the rank that solves it cuts it out: a submatrix in which each column
 * has a price. Its best set covers the most weight less the prices of its columns. */
#ifndef SEARCH_REGIONS_PRICED_SUBMATRIX_H
#define SEARCH_REGIONS_PRICED_SUBMATRIX_H

#include "region/tile_bits.h"
#include "search/regions/payload.h"
#include "search/regions/region_component.h"
#include "search/regions/replicas.h"

/* How a task names its submatrix. */
typedef struct TileSelection {
    IndexList tiles;
    TileWord *centers; /* of the master's set, as packed bits */
} TileSelection;

/* What the master makes one of. */
typedef struct TileSource {
    const Tiling *tiling;
    const IndexList *tiles;
    const TileWord *centers; /* as whole bits */
} TileSource;

/* The lists in a payload, given their lengths. */
TileSelection payload_selection(Payload *payload, int32_t tiles, int64_t words);
void payload_fill_selection(TileSelection *selection, TileSource source);

/* Zero-initialise it. The arrays are in the worker's arena. */
typedef struct PricedSubmatrix {
    MatrixReplica view;
    Submatrix sub;
    IntervalLists balls; /* clipped */
    uint8_t *chosen;     /* of each column: the set to start from, and afterwards the best */
    int64_t *price;      /* of each column */
    int64_t *weight;     /* of each row; may be 0 */
} PricedSubmatrix;

/* Finds the columns and `chosen`. Call priced_submatrix_free even on failure. */
Status priced_submatrix_open(PricedSubmatrix *priced, Worker *worker,
                             const TileSelection *selection);
void priced_submatrix_free(PricedSubmatrix *priced);

/* Whether its column i has rows outside it. */
static inline bool priced_submatrix_clips(const PricedSubmatrix *priced, int32_t i) {
    return intervals_rows(&priced->balls, i) <
           intervals_rows(&priced->view.matrix.balls, priced->sub.column[i]);
}

/* Sets `covered` for each row to whether a column of `chosen` covers it. */
void priced_submatrix_mark(const PricedSubmatrix *priced, const uint8_t *chosen, uint8_t *covered);

/* Keeps column `from` as column `to`, as intervals_move does. */
void priced_submatrix_move(PricedSubmatrix *priced, int32_t from, int32_t to);

/* Fills in the region's cover, price and set, and solves it. */
Status priced_submatrix_solve(const PricedSubmatrix *priced, Worker *worker, PricedRegion *region,
                              Poller *poller, Error *error);

#endif
