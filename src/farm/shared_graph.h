/* The graph that workers weigh balls in: one copy a node, in memory that its ranks share. */
#ifndef FARM_SHARED_GRAPH_H
#define FARM_SHARED_GRAPH_H

#include <mpi.h>

#include "model/instance.h"

/* Zero-initialised, it is closed. */
typedef struct SharedGraph {
    bool open;
    MPI_Win window;
    Instance instance; /* just what a walker needs; its arrays lie in the window */
} SharedGraph;

/* What a node's copy takes; 0 if the instance's balls are not walked in a graph. */
int64_t shared_graph_bytes(const Instance *instance);

/* Collective; the instance is rank 0's, and NULL elsewhere. If a node has no room, the graph stays
 * closed on all ranks. */
void shared_graph_open(SharedGraph *shared, MPI_Comm comm, const Instance *instance);

/* Collective if it is open. */
void shared_graph_close(SharedGraph *shared);

#endif
