#include "model/lists.h"

Status lists_transpose(const Lists *lists, int32_t items, Arena *arena, Lists *transposed) {
    int64_t total = lists_total(lists);
    int64_t *start = TAKE_ZEROED(arena, int64_t, (int64_t)items + 2);
    int32_t *item = TAKE(arena, int32_t, total);
    if (!start || !item)
        return PCOVER_NO_MEMORY;
    for (int64_t at = 0; at < total; at++)
        start[(int64_t)lists->item[at] + 2]++;
    for (int64_t i = 0; i < items; i++)
        start[i + 2] += start[i + 1];
    for (int32_t i = 0; i < lists->count; i++)
        EACH (j, lists, i)
            item[start[*j + 1]++] = i;
    *transposed = (Lists){items, start, item};
    return PCOVER_OK;
}
