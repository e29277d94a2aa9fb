/* A max-heap of keyed indices. Of two equal keys the lower index comes first. */
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

#include <stdbool.h>
#include <stdint.h>

typedef struct HeapEntry {
    int64_t key;
    int32_t index;
} HeapEntry;

/* Zero-initialised, it is empty. Release `entry` with free(). */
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
