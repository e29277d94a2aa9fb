#include "model/graph.h"

#include "base/memory.h"
#include "base/numbers.h"

enum {
    BATCH = 1 << 16, /* pairs between beats of the pulse */
    AHEAD = 16,      /* pairs between a prefetch and its use: numbering is often random */
    SHORT_LIST = 8,  /* up to here, searching a list for a repeat beats a cache miss */
    BOTH_WAYS = 2
};

/* A counting sort of pairs into lists, by end 0, by end 1 or BOTH_WAYS. */
typedef struct Grouping {
    Pairs pairs;
    int by;
    const int64_t *length;
    Pulse *pulse;
    Graph *result;
} Grouping;

static bool stopped(const Grouping *grouping, int64_t step) {
    return step % BATCH == 0 && grouping->pulse &&
           pulse_beat(grouping->pulse, STOP_READ, INT64_C(8) * BATCH);
}

/* Leaves in start[i + 1] the place where list i begins, and returns the total in `entries`. */
static Status count_entries(const Grouping *grouping, int64_t *entries) {
    Lists *lists = &grouping->result->neighbours;
    int64_t *size = lists->start + 2;
    int first = grouping->by == 1;
    bool both = grouping->by == BOTH_WAYS;
    for (int64_t i = 0; i < grouping->pairs.count; i++) {
        const int32_t *ends = grouping->pairs.ends + 2 * i;
        if (stopped(grouping, i))
            return PCOVER_STOPPED;
        if (both && ends[0] == ends[1])
            continue;
        size[ends[first]]++;
        if (both)
            size[ends[1]]++;
    }
    for (int64_t i = 0; i < lists->count; i++)
        size[i] += size[i - 1];
    *entries = lists->start[(int64_t)lists->count + 1];
    return PCOVER_OK;
}

static inline void place(const Grouping *grouping, int64_t pair, int by) {
    const int32_t *ends = grouping->pairs.ends + 2 * pair;
    Graph *result = grouping->result;
    int64_t *next = result->neighbours.start + 1;
    if (pair + INT64_C(2) * AHEAD < grouping->pairs.count) {
        __builtin_prefetch(&next[ends[4 * AHEAD + by]]);
        __builtin_prefetch(&result->neighbours.item[next[ends[2 * AHEAD + by]]], 1);
    }
    int64_t at = next[ends[by]]++;
    result->neighbours.item[at] = ends[1 - by];
    if (grouping->length)
        result->length[at] = grouping->length[pair];
}

static Status place_entries(const Grouping *grouping) {
    const int32_t *ends = grouping->pairs.ends;
    for (int64_t i = 0; i < grouping->pairs.count; i++) {
        if (stopped(grouping, i))
            return PCOVER_STOPPED;
        if (grouping->by != BOTH_WAYS) {
            place(grouping, i, grouping->by);
        } else if (ends[2 * i] != ends[2 * i + 1]) {
            place(grouping, i, 0);
            place(grouping, i, 1);
        }
    }
    return PCOVER_OK;
}

/* Where `item` stands among the `size` kept so far, or `size`. A slot is only a hint, which is
 * checked, so the slots never need clearing. */
static inline int32_t position(const int32_t *kept, int32_t size, int32_t item, int32_t *slot) {
    if (!slot) {
        int32_t at = 0;
        while (at < size && kept[at] != item)
            at++;
        return at;
    }
    if (slot[item] >= size || kept[slot[item]] != item)
        slot[item] = size;
    return slot[item];
}

static Status drop_repeats(const Grouping *grouping, int32_t *slots) {
    Lists *lists = &grouping->result->neighbours;
    int64_t *length = grouping->result->length;
    int64_t from = 0;
    for (int32_t i = 0; i < lists->count; i++) {
        if (stopped(grouping, i))
            return PCOVER_STOPPED;
        int64_t begin = lists->start[i];
        int64_t end = lists->start[i + 1];
        int32_t *slot = end - from > SHORT_LIST ? slots : NULL;
        int32_t *kept = lists->item + begin;
        int32_t size = 0;
        for (; from < end; from++) {
            int32_t item = lists->item[from];
            int32_t at = position(kept, size, item, slot);
            if (length)
                length[begin + at] =
                    at < size ? MIN(length[begin + at], length[from]) : length[from];
            kept[at] = item;
            size += at == size;
        }
        lists->start[i + 1] = begin + size;
    }
    return PCOVER_OK;
}

static Status fill(const Grouping *grouping, int32_t *slots) {
    Graph *result = grouping->result;
    int64_t entries = 0;
    TRY(count_entries(grouping, &entries));
    result->neighbours.item = NEW(int32_t, entries);
    result->length = grouping->length ? NEW(int64_t, entries) : NULL;
    if (!result->neighbours.item || (grouping->length && !result->length))
        return PCOVER_NO_MEMORY;
    TRY(place_entries(grouping));
    return drop_repeats(grouping, slots);
}

static Status group(const Grouping *grouping, int32_t count, int32_t items) {
    int64_t *start = NEW_ZEROED(int64_t, (int64_t)count + 2);
    int32_t *slots = NEW_ZEROED(int32_t, items);
    *grouping->result = (Graph){.neighbours = {count, start, NULL}};
    Status status = start && slots ? fill(grouping, slots) : PCOVER_NO_MEMORY;
    free(slots);
    if (status != PCOVER_OK)
        graph_free(grouping->result);
    return status;
}

Status graph_build(int32_t vertices, Pairs edges, const int64_t *length, Pulse *pulse,
                   Graph *graph) {
    return group(&(Grouping){edges, BOTH_WAYS, length, pulse, graph}, vertices, vertices);
}

void graph_free(Graph *graph) {
    pairs_free_groups(&graph->neighbours);
    free(graph->length);
    graph->length = NULL;
}

Status pairs_group(Pairs pairs, int by, int32_t count, int32_t items, Pulse *pulse, Lists *groups) {
    Graph result;
    Status status = group(&(Grouping){pairs, by, NULL, pulse, &result}, count, items);
    *groups = result.neighbours;
    return status;
}

void pairs_free_groups(Lists *groups) {
    free(groups->start);
    free(groups->item);
    *groups = (Lists){0};
}
