#include "region/sliced_lists.h"

#include "base/numbers.h"

/* Lists are sorted by length only within a window, so that neighbours stay near each other. */
enum { LANES = 8, WINDOW = 1024, LENGTH_CLASSES = 128 };

static int32_t class_of(const Lists *lists, int32_t i) {
    return MIN(lists_size(lists, i), LENGTH_CLASSES - 1);
}

static void sort_window(const Lists *lists, int32_t begin, int32_t end, int32_t *list) {
    int32_t first[LENGTH_CLASSES + 1] = {begin};
    for (int32_t i = begin; i < end; i++)
        first[class_of(lists, i) + 1]++;
    for (int32_t length = 0; length < LENGTH_CLASSES; length++)
        first[length + 1] += first[length];
    for (int32_t i = begin; i < end; i++)
        list[first[class_of(lists, i)]++] = i;
}

static int32_t size_or_0(const Lists *lists, int32_t i) {
    return i < lists->count ? lists_size(lists, i) : 0;
}

static void fill_slice(SlicedLists *sliced, int32_t slice, const Lists *lists, int32_t items) {
    const int32_t *end = sliced->slices.item + sliced->slices.start[slice + 1];
    for (int32_t lane = 0; lane < LANES; lane++) {
        int32_t i = sliced->list[(int64_t)slice * LANES + lane];
        int64_t at = sliced->slices.start[slice] + lane;
        for (int32_t j = 0; j < size_or_0(lists, i); j++, at += LANES)
            sliced->slices.item[at] = lists->item[lists->start[i] + j];
        for (; at < end - sliced->slices.item; at += LANES)
            sliced->slices.item[at] = items;
    }
}

Status sliced_lists_open(SlicedLists *sliced, const Lists *lists, int32_t items, Arena *arena) {
    int32_t slices = (int32_t)ceil_divide(lists->count, LANES);
    int64_t *start = TAKE(arena, int64_t, (int64_t)slices + 1);
    int32_t *list = TAKE(arena, int32_t, (int64_t)slices * LANES);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int64_t begin = 0; begin < lists->count; begin += WINDOW)
        sort_window(lists, (int32_t)begin, (int32_t)MIN(begin + WINDOW, lists->count), list);
    for (int64_t i = lists->count; i < (int64_t)slices * LANES; i++)
        list[i] = lists->count;
    start[0] = 0;
    for (int64_t slice = 0; slice < slices; slice++) {
        int64_t longest = 0;
        for (int32_t lane = 0; lane < LANES; lane++)
            longest = MAX(longest, size_or_0(lists, list[slice * LANES + lane]));
        start[slice + 1] = start[slice] + LANES * longest;
    }
    *sliced = (SlicedLists){{slices, start, TAKE(arena, int32_t, start[slices])}, list};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t slice = 0; slice < slices; slice++)
        fill_slice(sliced, slice, lists, items);
    return PCOVER_OK;
}

void sliced_sum(const SlicedLists *sliced, const float *restrict value, float *restrict sum) {
    const int32_t *at = sliced->slices.item, *list = sliced->list;
    for (int32_t slice = 0; slice < sliced->slices.count; slice++, list += LANES) {
        const int32_t *end = sliced->slices.item + sliced->slices.start[slice + 1];
        float lane[LANES] = {0};
        for (; at < end; at += LANES)
            for (int32_t i = 0; i < LANES; i++)
                lane[i] += value[at[i]];
        for (int32_t i = 0; i < LANES; i++)
            sum[list[i]] = lane[i];
    }
}
