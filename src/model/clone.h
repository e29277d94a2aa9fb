/* Heap copies of arrays that may be absent. */
#ifndef MODEL_CLONE_H
#define MODEL_CLONE_H

#include <string.h>

#include "base/memory.h"

static inline void *array_clone(const void *items, int64_t count, size_t size) {
    void *copy = items ? array_new(count, size) : NULL;
    return copy ? memcpy(copy, items, (size_t)count * size) : NULL;
}

/* A copy of NULL is NULL. False if memory runs out. */
#define CLONE(copy, items, count)                                                                  \
    (((copy) = array_clone(items, count, sizeof *(copy))) != NULL || !(items))

#endif
