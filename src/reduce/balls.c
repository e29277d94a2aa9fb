#include "reduce/balls.h"

#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"

enum { WEIGH_BATCH = 1 << 20 };                 /* balls in one call of the weigher */
enum { WALK_VERTICES = 256, WALK_ARCS = 4096 }; /* array sizes */

/* For each vertex, the weight at the ends of its walks of up to some length. Unit weights need no
 * array for the lengths 0 and 1. */
typedef struct WalkWeights {
    const int64_t *weight; /* or NULL */
    int64_t length;
} WalkWeights;

static inline int64_t walk_weight(WalkWeights walks, const Lists *neighbours, int32_t v) {
    return walks.weight ? walks.weight[v] : 1 + walks.length * lists_size(neighbours, v);
}

/* sum[i] receives the sum of `last` over the neighbours of vertex first + i, for `count` vertices.
 * Short lists share a running total, which spares the mispredicted end of a loop over each. */
static void sum_neighbours(const Lists *neighbours, int32_t first, int32_t count, WalkWeights last,
                           int64_t *sum) {
    const int64_t *start = neighbours->start + first;
    if (!last.weight && !last.length) {
        for (int32_t i = 0; i < count; i++)
            sum[i] = start[i + 1] - start[i];
        return;
    }
    if (start[count] - start[0] > WALK_ARCS) {
        for (int32_t i = 0; i < count; i++) {
            int64_t total = 0;
            EACH (u, neighbours, first + i)
                total += walk_weight(last, neighbours, *u);
            sum[i] = total;
        }
        return;
    }
    uint64_t before[WALK_ARCS + 1], total = before[0] = 0;
    for (int64_t at = start[0]; at < start[count]; at++)
        before[at - start[0] + 1] = total +=
            (uint64_t)walk_weight(last, neighbours, neighbours->item[at]);
    for (int32_t i = 0; i < count; i++)
        sum[i] = (int64_t)(before[start[i + 1] - start[0]] - before[start[i] - start[0]]);
}

/* One more edge than `last` for the walks that never turn straight back, given those of one less in
 * `before`, whose array may be `next`. An arc may have no reverse, so on a directed graph all walks
 * count. Returns the greatest weight in `next`. */
static int64_t extend_walks(Balls *balls, WalkWeights before, WalkWeights last, int64_t *next) {
    const Instance *instance = balls->instance;
    const Lists *neighbours = &instance->graph.neighbours;
    bool turns = last.length && !instance->graph.directed;
    WalkWeights own = turns ? before : (WalkWeights){instance->weight, 0};
    int64_t greatest = 0, sum[WALK_VERTICES];
    for (int64_t first = 0; first < instance->candidates; first += WALK_VERTICES) {
        int32_t count = (int32_t)MIN(instance->candidates - first, WALK_VERTICES);
        sum_neighbours(neighbours, (int32_t)first, count, last, sum);
        for (int32_t i = 0, v = (int32_t)first; i < count; i++, v++) {
            next[v] = sum[i] +
                      (turns ? 1 - lists_size(neighbours, v) : 1) * walk_weight(own, neighbours, v);
            greatest = MAX(greatest, next[v]);
        }
        if (poller_tick(balls->poller, STOP_WEIGH, 8 * WALK_VERTICES))
            break;
    }
    return greatest;
}

/* Whether a sum over some vertex's neighbours might overflow, if each has up to `greatest`. */
static bool may_overflow(const Lists *neighbours, int64_t greatest) {
    bool may = false;
    for (int32_t v = 0; greatest > PROHIBITIVE / MAX(neighbours->count, 1) && v < neighbours->count;
         v++)
        may |= (Wide)greatest * lists_size(neighbours, v) > PROHIBITIVE;
    return may;
}

/* The longest walks that need no array. */
static int64_t implicit_length(const Instance *instance) {
    return !instance->weight && instance->radius > 1;
}

/* Each vertex of a ball ends a shortest path, which never turns back: so such walks bound it. Their
 * weights alternate between `other` and `most`, and end in the latter. */
