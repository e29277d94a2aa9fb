#include "farm/remote_worker.h"

#include <stdatomic.h>

#include "base/assert.h"
#include "base/clock.h"
#include "base/memory.h"
#include "farm/peer_exchange.h"
#include "search/runtime/worker_loop.h"

/* What a rank holds during one run. */
typedef struct RemoteWorker {
    Transport *transport;
    PeerExchange exchange;
    Failure failure;
    bool owes_answer; /* a failure is reported only in place of one */
    bool failure_told, ended, dismissed;

    WorkerLoop loop; /* open once the settings have come */
    Arena batch_arena;
    int64_t batch;
    Part *parts; /* of the batch; only those that were sent are filled in */

    Message jobs;     /* the current work, as the master's records */
    int64_t next_job; /* the offset of what is not begun */
    Message report;
    UsageRecord usage;
    double usage_since;

    ReplicaStore *replicas;
    Message bundle[2]; /* of tasks, not yet begun; the oldest first */
    int32_t bundles;
    int64_t task_polls;
    double report_due; /* until then the results of a bundle wait for its last */
} RemoteWorker;

static const Params *params_of(const RemoteWorker *remote) {
    return &remote->loop.worker.settings.params;
}

static void fail(RemoteWorker *remote, Status status) {
    if (remote->failure.status == PCOVER_OK)
        remote->failure.status = status;
    remote->loop.halted |= status != PCOVER_OK;
}

static void add_usage(RemoteWorker *remote) {
    double now = clock_now();
    remote->usage.stats = remote->loop.worker.stats;
    remote->usage.busy_seconds = now - remote->usage_since;
    message_put(&remote->report, RECORD_USAGE, &remote->usage, sizeof remote->usage);
    remote->usage = (UsageRecord){0};
    remote->loop.worker.stats = (Stats){0};
    remote->usage_since = now;
}

static Status send_report(RemoteWorker *remote, Tag tag) {
    if (remote->report.failed)
        fail(remote, PCOVER_NO_MEMORY);
    if (remote->failure.status == PCOVER_OK && remote->report.size)
        transport_send(remote->transport, tag, remote->report.byte, remote->report.size);
    remote->report.size = 0;
    return remote->failure.status;
}

static Status improve(void *context, int32_t part) {
    RemoteWorker *remote = context;
    const Link *link = &remote->loop.link;
    Answer best = {link->best, INT64_MAX, link->centers, link->center_count};
    message_put_best(&remote->report, part, &best);
    /* Jobs that come several at a time are small, and no other rank waits for their sets. */
    return remote->next_job < remote->jobs.size ? PCOVER_OK : send_report(remote, TAG_RECORDS);
}

static Status give(void *context, Subproblem *node) {
    RemoteWorker *remote = context;
    const Link *link = &remote->loop.link;
    message_put(&remote->report, RECORD_NODE, node, (int64_t)subproblem_bytes(node));
    free(node);
    return link->wanted || link->poller.stopped ? PCOVER_OK : send_report(remote, TAG_RECORDS);
}

static void advise(void *context, const Subproblem *advice) {
    exchange_send(&((RemoteWorker *)context)->exchange, advice);
}

static bool receive(RemoteWorker *remote);

static void poll(void *context, StopPoint point) {
    (void)point;
    RemoteWorker *remote = context;
    while (receive(remote))
        ;
    double now = clock_now();
    if (now - remote->usage_since > PARAM_REAL(params_of(remote), report_period))
        add_usage(remote);
    if (now < remote->report_due)
        return;
    /* The bound causes no message of its own. */
    if (remote->report.size && remote->loop.node)
        message_put(&remote->report, RECORD_BOUND, &remote->loop.link.bound, sizeof(int64_t));
    send_report(remote, TAG_RECORDS);
}

static Status keep_part(RemoteWorker *remote, const Record *record) {
    const PartRecord *head = record->body;
    if (!remote->parts || remote->batch != head->batch) {
        arena_release(&remote->batch_arena, (ArenaMark){0});
        remote->batch = head->batch;
        remote->parts = TAKE(&remote->batch_arena, Part, head->count);
    }
    int64_t bytes = record->size - (int64_t)sizeof *head;
    char *block = TAKE_COPY(&remote->batch_arena, char, head + 1, bytes);
    if (!remote->parts || !block)
        return PCOVER_NO_MEMORY;
    remote->parts[head->index] = part_unpack(block);
    return PCOVER_OK;
}

