#include "model/lists.h"

#include <string.h>

void lists_transpose_into(const Lists *lists, int32_t items, Lists *transposed) {
    int64_t *start = memset(transposed->start, 0, ((size_t)items + 2) * sizeof *start);
    for (int64_t at = 0, total = lists_total(lists); at < total; at++)
        start[(int64_t)lists->item[at] + 2]++;
    for (int64_t i = 0; i < items; i++)
        start[i + 2] += start[i + 1];
    for (int32_t i = 0; i < lists->count; i++)
        EACH (j, lists, i)
            transposed->item[start[*j + 1]++] = i;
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
