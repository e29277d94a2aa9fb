/* Handing tasks out. */
#include "farm/master.h"

#include <string.h>

#include "base/memory.h"

bool master_replicate(Workers *workers, ReplicaKind kind, const Replica *replica) {
    Master *master = (Master *)workers;
    int64_t limit = master->run->settings.memory_limit;
    double share = PARAM_REAL(master->params, replica_share);
    for (int32_t rank = MASTER + 1; rank < workers->ranks; rank++)
        master->worker[rank].contacted = true;
    return replica_store_send(master->replicas, kind, replica,
                              limit ? (int64_t)(share * (double)limit) : INT64_MAX);
}

bool master_leaves_task(Workers *workers, TaskBatch *batch) {
    return !master_only_serves((Master *)workers) ||
           (batch->waiting && !task_batch_peek_remote(batch));
}

/* Short tasks go in bundles, so that each message keeps its rank busy until the master has served
 * all others. Returns the expected work. */
static int64_t fill_bundle(const Master *master, TaskBatch *batch, Message *bundle) {
    Task *task = task_batch_take(batch);
    int64_t work = task->work, grain = task_grain(&master->run->settings);
    *bundle = (Message){(char *)task, task_bytes(task), .room = task_bytes(task)};
    const Task *next;
    while (work && work < grain && (next = task_batch_peek_remote(batch)) && next->work &&
           next->work <= grain - work &&
           RESERVE(bundle->byte, bundle->room, bundle->size + task_bytes(next))) {
        memcpy(bundle->byte + bundle->size, next, (size_t)task_bytes(next));
        bundle->size += task_bytes(next);
        work += next->work;
        free(task_batch_take(batch));
    }
    return work;
}

static Status send_bundle(Master *master, TaskBatch *batch, int32_t rank) {
    SharedMessage *shared = shared_message_new();
    if (!shared)
        return PCOVER_NO_MEMORY;
    master->worker[rank].expected = fill_bundle(master, batch, &shared->message);
    Status status = master_post(master, rank, TAG_TASK, shared);
    shared_message_release(shared);
    master->worker[rank].tasks += status == PCOVER_OK;
    master->tasks_halted = false;
    return status;
}

/* A second bundle hides the round trip to the master. Behind a long one it would only wait, while
 * another rank might be idle. */
static Status queue_ahead(Master *master, TaskBatch *batch) {
    double longest = PARAM_REAL(master->params, prefetch_below);
    if (master->task_seconds > longest)
        return PCOVER_OK;
    while (master->askable_count && task_batch_peek_remote(batch)) {
        int32_t rank = master->askable[--master->askable_count];
        master->worker[rank].listed = false;
        if (master->worker[rank].tasks == 1 &&
            1e-9 * (double)master->worker[rank].expected <= longest)
            TRY(send_bundle(master, batch, rank));
    }
    return PCOVER_OK;
}

/* Results come first. A master that handed out more than it can take back would only make them
 * wait, and with them the tasks that depend on them. */
Status master_serve_tasks(Workers *workers, TaskBatch *batch) {
    Master *master = (Master *)workers;
    TRY(master_receive(master, NULL, batch));
    int64_t left = master->drained ? PARAM_INT(master->params, receive_burst) : 0;
    for (; left && master->idle_count && task_batch_peek_remote(batch); left--) {
        int32_t rank = master_next_idle(master);
        TRY(send_bundle(master, batch, rank));
        master_mark_busy(master);
        master_may_ask(master, rank);
    }
    master->drained &= left > 0;
    if (master->drained)
        TRY(queue_ahead(master, batch));
    if (batch->halted && !master->tasks_halted)
        master_signal_busy(master, TAG_HALT);
    master->tasks_halted |= batch->halted;
    return PCOVER_OK;
}
