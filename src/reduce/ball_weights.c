/* Multi-source breadth-first search: a patch of adjacent vertices is searched at once, and each
 * vertex around it has a bit for each source that has reached it. */
#include "reduce/ball_weights.h"

#include <string.h>

#include "base/assert.h"
#include "base/numbers.h"

enum { SOURCES = 128 };

typedef uint64_t SourceSet __attribute__((vector_size(SOURCES / 8)));

typedef struct LocalArc {
    int32_t tail, head;
} LocalArc;

typedef struct PatchSearch {
    const BallList *list;
    Poller *poller;
    Arena arena;
    int32_t first, last; /* of the candidates */
    uint64_t *listed;    /* a bit for each vertex from `first` on */
    uint64_t *pending;   /* the same, until it is a source */
    int32_t *before;     /* candidates before each word of bits */
    int32_t *place;      /* of each vertex around the patch, in the order of the search */
    int32_t source[SOURCES + 1], sources;
} PatchSearch;

bool walks_are_shared(const Instance *instance, const Params *params) {
    return PARAM_ON(params, shared_walks) && instance->problem == PROBLEM_DOMINATING &&
           !instance->covers.start && !instance->graph.length &&
           instance->radius >= PARAM_INT(params, shared_walk_radius) && instance->radius <= SOURCES;
}

static Status weigh_one(const BallList *list, int32_t index, Poller *poller) {
    int64_t work;
    list->weights[index] = walker_weight(list->walker, list->candidates[index], &work);
    return poller_tick(poller, STOP_WEIGH, work) ? PCOVER_STOPPED : PCOVER_OK;
}

static int32_t index_of(const PatchSearch *search, int32_t candidate) {
    int32_t bit = candidate - search->first;
    uint64_t lower = search->listed[bit / 64] & ((UINT64_C(1) << (bit & 63)) - 1);
    return search->before[bit / 64] + __builtin_popcountll(lower);
}

static void add_if_pending(PatchSearch *search, int32_t vertex) {
    if (vertex < search->first || vertex > search->last || search->sources == SOURCES)
        return;
    uint32_t bit = (uint32_t)(vertex - search->first);
    search->source[search->sources] = vertex;
    search->sources += (int32_t)(search->pending[bit / 64] >> (bit & 63) & 1);
    search->pending[bit / 64] &= ~(UINT64_C(1) << (bit & 63));
}

static void grow_patch(PatchSearch *search, int32_t seed) {
    search->sources = 0;
    add_if_pending(search, seed);
    for (int32_t i = 0; i < search->sources && search->sources < SOURCES; i++)
        EACH (v, &search->list->instance->graph.neighbours, search->source[i])
            add_if_pending(search, *v);
}

/* Appends the arcs out of vertices first .. last - 1. Returns the end of the next level. */
static int32_t list_arcs(const PatchSearch *search, Ball around, int32_t first, int32_t last,
                         LocalArc *arc, int64_t *arcs) {
    const Lists *neighbours = &search->list->instance->graph.neighbours;
    int32_t end = last;
    int64_t count = *arcs;
    for (int32_t tail = first; tail < last; tail++)
        EACH (v, neighbours, around.element[tail]) {
            int32_t head = search->place[*v];
            arc[count++] = (LocalArc){tail, head};
            end = MAX(end, head + 1);
        }
    *arcs = count;
    return end;
}

static void follow_arcs(const LocalArc *arc, int64_t arcs, const SourceSet *before,
                        SourceSet *now) {
    const LocalArc *end = arc + arcs;
    for (; end - arc >= QUAD; arc += QUAD) {
        Quad head = quad_of(arc[0].head, arc[1].head, arc[2].head, arc[3].head);
        for (int32_t i = 0; i < QUAD; i++)
            now[head.at[i]] |= before[arc[i].tail];
    }
    for (; arc < end; arc++)
        now[arc->head] |= before[arc->tail];
}

/* `reached` receives, for each vertex around the patch, the sources within the radius. */
static Status spread(PatchSearch *search, Ball around, SourceSet **reached) {
    LocalArc *arc = TAKE(&search->arena, LocalArc, around.work);
    SourceSet *now = *reached = TAKE_ZEROED(&search->arena, SourceSet, around.size);
    SourceSet *before = TAKE(&search->arena, SourceSet, around.size);
    if (search->arena.failed)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < around.size; i++)
        search->place[around.element[i]] = i;
    for (int32_t i = 0; i < search->sources; i++)
        now[i][i / 64] = UINT64_C(1) << (i & 63);
    int64_t arcs = 0;
    int32_t first = 0, last = search->sources;
    for (int64_t left = search->list->instance->radius; left > 0; left--) {
        int32_t end = list_arcs(search, around, first, last, arc, &arcs);
        ASSERT(arcs <= around.work && end <= around.size);
        memcpy(before, now, (size_t)last * sizeof *now);
        follow_arcs(arc, arcs, before, now);
        first = last;
        last = end;
        if (poller_tick(search->poller, STOP_WEIGH, 2 * arcs))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}