static Status bound_by_walks(Balls *balls, int64_t *other) {
    const Instance *instance = balls->instance;
    int32_t n = instance->candidates;
    int64_t greatest = 0;
    for (int32_t v = 0; v < n && !instance->radius; v++)
        balls->most[v] = instance_weight(instance, v);
    WalkWeights before = {instance->weight, 0},
                last = {instance->weight, implicit_length(instance)};
    while (last.length < instance->radius) {
        int64_t *next = (instance->radius - last.length) % 2 ? balls->most : other;
        /* The first sums are of weights or degrees, and so within their totals. */
        if (may_overflow(&instance->graph.neighbours, greatest))
            return PCOVER_TOO_LARGE;
        int64_t reached = extend_walks(balls, before, last, next);
        greatest = MAX(greatest, reached);
        if (balls->poller->stopped)
            return PCOVER_STOPPED;
        before = last;
        last = (WalkWeights){next, last.length + 1};
    }
    for (int32_t v = 0; v < n && greatest > instance->total; v++)
        balls->most[v] = MIN(balls->most[v], instance->total);
    memset(balls->exact, instance->radius <= 1, (size_t)n);
    return PCOVER_OK;
}

bool balls_are_bounded(const Balls *balls) {
    const Instance *instance = balls->instance;
    return instance->problem == PROBLEM_DOMINATING && !instance->covers.start &&
           !instance->graph.length &&
           instance->radius <= PARAM_INT(balls->params, walk_bound_radius);
}

static Status bound_balls(Balls *balls) {
    const Instance *instance = balls->instance;
    if (balls_are_bounded(balls)) {
        bool alternates = instance->radius - implicit_length(instance) > 1;
        int64_t *other = NEW(int64_t, alternates ? instance->candidates : 0);
        Status status = other ? bound_by_walks(balls, other) : PCOVER_NO_MEMORY;
        free(other);
        if (status != PCOVER_TOO_LARGE)
            return status;
    }
    bool counted = instance->covers.start && !instance->weight;
    for (int32_t c = 0; c < instance->candidates; c++)
        balls->most[c] = counted ? lists_size(&instance->covers, c) : instance->total;
    memset(balls->exact, counted, (size_t)instance->candidates);
    return PCOVER_OK;
}

static void find_peak(Balls *balls, int64_t first) {
    int64_t peak = 0;
    for (int64_t c = first; c < MIN(first + BALL_BLOCK, balls->instance->candidates); c++)
        peak = MAX(peak, balls->most[c]);
    balls->peak[first / BALL_BLOCK] = peak;
}

Status balls_open(Balls *balls, Arena *arena) {
    const Instance *instance = balls->instance;
    balls->most = TAKE(arena, int64_t, instance->candidates);
    balls->peak = TAKE(arena, int64_t, instance->candidates / BALL_BLOCK + 1);
    balls->exact = TAKE(arena, uint8_t, instance->candidates);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    TRY(bound_balls(balls));
    /* These can have the memory that the bounds have just freed. */
    balls->local = TAKE(arena, int32_t, instance->elements);
    balls->walker = walker_new(instance, arena);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    memset(balls->local, -1, (size_t)instance->elements * sizeof *balls->local);
    for (int32_t c = 0; instance->allowed && c < instance->candidates; c++)
        if (!instance->allowed[c])
            balls->most[c] = 0;
    balls->least_cost = instance->cost ? MAX_TOTAL_COST : 1;
    for (int32_t c = 0; instance->cost && c < instance->candidates; c++)
        if (instance_allows(instance, c))
            balls->least_cost = MIN(balls->least_cost, instance->cost[c]);
    for (int64_t first = 0; first < instance->candidates; first += BALL_BLOCK)
        find_peak(balls, first);
    return PCOVER_OK;
}

static Status weigh(Balls *balls, const int32_t *candidates, int32_t count, int64_t *weights) {
    BallList list = {balls->instance, balls->walker, balls->params, candidates, weights, count};
    return balls->weigher.weigh ? balls->weigher.weigh(balls->weigher.context, &list)
                                : weigh_balls(&list, balls->poller);
}

