/* Searches one subproblem. It sees the rest of the run only through a Link, so one process and a
 * thousand run the same code. */
#ifndef SEARCH_RUNTIME_WORKER_H
#define SEARCH_RUNTIME_WORKER_H

#include "base/poller.h"
#include "model/result.h"
#include "model/walker.h"
#include "search/runtime/part.h"
#include "search/runtime/replica.h"
#include "search/runtime/task.h"

typedef struct Link Link;
struct Link {
    Poller poller; /* its poll may update the fields below; a stop means "hand everything back" */

    /* The part's best value on any rank, or its floor, and that set (count is -1 if none). */
    int64_t best;
    const int32_t *centers;
    int32_t center_count;

    int32_t wanted;       /* other ranks are idle: give this many of the shallowest open nodes */
    bool peers_know_part; /* those ranks have searched this part before, and receive advice */
    int32_t rank;         /* only to vary seeds */

    /* Reports a set worth more than `best`, and updates the three fields above. */
    Status (*improve)(Link *link, int64_t value, const int32_t *centers, int32_t count);
    /* Hands an open node over, with its ownership even on failure, and lowers `wanted`. */
    Status (*give)(Link *link, Subproblem *subproblem);
    void *context;

    /* Advice is about the part, such as pseudocosts, in a subproblem's words, and may be lost.
     * `advise` sends it to some other rank, and is NULL if there is none. */
    void (*advise)(Link *link, const Subproblem *advice);
    const Subproblem *advice; /* the last received, or NULL; a poll may replace it */

    /* No set that this search has yet to rule out, find or give is worth more. It starts at the
     * subproblem's bound; a search lowers it so that progress, --gap and checkpoints see that. */
    int64_t bound;
};

typedef struct PartState PartState;

/* One for each rank. Zero-initialise it and fill in the settings. */
typedef struct Worker {
    Settings settings;
    Stats stats; /* only ever added to; the owner may collect and zero it at any poll */
    Arena arena;
    PartState *part_state; /* what branch and cut keeps from one subproblem to the next */

    /* Set for tasks that need the graph. Off the master it has only what a walker reads, and the
     * weights. */
    const Instance *instance;
    Walker *walker; /* see worker_walker */
    Arena walker_arena;

    const Replica *replica; /* one of each kind */
    char *zeros;            /* see worker_zeros */
    int64_t zero_bytes;
} Worker;

/* On PCOVER_OK every set below the subproblem is worth at most link->best, or lies below a node
 * that was given, or link->best has reached part->enough. That holds after a stop too: the search
 * then gives all its open nodes, the current one included. It may give nodes unasked.
 * `serial` differs for any two parts that this worker ever sees. */
Status worker_search(Worker *worker, const Part *part, int64_t serial, const Subproblem *subproblem,
                     Link *link, Error *error);

/* Sets `*result`, or leaves it NULL. Once the poller stops it returns soon, with PCOVER_OK or
 * PCOVER_STOPPED and any result that is still of use. The poller's work starts at 0, and what the
 * handler takes from worker->arena is released after it. */
typedef Status (*TaskHandler)(Worker *worker, const Task *input, Poller *poller, Task **result,
                              Error *error);

typedef struct TaskType {
    TaskHandler handler;
    ReplicaSet reads; /* unless the other ranks hold all these, only the master runs such tasks */
} TaskType;

/* Like worker_search and worker_free, this is in search/dispatch.c. */
const TaskType *task_type(TaskKind kind);

/* Calls the handler. There is no result after a failure. */
Status worker_run_task(Worker *worker, const Task *input, Poller *poller, Task **result,
                       Error *error);

/* A walker of worker->instance that lasts for the run. NULL if memory runs out. */
Walker *worker_walker(Worker *worker);

/* Bytes that are 0, and that a task leaves so unless it fails or is stopped. It thus pays only for
 * the places that it touches. One call a task; NULL if memory runs out. */
void *worker_zeros(Worker *worker, int64_t bytes);

/* The replica's root. */
static inline const void *worker_replica(const Worker *worker, ReplicaKind kind) {
    return worker->replica[kind].root;
}

/* Whether there are so many ranks that rank 0 does not search. */
static inline bool master_is_dedicated(const Settings *settings) {
    return settings->other_ranks + 1 >= PARAM_INT(&settings->params, dedicated_master_from);
}

/* The work that one message of tasks should hold, lest the master fall behind. */
static inline int64_t task_grain(const Settings *settings) {
    return PARAM_INT(&settings->params, message_work) * settings->other_ranks;
}

void worker_free(Worker *worker);

#endif
