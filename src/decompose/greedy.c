/* Min-degree and min-fill orders. Only vertices within the width cap are ever scored, and edges are
 * looked up in a table, so a hub costs no more than any other vertex. */
#include <string.h>

#include "base/assert.h"
#include "base/heap.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "decompose/elimination.h"

enum { MATRIX_VERTICES = 4096, TIE_BITS = 16, DEGREE_BITS = 16, GONE = -1 };

typedef struct GameVertex {
    int32_t *neighbour; /* may still name eliminated vertices */
    int32_t listed, room;
    int32_t degree; /* GONE once eliminated */
    int32_t bag;    /* the last step, plus 1, whose bag held it */
    int64_t fill;
    int64_t key;    /* positive if it may not be eliminated */
    int64_t queued; /* of its one valid heap entry, which is no less; positive if it has none */
} GameVertex;

/* A bit matrix for small graphs, and else an open hash table. */
typedef struct EdgeSet {
    uint64_t *word;
    uint64_t row, mask, count;
} EdgeSet;

typedef struct EliminationGame {
    GameVertex *vertex;
    EdgeSet edges;
    Heap heap;
    Arena *arena;
    GreedyRule rule;
    uint64_t seed;
    int32_t max_width;
    int64_t work;
} EliminationGame;

static inline uint64_t edge_code(int32_t a, int32_t b) {
    return (uint64_t)MAX(a, b) << 32 | (uint64_t)MIN(a, b);
}

static inline uint64_t *slot_of(const EdgeSet *set, uint64_t code) {
    uint64_t at = (code * 0x9e3779b97f4a7c15U >> 24) & set->mask;
    while (set->word[at] && set->word[at] != code)
        at = (at + 1) & set->mask;
    return &set->word[at];
}

static inline bool joined(const EdgeSet *set, int32_t a, int32_t b) {
    if (set->row)
        return set->word[(uint64_t)a * set->row + (uint64_t)b / 64] >> (b & 63) & 1;
    return *slot_of(set, edge_code(a, b)) != 0;
}

static bool resize(EdgeSet *set, uint64_t edges) {
    uint64_t slots = 64;
    while (slots < 3 * edges)
        slots *= 2;
    EdgeSet grown = {NEW_ZEROED(uint64_t, (int64_t)slots), 0, slots - 1, set->count};
    if (!grown.word)
        return false;
    for (uint64_t at = 0; set->word && at <= set->mask; at++)
        if (set->word[at])
            *slot_of(&grown, set->word[at]) = set->word[at];
    free(set->word);
    *set = grown;
    return true;
}

static bool record(EdgeSet *set, int32_t a, int32_t b) {
    if (set->row) {
        set->word[(uint64_t)a * set->row + (uint64_t)b / 64] |= UINT64_C(1) << (b & 63);
        set->word[(uint64_t)b * set->row + (uint64_t)a / 64] |= UINT64_C(1) << (a & 63);
        return true;
    }
    if (2 * ++set->count > set->mask && !resize(set, set->count))
        return false;
    *slot_of(set, edge_code(a, b)) = edge_code(a, b);
    return true;
}

static void forget_gone(EliminationGame *game, GameVertex *v) {
    if (v->listed == v->degree)
        return;
    int32_t kept = 0;
    for (int32_t i = 0; i < v->listed; i++) {
        v->neighbour[kept] = v->neighbour[i];
        kept += game->vertex[v->neighbour[i]].degree != GONE;
    }
    v->listed = kept;
}

static bool append(EliminationGame *game, GameVertex *v, int32_t neighbour) {
    if (v->listed == v->room && 4 * (int64_t)v->degree < 3 * (int64_t)v->listed)
        forget_gone(game, v);
    if (v->listed == v->room) {
        int32_t room = v->room + v->room / 2 + 16;
        int32_t *grown = TAKE(game->arena, int32_t, room);
        if (!grown)
            return false;
        v->neighbour = memcpy(grown, v->neighbour, (size_t)v->listed * sizeof *grown);
        v->room = room;
    }
    v->neighbour[v->listed++] = neighbour;
    v->degree++;
    return true;
}

/* An entry whose key has fallen is replaced only when it comes to the top. */
static bool enqueue(EliminationGame *game, int32_t index) {
    GameVertex *v = &game->vertex[index];
    uint64_t tie = game->seed ? hash_mix(game->seed + (uint64_t)index) >> (64 - TIE_BITS) : 0;
    int64_t score = MIN(v->fill, INT32_MAX / 2) << DEGREE_BITS | MIN(v->degree, UINT16_MAX);
    int64_t key = -(score << TIE_BITS | (int64_t)tie);
    if (key == v->key)
        return true;
    v->key = key;
    game->work += 40;
    if (v->queued <= 0 && v->queued >= key)
        return true;
    v->queued = key;
    return heap_push(&game->heap, key, index);
}

static bool rescore(EliminationGame *game, int32_t index) {
    GameVertex *v = &game->vertex[index];
    if (v->degree > game->max_width) {
        v->key = 1;
        return true;
    }
    if (game->rule == RULE_MIN_FILL) {
        forget_gone(game, v);
        int64_t fill = 0;
        for (int32_t i = 1; i < v->degree; i++)
            for (int32_t j = 0; j < i; j++)
                fill += !joined(&game->edges, v->neighbour[i], v->neighbour[j]);
        v->fill = fill;
        game->work += (int64_t)v->degree * v->degree;
    }
    return enqueue(game, index);
}

