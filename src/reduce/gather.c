/* Stores balls as a cover. */
#include "base/memory.h"
#include "reduce/balls.h"

typedef struct Gathered {
    int32_t *item, *element;
    int64_t items, item_room, elements, element_room;
} Gathered;

/* Numbers new elements without a branch, since which they are is unpredictable. */
static void append_ball(Balls *balls, Ball ball, Gathered *got) {
    int32_t *local = balls->local, *item = got->item + got->items, *element = got->element;
    int32_t elements = (int32_t)got->elements;
    for (int32_t i = 0; i < ball.size; i++) {
        int32_t e = element[elements] = ball.element[i];
        if (!instance_weight(balls->instance, e))
            continue;
        int32_t is_new = local[e] < 0;
        *item++ = local[e] += (elements + 1) & -is_new;
        elements += is_new;
    }
    got->items = item - got->item;
    got->elements = elements;
}

static Status gather_balls(Balls *balls, Cover *cover, Gathered *got) {
    for (int32_t c = 0; c < cover->candidates; c++) {
        Ball ball = walker_ball(balls->walker, cover->origin[c]);
        /* The lists exist twice over, and the search needs copies of them. */
        if (balls->memory_limit && (got->items + ball.size) * 20 > balls->memory_limit)
            return PCOVER_TOO_LARGE;
        if (!RESERVE(got->item, got->item_room, got->items + ball.size) ||
            !RESERVE(got->element, got->element_room, got->elements + ball.size))
            return PCOVER_NO_MEMORY;
        append_ball(balls, ball, got);
        cover->covers.start[c + 1] = got->items;
        if (poller_tick(balls->poller, STOP_WEIGH, ball.work + ball.size))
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

Status balls_gather(Balls *balls, const int32_t *candidates, int32_t count, Arena *arena,
                    Cover *cover, int32_t **elements) {
    *cover = (Cover){.candidates = count,
                     .covers = {count, TAKE_ZEROED(arena, int64_t, (int64_t)count + 1), NULL},
                     .own = TAKE_ZEROED(arena, int64_t, count),
                     .origin = TAKE_COPY(arena, int32_t, candidates, count),
                     .cost = balls->instance->cost ? TAKE(arena, int64_t, count) : NULL};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; cover->cost && c < count; c++)
        cover->cost[c] = instance_cost(balls->instance, candidates[c]);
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

Status balls_cover(Balls *balls, int64_t least, Arena *arena, Cover *cover, int32_t **elements) {
    TRY(balls_weigh_down_to(balls, least));
    int32_t *heavy = TAKE(arena, int32_t, balls_list(balls, least, NULL) + INT64_C(1));
    if (!heavy)
        return PCOVER_NO_MEMORY;
    return balls_gather(balls, heavy, balls_list(balls, least, heavy), arena, cover, elements);
}
