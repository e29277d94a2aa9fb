/* Lists of indices in blocked sparse form, so that one vector instruction visits several. */
#ifndef HEURISTIC_BLOCKED_LISTS_H
#define HEURISTIC_BLOCKED_LISTS_H

#include "base/isa.h"
#include "model/lists.h"

/* An array that these lists index comes from an arena, and has a multiple of so many numbers. */
enum { LIST_BLOCK = 8 };

typedef struct BlockedLists {
    Lists blocks; /* an item is a block's number above LIST_BLOCK bits for its members */
    Isa isa;
} BlockedLists;

/* The lists are ascending. Leaves `blocked` zeroed if its blocks would have fewer members than
 * `least_fill` on average. */
Status blocked_lists_open(BlockedLists *blocked, const Lists *lists, double least_fill,
                          Arena *arena);

/* Adds `change` at each index in list i. */
void blocked_add(const BlockedLists *blocked, int32_t i, int32_t *array, int32_t change);

/* Moves `amount` from one array to the other at each. */
void blocked_move(const BlockedLists *blocked, int32_t i, int32_t *from, int32_t *to,
                  int32_t amount);

/* Writes the indices in list i at which the two arrays sum to `least` or more, and returns how
 * many there are. */
int32_t blocked_select(const BlockedLists *blocked, int32_t i, const int32_t *one,
                       const int32_t *other, int32_t least, int32_t *selected);

#endif
