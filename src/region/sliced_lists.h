/* Lists of indices in sliced ELLPACK form (SELL-C-sigma), for sums over many short lists. Lists of
 * about the same length are summed side by side, without a branch or a store for each index. */
#ifndef REGION_SLICED_LISTS_H
#define REGION_SLICED_LISTS_H

#include "model/lists.h"

typedef struct SlicedLists {
    Lists slices;  /* each holds the first index of all its lists, then the second, and so on */
    int32_t *list; /* which list each lane of each slice is */
} SlicedLists;

/* The indices are below `items`. */
Status sliced_lists_open(SlicedLists *sliced, const Lists *lists, int32_t items, Arena *arena);

/* sum[i] = the sum of `value` over list i. Both arrays have one more number at their end, for
 * padding, and that of `value` is 0. */
void sliced_sum(const SlicedLists *sliced, const float *value, float *sum);

#endif
