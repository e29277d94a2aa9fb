/* The workers' copies of the master's replicas: one a node, in shared memory, or where that fails
 * one a rank. The master broadcasts to the ranks that write a copy, and holds none itself. */
#ifndef FARM_REPLICA_STORE_H
#define FARM_REPLICA_STORE_H

#include "farm/transport.h"
#include "search/runtime/replica.h"

typedef struct ReplicaCopy {
    bool held;   /* by every worker */
    bool shared; /* by the workers of each node */
    char *block; /* NULL on the master */
} ReplicaCopy;

/* Zero-initialise it, and set the transport and the node. */
typedef struct ReplicaStore {
    const Transport *transport;
    MPI_Comm node;                  /* its ranks in their order, so the master would be the first */
    Replica replica[REPLICA_KINDS]; /* on a worker, they point into the copies */
    ReplicaCopy copy[REPLICA_KINDS];

    bool connected;   /* the rest is set */
    MPI_Comm writers; /* the master and the first worker of each node; elsewhere null */
    int writer;       /* that worker's place in the node */
} ReplicaStore;

/* The master's call, while no answer is owed. It replaces the copies of that kind. A worker may
 * spend so many bytes on all copies. False if some worker has none. */
bool replica_store_send(ReplicaStore *store, ReplicaKind kind, const Replica *replica,
                        int64_t allowance);

/* A worker's call on TAG_REPLICATE or TAG_REFRESH. */
void replica_store_receive(ReplicaStore *store, Tag tag);

/* Releases the copies. Local. */
void replica_store_clear(ReplicaStore *store);

/* Collective. */
void replica_store_close(ReplicaStore *store);

#endif
