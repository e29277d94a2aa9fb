/* The workers as rank 0 sees them. master.c follows their state and reads their reports,
 * master_nodes.c hands out subproblems, and master_tasks.c tasks. */
#ifndef FARM_MASTER_H
#define FARM_MASTER_H

#include "base/numbers.h"
#include "farm/peer_exchange.h"
#include "farm/replica_store.h"
#include "search/runtime/workers.h"

/* What the master knows of one rank. */
typedef struct WorkerState {
    bool contacted; /* in this run */
    bool begun;     /* and has its settings */
    bool busy;
    bool on_heuristic; /* and not yet told to end it */
    bool listed;       /* among `askable` */
    int32_t ticket;    /* its oldest claim, which links to the others */
    int32_t owed;      /* subproblems that it was asked for and has not given */
    int32_t told_part;
    int64_t told;     /* the best value that it knows of that part */
    int64_t expected; /* work of the last bundle, or 0 if that is not known */
    int32_t tasks;    /* bundles of them that it was sent and has not answered */
} WorkerState;

/* What lasts for one batch. The arrays exist once a job has gone out. */
typedef struct SentParts {
    int64_t serial;
    double began;
    int32_t count;
    uint8_t *holds;         /* a bit for each part and rank */
    int64_t holders;        /* how many are set */
    SharedMessage **packed; /* parts that may go to many ranks */
    bool halt_told;
} SentParts;

typedef struct Master {
    Workers workers; /* first, so that the Workers are their Master */
    Transport *transport;
    ReplicaStore *replicas;
    WorkerState *worker;
    int32_t *idle; /* a stack: the rank that finished last is the most awake */
    int32_t idle_count;
    int32_t *askable; /* ranks that may be busy and owe nothing */
    int32_t askable_count;
    double last_received; /* on the clock */
    bool drained;         /* none was waiting at the last look */

    int32_t cores; /* how many ranks can run at once */

    Run *run;
    const Params *params;
    SharedMessage *settings;
    double task_seconds; /* of recent bundles, with more weight on long ones */
    bool tasks_halted;   /* since the last task went out */
    Usage *usage;
    SentParts batch;
    int32_t held;           /* claims of other ranks */
    int32_t heuristics_for; /* the part whose heuristics may be running, or NO_PART */
    int64_t epoch, improvements;
    double stop_began; /* when the busy ranks were told of a YES or a halt, or 0 */
    PeerExchange exchange;
} Master;

/* Close it after a failure too. */
Status master_open(Master *master, Transport *transport, ReplicaStore *replicas, int32_t cores);
void master_close(Master *master);

Status master_serve(Workers *workers, NodePool *pool);
Status master_serve_tasks(Workers *workers, TaskBatch *batch);
bool master_leaves_task(Workers *workers, TaskBatch *batch);
bool master_replicate(Workers *workers, ReplicaKind kind, const Replica *replica);

/* Reads the reports that have come, on parts or on tasks. */
Status master_receive(Master *master, NodePool *pool, TaskBatch *tasks);

Status master_post(Master *master, int32_t rank, Tag tag, SharedMessage *shared);
void master_signal(Master *master, int32_t rank, Tag tag);
void master_signal_busy(Master *master, Tag tag);

/* Starts the clock of the counter stop_microseconds. */
void master_note_stop(Master *master);

static inline bool master_only_serves(const Master *master) {
    return master_is_dedicated(&master->run->settings);
}

/* The rank that gets the next job, and the note that it has got it. */
int32_t master_next_idle(const Master *master);
void master_mark_busy(Master *master);

void master_may_ask(Master *master, int32_t rank);
void master_forget_batch(Master *master);

#endif