/* A new edge is one less to fill for each vertex outside the bag that sees both its ends. */
static bool lower_common_fill(EliminationGame *game, int32_t a, int32_t b, int32_t bag) {
    bool from_a = game->vertex[a].listed < game->vertex[b].listed;
    const GameVertex *near = &game->vertex[from_a ? a : b];
    if (near->listed > 16 * (int64_t)game->max_width)
        return true;
    game->work += 2 * (int64_t)near->listed;
    for (int32_t i = 0; i < near->listed; i++) {
        GameVertex *common = &game->vertex[near->neighbour[i]];
        if (common->key > 0 || common->bag == bag || !common->fill ||
            !joined(&game->edges, from_a ? b : a, near->neighbour[i]))
            continue;
        common->fill--;
        if (!enqueue(game, near->neighbour[i]))
            return false;
    }
    return true;
}

static bool join(EliminationGame *game, int32_t a, int32_t b, int32_t bag) {
    return (game->rule != RULE_MIN_FILL || lower_common_fill(game, a, b, bag)) &&
           record(&game->edges, a, b) && append(game, &game->vertex[a], b) &&
           append(game, &game->vertex[b], a);
}

static bool eliminate(EliminationGame *game, GameVertex *v, int32_t bag) {
    forget_gone(game, v);
    v->degree = GONE;
    ASSERT(v->listed <= game->max_width);
    v->key = 1;
    for (int32_t i = 0; i < v->listed; i++) {
        game->vertex[v->neighbour[i]].degree--;
        game->vertex[v->neighbour[i]].bag = bag;
    }
    for (int32_t i = 1; i < v->listed; i++)
        for (int32_t j = 0; j < i; j++)
            if (!joined(&game->edges, v->neighbour[i], v->neighbour[j]) &&
                !join(game, v->neighbour[i], v->neighbour[j], bag))
                return false;
    game->work += 2 * (int64_t)v->listed * v->listed + 40;
    for (int32_t i = 0; i < v->listed; i++)
        if (!rescore(game, v->neighbour[i]))
            return false;
    return true;
}

static Status set_up(EliminationGame *game, const Lists *graph, Poller *poller) {
    int32_t n = graph->count;
    game->vertex = TAKE(game->arena, GameVertex, n);
    int32_t *item = TAKE_COPY(game->arena, int32_t, graph->item, lists_total(graph));
    if (n <= MATRIX_VERTICES) {
        game->edges.row = (uint64_t)n / 64 + 1;
        game->edges.word = NEW_ZEROED(uint64_t, n * (int64_t)game->edges.row);
    } else {
        resize(&game->edges, (uint64_t)lists_total(graph) / 2);
    }
    if (!game->vertex || !item || !game->edges.word)
        return PCOVER_NO_MEMORY;
    for (int32_t v = 0; v < n; v++) {
        int32_t degree = lists_size(graph, v);
        game->vertex[v] = (GameVertex){item + graph->start[v], degree, degree, degree, 0, 0, 1, 1};
        EACH (u, graph, v)
            if (*u < v && !record(&game->edges, *u, v))
                return PCOVER_NO_MEMORY;
        if (poller_tick(poller, STOP_DECOMPOSE, 4 * (int64_t)degree))
            return PCOVER_STOPPED;
    }
    for (int32_t v = 0; v < n; v++) {
        game->work = 0;
        if (!rescore(game, v))
            return PCOVER_NO_MEMORY;
        if (poller_tick(poller, STOP_DECOMPOSE, game->work))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}

static Status play(EliminationGame *game, const Lists *graph, Poller *poller, int32_t *order) {
    TRY(set_up(game, graph, poller));
    for (int32_t step = 0; step < graph->count;) {
        if (!game->heap.count)
            return PCOVER_TOO_LARGE;
        HeapEntry next = heap_pop(&game->heap);
        GameVertex *v = &game->vertex[next.index];
        if (next.key != v->queued)
            continue;
        if (next.key != v->key) {
            v->queued = v->key;
            if (v->key <= 0)
                heap_push(&game->heap, v->key, next.index);
            continue;
        }
        v->queued = 1;
        order[step++] = next.index;
        game->work = 0;
        if (!eliminate(game, v, step))
            return PCOVER_NO_MEMORY;
        if (poller_tick(poller, STOP_DECOMPOSE, game->work))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}

Status eliminate_greedily(const Lists *graph, GreedyRule rule, uint64_t seed, int32_t max_width,
                          Poller *poller, Arena *arena, Elimination *elimination) {
    int32_t *order = TAKE(arena, int32_t, graph->count);
    if (!order)
        return PCOVER_NO_MEMORY;
    ArenaMark mark = arena_mark(arena);
    EliminationGame game = {
        .arena = arena, .rule = rule, .seed = hash_mix(seed), .max_width = max_width};
    Status status = play(&game, graph, poller, order);
    free(game.heap.entry);
    free(game.edges.word);
    arena_release(arena, mark);
    TRY(status);
    return eliminate_in_order(graph, order, max_width, arena, elimination);
}
