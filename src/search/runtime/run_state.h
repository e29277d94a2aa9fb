/* What the run*.c files share. */
#ifndef SEARCH_RUNTIME_RUN_STATE_H
#define SEARCH_RUNTIME_RUN_STATE_H

#include "search/runtime/worker_loop.h"
#include "search/runtime/workers.h"

enum { HISTORY_ROOM = 1024 };

typedef struct RunState {
    Workers *workers; /* NULL if the master is alone */
    PartCache *cache, own_cache;
    Usage usage;
    Status failure; /* of something done in a poll, which can only stop */

    /* The batch at hand; `answers` is NULL between batches. */
    NodePool pool;
    Review review;
    Answer *answers;
    WorkerLoop loop;
    int32_t ticket; /* of the master's own search */

    TaskBatch *tasks; /* NULL outside run_tasks */

    Replica replica[REPLICA_KINDS];
    ReplicaSet replicated; /* those of which the other ranks hold a copy */
    bool graph_tried;

    double weighing_seconds;

    double pause_due; /* 0 for none */
    bool ticking, waiting, paused;
    double busy_since;
    int64_t messages_at_wait; /* the master's count at its last sleep; -1 after other work */
    double report_due, save_due;
    double save_latest; /* 0 unless a save waits for recalled work */
    Progress *history;
    int32_t history_count;
} RunState;

/* The master's duties at a poll: the limit, progress and saves. True if the run is to stop. */
bool run_tick(Run *run, StopPoint point);

/* Stops the run, unless the status is PCOVER_OK. The first failure is kept. */
void run_fail(Run *run, Status status);

/* Waits a moment for the workers. */
void run_wait(Run *run);

/* How the master's own search reaches the node pool. */
LoopHooks run_hooks(Run *run);

#endif