static void take_best(RemoteWorker *remote, const Record *record) {
    int32_t part;
    Answer best = record_best(record, &part);
    if (remote->loop.node && remote->loop.node->part == part)
        worker_loop_learn(&remote->loop, &best);
}

static void take_want(RemoteWorker *remote, const Record *record) {
    if (remote->loop.node && remote->next_job < remote->jobs.size) {
        remote->next_job = remote->jobs.size;
        message_add(&remote->report, RECORD_DECLINED, 0);
    } else {
        const WantRecord *want = record->body;
        remote->loop.link.wanted = want->count;
        remote->loop.link.peers_know_part = want->peers_know_part;
    }
}

static void take_job(RemoteWorker *remote, const Record *record) {
    if (!remote->jobs.size) {
        remote->loop.halted = remote->loop.recalled = false;
        remote->loop.link.wanted = 0;
    }
    message_put(&remote->jobs, record->kind, record->body, record->size);
}

static Status take_records(RemoteWorker *remote) {
    const Message *inbox = &remote->transport->inbox;
    Record record;
    Record best = {0};
    for (int64_t at = 0; message_next(inbox, &at, &record);) {
        if (record.kind == RECORD_SETTINGS) {
            remote->exchange = exchange_open(remote->transport, record.body);
            worker_loop_open(&remote->loop, record.body, remote->transport->rank,
                             (LoopHooks){poll, improve, give, advise, remote});
            remote->loop.worker.replica = remote->replicas->replica;
            remote->loop.worker.instance = worker_replica(&remote->loop.worker, REPLICA_GRAPH);
        } else if (record.kind == RECORD_PART) {
            TRY(keep_part(remote, &record));
        } else if (record.kind == RECORD_BEST) {
            take_best(remote, &record);
            best = record;
        } else if (record.kind == RECORD_WANT) {
            take_want(remote, &record);
        } else {
            if (record.kind == RECORD_JOB)
                take_job(remote, &best);
            take_job(remote, &record);
        }
    }
    return inbox->failed || remote->jobs.failed ? PCOVER_NO_MEMORY : PCOVER_OK;
}

/* After a halt the master sends no task until all earlier ones are answered. */
static Status take_bundle(RemoteWorker *remote) {
    ASSERT(remote->bundles < 2);
    Message bundle = {.size = remote->transport->inbox.size};
    if (!(bundle.byte = transport_take(remote->transport)))
        return PCOVER_NO_MEMORY;
    remote->bundle[remote->bundles++] = bundle;
    atomic_thread_fence(memory_order_acquire); /* another rank has written the replicas */
    remote->loop.halted = false;
    return PCOVER_OK;
}

/* Takes one message in. False if there is none. */
static bool receive(RemoteWorker *remote) {
    int source;
    Tag tag;
    if (!transport_receive(remote->transport, &source, &tag))
        return false;
    remote->owes_answer |= tag == TAG_JOBS || tag == TAG_TASK;
    if ((tag == TAG_RECORDS || tag == TAG_JOBS) && remote->failure.status == PCOVER_OK)
        fail(remote, take_records(remote));
    if (tag == TAG_TASK && remote->failure.status == PCOVER_OK)
        fail(remote, take_bundle(remote));
    if (tag == TAG_ADVICE && remote->parts)
        worker_loop_take_advice(&remote->loop, transport_take(remote->transport));
    if (tag == TAG_REPLICATE || tag == TAG_REFRESH)
        replica_store_receive(remote->replicas, tag);
    remote->loop.recalled |= tag == TAG_RECALL;
    remote->loop.halted |= tag == TAG_HALT;
    remote->ended |= tag == TAG_END;
    remote->dismissed |= tag == TAG_DISMISS;
    return true;
}

/* Nobody asks a task for work, so it looks for messages as seldom as a deep subproblem does. */
static bool poll_task(void *context, StopPoint point) {
    RemoteWorker *remote = context;
    if (++remote->task_polls % PARAM_INT(params_of(remote), longest_poll_periods) == 0)
        poll(remote, point);
    return remote->loop.halted;
}

