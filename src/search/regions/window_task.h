/* A window as a task: its centers are chosen again, with those that reach outside it held fixed. */
#ifndef SEARCH_REGIONS_WINDOW_TASK_H
#define SEARCH_REGIONS_WINDOW_TASK_H

#include "search/regions/priced_submatrix.h"
#include "search/regions/proposals.h"

typedef struct WindowRequest {
    uint64_t seed;
    double price;
    double work;     /* for each entry */
    bool recombines; /* only the set's centers and the proposed ones take part, in the DPs alone */
} WindowRequest;

/* A column that is to leave the set or to join it, with all that the master would look up. */
typedef struct CenterChange {
    int32_t column, home;
    float cost;
} CenterChange;

static inline CenterChange center_change(const Tiling *tiling, int32_t column) {
    return (CenterChange){column, tiling_home(tiling, column), (float)tiling->matrix->cost[column]};
}

typedef struct WindowResult {
    int64_t work;
    int64_t covered, cost; /* what the changes add to the set's */
    int32_t changes;
    CenterChange changed[]; /* and after them the same columns as packed bits */
} WindowResult;

static inline TileWord *window_result_bits(const WindowResult *result) {
    return (TileWord *)(result->changed + result->changes);
}

/* Only a recombination reads the proposals. NULL if memory runs out. */
Task *window_task_new(WindowRequest request, TileSource source, const Proposals *proposals);

/* The handler of TASK_WINDOW. Its result is a WindowResult. */
Status window_task(Worker *worker, const Task *task, Poller *poller, Task **result, Error *error);

#endif
