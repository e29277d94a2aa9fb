#include "farm/master.h"

#include <math.h>

#include "base/assert.h"
#include "base/clock.h"
#include "base/memory.h"
#include "search/runtime/worker_loop.h"

static void count_message(Master *master, int32_t rank) {
    master->worker[rank].contacted = true;
    master->usage->by_rank[rank].messages++;
    master->usage->by_rank[MASTER].messages++;
}

Status master_post(Master *master, int32_t rank, Tag tag, SharedMessage *shared) {
    WorkerState *worker = &master->worker[rank];
    count_message(master, rank);
    if (!master->settings && (master->settings = shared_message_new()))
        message_put(&master->settings->message, RECORD_SETTINGS, &master->run->settings,
                    sizeof(Settings));
    if (!worker->begun)
        TRY(transport_post(master->transport, rank, TAG_RECORDS, master->settings));
    worker->begun = true;
    return transport_post(master->transport, rank, tag, shared);
}

void master_note_stop(Master *master) {
    if (master->workers.busy && master->stop_began == 0)
        master->stop_began = clock_now();
}

void master_signal_busy(Master *master, Tag tag) {
    if (tag == TAG_HALT)
        master_note_stop(master);
    for (int32_t rank = MASTER + 1; rank < master->workers.ranks; rank++)
        if (master->worker[rank].busy)
            master_signal(master, rank, tag);
}

void master_signal(Master *master, int32_t rank, Tag tag) {
    count_message(master, rank);
    transport_signal(master->transport, rank, tag);
}

int32_t master_next_idle(const Master *master) {
    return master->idle[master->idle_count - 1];
}

void master_mark_busy(Master *master) {
    ASSERT(master->idle_count > 0 && !master->worker[master_next_idle(master)].busy);
    master->worker[master->idle[--master->idle_count]].busy = true;
    master->workers.busy++;
}

void master_may_ask(Master *master, int32_t rank) {
    WorkerState *worker = &master->worker[rank];
    if (!worker->listed && !worker->owed) {
        worker->listed = true;
        master->askable[master->askable_count++] = rank;
    }
}

/* Takes back the claims from `*link` on, which were not begun. */
static Status take_back(Master *master, NodePool *pool, int32_t *link) {
    Status status = PCOVER_OK;
    while (*link != NO_TICKET) {
        int32_t ticket = *link;
        *link = pool->claim[ticket].next;
        master->held--;
        if (node_pool_return(pool, ticket) != PCOVER_OK)
            status = PCOVER_NO_MEMORY;
    }
    return status;
}

static void take_best(WorkerState *worker, NodePool *pool, const Record *record) {
    Answer best = record_best(record, &worker->told_part);
    worker->told = best.value;
    node_pool_improve(pool, worker->told_part, best.value, best.centers, best.center_count);
}

static void take_usage(Master *master, int32_t rank, const UsageRecord *usage) {
    RankStats *stats = &master->usage->by_rank[rank];
    stats->subproblems += usage->subproblems;
    if (master->worker[rank].tasks && usage->subproblems)
        master->task_seconds = isinf(master->task_seconds)
                                   ? usage->task_seconds
                                   : fmax(usage->task_seconds, master->task_seconds / 2);
    stats->dp_runs += usage->stats.dp_runs;
    stats_add(&master->run->stats, &usage->stats);
    usage_note_busy(master->usage, rank, master->last_received - usage->busy_seconds,
                    master->last_received);
}

static Status take_search_record(Master *master, int32_t rank, NodePool *pool,
                                 const Record *record) {
    WorkerState *worker = &master->worker[rank];
    int32_t ticket = worker->ticket;
    switch (record->kind) {
    case RECORD_BEST:
        take_best(worker, pool, record);
        return PCOVER_OK;
    case RECORD_NODE:
        worker->owed = wanted_after_giving(worker->owed);
        master_may_ask(master, rank);
        return node_pool_add(pool, subproblem_copy(record->body));
    case RECORD_BOUND:
        node_pool_tighten(pool, ticket, *(const int64_t *)record->body);
        return PCOVER_OK;
    case RECORD_FINISHED:
        worker->ticket = pool->claim[ticket].next;
        master->held--;
        node_pool_finish(pool, ticket, *(const int64_t *)record->body);
        return PCOVER_OK;
    default:
        worker->owed = 0;
        master_may_ask(master, rank);
        return take_back(master, pool, &pool->claim[ticket].next);
    }
}

static Status take_records(Master *master, int32_t rank, NodePool *pool, TaskBatch *tasks) {
    const Message *inbox = &master->transport->inbox;
    Record record;
    for (int64_t at = 0; message_next(inbox, &at, &record);) {
        const Failure *failure = record.body;
        if (record.kind == RECORD_USAGE)
            take_usage(master, rank, record.body);
        else if (pool)
            TRY(take_search_record(master, rank, pool, &record));
        else if (record.kind == RECORD_FAILURE)
            task_batch_deliver(tasks, failure->status, &failure->error, NULL);
        else if (record.size)
            task_batch_deliver(tasks, PCOVER_OK, NULL, record.body);
    }
    return inbox->failed ? PCOVER_NO_MEMORY : PCOVER_OK;
}

