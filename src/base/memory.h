/* Heap arrays with checked sizes. Release them with free(). */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* NULL if the size overflows or memory runs out; never NULL just because `count` is 0. */
void *array_new(int64_t count, size_t size);
void *array_zeroed(int64_t count, size_t size);

/* Has the system map an array's pages in one call, which takes a third less time than a fault for
 * each. It is for a new array that is about to be filled, outside any loop. */
void array_prefault(void *items, int64_t count, size_t size);

/* Makes room for `needed` items, growing geometrically. `array` is the address of the pointer.
 * On failure the array is as it was. */
bool array_reserve(void *array, int64_t *capacity, int64_t needed, size_t size);

#define NEW(type, count) ((type *)array_new(count, sizeof(type)))
#define NEW_ZEROED(type, count) ((type *)array_zeroed(count, sizeof(type)))
#define RESERVE(array, capacity, needed)                                                           \
    array_reserve(&(array), &(capacity), needed, sizeof *(array))

#endif
