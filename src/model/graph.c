#include "model/graph.h"

#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"

enum {
    BATCH = 1 << 16,  /* pairs or lists between ticks of the poller */
    AHEAD = 16,       /* pairs between a prefetch and its use */
    CACHED = 1 << 16, /* with more lists than this, prefetching pays */
    SHORT_LIST = 4,
    BOTH_WAYS = 2
};

/* A counting sort of pairs into lists, by end 0, by end 1 or BOTH_WAYS. */
typedef struct Grouping {
    Pairs pairs;
    int by;
    const int64_t *length;
    Poller *poller;
    Graph *result;
    bool drops_loops; /* always true for BOTH_WAYS */
} Grouping;

static bool stopped(const Grouping *grouping) {
    return grouping->poller && poller_tick(grouping->poller, STOP_READ, INT64_C(8) * BATCH);
}

/* Leaves in start[i + 1] the place where list i begins, and returns the total in `entries`. */
static Status count_entries(const Grouping *grouping, int64_t *entries) {
    Lists lists = grouping->result->neighbours;
    Pairs pairs = grouping->pairs;
    int64_t *size = lists.start + 2;
    for (int64_t first = 0; first < pairs.count; first += BATCH) {
        const int32_t *ends = pairs.ends + 2 * first;
        const int32_t *last = pairs.ends + 2 * MIN(first + BATCH, pairs.count);
        if (stopped(grouping))
            return PCOVER_STOPPED;
        for (; ends < last && grouping->by != BOTH_WAYS; ends += 2)
            size[ends[grouping->by]] += !grouping->drops_loops || ends[0] != ends[1];
        for (; ends < last; ends += 2) {
            if (lists.count > CACHED && last - ends > 4 * AHEAD) {
                __builtin_prefetch(&size[ends[4 * AHEAD]], 1);
                __builtin_prefetch(&size[ends[4 * AHEAD + 1]], 1);
            }
            size[ends[0]] += ends[0] != ends[1];
            size[ends[1]] += ends[0] != ends[1];
        }
    }
    for (int64_t i = 0; i < lists.count; i++)
        size[i] = *entries += size[i];
    return PCOVER_OK;
}

static void place_batch(Grouping grouping, int64_t first, int64_t last) {
    Graph result = *grouping.result;
    int64_t *next = result.neighbours.start + 1;
    int32_t *item = result.neighbours.item;
    bool both = grouping.by == BOTH_WAYS;
    int by = grouping.by == 1;
    int64_t prefetched = result.neighbours.count > CACHED ? grouping.pairs.count - 2 * AHEAD : 0;
    for (int64_t pair = first; pair < last; pair++) {
        const int32_t *ends = grouping.pairs.ends + 2 * pair;
        for (int end = by; pair < prefetched && end <= by + both; end++) {
            __builtin_prefetch(&next[ends[4 * AHEAD + end]]);
            __builtin_prefetch(&item[next[ends[2 * AHEAD + end]]], 1);
        }
        int32_t u = ends[by];
        int32_t v = ends[!by];
        if (grouping.drops_loops && u == v)
            continue;
        int64_t forth = next[u]++;
        int64_t back = both ? next[v]++ : forth;
        item[back] = u;
        item[forth] = v;
        if (grouping.length)
            result.length[forth] = result.length[back] = grouping.length[pair];
    }
}

static Status place_entries(const Grouping *grouping) {
    for (int64_t first = 0; first < grouping->pairs.count; first += BATCH) {
        if (stopped(grouping))
            return PCOVER_STOPPED;
        place_batch(*grouping, first, MIN(first + BATCH, grouping->pairs.count));
    }
    return PCOVER_OK;
}

/* Reads SHORT_LIST items whatever the size, so as to need neither a branch nor a cache miss. */
static inline bool short_list_repeats(const int32_t *item, int64_t size) {
    return ((size > 1) & (item[1] == item[0])) |
           ((size > 2) & ((item[2] == item[0]) | (item[2] == item[1]))) |
           ((size > 3) & ((item[3] == item[0]) | (item[3] == item[1]) | (item[3] == item[2])));
}

/* Most inputs have no repeats, and finding that out is cheaper than removing them. */
static bool has_repeats(Lists lists, int32_t first, int32_t last, int32_t *slots) {
    bool repeats = false;
    for (int32_t i = first; i < last; i++) {
        const int32_t *item = lists.item + lists.start[i];
        int64_t size = lists.start[i + 1] - lists.start[i];
        if (size <= SHORT_LIST) {
            repeats |= short_list_repeats(item, size);
            continue;
        }
        for (int64_t at = 0; at < size; at++) {
            repeats |= slots[item[at]] == i + 1;
            slots[item[at]] = i + 1;
        }
    }
    return repeats;
}

