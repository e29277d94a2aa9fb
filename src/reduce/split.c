#include "reduce/split.h"

#include <string.h>

#include "base/heap.h"

/* Labels all that `seed` reaches and returns its size. `label` and `seen` start as -1. */
static int64_t flood(const Cover *cover, int32_t seed, int32_t component, int32_t *label,
                     int32_t *seen, int32_t *stack) {
    int64_t size = 0;
    int32_t height = 0;
    label[stack[height++] = seed] = component;
    while (height) {
        int32_t c = stack[--height];
        size += 1 + lists_size(&cover->covers, c);
        EACH (e, &cover->covers, c) {
            if (seen[*e] >= 0)
                continue;
            seen[*e] = 0;
            EACH (d, &cover->coverers, *e)
                if (label[*d] < 0)
                    label[stack[height++] = *d] = component;
        }
    }
    return size;
}

Status split_cover(const Cover *cover, Arena *arena, Split *split) {
    int32_t n = cover->candidates;
    *split = (Split){{0, TAKE(arena, int64_t, (int64_t)n + 2), TAKE(arena, int32_t, n)},
                     TAKE(arena, int64_t, n),
                     TAKE(arena, int32_t, cover->elements)};
    ArenaMark mark = arena_mark(arena);
    Lists label = {n, TAKE(arena, int64_t, (int64_t)n + 1), TAKE(arena, int32_t, n)};
    int32_t *scratch = TAKE(arena, int32_t, n);
    HeapEntry *found = TAKE(arena, HeapEntry, n);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    memset(label.item, -1, (size_t)n * sizeof *label.item);
    memset(split->number, -1, (size_t)cover->elements * sizeof *split->number);
    int32_t count = 0;
    for (int32_t c = 0; c < n; c++)
        if (label.item[c] < 0) {
            int64_t size = flood(cover, c, count, label.item, split->number, scratch);
            found[count] = (HeapEntry){-size, count};
            count++;
        }
    heap_sort_entries(found, count);
    for (int32_t i = 0; i < count; i++) {
        scratch[found[i].index] = i;
        split->size[i] = -found[i].key;
    }
    for (int32_t c = 0; c < n; c++)
        label.item[c] = scratch[label.item[c]];
    for (int32_t c = 0; c <= n; c++)
        label.start[c] = c;
    lists_transpose_into(&label, count, &split->members);
    memset(split->number, -1, (size_t)cover->elements * sizeof *split->number);
    arena_release(arena, mark);
    return PCOVER_OK;
}

int32_t widest_level(const Cover *cover, int32_t seed, Arena *arena) {
    int32_t *queue = TAKE(arena, int32_t, cover->candidates), count = 0, widest = 0;
    bool *queued = TAKE_ZEROED(arena, bool, cover->candidates);
    bool *seen = TAKE_ZEROED(arena, bool, cover->elements);
    if (arena->failed)
        return 0;
    queued[queue[count++] = seed] = true;
    for (int32_t head = 0, level_end = 0; head < count; head++) {
        if (head == level_end) {
            widest = MAX(widest, count - head);
            level_end = count;
        }
        EACH (e, &cover->covers, queue[head]) {
            if (seen[*e])
                continue;
            seen[*e] = true;
            EACH (c, &cover->coverers, *e)
                if (!queued[*c])
                    queued[queue[count++] = *c] = true;
        }
    }
    return widest;
}

Status split_cut(const Cover *cover, Split *split, int32_t first, int32_t last, Arena *arena,
                 Cover *piece) {
    const int32_t *member = split->members.item + split->members.start[first];
    int32_t n = (int32_t)(split->members.start[last] - split->members.start[first]);
    int64_t entries = 0;
    int32_t m = 0;
    for (int32_t i = 0; i < n; i++) {
        entries += lists_size(&cover->covers, member[i]);
        EACH (e, &cover->covers, member[i])
            if (split->number[*e] < 0)
                split->number[*e] = m++;
    }
    *piece = (Cover){n,
                     m,
                     {n, TAKE(arena, int64_t, (int64_t)n + 1), TAKE(arena, int32_t, entries)},
                     .weight = TAKE(arena, int64_t, m),
                     .own = TAKE(arena, int64_t, n),
                     .origin = TAKE(arena, int32_t, n),
                     .cost = cover->cost ? TAKE(arena, int64_t, n) : NULL};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    int64_t at = piece->covers.start[0] = 0;
    for (int32_t i = 0; i < n; piece->covers.start[++i] = at) {
        piece->own[i] = cover->own[member[i]];
        if (cover->cost)
            piece->cost[i] = cover->cost[member[i]];
        piece->origin[i] = cover->origin[member[i]];
        EACH (e, &cover->covers, member[i]) {
            piece->covers.item[at++] = split->number[*e];
            piece->weight[split->number[*e]] = cover->weight[*e];
        }
    }
    return lists_transpose(&piece->covers, m, arena, &piece->coverers);
}
