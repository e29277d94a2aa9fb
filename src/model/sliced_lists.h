/* Lists of indices in sliced ELLPACK form (SELL-C-sigma), for sums over many short lists. Lists of
 * about the same length are summed side by side, without a branch or a store for each index. */
#ifndef MODEL_SLICED_LISTS_H
#define MODEL_SLICED_LISTS_H

#include "model/lists.h"

typedef struct SlicedLists {
    /* The first `shared` hold the first index of all their lists, then the second, and so on. The
     * others hold one long list each, which would pad its neighbours too much. */
    Lists slices;
    int32_t shared;
    int32_t *list; /* that of each lane of each shared slice, then that of each other slice */
} SlicedLists;

/* The indices are below `items`. */
Status sliced_lists_open(SlicedLists *sliced, const Lists *lists, int32_t items, Arena *arena);

/* sum[i] = the sum of `value` over list i. Both arrays have one more number at their end, for
 * padding, and that of `value` is 0. */
void sliced_sum(const SlicedLists *sliced, const float *value, float *sum);
void sliced_sum_double(const SlicedLists *sliced, const double *value, double *sum);

#endif