static Status take_failure(const Master *master) {
    const Failure *failure = (const Failure *)master->transport->inbox.byte;
    if (failure->error.message[0])
        error_write(master->run->error, "%s", failure->error.message);
    return failure->status;
}

static Status take_message(Master *master, int32_t rank, Tag tag, NodePool *pool,
                           TaskBatch *tasks) {
    WorkerState *worker = &master->worker[rank];
    if (tag == TAG_ADVICE) {
        free(master->workers.advice);
        master->workers.advice = transport_take(master->transport);
        return PCOVER_OK;
    }
    ASSERT(worker->busy);
    master->last_received = clock_now();
    count_message(master, rank);
    Status status =
        tag == TAG_FAILED ? take_failure(master) : take_records(master, rank, pool, tasks);
    if (tag == TAG_RESULT && --worker->tasks)
        master_may_ask(master, rank);
    if (tag == TAG_RECORDS || (tag == TAG_RESULT && worker->tasks))
        return status;
    worker->tasks = 0;
    worker->busy = worker->on_heuristic = false;
    worker->owed = 0;
    master->workers.busy--;
    master->idle[master->idle_count++] = rank;
    if (!master->workers.busy && master->stop_began > 0) {
        int64_t *longest = &master->run->stats.stop_microseconds;
        *longest = MAX(*longest, llround(1e6 * (master->last_received - master->stop_began)));
        master->stop_began = 0;
    }
    Status returned = pool ? take_back(master, pool, &worker->ticket) : PCOVER_OK;
    return status != PCOVER_OK ? status : returned;
}

Status master_receive(Master *master, NodePool *pool, TaskBatch *tasks) {
    int rank;
    Tag tag;
    for (int64_t left = PARAM_INT(master->params, receive_burst); left > 0; left--) {
        ASSERT(master->workers.busy + master->idle_count == master->workers.ranks - 1);
        master->drained =
            !master->workers.busy || !transport_receive(master->transport, &rank, &tag);
        if (master->drained)
            break;
        TRY(take_message(master, rank, tag, pool, tasks));
    }
    return PCOVER_OK;
}

static bool wait_for_workers(Workers *workers) {
    const Master *master = (Master *)workers;
    if (master->drained)
        transport_sleep(clock_now() - master->last_received,
                        PARAM_REAL(master->params, master_sleep));
    return master->drained;
}

static void advise(Workers *workers, const Subproblem *advice) {
    exchange_send(&((Master *)workers)->exchange, advice);
}

void master_forget_batch(Master *master) {
    SentParts *batch = &master->batch;
    for (int32_t part = 0; batch->packed && part < batch->count; part++)
        shared_message_release(batch->packed[part]);
    free(batch->packed);
    free(batch->holds);
    *batch = (SentParts){.serial = -1};
}

static void begin(Workers *workers, Run *run, Usage *usage) {
    Master *master = (Master *)workers;
    master->run = run;
    master->params = &run->settings.params;
    master->task_seconds = INFINITY;
    master->usage = usage;
    master->exchange = exchange_open(master->transport, &run->settings);
    master->epoch = master->improvements = 0;
    master->idle_count = master->askable_count = master->held = 0;
    master->heuristics_for = NO_PART;
    master_forget_batch(master);
    for (int32_t rank = workers->ranks - 1; rank > MASTER; rank--) {
        master->worker[rank] = (WorkerState){.ticket = NO_TICKET};
        master->idle[master->idle_count++] = rank;
    }
}

/* Waits for each rank's answer, so that no message of this run is under way in the next. */
static void end(Workers *workers) {
    Master *master = (Master *)workers;
    ASSERT(!workers->busy);
    int32_t awaited = 0;
    for (int32_t rank = MASTER + 1; rank < workers->ranks; rank++)
        if (master->worker[rank].contacted) {
            transport_signal(master->transport, rank, TAG_END);
            awaited++;
        }
    while (awaited || !exchange_is_quiet(&master->exchange)) {
        int rank;
        Tag tag;
        if (transport_receive(master->transport, &rank, &tag))
            awaited -= tag == TAG_END;
        else
            transport_sleep(0, PARAM_REAL(master->params, master_sleep));
    }
    free(workers->advice);
    workers->advice = NULL;
    shared_message_release(master->settings);
    master->settings = NULL;
    replica_store_clear(master->replicas);
    master_forget_batch(master);
}

Status master_open(Master *master, Transport *transport, ReplicaStore *replicas, int32_t cores) {
    int32_t ranks = transport->ranks;
    *master = (Master){.workers = {.ranks = ranks,
                                   .begin = begin,
                                   .end = end,
                                   .serve = master_serve,
                                   .serve_tasks = master_serve_tasks,
                                   .leaves_task = master_leaves_task,
                                   .replicate = master_replicate,
                                   .wait = wait_for_workers,
                                   .advise = advise},
                       .transport = transport,
                       .replicas = replicas,
                       .cores = cores,
                       .worker = NEW(WorkerState, ranks),
                       .idle = NEW(int32_t, ranks),
                       .askable = NEW(int32_t, ranks)};
    return master->worker && master->idle && master->askable ? PCOVER_OK : PCOVER_NO_MEMORY;
}

void master_close(Master *master) {
    free(master->worker);
    free(master->idle);
    free(master->askable);
}
