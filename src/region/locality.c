#include "region/locality.h"

#include <math.h>

#include "base/angle.h"
#include "base/assert.h"
#include "base/heap.h"
#include "base/numbers.h"
#include "region/coarsen.h"

enum { HILBERT_BITS = 24 };

static int64_t hilbert_key(uint32_t x, uint32_t y) {
    int64_t key = 0;
    for (int bit = HILBERT_BITS - 1; bit >= 0; bit--) {
        uint32_t right = x >> bit & 1, up = y >> bit & 1;
        key = key << 2 | ((3 * right) ^ up);
        if (!up) {
            uint32_t mirrored = right ? ~x : x;
            x = right ? ~y : y;
            y = mirrored;
        }
    }
    return key;
}

/* `place` has two numbers for each item. */
static Status order_points(const double *place, bool spherical, Arena *arena, Locality *order) {
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY}, latitude = 0;
    for (int64_t i = 0; i < 2 * (int64_t)order->count; i++) {
        low[i & 1] = fmin(low[i & 1], place[i]);
        high[i & 1] = fmax(high[i & 1], place[i]);
        latitude += i & 1 ? place[i] / order->count : 0;
    }
    double squeeze = spherical ? cos(latitude * RADIANS) : 1;
    double span = fmax((high[0] - low[0]) * squeeze, high[1] - low[1]);
    double scale = span > 0 && isfinite(span) ? ((1 << HILBERT_BITS) - 1) / span : 0;
    HeapEntry *entry = TAKE(arena, HeapEntry, order->count);
    if (!entry)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < order->count; i++) {
        double x = fmax((place[2 * (int64_t)i] - low[0]) * squeeze * scale, 0);
        double y = fmax((place[2 * (int64_t)i + 1] - low[1]) * scale, 0);
        entry[i] = (HeapEntry){hilbert_key((uint32_t)x, (uint32_t)y), i};
    }
    heap_sort_entries(entry, order->count);
    for (int32_t i = 0; i < order->count; i++) {
        uint64_t change = i ? (uint64_t)(entry[i].key ^ entry[i - 1].key) : UINT64_MAX;
        order->item[i] = entry[i].index;
        order->height[i] = (uint8_t)(change ? 64 - __builtin_clzll(change) : 0);
    }
    return PCOVER_OK;
}

/* Keeps the items of one kind that matter. Those of `all` from `offset` on are of that kind. */
static void keep(const Instance *instance, const Locality *all, int32_t offset, bool elements,
                 Locality *kept) {
    int32_t limit = elements ? instance->elements : instance->candidates, count = 0;
    uint8_t height = 0;
    for (int32_t i = 0; i < all->count; i++) {
        int32_t item = all->item[i] - offset;
        height = MAX(height, all->height[i]);
        if (item < 0 || item >= limit ||
            !(elements ? instance_weight(instance, item) > 0 : instance_allows(instance, item)))
            continue;
        kept->item[count] = item;
        kept->height[count++] = height;
        height = 0;
    }
    kept->count = count;
}

static Status order_places(const Instance *instance, Arena *arena, Locality *elements,
                           Locality *candidates) {
    const Places *places = &instance->places;
    double *place = TAKE_ZEROED(arena, double, 2 * (int64_t)instance->elements);
    if (!place)
        return PCOVER_NO_MEMORY;
    for (int64_t d = 0; d < instance_demands(instance); d++) {
        int64_t e = instance_demand_element(instance, (int32_t)d);
        place[2 * e] = places->demand[2 * d];
        place[2 * e + 1] = places->demand[2 * d + 1];
    }
    TRY(order_points(place, places->spherical, arena, elements));
    TRY(order_points(places->candidate, places->spherical, arena, candidates));
    keep(instance, elements, 0, true, elements);
    keep(instance, candidates, 0, false, candidates);
    return PCOVER_OK;
}

