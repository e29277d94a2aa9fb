/* A batch of tasks that each take a range of columns or tiles, and whose results are appended. */
#ifndef SEARCH_REGIONS_RANGE_TASKS_H
#define SEARCH_REGIONS_RANGE_TASKS_H

#include "region/intervals.h"
#include "search/runtime/run.h"

typedef struct RangeSource {
    Interval range;                               /* of all tasks */
    int32_t least;                                /* items in a task at least */
    Task *(*make)(void *context, Interval range); /* NULL if memory runs out; the id is set later */
    Status (*append)(void *context, const Task *result); /* called in the order of the ranges */
    void *context;
} RangeSource;

/* As run_tasks. */
Status run_range_tasks(Run *run, RangeSource source);

#endif
