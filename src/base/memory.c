#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch for madvise */
#endif
#include "base/memory.h"

#include <string.h>
#include <sys/mman.h>

enum { LARGE = 1 << 24, PAGE = 1 << 12 };

/* Huge pages spare most page faults, and the TLB misses of a large array that is read at random. */
static void *advised(void *items, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t offset = (uintptr_t)items % PAGE;
    if (items && bytes >= LARGE)
        (void)madvise((char *)items - offset, bytes + offset, MADV_HUGEPAGE);
#endif
    return items;
}

void array_prefault(void *items, int64_t count, size_t size) {
#ifdef MADV_POPULATE_WRITE
    enum { FEW = 1 << 16 };
    size_t offset = (uintptr_t)items % PAGE, bytes = (size_t)count * size;
    if (items && bytes >= FEW && bytes < LARGE)
        (void)madvise((char *)items - offset, bytes + offset, MADV_POPULATE_WRITE);
#else
    (void)items, (void)count, (void)size;
#endif
}

static bool fits(int64_t count, size_t size) {
    return count >= 0 && (uint64_t)count <= (uint64_t)PTRDIFF_MAX / size;
}

void *array_new(int64_t count, size_t size) {
    return fits(count, size)
               ? advised(malloc(count ? (size_t)count * size : 1), (size_t)count * size)
               : NULL;
}

void *array_zeroed(int64_t count, size_t size) {
    return fits(count, size)
               ? advised(calloc(count ? (size_t)count : 1, size), (size_t)count * size)
               : NULL;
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
    items = advised(realloc(items, (size_t)grown * size), (size_t)grown * size);
    if (!items)
        return false;
    memcpy(array, &items, sizeof items);
    *capacity = grown;
    return true;
}
