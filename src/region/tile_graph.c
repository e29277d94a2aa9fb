#include "region/tile_graph.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

enum { HEAVIEST_EDGE = 1 << 14, LARGEST_TILE = 1 << 14 }; /* their sums must fit 32 bits */

typedef struct TileLinker {
    TileGraph *graph;
    Tiling *tiling;
    SeamStrengths strengths;
    float near, tight, fractional;
    int64_t first, end; /* of the list at hand, whose edges the tiles' marks number from 1 */
    int32_t *met;       /* the tiles of one column */
} TileLinker;

/* A seam costs the bound little unless it cuts balls that the LP finds worth their price, and most
 * where it takes them in part. 0 for a column far from its price. */
static float strength_of(const TileLinker *linker, int32_t column) {
    float x = linker->strengths.x[column];
    float tightness = 1 - fmaxf(linker->strengths.slack[column], 0) / linker->near;
    return tightness > 0 || x > 0
               ? 1 + linker->tight * fmaxf(tightness, 0) + linker->fractional * x * (1.1F - x)
               : 0;
}

/* Lists the column's tiles once each, its home first. Meanwhile their marks are complemented. */
static int32_t list_tiles(const TileLinker *linker, int32_t column) {
    int32_t *mark = linker->tiling->tile_mark, count = 0;
    EACH_TILE (tile, linker->tiling, column)
        if (mark[tile] >= 0) {
            mark[tile] = ~mark[tile];
            linker->met[count++] = tile;
        }
    for (int32_t i = 0; i < count; i++)
        mark[linker->met[i]] = ~mark[linker->met[i]];
    return count;
}

static bool link_to(TileLinker *linker, int32_t tile, float weight) {
    TileGraph *graph = linker->graph;
    int32_t *mark = &linker->tiling->tile_mark[tile];
    if (!*mark) {
        if (!RESERVE(graph->neighbours.item, graph->item_room, linker->end + 1) ||
            !RESERVE(graph->weight, graph->weight_room, linker->end + 1))
            return false;
        graph->neighbours.item[linker->end] = tile;
        graph->weight[linker->end] = 1;
        *mark = (int32_t)(++linker->end - linker->first);
    }
    int32_t *sum = &graph->weight[linker->first + *mark - 1];
    *sum = MIN(*sum + (int32_t)MIN(weight, HEAVIEST_EDGE), HEAVIEST_EDGE);
    return true;
}

/* The column's edges share its strength. Its mark keeps their number, as far as that fits. */
static bool link_column(TileLinker *linker, int32_t tile, int32_t column, int32_t *size) {
    float strength = strength_of(linker, column);
    if (strength <= 0)
        return true;
    int32_t home = tiling_home(linker->tiling, column), edges = 0;
    uint8_t *sharers = &linker->tiling->column_mark[column];
    if (home == tile || !*sharers) {
        edges = list_tiles(linker, column) - 1;
        *sharers = (uint8_t)MIN(edges, UINT8_MAX);
    }
    if (home != tile)
        return link_to(linker, home, strength / (float)*sharers);
    *size = MIN(*size + 1, LARGEST_TILE);
    for (int32_t i = 1; i <= edges; i++)
        if (!link_to(linker, linker->met[i], strength / (float)*sharers))
            return false;
    return true;
}

static bool reserve_tiles(TileGraph *graph, int32_t more) {
    int64_t edges = lists_total(&graph->neighbours), count = graph->neighbours.count;
    if (!RESERVE(graph->size, graph->size_room, count + more + 1) ||
        !RESERVE(graph->neighbours.start, graph->start_room, count + more + 1))
        return false;
    graph->neighbours.start[count] = edges;
    return true;
}

Status tile_graph_link(TileGraph *graph, Tiling *tiling, Interval tiles, SeamStrengths strengths,
                       Poller *poller, Arena *arena) {
    TileLinker linker = {graph,
                         tiling,
                         strengths,
                         (float)PARAM_REAL(strengths.params, seam_slack),
                         (float)PARAM_REAL(strengths.params, seam_tight_weight),
                         (float)PARAM_REAL(strengths.params, seam_fractional_weight),
                         .end = lists_total(&graph->neighbours),
                         .met = TAKE(arena, int32_t, tiling->count)};
    if (!linker.met || !reserve_tiles(graph, tiles.end - tiles.begin))
        return PCOVER_NO_MEMORY;
    for (int32_t tile = tiles.begin; tile < tiles.end; tile++) {
        int32_t *size = &graph->size[graph->neighbours.count];
        *size = 1;
        linker.first = linker.end;
        EACH (c, &tiling->columns, tile)
            if (!link_column(&linker, tile, *c, size))
                return PCOVER_NO_MEMORY;
        for (int64_t at = linker.first; at < linker.end; at++)
            tiling->tile_mark[graph->neighbours.item[at]] = 0;
        graph->neighbours.start[++graph->neighbours.count] = linker.end;
        if (poller_tick(poller, STOP_DECOMPOSE, 20 * (int64_t)lists_size(&tiling->columns, tile)))
            return PCOVER_STOPPED;
    }
    for (int32_t tile = tiles.begin; tile < tiles.end; tile++)
        EACH (c, &tiling->columns, tile)
            tiling->column_mark[*c] = 0;
    return PCOVER_OK;
}

Status tile_graph_append(TileGraph *graph, const TileGraph *more) {
    Lists *lists = &graph->neighbours;
    int64_t end = lists_total(lists), edges = lists_total(&more->neighbours);
    if (!reserve_tiles(graph, more->neighbours.count) ||
        !RESERVE(lists->item, graph->item_room, end + edges + 1) ||
        !RESERVE(graph->weight, graph->weight_room, end + edges + 1))
        return PCOVER_NO_MEMORY;
    if (edges) {
        memcpy(lists->item + end, more->neighbours.item, (size_t)edges * sizeof *lists->item);
        memcpy(graph->weight + end, more->weight, (size_t)edges * sizeof *graph->weight);
    }
    for (int32_t i = 0; i < more->neighbours.count; i++) {
        graph->size[lists->count] = more->size[i];
        lists->start[++lists->count] = end + more->neighbours.start[i + 1];
    }
    return PCOVER_OK;
}

void tile_graph_free(TileGraph *graph) {
    free(graph->neighbours.start);
    free(graph->neighbours.item);
    free(graph->weight);
    free(graph->size);
    *graph = (TileGraph){0};
}
