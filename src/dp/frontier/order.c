#include "dp/frontier/order.h"

#include <math.h>
#include <string.h>

enum { UNSEEN, IN_FRONTIER, PLACED };

typedef struct FrontierSweep {
    const Cover *cover;
    const SweepRule *rule;
    const int32_t *given; /* the start of the order */
    int32_t *left;        /* each candidate's elements that are not placed */
    uint8_t *state;
    float *score; /* of each element: what placing it opens, less its share of what it closes */
    int32_t *frontier;
    Poller *poller;
    int32_t frontier_size;
    int64_t work; /* since the last tick */
} FrontierSweep;

static void reach(FrontierSweep *sweep, int32_t element) {
    if (sweep->state[element] == UNSEEN) {
        sweep->state[element] = IN_FRONTIER;
        sweep->frontier[sweep->frontier_size++] = element;
    }
}

static int32_t take_best(FrontierSweep *sweep) {
    int32_t *frontier = sweep->frontier, best = 0;
    float least = sweep->score[frontier[0]];
    for (int32_t i = 1; i < sweep->frontier_size; i++)
        if (sweep->score[frontier[i]] < least)
            least = sweep->score[frontier[best = i]];
    int32_t element = frontier[best];
    frontier[best] = frontier[--sweep->frontier_size];
    sweep->work += 2 * (int64_t)sweep->frontier_size;
    return element;
}

static void place(FrontierSweep *sweep, int32_t element) {
    const Cover *cover = sweep->cover;
    float closing = sweep->rule->closing;
    sweep->state[element] = PLACED;
    EACH (c, &cover->coverers, element) {
        float likelihood = sweep->rule->likelihood[*c];
        int32_t size = lists_size(&cover->covers, *c), left = --sweep->left[*c];
        bool opens = left + 1 == size;
        if (!left || likelihood <= 0)
            continue;
        float change =
            likelihood * ((opens ? -1 : closing / (float)(left + 1)) - closing / (float)left);
        EACH (other, &cover->covers, *c) {
            sweep->score[*other] += change;
            if (opens)
                reach(sweep, *other);
        }
        sweep->work += 10 + size;
    }
}

/* Returns a measure of the states to expect, in which the widest frontiers count by far the most,
 * or infinity if it gave up. */
static double sweep_from(FrontierSweep *sweep, int32_t start, int32_t *order) {
    const Cover *cover = sweep->cover;
    for (int32_t c = 0; c < cover->candidates; c++)
        sweep->left[c] = lists_size(&cover->covers, c);
    for (int32_t e = 0; e < cover->elements; e++) {
        sweep->state[e] = UNSEEN;
        sweep->score[e] = 0;
        EACH (c, &cover->coverers, e)
            sweep->score[e] += sweep->rule->likelihood[*c];
    }
    sweep->frontier_size = 0;
    sweep->poller->work += lists_total(&cover->covers);
    reach(sweep, sweep->rule->kept ? sweep->given[0] : start);
    double states = 0;
    for (int32_t i = 0, unseen = 0; i < cover->elements; i++) {
        if (i < sweep->rule->kept) {
            reach(sweep, sweep->given[i]);
            sweep->score[sweep->given[i]] = -INFINITY;
        }
        while (!sweep->frontier_size)
            reach(sweep, unseen++);
        sweep->work = 0;
        place(sweep, order[i] = take_best(sweep));
        if (poller_tick(sweep->poller, STOP_DECOMPOSE, sweep->work) ||
            sweep->frontier_size > sweep->rule->most_width)
            return INFINITY;
        double size = (double)sweep->frontier_size * sweep->frontier_size;
        states += size * size * size;
    }
    return states;
}

Status frontier_order(const Cover *cover, const SweepRule *rule, Random *random, Poller *poller,
                      Arena *arena, int32_t *order) {
    int32_t m = cover->elements;
    FrontierSweep sweep = {cover,
                           rule,
                           order,
                           TAKE(arena, int32_t, cover->candidates),
                           TAKE(arena, uint8_t, m),
                           TAKE(arena, float, m),
                           .frontier = TAKE(arena, int32_t, m),
                           .poller = poller};
    int32_t *trial = TAKE(arena, int32_t, m);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    double least = m ? INFINITY : 0, states = INFINITY;
    for (int32_t i = 0; i < rule->sweeps && m; i++) {
        /* Where one order ends is a good place for the next to begin. */
        states = sweep_from(
            &sweep, i % 3 && isfinite(states) ? trial[m - 1] : random_below(random, m), trial);
        if (poller->stopped)
            return PCOVER_STOPPED;
        if (states < least) {
            least = states;
            memcpy(order, trial, (size_t)m * sizeof *order);
        }
    }
    return isfinite(least) ? PCOVER_OK : PCOVER_TOO_LARGE;
}
