/* Large-neighbourhood search: solves one window of tiles after another again, with the centers that
 * reach outside it held fixed. Windows that share no tile run at once, and later ones lie across
 * the seams of earlier ones, as in Baker's shifting technique.
 *
 * A window is solved at a price, which is nudged to steer the set to its budget or target. Most of
 * the work goes to windows that anneal. Others recombine the set with the regions' proposals. */
#ifndef SEARCH_REGIONS_WINDOWS_H
#define SEARCH_REGIONS_WINDOWS_H

#include "region/center_set.h"
#include "region/tile_graph.h"
#include "search/regions/price_control.h"
#include "search/regions/priced_submatrix.h"
#include "search/regions/proposals.h"
#include "search/regions/relaxation.h"

typedef struct WindowTile {
    float cost;        /* of the next */
    int32_t centers;   /* whose home it is */
    int32_t last_scan; /* in which it was near the middle of a window */
    bool busy;
} WindowTile;

/* A window that is out, or a place for one. */
typedef struct Window {
    IndexList tiles;
    double correction; /* as in NudgedPrice */
    double effort;     /* with which it went out; the pass may have changed since */
    bool recombines;   /* in place of annealing */
    int32_t next_free; /* place, or -1 */
} Window;

/* Zero-initialise it, and set the fields down to `control`. */
typedef struct WindowSearch {
    const Relaxation *lp;
    const TileGraph *graph;
    CenterSet *set;
    SetLimits limits;
    PriceControl control;
    TileWord *centers;    /* the set as whole bits */
    Proposals *proposals; /* NULL until there are regions */

    /* The tiles are scanned for seeds again and again. With one window at a time a scan is a pass;
     * with many it skips the tiles that are busy, so passes count by the tiles visited. */
    WindowTile *tile;
    int32_t scan, cursor;
    int32_t pass;
    int32_t skipped; /* the passes after the first have the size and effort of so many later */
    int64_t visits;  /* in this pass */

    Window *window;
    int64_t places, room;
    int32_t first_free;
    int32_t out, busy_tiles;
    int64_t annealed_tiles, recombined_tiles; /* in all windows since there are regions */
    IndexList selected;                       /* scratch */
    Random random;
    int64_t work;
    double tile_work; /* of recent windows, for each tile and unit of effort */
} WindowSearch;

/* Call windows_close even on failure. */
Status windows_open(WindowSearch *search);
void windows_close(WindowSearch *search);

/* Call it when the tiling's index has changed. */
Status windows_index(WindowSearch *search);

/* As in TaskSource. The ranks hold the matrix and the LP's solution. */
Status windows_next(WindowSearch *search, Task **task);

/* The same for a window around fresh proposals, which recombines them with the set. */
Status windows_next_recombination(WindowSearch *search, Task **task);

/* `gain` receives what the set has gained, at the price of the moment. */
Status windows_done(WindowSearch *search, const Task *task, double *gain);

/* How much more the set costs than it should, or would to just reach its target. */
double windows_excess_cost(const WindowSearch *search);

#endif
