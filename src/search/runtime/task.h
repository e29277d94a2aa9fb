/* Tasks: independent pieces of work with an input and a result, both flat bytes. A method hands
 * them out with run_tasks (run.h), and any rank runs the handler that dispatch.c names. */
#ifndef SEARCH_RUNTIME_TASK_H
#define SEARCH_RUNTIME_TASK_H

#include <stdint.h>

#include "base/status.h"

/* Each has a row in dispatch.c. */
typedef enum TaskKind {
    TASK_WEIGH,
    TASK_COLUMNS,
    TASK_LP_BLOCK,
    TASK_TILE_GRAPH,
    TASK_PARTITION,
    TASK_REGION,
    TASK_WINDOW,
    TASK_KINDS
} TaskKind;

/* An input or a result. One allocation; release it with free(). */
typedef struct Task {
    TaskKind kind;
    int64_t id;   /* the source's own; a result gets the kind and id of its input */
    int64_t size; /* in bytes */
    int64_t work; /* that it is expected to take; with 0 it shares its message with no other */
    _Alignas(8) unsigned char byte[];
} Task;

/* The bytes are left for the caller to fill. NULL if memory runs out. */
Task *task_new(TaskKind kind, int64_t id, int64_t size);

/* The size of the allocation, a multiple of 8. */
static inline int64_t task_bytes(const Task *task) {
    return (int64_t)sizeof *task + (task->size + 7) / 8 * 8;
}

/* The master's side of a batch. Either call may come from a poll of a task that the master is
 * running, and may tick the run's poller; neither may start a batch of tasks or parts. Either ends
 * the batch early by returning PCOVER_STOPPED. */
typedef struct TaskSource {
    /* Hands a task over, or leaves NULL if there is none before the next result. */
    Status (*next)(void *context, Task **task);
    /* Results come in any order, and last for the call. A halted task may have none. */
    Status (*done)(void *context, const Task *result);
    void *context;
} TaskSource;

#endif
