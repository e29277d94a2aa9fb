/* A window as a task: its centers are chosen again, with those that reach outside it held fixed. */
#ifndef SEARCH_REGIONS_WINDOW_TASK_H
#define SEARCH_REGIONS_WINDOW_TASK_H

#include "search/regions/priced_submatrix.h"

typedef struct WindowRequest {
    uint64_t seed;
    double price;
    double work;     /* for each entry */
    bool recombines; /* only the set's centers and the proposed ones take part, in the DPs alone */
} WindowRequest;

typedef struct WindowResult {
    int64_t work;
    int32_t changes;
    int32_t changed[]; /* columns that are to leave the set or to join it */
} WindowResult;

/* NULL if memory runs out. */
Task *window_task_new(WindowRequest request, const TileSelection *selection,
                      const IndexList *proposed);

/* The handler of TASK_WINDOW. Its result is a WindowResult. */
Status window_task(Worker *worker, const Task *task, Poller *poller, Task **result, Error *error);

#endif
