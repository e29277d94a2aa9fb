/* Binary heaps. */
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The steps of a binary heap of items of any one size. They are inlined with their `before`. */
typedef bool (*HeapOrder)(const void *a, const void *b);

/* Adds an item to a heap of `count` items that has room for it. */
static inline void heap_insert(void *items, int64_t count, size_t size, const void *item,
                               HeapOrder before) {
    char *base = items;
    size_t at = (size_t)count;
    for (; at > 0 && before(item, base + (at - 1) / 2 * size); at = (at - 1) / 2)
        memcpy(base + at * size, base + (at - 1) / 2 * size, size);
    memcpy(base + at * size, item, size);
}

/* Removes the first item. `count` is the number that remain. The last one mostly belongs near the
 * leaves, so the hole goes all the way down and that item rises from there. */
static inline void heap_remove_first(void *items, int64_t count, size_t size, HeapOrder before) {
    char *base = items;
    size_t end = (size_t)count;
    size_t at = 0;
    for (size_t child = 1; child < end; at = child, child = 2 * at + 1) {
        child += child + 1 < end && before(base + (child + 1) * size, base + child * size);
        memcpy(base + at * size, base + child * size, size);
    }
    if (count)
        heap_insert(items, (int64_t)at, size, base + end * size, before);
}

typedef struct HeapEntry {
    int64_t key;
    int32_t index;
} HeapEntry;

/* A max-heap of keyed indices; of two equal keys the lower index comes first.
 * Zero-initialised, it is empty. Release `entry` with free(). */
typedef struct Heap {
    HeapEntry *entry; /* entry[0] is the greatest */
    int64_t count, capacity;
} Heap;

/* False if memory runs out, which cannot happen right after a pop. */
bool heap_push(Heap *heap, int64_t key, int32_t index);
HeapEntry heap_pop(Heap *heap);

/* Sorts in the order in which a heap would pop. */
void heap_sort_entries(HeapEntry *entries, int64_t count);

#endif
