#include "reduce/balls.h"

#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"

/* Walks outgrow balls exponentially, so past this radius their count bounds nothing. */
enum { COUNTED_RADIUS = 8, WEIGH_BATCH = 1 << 20 };

/* The weight at the ends of v's walks of `length` edges that never turn straight back, from the
 * two lengths before (NULL for length 0). -1 on overflow. */
static int64_t walk_weight(const Instance *instance, int32_t v, int64_t length, const int64_t *last,
                           const int64_t *before) {
    const Lists *neighbours = &instance->graph.neighbours;
    int64_t degree = lists_size(neighbours, v);
    if (!last)
        return degree;
    Wide sum = 0;
    EACH (u, neighbours, v)
        sum += last[*u];
    if (length > 1)
        sum -= (Wide)(degree - (length > 2)) * (before ? before[v] : 1);
    return sum <= PROHIBITIVE ? (int64_t)sum : -1;
}

/* Each vertex of a ball ends a shortest path, which never turns back: so such walks bound it. */
static Status bound_by_walks(Balls *balls, int64_t *layer[2]) {
    const Instance *instance = balls->instance;
    int32_t n = instance->candidates;
    for (int32_t v = 0; v < n; v++)
        balls->most[v] = instance_weight(instance, v);
    const int64_t *last = instance->weight;
    const int64_t *before = NULL;
    for (int64_t length = 1; length <= instance->radius; length++) {
        int64_t *next = NULL;
        if (length < instance->radius) {
            if (!layer[length & 1] && !(layer[length & 1] = NEW(int64_t, n)))
                return PCOVER_NO_MEMORY;
            next = layer[length & 1];
        }
        for (int32_t v = 0; v < n; v++) {
            int64_t weight = walk_weight(instance, v, length, last, before);
            if (weight < 0)
                return PCOVER_TOO_LARGE;
            balls->most[v] = MIN(balls->most[v] + weight, instance->total);
            if (next)
                next[v] = weight;
            if (!(v & 1023) && pulse_beat(balls->pulse, STOP_WEIGH, 8192))
                return PCOVER_STOPPED;
        }
        before = last;
        last = next;
    }
    memset(balls->exact, instance->radius <= 1, (size_t)n);
    return PCOVER_OK;
}

static Status bound_balls(Balls *balls) {
    const Instance *instance = balls->instance;
    if (instance->problem == PROBLEM_DOMINATING && !instance->covers.start &&
        !instance->graph.length && instance->radius <= COUNTED_RADIUS) {
        int64_t *layer[2] = {NULL, NULL};
        Status status = bound_by_walks(balls, layer);
        free(layer[0]);
        free(layer[1]);
        if (status != PCOVER_TOO_LARGE)
            return status;
    }
    bool counted = instance->covers.start && !instance->weight;
    for (int32_t c = 0; c < instance->candidates; c++)
        balls->most[c] = counted ? lists_size(&instance->covers, c) : instance->total;
    memset(balls->exact, counted, (size_t)instance->candidates);
    return PCOVER_OK;
}

Status balls_open(Balls *balls, Arena *arena) {
    const Instance *instance = balls->instance;
    balls->walker = walker_new(instance, arena);
    balls->most = TAKE(arena, int64_t, instance->candidates);
    balls->exact = TAKE(arena, uint8_t, instance->candidates);
    balls->local = TAKE(arena, int32_t, instance->elements);
    if (!balls->walker || arena->failed)
        return PCOVER_NO_MEMORY;
    memset(balls->local, -1, (size_t)instance->elements * sizeof *balls->local);
    TRY(bound_balls(balls));
    for (int32_t c = 0; instance->allowed && c < instance->candidates; c++)
        if (!instance->allowed[c])
            balls->most[c] = 0;
    return PCOVER_OK;
}

