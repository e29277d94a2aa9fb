/* A run's life cycle and what it does at a poll: limits, progress, history and saves. */
#include "search/runtime/run.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "search/runtime/run_state.h"

void run_fail(Run *run, Status status) {
    if (status == PCOVER_OK)
        return;
    if (run->state->failure == PCOVER_OK)
        run->state->failure = status;
    run->poller.stopped = true;
}

static void collect_stats(Run *run) {
    Stats *own = &run->state->loop.worker.stats;
    stats_add(&run->stats, own);
    *own = (Stats){0};
}

static Progress moment(Run *run, double now) {
    const RunState *state = run->state;
    collect_stats(run);
    return (Progress){now - run->host->began, run->incumbent.objective, run->incumbent.bound,
                      run->stats.nodes,
                      !state->waiting + (state->workers ? state->workers->busy : 0)};
}

static bool incumbent_has_changed(const Run *run) {
    const Progress *last = &run->state->history[run->state->history_count - 1];
    return last->objective != run->incumbent.objective || last->bound != run->incumbent.bound;
}

/* A full history drops every other moment. */
static void add_to_history(Run *run, double now) {
    RunState *state = run->state;
    if (state->history_count == HISTORY_ROOM) {
        state->history_count /= 2;
        for (int32_t i = 0; i < state->history_count; i++)
            state->history[i] = state->history[2 * i];
    }
    state->history[state->history_count++] = moment(run, now);
}

static void review(Run *run) {
    RunState *state = run->state;
    state->messages_at_wait = -1;
    if (!state->answers || !state->review.call)
        return;
    node_pool_answer(&state->pool, state->answers);
    int64_t work = run->poller.work; /* the method may steer by it */
    Status status = state->review.call(state->review.context, state->answers);
    run->poller.work = work;
    run_fail(run, status == PCOVER_STOPPED ? PCOVER_OK : status);
}

static void report(Run *run, double now) {
    review(run);
    double after = clock_now();
    const Params *params = &run->settings.params;
    run->state->report_due = after + fmax(PARAM_REAL(params, report_period),
                                          (after - now) / PARAM_REAL(params, review_share));
    if (run->host->progress) {
        Progress progress = moment(run, after);
        run->host->progress(run->host->context, &progress);
    }
}

static Status save(Run *run) {
    RunState *state = run->state;
    review(run);
    TRY(state->failure);
    if (state->answers)
        TRY(node_pool_record(&state->pool, state->answers));
    if (run->before_save)
        TRY(run->before_save(run->before_save_context));
    TRY(part_cache_keep_incumbent(state->cache, &run->incumbent));
    const Host *host = run->host;
    return host->save ? host->save(host->save_context, state->cache, run->error) : PCOVER_OK;
}

static void schedule_save(Run *run) {
    const Host *host = run->host;
    bool timed = host->save && host->save_period > 0;
    run->state->save_due = timed ? clock_now() + host->save_period : INFINITY;
    run->state->save_latest = 0;
}

/* Recalls all work, so that the checkpoint knows what is done. A rank deep in one node is not
 * waited for long: its subproblem is saved whole while it goes on. */
static void save_on_timer(Run *run, double now) {
    RunState *state = run->state;
    if (state->save_latest == 0) {
        node_pool_recall(&state->pool);
        state->save_latest = now + fmin(run->host->save_period / 2,
                                        PARAM_REAL(&run->settings.params, longest_recall));
    }
    if (state->pool.recalled && now < state->save_latest)
        return;
    run_fail(run, save(run));
    schedule_save(run);
}

/* One process counts work, so that its runs are repeatable. */
static double effort(const Run *run) {
    const RunState *state = run->state;
    return state->workers ? 1e9 * clock_now()
                          : (double)(run->poller.work + state->loop.link.poller.work);
}

void run_pause_after(Run *run, double work) {
    if (run->state->pause_due == 0)
        run->state->pause_due = effort(run) + work + 1;
}

bool run_unpause(Run *run) {
    RunState *state = run->state;
    bool goes_on = state->paused && state->failure == PCOVER_OK;
    run->poller.stopped &= !goes_on;
    state->pause_due = 0;
    state->paused = false;
    return goes_on;
}

bool run_tick(Run *run, StopPoint point) {
    RunState *state = run->state;
    const Host *host = run->host;
    if (run->poller.stopped)
        return true;
    double now = clock_now();
    if ((host->deadline > 0 && now >= host->deadline) ||
        (run->gap > 0 && gap_percent(run->incumbent.objective, run->incumbent.bound) <= run->gap) ||
        (host->cancelled && host->cancelled(host->context, point)))
        return run->poller.stopped = true;
    if (state->pause_due > 0 && effort(run) >= state->pause_due)
        return run->poller.stopped = state->paused = true;
    if (state->ticking) /* a review ticks the poller */
        return false;
    state->ticking = true;
    if (now >= state->report_due)
        report(run, now);
    if (now >= state->save_due)
        save_on_timer(run, now);
    if (incumbent_has_changed(run))
        add_to_history(run, now);
    state->ticking = false;
    return run->poller.stopped;
}

