/* The master's loop over a batch of tasks: it runs them too, and serves workers from its polls. */
#include "search/runtime/run.h"

#include <stdlib.h>

#include "base/assert.h"
#include "search/runtime/run_state.h"

static void serve(Run *run) {
    RunState *state = run->state;
    state->tasks->halted |= run->poller.stopped;
    if (state->workers)
        run_fail(run, state->workers->serve_tasks(state->workers, state->tasks));
    state->tasks->halted |= run->poller.stopped;
}

static bool poll(void *context, StopPoint point) {
    Run *run = context;
    run_tick(run, point);
    serve(run);
    return run->state->tasks->halted;
}

static Task *take_own_task(Run *run) {
    Workers *workers = run->state->workers;
    TaskBatch *batch = run->state->tasks;
    return !workers || workers->leaves_task(workers, batch) ? task_batch_take(batch) : NULL;
}

static void run_own_task(Run *run, const Task *task) {
    RunState *state = run->state;
    state->waiting = false;
    serve(run); /* the workers get theirs first */
    if (state->tasks->halted)
        return;
    int64_t period = run->poller.period;
    Poller poller = {poll, run, period, .due = period};
    Task *result;
    Error error;
    Status status = worker_run_task(&state->loop.worker, task, &poller, &result, &error);
    state->usage.by_rank[0].subproblems++;
    task_batch_deliver(state->tasks, status, &error, result);
    free(result);
}

int32_t run_idle_ranks(const Run *run) {
    const Workers *workers = run->state->workers;
    return workers ? workers->ranks - 1 - workers->busy : 0;
}

Status run_tasks(Run *run, TaskSource source) {
    RunState *state = run->state;
    ASSERT(!state->tasks && !state->answers);
    TRY(state->failure);
    TaskBatch batch = {source, run->error, state->replicated, .halted = run->poller.stopped};
    state->tasks = &batch;
    while ((state->workers && state->workers->busy) || task_batch_peek(&batch)) {
        Task *task = take_own_task(run);
        if (task)
            run_own_task(run, task);
        else if (state->workers && state->workers->busy)
            run_wait(run);
        free(task);
        run_tick(run, STOP_NODE);
        /* A master that runs tasks takes its next one before the workers are served. */
        if (!task || batch.halted || run->poller.stopped)
            serve(run);
    }
    free(batch.waiting);
    state->tasks = NULL;
    state->waiting = false;
    TRY(state->failure);
    TRY(batch.status);
    return run->poller.stopped ? PCOVER_STOPPED : PCOVER_OK;
}
