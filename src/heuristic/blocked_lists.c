#include "heuristic/blocked_lists.h"

#include "base/assert.h"
#include "base/versions.h"

typedef int32_t BlockLanes __attribute__((vector_size(4 * LIST_BLOCK), may_alias));
typedef int64_t BlockPairs __attribute__((vector_size(4 * LIST_BLOCK)));

static const BlockLanes LANE_BIT = {1, 2, 4, 8, 16, 32, 64, 128};

static int32_t block_of(int32_t item) {
    return item >> LIST_BLOCK;
}

Status blocked_lists_open(BlockedLists *blocked, const Lists *lists, double least_fill,
                          Arena *arena) {
    *blocked = (BlockedLists){0};
    int64_t total = 0;
    for (int32_t i = 0; i < lists->count; i++) {
        int32_t block = -1;
        EACH (index, lists, i) {
            total += *index / LIST_BLOCK != block;
            block = *index / LIST_BLOCK;
        }
        if (block > block_of(INT32_MAX))
            return PCOVER_OK;
    }
    if ((double)lists_total(lists) < least_fill * (double)total)
        return PCOVER_OK;
    Lists blocks = {lists->count, TAKE(arena, int64_t, (int64_t)lists->count + 1),
                    TAKE_ZEROED(arena, int32_t, total)};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    int64_t count = blocks.start[0] = 0;
    for (int32_t i = 0; i < lists->count; blocks.start[++i] = count) {
        int32_t block = -1;
        EACH (index, lists, i) {
            ASSERT(*index / LIST_BLOCK >= block);
            count += *index / LIST_BLOCK != block;
            block = *index / LIST_BLOCK;
            blocks.item[count - 1] |= block << LIST_BLOCK | 1 << *index % LIST_BLOCK;
        }
    }
    *blocked = (BlockedLists){blocks, isa_best()};
    return PCOVER_OK;
}

BODY void add_body(const Lists *blocks, int32_t i, BlockLanes *array, int32_t change) {
    EACH (item, blocks, i)
        array[block_of(*item)] += ((*item & LANE_BIT) == LANE_BIT) & change;
}

VERSIONS(void, add, add_body, (const Lists *blocks, int32_t i, BlockLanes *array, int32_t change),
         (blocks, i, array, change))

void blocked_add(const BlockedLists *blocked, int32_t i, int32_t *array, int32_t change) {
    add_on(blocked->isa, &blocked->blocks, i, (BlockLanes *)array, change);
}

BODY void move_body(const Lists *blocks, int32_t i, BlockLanes *from, BlockLanes *to,
                    int32_t amount) {
    EACH (item, blocks, i) {
        int32_t block = block_of(*item);
        BlockLanes change = ((*item & LANE_BIT) == LANE_BIT) & amount;
        from[block] -= change;
        to[block] += change;
    }
}

VERSIONS(void, move, move_body,
         (const Lists *blocks, int32_t i, BlockLanes *from, BlockLanes *to, int32_t amount),
         (blocks, i, from, to, amount))

void blocked_move(const BlockedLists *blocked, int32_t i, int32_t *from, int32_t *to,
                  int32_t amount) {
    move_on(blocked->isa, &blocked->blocks, i, (BlockLanes *)from, (BlockLanes *)to, amount);
}

BODY int32_t select_body(const Lists *blocks, int32_t i, const BlockLanes *one,
                         const BlockLanes *other, int32_t least, int32_t *selected) {
    int32_t count = 0;
    EACH (item, blocks, i) {
        int32_t block = block_of(*item);
        BlockPairs hit = (BlockPairs)((one[block] + other[block] >= least) & *item & LANE_BIT);
        hit |= (BlockPairs){hit[2], hit[3], hit[0], hit[1]};
        uint64_t pair = (uint64_t)(hit[0] | hit[1]);
        for (uint32_t lanes = (uint32_t)(pair | pair >> 32); lanes; lanes &= lanes - 1)
            selected[count++] = block * LIST_BLOCK + __builtin_ctz(lanes);
    }
    return count;
}

VERSIONS(int32_t, select, select_body,
         (const Lists *blocks, int32_t i, const BlockLanes *one, const BlockLanes *other,
          int32_t least, int32_t *selected),
         (blocks, i, one, other, least, selected))

int32_t blocked_select(const BlockedLists *blocked, int32_t i, const int32_t *one,
                       const int32_t *other, int32_t least, int32_t *selected) {
    return select_on(blocked->isa, &blocked->blocks, i, (const BlockLanes *)one,
                     (const BlockLanes *)other, least, selected);
}