/* Candidate c is vertex c, and element e is vertex candidates + e. */
static Status incidence(const Instance *instance, Arena *arena, Lists *graph) {
    const Lists *covers = &instance->covers;
    int32_t n = instance->candidates, m = instance->elements;
    int64_t entries = lists_total(covers);
    if ((int64_t)n + m > INT32_MAX - 2)
        return PCOVER_NO_MEMORY;
    *graph =
        (Lists){n + m, TAKE(arena, int64_t, (int64_t)n + m + 2), TAKE(arena, int32_t, 2 * entries)};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    Lists coverers = {0, graph->start + n, graph->item + entries};
    lists_transpose_into(covers, m, &coverers);
    for (int32_t e = 0; e <= m; e++)
        coverers.start[e] += entries;
    for (int32_t c = 0; c < n; c++)
        graph->start[c] = covers->start[c];
    for (int64_t i = 0; i < entries; i++)
        graph->item[i] = n + covers->item[i];
    return PCOVER_OK;
}

static Status order_graph(const Instance *instance, Poller *poller, Arena *arena,
                          Locality *elements, Locality *candidates) {
    bool walked = instance->problem == PROBLEM_DOMINATING && instance->graph.neighbours.start;
    Lists graph = instance->graph.neighbours;
    if (!walked)
        TRY(incidence(instance, arena, &graph));
    Locality all = {graph.count, TAKE(arena, int32_t, graph.count),
                    TAKE(arena, uint8_t, graph.count)};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    TRY(order_by_coarsening(&graph, poller, arena, all.item, all.height));
    keep(instance, &all, walked ? 0 : instance->candidates, true, elements);
    keep(instance, &all, 0, false, candidates);
    return PCOVER_OK;
}

Status locality_order(const Instance *instance, Poller *poller, Arena *arena, Locality *elements,
                      Locality *candidates) {
    int32_t n = instance->candidates, m = instance->elements;
    *elements = (Locality){m, TAKE(arena, int32_t, m), TAKE(arena, uint8_t, m)};
    *candidates = (Locality){n, TAKE(arena, int32_t, n), TAKE(arena, uint8_t, n)};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    ArenaMark mark = arena_mark(arena);
    bool points = instance->problem == PROBLEM_LOCATION && instance->places.candidate &&
                  instance->places.demand;
    Status status = points ? order_places(instance, arena, elements, candidates)
                           : order_graph(instance, poller, arena, elements, candidates);
    arena_release(arena, mark);
    return status;
}

/* Only the middle three quarters are looked at, so that the recursion stays shallow. */
int32_t locality_split(const Locality *locality, int32_t begin, int32_t end) {
    ASSERT(end - begin >= 2);
    int32_t margin = (end - begin) / 8, best = begin + (end - begin) / 2;
    for (int32_t i = begin + 1 + margin; i < end - margin; i++)
        if (locality->height[i] > locality->height[best])
            best = i;
    return best;
}

static Status list_clusters(const Locality *locality, int32_t size, IndexList *start) {
    enum { DEPTH = 200 }; /* (7/8)^200 * 2^31 < 1 */
    int32_t end[DEPTH] = {locality->count};
    int32_t begin = 0;
    for (int32_t depth = locality->count > 0; depth > 0;)
        if (end[depth - 1] - begin > size) {
            end[depth] = locality_split(locality, begin, end[depth - 1]);
            depth++;
        } else {
            TRY(index_list_add(start, begin));
            begin = end[--depth];
        }
    return index_list_add(start, begin);
}

Status locality_clusters(const Locality *locality, int32_t size, Arena *arena, int32_t **start,
                         int32_t *count) {
    IndexList list = {0};
    Status status = list_clusters(locality, size, &list);
    *count = list.count - 1;
    if (status == PCOVER_OK && !(*start = TAKE_COPY(arena, int32_t, list.item, list.count)))
        status = PCOVER_NO_MEMORY;
    free(list.item);
    return status;
}
