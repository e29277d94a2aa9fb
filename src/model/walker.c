#include "model/walker.h"

#include <string.h>

#include "base/numbers.h"
#include "base/quad.h"
#include "base/versions.h"
#include "model/nearby.h"

/* A vertex that Dijkstra's search has reached and not yet settled. */
typedef struct Tentative {
    int64_t distance;
    int32_t vertex;
} Tentative;

enum { CHUNK = 64, SHORT_LIST = 12 }; /* array sizes */

struct Walker {
    const Instance *instance;
    int32_t *found; /* with a spare place, so that an element is written before it is judged */
    /* An element's stamp is `seen` once this walk has reached it, and seen + 1 once Dijkstra's
     * search has settled it. Those of earlier walks are lower, and so need no clearing. */
    uint16_t *stamp, seen;

    Tentative *heap; /* for lengths */
    int32_t *heap_place;
    int32_t heap_size;

    int32_t *near; /* for points: one ball of a union */
};

Walker *walker_new(const Instance *instance, Arena *arena) {
    int64_t elements = instance->elements;
    Walker *walker = TAKE_ZEROED(arena, Walker, 1);
    if (!walker)
        return NULL;
    walker->instance = instance;
    walker->found = TAKE(arena, int32_t, elements + 1);
    walker->stamp = TAKE_ZEROED(arena, uint16_t, elements + 1);
    bool complete = walker->found && walker->stamp;
    if (instance->nearby) {
        walker->near = TAKE(arena, int32_t, elements + 1);
        complete = complete && walker->near;
    } else if (!instance->covers.start && instance->graph.length) {
        walker->heap = TAKE(arena, Tentative, elements);
        walker->heap_place = TAKE(arena, int32_t, elements);
        complete = complete && walker->heap && walker->heap_place;
    }
    return complete ? walker : NULL;
}

static inline void begin_walk(Walker *walker) {
    if (walker->seen >= UINT16_MAX - 3) {
        memset(walker->stamp, 0, (size_t)walker->instance->elements * sizeof *walker->stamp);
        walker->seen = 0;
    }
    walker->seen += 2;
}

static inline bool see(uint16_t *stamp, uint16_t seen, int32_t item) {
    bool unseen = stamp[item] != seen;
    stamp[item] = seen;
    return unseen;
}

/* Counts the unseen ones and, if `lists`, appends them: without a branch, since which they are is
 * unpredictable. */
BODY int32_t gather(Walker *walker, int32_t size, const int32_t *items, int64_t count, bool lists) {
    int32_t *found = walker->found;
    uint16_t *stamp = walker->stamp, seen = walker->seen;
    int64_t at = 0;
    for (; at + QUAD <= count; at += QUAD) {
        Quad item = quad_at(items + at), unseen;
        for (int32_t i = 0; i < QUAD; i++)
            unseen.at[i] = see(stamp, seen, item.at[i]);
        for (int32_t i = 0; i < QUAD; i++) {
            if (lists)
                found[size] = item.at[i];
            size += unseen.at[i];
        }
    }
    for (; at < count; at++) {
        if (lists)
            found[size] = items[at];
        size += see(stamp, seen, items[at]);
    }
    return size;
}

static inline Ball finish(const Walker *walker, int32_t size, int64_t work) {
    return (Ball){walker->found, size, work + size};
}

/* Gathers the neighbours of up to CHUNK vertices. Short lists are joined first, by copies of a
 * fixed size, which spares the mispredicted end of a loop over each. */
