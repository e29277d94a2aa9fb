/* The other ranks, as the master sees them. No call waits for them: the master calls again and
 * again, from its loops and from the polls of its own search. */
#ifndef SEARCH_RUNTIME_WORKERS_H
#define SEARCH_RUNTIME_WORKERS_H

#include "search/runtime/node_pool.h"
#include "search/runtime/task_batch.h"
#include "search/runtime/usage.h"

typedef struct Run Run;
typedef struct Workers Workers;

struct Workers {
    int32_t ranks; /* the master included */

    /* Set by `serve` and `serve_tasks`. */
    int32_t busy;       /* other ranks with work */
    int32_t wanted;     /* subproblems that the master's own search should give */
    bool master_serves; /* there are so many ranks that the master should not search */
    Subproblem *advice; /* the last received; the master may take it over and leave NULL */

    /* Bracket a run. The farm adds to run->stats and to the usage. */
    void (*begin)(Workers *workers, Run *run, Usage *usage);
    void (*end)(Workers *workers);

    /* Reads reports, passes incumbents on and hands work out. After a failure the master halts the
     * batch, and calls on until no rank is busy. */
    Status (*serve)(Workers *workers, NodePool *pool);
    Status (*serve_tasks)(Workers *workers, TaskBatch *batch);

    /* Whether the master should run the batch's next task itself. */
    bool (*leaves_task)(Workers *workers, TaskBatch *batch);

    /* Copies a replica to all ranks, between batches. False if some rank has no room for it. */
    bool (*replicate)(Workers *workers, ReplicaKind kind, const Replica *replica);

    /* The master has nothing to do: sleeps briefly. False if it should look again at once. */
    bool (*wait)(Workers *workers);

    void (*advise)(Workers *workers, const Subproblem *advice); /* as in Link */
};

#endif
