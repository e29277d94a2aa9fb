/* A block of memory that the workers of a node share, in a file of /dev/shm that they map.
 *
 * It is no MPI window. Those depend on the library's one-sided component, which may refuse shared
 * memory, and freeing one is a barrier. */
#ifndef FARM_NODE_MEMORY_H
#define FARM_NODE_MEMORY_H

#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

/* Collective over a node. The rank at place `writer` makes the file and may write; those before it
 * map nothing. NULL for them, and on a rank that has failed. */
char *node_memory_map(MPI_Comm node, int writer, int64_t bytes);

/* Local. */
void node_memory_unmap(char *block, int64_t bytes);

#endif