static Task *run_task(RemoteWorker *remote, const Task *task) {
    int64_t period = remote->loop.link.poller.period;
    Poller poller = {poll_task, remote, period, .due = period};
    Task *result;
    Failure outcome = {0};
    outcome.status = worker_run_task(&remote->loop.worker, task, &poller, &result, &outcome.error);
    remote->usage.subproblems++;
    if (outcome.status != PCOVER_OK && outcome.status != PCOVER_STOPPED)
        message_put(&remote->report, RECORD_FAILURE, &outcome, sizeof outcome);
    return result;
}

/* The results go back in one message, unless the tasks take far longer than was expected. */
static void run_bundle(RemoteWorker *remote) {
    Message bundle = remote->bundle[0];
    remote->bundle[0] = remote->bundle[1];
    remote->bundles--;
    double began = remote->usage_since = clock_now();
    remote->report_due = began + 2e-9 * (double)task_grain(&remote->loop.worker.settings);
    Task *result = NULL;
    for (int64_t at = 0; at < bundle.size && !remote->loop.halted;) {
        const Task *task = (const Task *)(bundle.byte + at);
        at += task_bytes(task);
        if (result)
            message_put(&remote->report, RECORD_RESULT, result, task_bytes(result));
        free(result);
        result = run_task(remote, task);
    }
    free(bundle.byte);
    remote->report_due = 0;
    remote->usage.task_seconds = clock_now() - began;
    add_usage(remote);
    if (remote->failure.status == PCOVER_OK)
        fail(remote, transport_send_with(remote->transport, TAG_RESULT, &remote->report,
                                         RECORD_RESULT, result, result ? task_bytes(result) : 0));
    free(result);
}

static Status search(RemoteWorker *remote, const Record *best_record) {
    Record job;
    message_next(&remote->jobs, &remote->next_job, &job);
    int32_t part;
    Answer best = record_best(best_record, &part);
    int64_t work;
    TRY(worker_loop_search(&remote->loop, &remote->parts[part], remote->batch + part, job.body,
                           &best, &work, &remote->failure.error));
    remote->usage.subproblems++;
    message_put(&remote->report, RECORD_FINISHED, &work, sizeof work);
    return PCOVER_OK;
}

static void run_jobs(RemoteWorker *remote) {
    remote->usage_since = clock_now();
    const WorkerLoop *loop = &remote->loop;
    Record record;
    while (!loop->halted && !loop->recalled &&
           message_next(&remote->jobs, &remote->next_job, &record))
        fail(remote, search(remote, &record));
    remote->jobs.size = remote->next_job = 0;
    add_usage(remote);
    send_report(remote, TAG_DONE);
}

static void serve_run(RemoteWorker *remote) {
    double quiet_since = clock_now();
    while (!remote->ended && !remote->dismissed) {
        if (!receive(remote)) {
            transport_sleep(clock_now() - quiet_since, PARAM_REAL(params_of(remote), worker_sleep));
            continue;
        }
        if (remote->jobs.size)
            run_jobs(remote);
        while (remote->bundles)
            run_bundle(remote);
        remote->owes_answer &= remote->failure.status != PCOVER_OK;
        if (remote->owes_answer && !remote->failure_told) {
            transport_send(remote->transport, TAG_FAILED, &remote->failure, sizeof remote->failure);
            remote->failure_told = true;
        }
        quiet_since = clock_now();
    }
    while (!exchange_is_quiet(&remote->exchange))
        if (!receive(remote))
            transport_sleep(clock_now() - quiet_since, PARAM_REAL(params_of(remote), worker_sleep));
}

void remote_worker_serve(Transport *transport, ReplicaStore *replicas) {
    RemoteWorker remote;
    do {
        remote = (RemoteWorker){.transport = transport, .replicas = replicas};
        serve_run(&remote);
        if (remote.ended)
            transport_send(transport, TAG_END, NULL, 0);
        replica_store_clear(replicas);
        worker_loop_close(&remote.loop);
        arena_free(&remote.batch_arena);
        free(remote.jobs.byte);
        free(remote.report.byte);
    } while (!remote.dismissed);
}
