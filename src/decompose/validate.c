/* Checks a tree decomposition by taking its leaves off one by one. A vertex is eliminated with the
 * last bag that holds it: its top, if the tree is rooted at the bag that remains. */
#include "decompose/decomposition.h"

typedef struct Peeling {
    const Decomposition *decomposition;
    Error *error;
    int32_t *sequence; /* of the bags, each before its parent */
    int32_t *parent;   /* -1 at the root */
    int32_t *top;      /* of each vertex, plus 1 */
    int32_t *holder;   /* of each vertex: the bag last marked that holds it, plus 1 */
} Peeling;

/* A bag keeps the exclusive or of its remaining neighbours: for a leaf, that is its parent. */
static Status root_tree(Peeling *peeling, int32_t *degree) {
    const Decomposition *decomposition = peeling->decomposition;
    int32_t bags = decomposition->bags.count;
    if (decomposition->edges != (bags ? bags - 1 : 0))
        return FAIL(peeling->error, PCOVER_BAD_INPUT,
                    "the bags do not form a tree: %d bags need %d edges, but there are %d", bags,
                    bags ? bags - 1 : 0, decomposition->edges);
    for (int64_t end = 0; end < 2 * (int64_t)decomposition->edges; end++) {
        degree[decomposition->ends[end]]++;
        peeling->parent[decomposition->ends[end]] ^= decomposition->ends[end ^ 1];
    }
    int32_t peeled = 0;
    for (int32_t start = 1; start < bags; start++)
        for (int32_t bag = start; bag && degree[bag] == 1; bag = peeling->parent[bag]) {
            peeling->sequence[peeled++] = bag;
            degree[bag] = 0;
            degree[peeling->parent[bag]]--;
            peeling->parent[peeling->parent[bag]] ^= bag;
        }
    if (peeled < decomposition->edges)
        return FAIL(peeling->error, PCOVER_BAD_INPUT,
                    "the bags do not form a tree: their edges close a cycle");
    if (bags) {
        peeling->sequence[peeled] = 0;
        peeling->parent[0] = -1;
    }
    return PCOVER_OK;
}

/* The bags that hold a vertex are connected if and only if just one has a parent without it. */
static Status find_top(Peeling *peeling, const Lists *holders, int32_t *mark, int32_t vertex) {
    EACH (bag, holders, vertex) {
        if (mark[*bag] == vertex + 1)
            return FAIL(peeling->error, PCOVER_BAD_INPUT, "bag %d holds vertex %d twice", *bag + 1,
                        vertex + 1);
        mark[*bag] = vertex + 1;
    }
    EACH (bag, holders, vertex) {
        if (peeling->parent[*bag] >= 0 && mark[peeling->parent[*bag]] == vertex + 1)
            continue;
        if (peeling->top[vertex])
            return FAIL(peeling->error, PCOVER_BAD_INPUT,
                        "vertex %d is in bags %d and %d, but not in all the bags between them",
                        vertex + 1, peeling->top[vertex], *bag + 1);
        peeling->top[vertex] = *bag + 1;
    }
    if (!peeling->top[vertex])
        return FAIL(peeling->error, PCOVER_BAD_INPUT, "vertex %d is in no bag", vertex + 1);
    return PCOVER_OK;
}

/* Two subtrees meet if and only if the top that is peeled first lies in both. */
static Status eliminate_bag(Peeling *peeling, const Lists *graph, int32_t bag, int32_t **next) {
    const Lists *bags = &peeling->decomposition->bags;
    EACH (v, bags, bag)
        peeling->holder[*v] = bag + 1;
    EACH (v, bags, bag) {
        if (peeling->top[*v] != bag + 1)
            continue;
        EACH (u, graph, *v)
            if (peeling->top[*u] && peeling->holder[*u] != bag + 1)
                return FAIL(peeling->error, PCOVER_BAD_INPUT,
                            "no bag holds both ends of the edge between vertices %d and %d", *v + 1,
                            *u + 1);
        peeling->top[*v] = 0;
        *(*next)++ = *v;
    }
    return PCOVER_OK;
}

Status decomposition_order(const Decomposition *decomposition, const Lists *graph, Arena *arena,
                           int32_t **order, Error *error) {
    int32_t n = graph->count;
    int32_t bags = decomposition->bags.count;
    if (decomposition->vertices != n)
        return FAIL(error, PCOVER_BAD_INPUT,
                    "the decomposition is of %d vertices, but the graph has %d",
                    decomposition->vertices, n);
    int32_t *next = *order = TAKE(arena, int32_t, n);
    ArenaMark mark = arena_mark(arena);
    Peeling peeling = {decomposition,
                       error,
                       TAKE(arena, int32_t, bags),
                       TAKE_ZEROED(arena, int32_t, bags),
                       TAKE_ZEROED(arena, int32_t, n),
                       TAKE_ZEROED(arena, int32_t, n)};
    int32_t *degree = TAKE_ZEROED(arena, int32_t, bags);
    int32_t *marks = TAKE_ZEROED(arena, int32_t, bags);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    Lists holders;
    TRY(root_tree(&peeling, degree));
    TRY(lists_transpose(&decomposition->bags, n, arena, &holders));
    for (int32_t v = 0; v < n; v++)
        TRY(find_top(&peeling, &holders, marks, v));
    for (int32_t i = 0; i < bags; i++)
        TRY(eliminate_bag(&peeling, graph, peeling.sequence[i], &next));
    arena_release(arena, mark);
    return PCOVER_OK;
}
