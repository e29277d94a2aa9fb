/* Deadlines for tasks that are out, on a logical clock that counts work: a task that went out at
 * some time and is back with some work shows that the time is at least their sum. */
#ifndef SEARCH_REGIONS_DEADLINES_H
#define SEARCH_REGIONS_DEADLINES_H

#include "base/heap.h"
#include "base/status.h"

typedef struct TaskTimes {
    int64_t sent;
    int64_t due; /* 0 while it has no deadline */
} TaskTimes;

/* Zero-initialise it, and set `task`. Release heap.entry with free(). */
typedef struct Deadlines {
    TaskTimes *task; /* for each id */
    Heap heap;       /* by -due; entries may be stale */
    int64_t now;
} Deadlines;

static inline void deadlines_note_sent(Deadlines *deadlines, int32_t id) {
    deadlines->task[id] = (TaskTimes){deadlines->now, 0};
}

/* Gives the task so much time from its last deadline on, or else from when it was sent. */
Status deadlines_extend(Deadlines *deadlines, int32_t id, int64_t time);

void deadlines_note_result(Deadlines *deadlines, int32_t id, int64_t work);

/* A task whose deadline has passed, or -1. */
int32_t deadlines_pop_overdue(Deadlines *deadlines);

#endif
