/* The order in which regions are taken up, and those that wait for a neighbour. */
#ifndef SEARCH_REGIONS_REGION_QUEUE_H
#define SEARCH_REGIONS_REGION_QUEUE_H

#include "search/regions/decomposition_state.h"

/* After the rounds, a region without a gap stays out until a neighbour merges it. */
Status region_queue_push(DualDecomposition *decomposition, int32_t name);

/* The most urgent region that is idle, or -1. */
int32_t region_queue_pop(DualDecomposition *decomposition);

/* Keeps a region out of the queue until a neighbour wakes it. */
void region_queue_set_aside(DualDecomposition *decomposition, int32_t name);
Status region_queue_wake_neighbours(DualDecomposition *decomposition, int32_t name);

#endif
