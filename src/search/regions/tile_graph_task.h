/* Makes the graph of the tiles, on all ranks. */
#ifndef SEARCH_REGIONS_TILE_GRAPH_TASK_H
#define SEARCH_REGIONS_TILE_GRAPH_TASK_H

#include "region/tile_graph.h"
#include "search/runtime/run.h"
#include "search/runtime/worker.h"

/* Replaces the graph, from the replicas of the matrix and of the LP's solution. After a failure
 * some tiles are missing. */
Status tile_graph_make(Run *run, const Tiling *tiling, TileGraph *graph);

/* The handler of TASK_TILE_GRAPH. */
Status tile_graph_task(Worker *worker, const Task *task, Poller *poller, Task **result,
                       Error *error);

#endif
