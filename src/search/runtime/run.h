/* The master's side of a search: what a method uses to get its parts solved.
 *
 * A method is a plain sequential function that cuts parts from the instance and calls run_parts.
 * It must be deterministic given the parts' answers, so it never looks at a clock. That is how a
 * checkpoint resumes: the method runs again, and parts met before are answered from the part cache
 * or go on from their open subproblems. */
#ifndef SEARCH_RUNTIME_RUN_H
#define SEARCH_RUNTIME_RUN_H

#include "base/poller.h"
#include "model/instance.h"
#include "model/result.h"
#include "reduce/ball_weights.h"
#include "search/runtime/answer.h"
#include "search/runtime/part.h"
#include "search/runtime/replica.h"
#include "search/runtime/task.h"

typedef struct Workers Workers;     /* who does the work: search/runtime/workers.h */
typedef struct PartCache PartCache; /* what a checkpoint holds: search/runtime/part_cache.h */
typedef struct Decomposition Decomposition;

/* What the caller of solve() provides. Every pointer may be NULL. */
typedef struct Host {
    Workers *workers; /* NULL: this process alone */
    double began;     /* clock_now() when the user's clock started */
    double deadline;  /* on the same clock; 0 for none */
    void *context;
    bool (*cancelled)(void *context, StopPoint point);       /* at every poll */
    void (*progress)(void *context, const Progress *moment); /* a few times a second at most */

    PartCache *cache; /* empty or restored; solve() brings it up to date */
    Status (*save)(void *save_context, const PartCache *cache, Error *error);
    void *save_context;
    double save_period; /* seconds, or 0 for no timer; `save` is also called at the end */

    const Decomposition *decomposition; /* the user's, for METHOD_DP */
} Host;

typedef struct RunState RunState;

typedef struct Run {
    const Instance *instance; /* has no fixed centers: what they cover weighs 0 */
    Settings settings;
    const Host *host;
    Error *error;
    Poller poller; /* for the master's own loops; once stopped, the run is at its limit */
    Stats stats;   /* of all ranks */
    Incumbent incumbent;
    double gap; /* in percent: the run stops once the incumbent is so near its bound; 0 for never */
    bool resumed; /* from a checkpoint */
    RunState *state;

    /* Called before each save while it is set, so that the method can run_keep_state. A save may
     * come at any poll of the run's poller or of a batch, and comes in run_finish. */
    Status (*before_save)(void *context);
    void *before_save_context;
} Run;

/* Takes the incumbent from the part cache if that was restored, and says so in `resumed`. Before
 * the call the caller fills in everything above `poller`, and a trivial incumbent. */
Status run_open(Run *run, bool *resumed);

/* Saves the part cache a last time and moves stats, history and time into the result. It may
 * follow a PCOVER_NO_MEMORY of any call below. */
Status run_finish(Run *run, Result *result);
void run_close(Run *run);

/* Stops the run, as a limit would, after so much more work; with other ranks, after as many
 * nanoseconds. An earlier call stands. */
void run_pause_after(Run *run, double work);

/* Calls off the pause. True if it had come, and then the run may go on. */
bool run_unpause(Run *run);

/* Solves all parts, on all ranks. Returns PCOVER_OK at a limit too: then run->poller.stopped is
 * set, and the answers are true but perhaps not settled. */
Status run_parts(Run *run, const Part *parts, int32_t count, Review review, Answer *answers);

/* Runs the source's tasks on all ranks, until it has none and none is running.
 *
 * A limit, a failure or the source itself may end the batch early. Then running tasks are halted
 * and their results delivered, and tasks that have not begun are dropped. A limit gives
 * PCOVER_STOPPED. A failure of the source or a handler, such as PCOVER_NO_MEMORY, is returned and
 * leaves the run usable, unless run->poller.stopped is set. */
Status run_tasks(Run *run, TaskSource source);

/* The other ranks that have no work at the moment. */
int32_t run_idle_ranks(const Run *run);

/* Between batches, lets tasks on every rank read the replica, in place of the last of its kind. The
 * master's own tasks read the original arrays, and the others see them as they are now. Where the
 * ranks have no room for a copy, the master runs such tasks alone. */
void run_replicate(Run *run, ReplicaKind kind, const Replica *replica);

/* Replicates the graph, if that pays for tasks of so many seconds in all. Whether the other ranks
 * hold it. */
bool run_replicate_graph(Run *run, double seconds);

/* Copies a state of the method's own into later checkpoints, in place of any under that key. NULL
 * bytes remove it. Does nothing if the host keeps no checkpoint. */
Status run_keep_state(Run *run, Digest key, const void *bytes, int64_t size);

/* The state, aligned to 8 and valid until the key is kept again; NULL if there is none. */
const void *run_find_state(const Run *run, Digest key, int64_t *size);

/* The exact weight of each listed candidate's ball, spread over the ranks where that pays.
 * PCOVER_STOPPED at a limit. */
Status run_weigh(Run *run, const BallList *list);

#endif
