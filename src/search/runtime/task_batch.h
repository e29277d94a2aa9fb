/* The state of one run_tasks, shared by the master's own loop and the farm. */
#ifndef SEARCH_RUNTIME_TASK_BATCH_H
#define SEARCH_RUNTIME_TASK_BATCH_H

#include <stdbool.h>

#include "search/runtime/worker.h"

typedef struct TaskBatch {
    TaskSource source;
    Error *error;
    ReplicaSet replicated; /* what the other ranks hold */
    Task *waiting;         /* taken from the source and not yet given to a rank */
    bool dry;              /* the source has nothing before the next result */
    bool halted;           /* no task is begun, and running ones are to stop */
    Status status;         /* the first failure of the source or of a handler */
} TaskBatch;

/* The next task, which stays `waiting`; NULL if there is none or the batch is halted. */
const Task *task_batch_peek(TaskBatch *batch);

/* The same, but NULL too if only the master can run it. */
const Task *task_batch_peek_remote(TaskBatch *batch);

/* The next task, which the caller owns. */
Task *task_batch_take(TaskBatch *batch);

/* Takes in what a handler has returned. The result may be NULL. */
void task_batch_deliver(TaskBatch *batch, Status status, const Error *error, const Task *result);

#endif