/* A turn between two sleeps that only looked for messages, and found none, counts as idle. */
void run_wait(Run *run) {
    RunState *state = run->state;
    int64_t messages = state->usage.by_rank[0].messages;
    if (!state->waiting)
        state->messages_at_wait = -1;
    state->waiting = true;
    double before = clock_now();
    if (!state->workers->wait(state->workers))
        return;
    if (messages != state->messages_at_wait)
        usage_note_busy(&state->usage, 0, state->busy_since, before);
    state->messages_at_wait = messages;
    state->busy_since = clock_now();
}

static bool poll(void *context, StopPoint point) {
    return run_tick(context, point);
}

static void restore_incumbent(Incumbent *incumbent, const Incumbent *saved) {
    int32_t *centers = incumbent->centers;
    *incumbent = *saved;
    incumbent->centers = centers;
    if (saved->center_count)
        memcpy(centers, saved->centers, (size_t)saved->center_count * sizeof *centers);
}

Status run_keep_state(Run *run, Digest key, const void *bytes, int64_t size) {
    bool kept = run->host->cache || run->host->save;
    return kept ? part_cache_keep_state(run->state->cache, key, bytes, size) : PCOVER_OK;
}

const void *run_find_state(const Run *run, Digest key, int64_t *size) {
    const MethodState *state = part_cache_find_state(run->state->cache, key);
    *size = state ? state->size : 0;
    return state ? state->word : NULL;
}

static Status cut_parts_as_released(Run *run) {
    bool fits = true;
#define AS_RELEASED(name, value) fits &= params_set(&run->settings.params, PARAM_##name, value);
#include "search/runtime/format1_params.def"
#undef AS_RELEASED
    return fits ? PCOVER_OK
                : FAIL(run->error, PCOVER_BAD_USAGE,
                       "--param: too many parameters are set to resume a checkpoint of format 1");
}

Status run_open(Run *run, bool *resumed) {
    const Host *host = run->host;
    RunState *state = run->state = NEW_ZEROED(RunState, 1);
    if (!state || !(state->history = NEW(Progress, HISTORY_ROOM)))
        return PCOVER_NO_MEMORY;
    double now = clock_now();
    state->busy_since = host->began;
    TRY(usage_open(&state->usage, host->workers ? host->workers->ranks : 1, host->began));
    state->cache = host->cache ? host->cache : &state->own_cache;
    if ((*resumed = run->resumed = state->cache->has_incumbent))
        restore_incumbent(&run->incumbent, &state->cache->incumbent);
    if (state->cache->from_format1)
        TRY(cut_parts_as_released(run));
    run->poller = (Poller){poll, run, .period = PARAM_INT(&run->settings.params, poll_period)};
    run->settings.other_ranks = state->usage.ranks - 1;
    worker_loop_open(&state->loop, &run->settings, 0, run_hooks(run));
    state->loop.worker.instance = run->instance;
    state->loop.worker.replica = state->replica;
    if (state->usage.ranks > 1) {
        state->workers = host->workers;
        state->workers->begin(state->workers, run, &state->usage);
    }
    state->report_due = now + PARAM_REAL(&run->settings.params, report_period);
    schedule_save(run);
    add_to_history(run, now);
    return PCOVER_OK;
}

Status run_finish(Run *run, Result *result) {
    RunState *state = run->state;
    /* A failed batch is never recorded, so the incumbent and the part cache are still true. */
    if (state->failure == PCOVER_NO_MEMORY)
        state->failure = PCOVER_OK;
    TRY(state->failure);
    if (run->host->cache || run->host->save)
        TRY(save(run));
    double now = clock_now();
    add_to_history(run, now);
    result->seconds = now - run->host->began;
    result->stats = run->stats;
    result->history = state->history;
    result->history_count = state->history_count;
    state->history = NULL;
    /* What the method ran itself counts as rank 0's. */
    RankStats *by_rank = state->usage.by_rank;
    by_rank[0].dp_runs = run->stats.dp_runs;
    for (int32_t rank = 1; rank < state->usage.ranks; rank++)
        by_rank[0].dp_runs -= by_rank[rank].dp_runs;
    usage_note_busy(&state->usage, 0, state->busy_since, now);
    usage_conclude(&state->usage, result);
    return PCOVER_OK;
}

void run_close(Run *run) {
    RunState *state = run->state;
    if (!state)
        return;
    if (state->workers)
        state->workers->end(state->workers);
    worker_loop_close(&state->loop);
    node_pool_free(&state->pool);
    part_cache_free(&state->own_cache);
    usage_close(&state->usage);
    free(state->history);
    free(state);
    run->state = NULL;
}
