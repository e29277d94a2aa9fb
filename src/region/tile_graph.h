/* Which tiles neighbour each other, and what it would cost to cut them apart. */
#ifndef REGION_TILE_GRAPH_H
#define REGION_TILE_GRAPH_H

#include "model/params.h"
#include "region/tiling.h"

/* Symmetric once it has all tiles. Zero-initialised, it is empty and can grow. */
typedef struct TileGraph {
    Lists neighbours;
    int32_t *weight; /* of each edge, positive */
    int32_t *size;   /* of each tile: 1 and the columns whose home it is */
    int64_t start_room, item_room, weight_room, size_room;
} TileGraph;

/* The LP's solution, which says what cutting a column would cost the regions' bound. */
typedef struct SeamStrengths {
    const float *x, *slack; /* of each column */
    const Params *params;
} SeamStrengths;

/* Appends the lists of these tiles. Each column that is near its price joins its home tile to the
 * others that it meets. */
Status tile_graph_link(TileGraph *graph, Tiling *tiling, Interval tiles, SeamStrengths strengths,
                       Poller *poller, Arena *arena);

Status tile_graph_append(TileGraph *graph, const TileGraph *more);
void tile_graph_free(TileGraph *graph);

#endif
