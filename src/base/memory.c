#include "base/memory.h"

#include <string.h>

static bool fits(int64_t count, size_t size) {
    return count >= 0 && (uint64_t)count <= (uint64_t)PTRDIFF_MAX / size;
}

void *array_new(int64_t count, size_t size) {
    return fits(count, size) ? malloc(count ? (size_t)count * size : 1) : NULL;
}

void *array_zeroed(int64_t count, size_t size) {
    return fits(count, size) ? calloc(count ? (size_t)count : 1, size) : NULL;
}

bool array_reserve(void *array, int64_t *capacity, int64_t needed, size_t size) {
    if (needed <= *capacity)
        return true;
    int64_t grown = *capacity + *capacity / 2 + 16;
    if (grown < needed)
        grown = needed;
    if (!fits(grown, size))
        return false;
    void *items;
    memcpy(&items, array, sizeof items);
    items = realloc(items, (size_t)grown * size);
    if (!items)
        return false;
    memcpy(array, &items, sizeof items);
    *capacity = grown;
    return true;
}
