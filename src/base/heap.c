#include "base/heap.h"

#include "base/memory.h"

static inline bool before(const void *left, const void *right) {
    const HeapEntry *a = left;
    const HeapEntry *b = right;
    return (a->key > b->key) | ((a->key == b->key) & (a->index < b->index));
}

bool heap_push(Heap *heap, int64_t key, int32_t index) {
    if (heap->count == heap->capacity && !RESERVE(heap->entry, heap->capacity, heap->count + 1))
        return false;
    heap_insert(heap->entry, heap->count++, sizeof(HeapEntry), &(HeapEntry){key, index}, before);
    return true;
}

HeapEntry heap_pop(Heap *heap) {
    HeapEntry top = heap->entry[0];
    heap_remove_first(heap->entry, --heap->count, sizeof top, before);
    return top;
}

static int compare(const void *left, const void *right) {
    return (int)before(right, left) - (int)before(left, right);
}

void heap_sort_entries(HeapEntry *entries, int64_t count) {
    if (count > 1)
        qsort(entries, (size_t)count, sizeof *entries, compare);
}
