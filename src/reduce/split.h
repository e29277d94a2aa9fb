/* The connected components of a cover. At a price they are independent problems. */
#ifndef REDUCE_SPLIT_H
#define REDUCE_SPLIT_H

#include "model/cover.h"

typedef struct Split {
    Lists members;   /* each component's candidates; the smallest component comes first */
    int64_t *size;   /* each component's candidates and list entries together */
    int32_t *number; /* each element's index in the piece that was last cut with it, or -1 */
} Split;

Status split_cover(const Cover *cover, Arena *arena, Split *split);

/* The cover of components first .. last - 1, none of which has been cut before. */
Status split_cut(const Cover *cover, Split *split, int32_t first, int32_t last, Arena *arena,
                 Cover *piece);

/* The most candidates in one level of a breadth-first search from `seed`, in which those that share
 * an element are adjacent. 0 if memory runs out. */
int32_t widest_level(const Cover *cover, int32_t seed, Arena *arena);

#endif