BODY int32_t expand(Walker *walker, int32_t size, const int32_t *vertex, int32_t count,
                    int64_t *work, bool lists) {
    const Lists neighbours = walker->instance->graph.neighbours;
    int64_t begin[CHUNK], degree[CHUNK], arcs = 0, joined = 0;
    int64_t last_short = lists_total(&neighbours) - SHORT_LIST;
    int32_t items[CHUNK * SHORT_LIST + QUAD];
    for (int32_t i = 0; i < count; i++) {
        begin[i] = neighbours.start[vertex[i]];
        arcs += degree[i] = neighbours.start[vertex[i] + 1] - begin[i];
    }
    for (int32_t i = 0; i < count; i++) {
        if (degree[i] <= SHORT_LIST && begin[i] <= last_short) {
            memcpy(items + joined, neighbours.item + begin[i], SHORT_LIST * sizeof *items);
            joined += degree[i];
        } else {
            size = gather(walker, size, items, joined, lists);
            size = gather(walker, size, neighbours.item + begin[i], degree[i], lists);
            joined = 0;
        }
    }
    quad_pad(items + joined, *vertex);
    *work += 2 * (int64_t)count + arcs;
    return gather(walker, size, items, (joined + QUAD - 1) / QUAD * QUAD, lists);
}

/* Goes so many levels further from the found vertices at `head` and after. Unless `lists`, the last
 * level is only counted. */
BODY Ball walk_levels(Walker *walker, Ball ball, int32_t head, int64_t levels, bool lists) {
    for (; levels > 0 && head < ball.size; levels--)
        for (int32_t level_end = ball.size, chunk; head < level_end; head += chunk) {
            chunk = MIN(level_end - head, CHUNK);
            const int32_t *vertex = walker->found + head;
            ball.size = lists || levels > 1
                            ? expand(walker, ball.size, vertex, chunk, &ball.work, true)
                            : expand(walker, ball.size, vertex, chunk, &ball.work, false);
        }
    return finish(walker, ball.size, ball.work);
}

static Ball walk_hops(Walker *walker, const int32_t *sources, int32_t count) {
    begin_walk(walker);
    Ball ball = {.size = gather(walker, 0, sources, count, true), count};
    return walk_levels(walker, ball, 0, walker->instance->radius, true);
}

/* The graph is simple, so no neighbour has been seen. */
BODY Ball closed_neighbourhood(Walker *walker, int32_t vertex, bool stamps) {
    int32_t size = 0, *found = walker->found;
    uint16_t *stamp = walker->stamp, seen = walker->seen;
    found[size++] = vertex;
    if (stamps)
        stamp[vertex] = seen;
    EACH (v, &walker->instance->graph.neighbours, vertex) {
        found[size++] = *v;
        if (stamps)
            stamp[*v] = seen;
    }
    return (Ball){found, size, 2 + (int64_t)size};
}

BODY Ball walk_hops_from(Walker *walker, int32_t vertex, bool lists) {
    int64_t radius = walker->instance->radius;
    if (radius == 1) {
        Ball ball = closed_neighbourhood(walker, vertex, false);
        return finish(walker, ball.size, ball.work);
    }
    begin_walk(walker);
    return walk_levels(walker, closed_neighbourhood(walker, vertex, true), 1, radius - 1, lists);
}

static void heap_put(Walker *walker, int32_t place, Tentative entry) {
    walker->heap[place] = entry;
    walker->heap_place[entry.vertex] = place;
}

static void heap_raise(Walker *walker, int32_t place, Tentative entry) {
    while (place > 0 && walker->heap[(place - 1) / 2].distance > entry.distance) {
        heap_put(walker, place, walker->heap[(place - 1) / 2]);
        place = (place - 1) / 2;
    }
    heap_put(walker, place, entry);
}

static Tentative heap_pop(Walker *walker) {
    const Tentative *heap = walker->heap;
    Tentative top = heap[0];
    int32_t size = --walker->heap_size;
    Tentative last = heap[size];
    int32_t place = 0;
    for (int64_t child = 1; child < size; child = 2 * (int64_t)place + 1) {
        child += child + 1 < size && heap[child + 1].distance < heap[child].distance;
        if (heap[child].distance >= last.distance)
            break;
        heap_put(walker, place, heap[child]);
        place = (int32_t)child;
    }
    heap_put(walker, place, last);
    return top;
}

