/* Renumbers candidates so that those with similar balls are next to each other. */
#ifndef HEURISTIC_CLUSTER_H
#define HEURISTIC_CLUSTER_H

#include "model/cover.h"
#include "model/params.h"

/* Each run of `size` candidates becomes a cluster: a first one, and those whose balls differ least
 * from its ball in a sample of its elements. `origin` then holds the old numbers. The changed
 * arrays are new ones in the arena. The cover has no costs. */
Status cover_cluster(Cover *cover, int32_t size, const Params *params, Arena *arena);

#endif
