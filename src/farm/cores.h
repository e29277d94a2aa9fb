/* Finds out whether ranks share cores. */
#ifndef FARM_CORES_H
#define FARM_CORES_H

#include <mpi.h>
#include <stdint.h>

/* Collective. How many of the ranks can run at once: on each node, no more than there are
 * processors that any of its ranks may use. `node` holds the ranks of this one's. */
int32_t cores_count(MPI_Comm comm, MPI_Comm node);

#endif