static inline void reach(Walker *walker, int32_t vertex, int64_t distance) {
    if (walker->stamp[vertex] < walker->seen) {
        walker->stamp[vertex] = walker->seen;
        heap_raise(walker, walker->heap_size++, (Tentative){distance, vertex});
    } else if (walker->stamp[vertex] == walker->seen) {
        int32_t place = walker->heap_place[vertex];
        if (distance < walker->heap[place].distance)
            heap_raise(walker, place, (Tentative){distance, vertex});
    }
}

static Ball walk_lengths(Walker *walker, const int32_t *sources, int32_t count) {
    const Graph *graph = &walker->instance->graph;
    int32_t size = 0;
    int64_t work = count;
    begin_walk(walker);
    for (int32_t i = 0; i < count; i++)
        reach(walker, sources[i], 0);
    while (walker->heap_size > 0) {
        Tentative nearest = heap_pop(walker);
        walker->stamp[nearest.vertex] = (uint16_t)(walker->seen + 1);
        walker->found[size++] = nearest.vertex;
        int64_t left = walker->instance->radius - nearest.distance;
        int64_t begin = graph->neighbours.start[nearest.vertex];
        int64_t end = graph->neighbours.start[nearest.vertex + 1];
        for (int64_t at = begin; at < end; at++)
            if (graph->length[at] <= left)
                reach(walker, graph->neighbours.item[at], nearest.distance + graph->length[at]);
        work += 16 + end - begin;
    }
    return finish(walker, size, work);
}

/* A stored ball or a ball of points. The latter is written to `room`. */
static Ball look_up(const Instance *instance, int32_t candidate, int32_t *room) {
    const Lists *covers = &instance->covers;
    if (covers->start) {
        int32_t size = lists_size(covers, candidate);
        return (Ball){covers->item + covers->start[candidate], size, 1 + (int64_t)size};
    }
    int32_t size = nearby_find(instance->nearby, candidate, room);
    return (Ball){room, size, 200 + 3 * (int64_t)size};
}

static bool walks_graph(const Instance *instance) {
    return !instance->covers.start && !instance->nearby;
}

static bool walks_hops(const Walker *walker) {
    return walks_graph(walker->instance) && !walker->heap && walker->instance->radius > 0;
}

Ball walker_ball(Walker *walker, int32_t candidate) {
    if (walks_hops(walker))
        return walk_hops_from(walker, candidate, true);
    if (walks_graph(walker->instance))
        return walker_union(walker, &candidate, 1);
    return look_up(walker->instance, candidate, walker->found);
}

int64_t walker_weight(Walker *walker, int32_t candidate, int64_t *work) {
    bool counts = walks_hops(walker) && !walker->instance->weight;
    Ball ball = counts ? walk_hops_from(walker, candidate, false) : walker_ball(walker, candidate);
    *work = ball.work;
    return counts ? ball.size : ball_weight(walker->instance, ball);
}

void walker_prefetch(const Walker *walker, const int32_t *candidates, int32_t count) {
    const Lists *lists = &walker->instance->graph.neighbours;
    if (count <= 4 || !walks_graph(walker->instance))
        return;
    /* Each step reads what the one above has fetched in the call before. */
    __builtin_prefetch(&lists->start[candidates[4]]);
    __builtin_prefetch(&lists->item[lists->start[candidates[3]]]);
    EACH (v, lists, candidates[2])
        __builtin_prefetch(&lists->start[*v]);
    EACH (v, lists, candidates[1])
        __builtin_prefetch(&lists->item[lists->start[*v]]);
}

Ball walker_union(Walker *walker, const int32_t *candidates, int32_t count) {
    if (walks_graph(walker->instance))
        return walker->heap ? walk_lengths(walker, candidates, count)
                            : walk_hops(walker, candidates, count);
    int32_t size = 0;
    int64_t work = 0;
    begin_walk(walker);
    for (int32_t i = 0; i < count; i++) {
        Ball ball = look_up(walker->instance, candidates[i], walker->near);
        size = gather(walker, size, ball.element, ball.size, true);
        work += ball.work;
    }
    return finish(walker, size, work);
}
