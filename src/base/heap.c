#include "base/heap.h"

#include "base/memory.h"

static inline bool before(HeapEntry a, HeapEntry b) {
    return a.key > b.key || (a.key == b.key && a.index < b.index);
}

bool heap_push(Heap *heap, int64_t key, int32_t index) {
    if (heap->count == heap->capacity && !RESERVE(heap->entry, heap->capacity, heap->count + 1))
        return false;
    HeapEntry entry = {key, index};
    int64_t at = heap->count++;
    for (; at > 0 && before(entry, heap->entry[(at - 1) / 2]); at = (at - 1) / 2)
        heap->entry[at] = heap->entry[(at - 1) / 2];
    heap->entry[at] = entry;
    return true;
}

HeapEntry heap_pop(Heap *heap) {
    HeapEntry top = heap->entry[0];
    HeapEntry last = heap->entry[--heap->count];
    int64_t at = 0;
    for (int64_t child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count && before(heap->entry[child + 1], heap->entry[child]);
        if (!before(heap->entry[child], last))
            break;
        heap->entry[at] = heap->entry[child];
    }
    heap->entry[at] = last;
    return top;
}

static int compare(const void *left, const void *right) {
    HeapEntry a = *(const HeapEntry *)left;
    HeapEntry b = *(const HeapEntry *)right;
    return (int)before(b, a) - (int)before(a, b);
}

void heap_sort_entries(HeapEntry *entries, int64_t count) {
    if (count > 1)
        qsort(entries, (size_t)count, sizeof *entries, compare);
}