/* A slot says where its item stands in the list. It is checked, and so never needs clearing. */
static Status drop_repeats(const Grouping *grouping, int32_t first, int32_t *slots) {
    Lists lists = grouping->result->neighbours;
    int64_t *length = grouping->result->length;
    int64_t from = lists.start[first];
    for (int32_t i = first; i < lists.count; i++) {
        if (i % BATCH == 0 && stopped(grouping))
            return PCOVER_STOPPED;
        int64_t begin = lists.start[i];
        int32_t *kept = lists.item + begin;
        int32_t size = 0;
        for (int64_t end = lists.start[i + 1]; from < end; from++) {
            int32_t item = lists.item[from];
            int32_t at = MIN(slots[item], size);
            kept[size] = item;
            at = kept[at] == item ? at : size;
            if (length)
                length[begin + at] =
                    at < size ? MIN(length[begin + at], length[from]) : length[from];
            slots[item] = at;
            size += at == size;
        }
        lists.start[i + 1] = begin + size;
    }
    return PCOVER_OK;
}

/* Pairs in strict order, with each edge from its lower end, have no repeats. Many files are so. */
static bool pairs_ascend(const Grouping *grouping) {
    const int32_t *ends = grouping->pairs.ends;
    bool both = grouping->by == BOTH_WAYS;
    int32_t faults = both && grouping->pairs.count && ends[0] > ends[1];
    for (int64_t first = 1; first < grouping->pairs.count && !faults; first += BATCH)
        for (int64_t i = 2 * first, last = 2 * MIN(first + BATCH, grouping->pairs.count); i < last;
             i += 2)
            faults |= (ends[i] < ends[i - 2]) |
                      ((ends[i] == ends[i - 2]) & (ends[i + 1] <= ends[i - 1])) |
                      (both & (ends[i] > ends[i + 1]));
    return !faults;
}

static Status make_distinct(const Grouping *grouping, int32_t *slots) {
    Lists lists = grouping->result->neighbours;
    for (int64_t first = 0; first < lists.count; first += BATCH) {
        if (stopped(grouping))
            return PCOVER_STOPPED;
        if (has_repeats(lists, (int32_t)first, (int32_t)MIN(first + BATCH, lists.count), slots))
            return drop_repeats(grouping, (int32_t)first, slots);
    }
    return PCOVER_OK;
}

static Status fill(const Grouping *grouping) {
    Graph *result = grouping->result;
    int64_t entries = 0;
    TRY(count_entries(grouping, &entries));
    result->neighbours.item = NEW(int32_t, entries + SHORT_LIST);
    result->length = grouping->length ? NEW(int64_t, entries) : NULL;
    if (!result->neighbours.item || (grouping->length && !result->length))
        return PCOVER_NO_MEMORY;
    memset(result->neighbours.item + entries, 0, SHORT_LIST * sizeof(int32_t));
    array_prefault(result->neighbours.item, entries, sizeof(int32_t));
    return place_entries(grouping);
}

static Status group(const Grouping *grouping, int32_t count, int32_t items) {
    int64_t *start = NEW_ZEROED(int64_t, (int64_t)count + 2);
    *grouping->result = (Graph){.neighbours = {count, start, NULL}};
    Status status = start ? fill(grouping) : PCOVER_NO_MEMORY;
    if (status == PCOVER_OK && !pairs_ascend(grouping)) {
        int32_t *slots = NEW_ZEROED(int32_t, items);
        status = slots ? make_distinct(grouping, slots) : PCOVER_NO_MEMORY;
        free(slots);
    }
    if (status != PCOVER_OK)
        graph_free(grouping->result);
    return status;
}

Status graph_build(int32_t vertices, Pairs edges, const int64_t *length, Poller *poller,
                   Graph *graph) {
    return group(&(Grouping){edges, BOTH_WAYS, length, poller, graph, true}, vertices, vertices);
}

Status graph_build_directed(int32_t vertices, Pairs arcs, const int64_t *length,
                            Direction direction, Poller *poller, Graph *graph) {
    Grouping grouping = {arcs, direction == DIRECTION_IN, length, poller, graph, true};
    TRY(group(&grouping, vertices, vertices));
    graph->directed = true;
    return PCOVER_OK;
}

void graph_free(Graph *graph) {
    pairs_free_groups(&graph->neighbours);
    free(graph->length);
    graph->length = NULL;
}

Status pairs_group(Pairs pairs, int by, int32_t count, int32_t items, Poller *poller,
                   Lists *groups) {
    Graph result;
    Status status = group(&(Grouping){pairs, by, NULL, poller, &result, false}, count, items);
    *groups = result.neighbours;
    return status;
}

void pairs_free_groups(Lists *groups) {
    free(groups->start);
    free(groups->item);
    *groups = (Lists){0};
}
