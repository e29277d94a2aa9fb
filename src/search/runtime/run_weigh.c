/* Weighing balls: the master starts alone, and turns the rest into tasks once that pays. */
#include "search/runtime/run.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "search/runtime/run_state.h"

typedef struct WeighSource {
    Run *run;
    const int32_t *candidates;
    int64_t *weights;
    int32_t count, next;
    double seconds_each; /* as measured on the master */
} WeighSource;

/* Tasks shrink as the candidates run out, so that all ranks end together. */
static Status next(void *context, Task **task) {
    WeighSource *weighing = context;
    const Settings *settings = &weighing->run->settings;
    int32_t left = weighing->count - weighing->next;
    if (!left)
        return PCOVER_OK;
    double share = left / (2.0 * (settings->other_ranks + 1));
    double least = PARAM_REAL(&settings->params, shortest_task) / weighing->seconds_each;
    int32_t count = (int32_t)fmin(ceil(fmax(share, least)), left);
    if (!(*task = task_new(TASK_WEIGH, weighing->next, count * (int64_t)sizeof(int32_t))))
        return PCOVER_NO_MEMORY;
    memcpy((*task)->byte, weighing->candidates + weighing->next, (size_t)(*task)->size);
    weighing->next += count;
    return PCOVER_OK;
}

static Status done(void *context, const Task *result) {
    const WeighSource *weighing = context;
    memcpy(weighing->weights + result->id, result->byte, (size_t)result->size);
    return PCOVER_OK;
}

/* Earlier weighings count as a sign of those to come. */
static bool tasks_pay(WeighSource *weighing, double spent) {
    const RunState *state = weighing->run->state;
    const Params *params = &weighing->run->settings.params;
    weighing->seconds_each = fmax(spent / weighing->next, 1e-9);
    double left = weighing->seconds_each * (weighing->count - weighing->next);
    double delay = PARAM_REAL(params, wake_delay);
    return spent >= delay && left > 2 * delay &&
           run_replicate_graph(weighing->run, state->weighing_seconds + spent + left);
}

static bool poll(void *run, StopPoint point) {
    return run_tick(run, point);
}

Status run_weigh(Run *run, const BallList *list) {
    RunState *state = run->state;
    int32_t count = list->count;
    WeighSource weighing = {run, list->candidates, list->weights, .count = count};
    bool alone = !state->workers || state->tasks || state->answers;
    double began = clock_now();
    /* The run's own poller counts none of this: its work must not depend on the ranks. */
    Poller poller = {poll, run, run->poller.period, .stopped = run->poller.stopped};
    Status status = PCOVER_OK;
    while (weighing.next < count && status == PCOVER_OK) {
        int32_t at = weighing.next;
        if (!alone && at && tasks_pay(&weighing, clock_now() - began)) {
            status = run_tasks(run, (TaskSource){next, done, &weighing});
            break;
        }
        BallList some = *list;
        some.candidates += at;
        some.weights += at;
        weighing.next += some.count = alone ? count : MIN(at / 4 + 1, count - at);
        status = weigh_balls(&some, &poller);
    }
    state->weighing_seconds += clock_now() - began;
    TRY(state->failure);
    return status == PCOVER_OK && run->poller.stopped ? PCOVER_STOPPED : status;
}
