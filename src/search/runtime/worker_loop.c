#include "search/runtime/worker_loop.h"

#include <string.h>

#include "base/memory.h"

enum { START_WORK = 2000 }; /* counted for each search, so that a row of tiny ones is polled too */

static void adopt(WorkerLoop *loop, const Answer *best) {
    if (best->center_count > 0)
        memmove(loop->centers, best->centers, (size_t)best->center_count * sizeof(int32_t));
    loop->link.best = best->value;
    loop->link.center_count = best->center_count;
}

void worker_loop_learn(WorkerLoop *loop, const Answer *best) {
    if (best->value > loop->link.best)
        adopt(loop, best);
}

void worker_loop_take_advice(WorkerLoop *loop, Subproblem *advice) {
    if (!advice || (loop->node && loop->node->part != advice->part)) {
        free(advice);
        return;
    }
    free(loop->advice);
    loop->link.advice = loop->advice = advice;
}

static bool matters(const WorkerLoop *loop, int64_t bound) {
    return bound > loop->link.best && loop->link.best < loop->part->enough;
}

/* Rank 0 serves the others from its polls. A worker deep in a subproblem polls less often. */
static int64_t until_next_poll(const WorkerLoop *loop) {
    const Poller *poller = &loop->link.poller;
    int64_t longest =
        PARAM_INT(&loop->worker.settings.params, longest_poll_periods) * poller->period;
    int64_t interval = MIN((poller->work - loop->began) / 8, longest);
    return loop->link.rank ? MAX(poller->period, interval) : poller->period;
}

static bool poll(void *context, StopPoint point) {
    WorkerLoop *loop = context;
    Poller *poller = &loop->link.poller;
    if (poller->work >= loop->due) {
        loop->due = poller->work + until_next_poll(loop);
        loop->hooks.poll(loop->hooks.context, point);
    }
    if (loop->halted || !matters(loop, loop->link.bound))
        return true;
    /* A recalled search polls at every tick, so as not to miss the gaps between nodes. */
    bool leaving = loop->recalled && poller->work - loop->began >= loop->patience;
    poller->due = leaving ? poller->work : loop->due;
    return leaving && point == STOP_NODE;
}

static Status improve(Link *link, int64_t value, const int32_t *centers, int32_t count) {
    WorkerLoop *loop = link->context;
    if (value <= link->best)
        return PCOVER_OK;
    if (count < 0 || count > loop->part->cover.candidates)
        return PCOVER_INTERNAL;
    adopt(loop, &(Answer){.value = value, .centers = centers, .center_count = count});
    return loop->hooks.improve(loop->hooks.context, loop->node->part);
}

static Status give(Link *link, Subproblem *node) {
    WorkerLoop *loop = link->context;
    const Subproblem *parent = loop->node;
    if (!node)
        return PCOVER_NO_MEMORY;
    node->part = parent->part;
    node->bound = MIN(node->bound, link->bound);
    if (!matters(loop, node->bound)) {
        free(node);
        return PCOVER_OK;
    }
    loop->stuck |= !is_heuristic(node) && node->depth == parent->depth;
    link->wanted = wanted_after_giving(link->wanted);
    return loop->hooks.give(loop->hooks.context, node);
}

static void advise(Link *link, const Subproblem *advice) {
    const WorkerLoop *loop = link->context;
    loop->hooks.advise(loop->hooks.context, advice);
}

void worker_loop_open(WorkerLoop *loop, const Settings *settings, int32_t rank, LoopHooks hooks) {
    *loop = (WorkerLoop){.worker.settings = *settings, .hooks = hooks};
    loop->link =
        (Link){.poller = {poll, loop, .period = PARAM_INT(&settings->params, poll_period)},
               .rank = rank,
               .improve = improve,
               .give = give,
               .context = loop,
               .advise = hooks.advise && PARAM_ON(&settings->params, peer_advice) ? advise : NULL};
}

Status worker_loop_search(WorkerLoop *loop, const Part *part, int64_t serial,
                          const Subproblem *node, const Answer *best, int64_t *work, Error *error) {
    Poller *poller = &loop->link.poller;
    *work = 0;
    if (!RESERVE(loop->centers, loop->center_room, (int64_t)part->cover.candidates + 1))
        return PCOVER_NO_MEMORY;
    loop->link.centers = loop->centers;
    if (loop->link.advice && loop->link.advice->part != node->part)
        loop->link.advice = NULL;
    adopt(loop, best);
    if (node->bound <= best->value || best->value >= part->enough)
        return PCOVER_OK;
    loop->part = part;
    loop->node = node;
    loop->link.bound = node->bound;
    loop->stuck = poller->stopped = false;
    loop->began = poller->work;
    poller->work += START_WORK;
    Status status = worker_search(&loop->worker, part, serial, node, &loop->link, error);
    loop->node = NULL;
    *work = poller->work - loop->began;
    /* A node that holds a search of its own loses that to a recall. Growing patience bounds the
     * waste, so that no save period can starve it. */
    if (poller->stopped && loop->recalled)
        loop->patience = loop->stuck
                             ? PARAM_INT(&loop->worker.settings.params, recall_backoff) * *work
                             : loop->patience / 2;
    return status;
}

void worker_loop_close(WorkerLoop *loop) {
    worker_free(&loop->worker);
    arena_free(&loop->worker.walker_arena);
    free(loop->worker.zeros);
    free(loop->centers);
    free(loop->advice);
    *loop = (WorkerLoop){0};
}
