#include "model/lists.h"

#include <string.h>

/* Appends i to the list of each of its items. `next` has the free place of each. */
static inline void append_to_each(const Lists *lists, int32_t i, int64_t *next, int32_t *to) {
    const int32_t *j = lists->item + lists->start[i], *end = lists->item + lists->start[i + 1];
    for (; end - j >= QUAD; j += QUAD) {
        Quad item = quad_at(j);
        int64_t place[QUAD];
        for (int32_t lane = 0; lane < QUAD; lane++)
            place[lane] = next[item.at[lane]]++;
        for (int32_t lane = 0; lane < QUAD; lane++)
            to[place[lane]] = i;
    }
    for (; j < end; j++)
        to[next[*j]++] = i;
}

void lists_transpose_into(const Lists *lists, int32_t items, Lists *transposed) {
    int64_t *start = memset(transposed->start, 0, ((size_t)items + 2) * sizeof *start);
    SCATTER(j, lists->item, lists_total(lists), start[(int64_t)j + 2]++);
    for (int64_t i = 0; i < items; i++)
        start[i + 2] += start[i + 1];
    for (int32_t i = 0; i < lists->count; i++)
        append_to_each(lists, i, start + 1, transposed->item);
    transposed->count = items;
}

Status lists_transpose(const Lists *lists, int32_t items, Arena *arena, Lists *transposed) {
    Lists result = {items, TAKE(arena, int64_t, (int64_t)items + 2),
                    TAKE(arena, int32_t, lists_total(lists))};
    if (!result.start || !result.item)
        return PCOVER_NO_MEMORY;
    lists_transpose_into(lists, items, &result);
    *transposed = result;
    return PCOVER_OK;
}