static Status weigh_batches(Balls *balls, int64_t least, int32_t *batch, int64_t *weight) {
    int32_t n = balls->instance->candidates;
    for (int32_t c = 0; c < n;) {
        int32_t count = 0;
        for (; c < n && count < WEIGH_BATCH; c++)
            if (balls->most[c] >= least && !balls->exact[c])
                batch[count++] = c;
        if (count)
            TRY(balls->scale.weigh(balls->scale.context, batch, count, weight));
        for (int32_t i = 0; i < count; i++) {
            balls->most[batch[i]] = weight[i];
            balls->exact[batch[i]] = 1;
        }
    }
    return PCOVER_OK;
}

Status balls_weigh_down_to(Balls *balls, int64_t least) {
    if (balls->weighed && balls->weighed <= least)
        return PCOVER_OK;
    int32_t room = MIN(balls->instance->candidates, WEIGH_BATCH);
    int32_t *batch = NEW(int32_t, room);
    int64_t *weight = NEW(int64_t, room);
    Status status = PCOVER_NO_MEMORY;
    if (batch && weight)
        status = weigh_batches(balls, MAX(least, 1), batch, weight);
    free(batch);
    free(weight);
    if (status == PCOVER_OK)
        balls->weighed = MAX(least, 1);
    return status;
}

typedef struct Gathered {
    int32_t *item, *element;
    int64_t items, item_room, elements, element_room;
} Gathered;

static Status gather_balls(Balls *balls, Cover *cover, Gathered *got) {
    for (int32_t c = 0; c < cover->candidates; c++) {
        Ball ball = walker_ball(balls->walker, cover->origin[c]);
        /* The lists exist twice over, and the search needs copies of them. */
        if (balls->memory_limit && (got->items + ball.size) * 20 > balls->memory_limit)
            return PCOVER_TOO_LARGE;
        if (!RESERVE(got->item, got->item_room, got->items + ball.size) ||
            !RESERVE(got->element, got->element_room, got->elements + ball.size))
            return PCOVER_NO_MEMORY;
        for (const int32_t *e = ball.element; e < ball.element + ball.size; e++) {
            if (balls->local[*e] < 0) {
                if (!instance_weight(balls->instance, *e))
                    continue;
                got->element[got->elements] = *e;
                balls->local[*e] = (int32_t)got->elements++;
            }
            got->item[got->items++] = balls->local[*e];
        }
        cover->covers.start[c + 1] = got->items;
        if (pulse_beat(balls->pulse, STOP_WEIGH, ball.work + ball.size))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}

static Status keep(const Balls *balls, const Gathered *got, Arena *arena, Cover *cover,
                   int32_t **elements) {
    cover->elements = (int32_t)got->elements;
    cover->covers.item = TAKE_COPY(arena, int32_t, got->item, got->items);
    cover->weight = TAKE(arena, int64_t, got->elements);
    if (elements)
        *elements = TAKE_COPY(arena, int32_t, got->element, got->elements);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int64_t e = 0; e < got->elements; e++)
        cover->weight[e] = instance_weight(balls->instance, got->element[e]);
    return PCOVER_OK;
}

Status balls_cover(Balls *balls, int64_t least, Arena *arena, Cover *cover, int32_t **elements) {
    TRY(balls_weigh_down_to(balls, least));
    int32_t count = 0;
    for (int32_t c = 0; c < balls->instance->candidates; c++)
        count += balls->most[c] >= least;
    *cover = (Cover){.candidates = count,
                     .covers = {count, TAKE_ZEROED(arena, int64_t, (int64_t)count + 1), NULL},
                     .own = TAKE_ZEROED(arena, int64_t, count),
                     .origin = TAKE(arena, int32_t, count)};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0, i = 0; i < count; c++)
        if (balls->most[c] >= least)
            cover->origin[i++] = c;
    Gathered got = {0};
    Status status = gather_balls(balls, cover, &got);
    for (int64_t e = 0; e < got.elements; e++)
        balls->local[got.element[e]] = -1;
    if (status == PCOVER_OK)
        status = keep(balls, &got, arena, cover, elements);
    free(got.item);
    free(got.element);
    TRY(status);
    return lists_transpose(&cover->covers, cover->elements, arena, &cover->coverers);
}