/* Counts in bytes: those of sum[b] are for the sources whose number is b modulo 8. */
static void count_reached(const SourceSet *reached, int32_t count, int64_t weight[SOURCES]) {
    for (int64_t first = 0; first < count; first += UINT8_MAX) {
        SourceSet sum[8] = {0};
        for (int64_t i = first; i < MIN(first + UINT8_MAX, count); i++)
            for (int32_t b = 0; b < 8; b++)
                sum[b] += reached[i] >> b & UINT64_C(0x0101010101010101);
        for (int32_t s = 0; s < SOURCES; s++)
            weight[s] += (uint8_t)(sum[s & 7][s / 64] >> (s & 56));
    }
}

static void weigh_reached(const SourceSet *reached, Ball around, const int64_t *element_weight,
                          int64_t weight[SOURCES]) {
    for (int32_t i = 0; i < around.size; i++) {
        int64_t own = element_weight[around.element[i]];
        for (int32_t word = 0; own && word < SOURCES / 64; word++)
            for (uint64_t bits = reached[i][word]; bits; bits &= bits - 1)
                weight[64 * word + __builtin_ctzll(bits)] += own;
    }
}

static Status weigh_patch(PatchSearch *search) {
    const BallList *list = search->list;
    if (search->sources < PARAM_INT(list->params, shared_walk_sources)) {
        for (int32_t s = 0; s < search->sources; s++)
            TRY(weigh_one(list, index_of(search, search->source[s]), search->poller));
        return PCOVER_OK;
    }
    ArenaMark mark = arena_mark(&search->arena);
    Ball around = walker_union(list->walker, search->source, search->sources);
    SourceSet *reached;
    TRY(spread(search, around, &reached));
    int64_t weight[SOURCES] = {0};
    if (list->instance->weight)
        weigh_reached(reached, around, list->instance->weight, weight);
    else
        count_reached(reached, around.size, weight);
    for (int32_t s = 0; s < search->sources; s++)
        list->weights[index_of(search, search->source[s])] = weight[s];
    arena_release(&search->arena, mark);
    return poller_tick(search->poller, STOP_WEIGH, 3 * around.work) ? PCOVER_STOPPED : PCOVER_OK;
}

static Status weigh_patches(PatchSearch *search) {
    const BallList *list = search->list;
    int32_t words = (search->last - search->first) / 64 + 1;
    search->listed = TAKE_ZEROED(&search->arena, uint64_t, words);
    search->before = TAKE(&search->arena, int32_t, words);
    search->place = TAKE(&search->arena, int32_t, list->instance->elements);
    if (search->arena.failed)
        return PCOVER_NO_MEMORY;
    for (int32_t i = list->count - 1; i >= 0; i--) {
        int32_t bit = list->candidates[i] - search->first;
        search->listed[bit / 64] |= UINT64_C(1) << (bit & 63);
        search->before[bit / 64] = i;
    }
    if (!(search->pending = TAKE_COPY(&search->arena, uint64_t, search->listed, words)))
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < list->count; i++) {
        grow_patch(search, list->candidates[i]);
        TRY(weigh_patch(search));
    }
    return PCOVER_OK;
}

static bool ascends(const int32_t *items, int32_t count) {
    bool ascending = true;
    for (int32_t i = 1; i < count; i++)
        ascending &= items[i - 1] < items[i];
    return ascending;
}

Status weigh_balls(const BallList *list, Poller *poller) {
    if (list->count >= SOURCES && walks_are_shared(list->instance, list->params) &&
        ascends(list->candidates, list->count)) {
        PatchSearch search = {list, poller, .first = list->candidates[0],
                              .last = list->candidates[list->count - 1]};
        Status status = weigh_patches(&search);
        arena_free(&search.arena);
        return status;
    }
    for (int32_t i = 0; i < list->count; i++) {
        walker_prefetch(list->walker, list->candidates + i, list->count - i);
        TRY(weigh_one(list, i, poller));
    }
    return PCOVER_OK;
}
