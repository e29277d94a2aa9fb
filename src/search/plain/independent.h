/* The independent sets of Corollary 1. */
#ifndef SEARCH_PLAIN_INDEPENDENT_H
#define SEARCH_PLAIN_INDEPENDENT_H

#include "model/lists.h"

/* Of n vertices it finds n / 2 if the graph is bipartite, n / (d + 1) if it is d-degenerate, and
 * sqrt(n) - 1 if it has no triangle. `set` has room for n, and receives them in ascending order. */
Status independent_set(const Lists *graph, Arena *arena, int32_t *set, int32_t *size);

#endif