static Status weigh_batches(Balls *balls, int64_t least, int32_t *batch, int64_t *weight) {
    int32_t n = balls->instance->candidates;
    for (int64_t first = 0; first < n;) {
        int32_t count = 0;
        for (; first < n && count < WEIGH_BATCH; first += BALL_BLOCK) {
            if (balls->peak[first / BALL_BLOCK] < least)
                continue;
            for (int64_t c = first; c < MIN(first + BALL_BLOCK, n); c++) {
                batch[count] = (int32_t)c;
                count += (balls->most[c] >= least) & !balls->exact[c];
            }
        }
        if (count)
            TRY(weigh(balls, batch, count, weight));
        balls->walked += count;
        for (int32_t i = 0; i < count; i++) {
            balls->most[batch[i]] = weight[i];
            balls->exact[batch[i]] = 1;
            balls->heaviest = MAX(balls->heaviest, weight[i]);
            if (i + 1 == count || batch[i + 1] / BALL_BLOCK != batch[i] / BALL_BLOCK)
                find_peak(balls, batch[i] - batch[i] % BALL_BLOCK);
        }
    }
    return PCOVER_OK;
}

/* The balls of a narrow range of bounds lie in thin rings, and share few walks. So once the bounds
 * have proved loose, all that will probably be asked for is weighed together. */
static int64_t weigh_ahead(const Balls *balls, int64_t least) {
    const Params *params = balls->params;
    if (balls->walked < PARAM_INT(params, shared_walk_sample) || 2 * balls->heaviest > least ||
        !walks_are_shared(balls->instance, params))
        return least;
    return (int64_t)(PARAM_REAL(params, shared_walk_reach) * (double)balls->heaviest);
}

Status balls_weigh_down_to(Balls *balls, int64_t least) {
    if (balls->weighed && balls->weighed <= least)
        return PCOVER_OK;
    least = MAX(weigh_ahead(balls, least), 1);
    int64_t room = BALL_BLOCK;
    for (int64_t first = 0; first < balls->instance->candidates; first += BALL_BLOCK)
        room += balls->peak[first / BALL_BLOCK] >= least ? BALL_BLOCK : 0;
    room = MIN(room, WEIGH_BATCH + BALL_BLOCK);
    int32_t *batch = NEW(int32_t, room);
    int64_t *weight = NEW(int64_t, room);
    Status status = PCOVER_NO_MEMORY;
    if (batch && weight)
        status = weigh_batches(balls, least, batch, weight);
    free(batch);
    free(weight);
    if (status == PCOVER_OK)
        balls->weighed = least;
    return status;
}

Status balls_weigh_one(Balls *balls, int32_t candidate) {
    int64_t weight;
    TRY(weigh(balls, &candidate, 1, &weight));
    balls->most[candidate] = weight;
    balls->exact[candidate] = 1;
    return PCOVER_OK;
}

int32_t balls_list(const Balls *balls, int64_t least, int32_t *list) {
    int32_t n = balls->instance->candidates, count = 0;
    for (int64_t first = 0; first < n; first += BALL_BLOCK) {
        if (balls->peak[first / BALL_BLOCK] < least)
            continue;
        for (int64_t c = first; c < MIN(first + BALL_BLOCK, n); c++) {
            if (list)
                list[count] = (int32_t)c;
            count += balls->most[c] >= least;
        }
    }
    return count;
}

double balls_entries(const Balls *balls, int64_t least) {
    const Instance *instance = balls->instance;
    double weight = 0;
    for (int64_t first = 0; first < instance->candidates; first += BALL_BLOCK)
        if (balls->peak[first / BALL_BLOCK] >= least)
            for (int64_t c = first; c < MIN(first + BALL_BLOCK, instance->candidates); c++)
                weight += balls->most[c] >= least ? (double)balls->most[c] : 0;
    return weight * instance->elements / (double)MAX(instance->total, 1);
}
