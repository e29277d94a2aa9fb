/* Compressed lists of indices: a graph's adjacency, or which elements each candidate covers. */
#ifndef MODEL_LISTS_H
#define MODEL_LISTS_H

#include "base/arena.h"
#include "base/memory.h"
#include "base/quad.h"
#include "base/status.h"

/* List i is item[start[i]] .. item[start[i + 1] - 1]. */
typedef struct Lists {
    int32_t count;
    int64_t *start;
    int32_t *item;
} Lists;

static inline int32_t lists_size(const Lists *lists, int32_t i) {
    return (int32_t)(lists->start[i + 1] - lists->start[i]);
}

/* Asks the cache for both ends of list i, which is most of a short one. */
static inline void lists_prefetch(const Lists *lists, int32_t i) {
    __builtin_prefetch(lists->item + lists->start[i]);
    __builtin_prefetch(lists->item + lists->start[i + 1]);
}

static inline int64_t lists_total(const Lists *lists) {
    return lists->start ? lists->start[lists->count] : 0;
}

/* EACH(e, &cover->covers, c) { ... } visits list c, with `e` pointing at each item in turn. */
#define EACH(name, lists, i)                                                                       \
    for (const int32_t *name = (lists)->item + (lists)->start[i],                                  \
                       *name##_end = (lists)->item + (lists)->start[(i) + 1];                      \
         name < name##_end; name++)

/* For a hot loop that stores through the items of list i. `name` is an item, not a pointer. */
#define SCATTER_LIST(name, lists, i, ...)                                                          \
    SCATTER(name, (lists)->item + (lists)->start[i], lists_size(lists, i), __VA_ARGS__)

/* One list that can grow by RESERVE. Zero-initialised, it is empty. Release `item` with free(). */
typedef struct IndexList {
    int32_t *item;
    int32_t count;
    int64_t room;
} IndexList;

static inline Status index_list_add(IndexList *list, int32_t index) {
    if (!RESERVE(list->item, list->room, (int64_t)list->count + 1))
        return PCOVER_NO_MEMORY;
    list->item[list->count++] = index;
    return PCOVER_OK;
}

/* For each of `items` indices, the lists that hold it, in ascending order. */
Status lists_transpose(const Lists *lists, int32_t items, Arena *arena, Lists *transposed);

/* The same into arrays that exist, of which `start` has items + 2 entries. */
void lists_transpose_into(const Lists *lists, int32_t items, Lists *transposed);

#endif
