#include "search/shift.h"

#include <string.h>

#include "base/memory.h"

enum { DEFAULT_PERIOD = 150000, START_WORK = 2000, PATIENCE_GROWTH = 8, LONGEST_PERIODS = 12 };

int64_t poll_period(const Settings *settings) {
    return settings->poll_period > 0 ? settings->poll_period : DEFAULT_PERIOD;
}

static void adopt(Shift *shift, const Answer *best) {
    if (best->center_count > 0)
        memmove(shift->centers, best->centers, (size_t)best->center_count * sizeof(int32_t));
    shift->link.best = best->value;
    shift->link.center_count = best->center_count;
}

void shift_learn(Shift *shift, const Answer *best) {
    if (best->value > shift->link.best)
        adopt(shift, best);
}

void shift_hear(Shift *shift, Subproblem *rumour) {
    if (!rumour || (shift->node && shift->node->part != rumour->part)) {
        free(rumour);
        return;
    }
    free(shift->rumour);
    shift->link.rumour = shift->rumour = rumour;
}

static bool matters(const Shift *shift, int64_t bound) {
    return bound > shift->link.best && shift->link.best < shift->part->enough;
}

/* Rank 0 serves the others from its polls. A worker deep in a subproblem can look up less often. */
static int64_t until_next_poll(const Shift *shift) {
    const Pulse *pulse = &shift->link.pulse;
    int64_t leisurely = MIN((pulse->work - shift->began) / 8, LONGEST_PERIODS * pulse->period);
    return shift->link.rank ? MAX(pulse->period, leisurely) : pulse->period;
}

static bool poll(void *context, StopPoint point) {
    Shift *shift = context;
    Pulse *pulse = &shift->link.pulse;
    if (pulse->work >= shift->due) {
        shift->due = pulse->work + until_next_poll(shift);
        shift->post.poll(shift->post.context, point);
    }
    if (shift->halted || !matters(shift, shift->node->bound))
        return true;
    /* A recall looks at every beat, lest it miss the gaps between nodes. */
    bool leaving = shift->recalled && pulse->work - shift->began >= shift->patience;
    pulse->due = leaving ? pulse->work : shift->due;
    return leaving && point == STOP_NODE;
}

static Status improve(Link *link, int64_t value, const int32_t *centers, int32_t count) {
    Shift *shift = link->context;
    if (value <= link->best)
        return PCOVER_OK;
    if (count < 0 || count > shift->part->cover.candidates)
        return PCOVER_INTERNAL;
    adopt(shift, &(Answer){.value = value, .centers = centers, .center_count = count});
    return shift->post.improve(shift->post.context, shift->node->part);
}

static Status give(Link *link, Subproblem *node) {
    Shift *shift = link->context;
    const Subproblem *parent = shift->node;
    if (!node)
        return PCOVER_NO_MEMORY;
    node->part = parent->part;
    node->bound = MIN(node->bound, parent->bound);
    if (!matters(shift, node->bound)) {
        free(node);
        return PCOVER_OK;
    }
    shift->stuck |= node->depth == parent->depth;
    link->wanted -= link->wanted > 0;
    return shift->post.give(shift->post.context, node);
}

static void tell(Link *link, const Subproblem *rumour) {
    const Shift *shift = link->context;
    shift->post.tell(shift->post.context, rumour);
}

void shift_open(Shift *shift, const Settings *settings, int32_t rank, Post post) {
    *shift = (Shift){.worker.settings = *settings, .post = post};
    shift->link = (Link){.pulse = {poll, shift, .period = poll_period(settings)},
                         .rank = rank,
                         .improve = improve,
                         .give = give,
                         .context = shift,
                         .tell = post.tell ? tell : NULL};
}

Status shift_search(Shift *shift, const Part *part, int64_t serial, const Subproblem *node,
                    const Answer *best, int64_t *work, Error *error) {
    Pulse *pulse = &shift->link.pulse;
    *work = 0;
    if (!RESERVE(shift->centers, shift->center_room, (int64_t)part->cover.candidates + 1))
        return PCOVER_NO_MEMORY;
    shift->link.centers = shift->centers;
    if (shift->link.rumour && shift->link.rumour->part != node->part)
        shift->link.rumour = NULL;
    adopt(shift, best);
    if (node->bound <= best->value || best->value >= part->enough)
        return PCOVER_OK;
    shift->part = part;
    shift->node = node;
    shift->stuck = pulse->stopped = false;
    shift->began = pulse->work;
    pulse->work += START_WORK;
    Status status = worker_search(&shift->worker, part, serial, node, &shift->link, error);
    shift->node = NULL;
    *work = pulse->work - shift->began;
    /* A node that holds a search of its own loses that to a recall. Growing patience bounds the
     * waste, so that no save period can starve it. */
    if (pulse->stopped && shift->recalled)
        shift->patience = shift->stuck ? PATIENCE_GROWTH * *work : shift->patience / 2;
    return status;
}

void shift_close(Shift *shift) {
    worker_free(&shift->worker);
    free(shift->centers);
    free(shift->rumour);
    *shift = (Shift){0};
}
