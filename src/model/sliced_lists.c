#include "model/sliced_lists.h"

#include <string.h>

#include "base/numbers.h"

/* Lists are sorted by length only within a window, so that neighbours stay near each other. */
enum { LANES = 8, WINDOW = 1024, LONG_LIST = 64 };

/* Appends the short lists among begin .. end - 1 in the order of their lengths. */
static int32_t sort_window(const Lists *lists, int32_t begin, int32_t end, int32_t *list,
                           int32_t count) {
    int32_t first[LONG_LIST + 2] = {count};
    for (int32_t i = begin; i < end; i++)
        first[MIN(lists_size(lists, i), LONG_LIST) + 1]++;
    for (int32_t length = 0; length < LONG_LIST; length++)
        first[length + 1] += first[length];
    for (int32_t i = begin; i < end; i++)
        if (lists_size(lists, i) < LONG_LIST)
            list[first[lists_size(lists, i)]++] = i;
    return first[LONG_LIST];
}

static void order_lists(SlicedLists *sliced, const Lists *lists) {
    int32_t count = 0;
    for (int64_t begin = 0; begin < lists->count; begin += WINDOW)
        count = sort_window(lists, (int32_t)begin, (int32_t)MIN(begin + WINDOW, lists->count),
                            sliced->list, count);
    while (count % LANES)
        sliced->list[count++] = lists->count;
    sliced->slices.count = sliced->shared = count / LANES;
    for (int32_t i = 0; i < lists->count; i++)
        if (lists_size(lists, i) >= LONG_LIST) {
            sliced->list[count++] = i;
            sliced->slices.count++;
        }
}

static int32_t size_or_0(const Lists *lists, int32_t i) {
    return i < lists->count ? lists_size(lists, i) : 0;
}

static int32_t long_list(const SlicedLists *sliced, int32_t slice) {
    return sliced->list[(int64_t)sliced->shared * (LANES - 1) + slice];
}

static int64_t slice_height(const SlicedLists *sliced, int32_t slice, const Lists *lists) {
    if (slice >= sliced->shared)
        return ceil_divide(lists_size(lists, long_list(sliced, slice)), LANES);
    int32_t longest = 0;
    for (int32_t lane = 0; lane < LANES; lane++)
        longest = MAX(longest, size_or_0(lists, sliced->list[(int64_t)slice * LANES + lane]));
    return longest;
}

static void fill_slice(SlicedLists *sliced, int32_t slice, const Lists *lists, int32_t items) {
    int32_t *to = sliced->slices.item + sliced->slices.start[slice];
    for (int64_t at = 0; at < sliced->slices.start[slice + 1] - sliced->slices.start[slice]; at++)
        to[at] = items;
    if (slice >= sliced->shared) {
        int32_t i = long_list(sliced, slice);
        memcpy(to, lists->item + lists->start[i], (size_t)lists_size(lists, i) * sizeof *to);
        return;
    }
    for (int32_t lane = 0; lane < LANES; lane++) {
        int32_t i = sliced->list[(int64_t)slice * LANES + lane];
        for (int32_t j = 0, size = size_or_0(lists, i); j < size; j++)
            to[j * LANES + lane] = lists->item[lists->start[i] + j];
    }
}

Status sliced_lists_open(SlicedLists *sliced, const Lists *lists, int32_t items, Arena *arena) {
    *sliced = (SlicedLists){.list = TAKE(arena, int32_t, (int64_t)lists->count + LANES)};
    if (!sliced->list)
        return PCOVER_NO_MEMORY;
    order_lists(sliced, lists);
    int32_t slices = sliced->slices.count;
    int64_t *start = sliced->slices.start = TAKE(arena, int64_t, (int64_t)slices + 1);
    if (!start)
        return PCOVER_NO_MEMORY;
    start[0] = 0;
    for (int32_t slice = 0; slice < slices; slice++)
        start[slice + 1] = start[slice] + LANES * slice_height(sliced, slice, lists);
    if (!(sliced->slices.item = TAKE(arena, int32_t, start[slices])))
        return PCOVER_NO_MEMORY;
    for (int32_t slice = 0; slice < slices; slice++)
        fill_slice(sliced, slice, lists, items);
    return PCOVER_OK;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses */
#define DEFINE_SUM(name, Real)                                                                     \
    void name(const SlicedLists *sliced, const Real *restrict value, Real *restrict sum) {         \
        const int32_t *at = sliced->slices.item, *list = sliced->list;                             \
        for (int32_t slice = 0; slice < sliced->slices.count; slice++) {                           \
            const int32_t *end = sliced->slices.item + sliced->slices.start[slice + 1];            \
            Real lane[LANES] = {0};                                                                \
            for (; at < end; at += LANES)                                                          \
                for (int32_t i = 0; i < LANES; i++)                                                \
                    lane[i] += value[at[i]];                                                       \
            if (slice < sliced->shared)                                                            \
                for (int32_t i = 0; i < LANES; i++)                                                \
                    sum[*list++] = lane[i];                                                        \
            else                                                                                   \
                sum[*list++] = ((lane[0] + lane[2]) + (lane[4] + lane[6])) +                       \
                               ((lane[1] + lane[3]) + (lane[5] + lane[7]));                        \
        }                                                                                          \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_SUM(sliced_sum, float)
DEFINE_SUM(sliced_sum_double, double)
