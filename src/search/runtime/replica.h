/* Replicas: data of the master's that tasks read on every rank, so that a task need not carry it.
 * A replica is a struct, its root, and the arrays that some of its members point to. */
#ifndef SEARCH_RUNTIME_REPLICA_H
#define SEARCH_RUNTIME_REPLICA_H

#include <stddef.h>
#include <stdint.h>

typedef enum ReplicaKind {
    REPLICA_GRAPH, /* an Instance with what a walker reads, and the weights */
    REPLICA_ORDER, /* the rest are in search/regions/replicas.h */
    REPLICA_MATRIX,
    REPLICA_ITERATE,
    REPLICA_SOLUTION,
    REPLICA_KINDS
} ReplicaKind;

/* A set of kinds, as bits. */
typedef uint32_t ReplicaSet;
#define REPLICA_BIT(kind) ((ReplicaSet)1 << (kind))

enum { REPLICA_ARRAYS = 12, REPLICA_ROOT_BYTES = 1024 };

typedef struct ReplicaArray {
    int64_t member; /* the offset of its pointer in the root */
    int64_t bytes;
} ReplicaArray;

/* Plain data. Zero-initialised, it is empty. The root's other pointers must be NULL. */
typedef struct Replica {
    int64_t arrays;
    ReplicaArray array[REPLICA_ARRAYS];
    _Alignas(8) unsigned char root[REPLICA_ROOT_BYTES];
} Replica;

#define REPLICA_ROOT(replica, type)                                                                \
    ((void)sizeof(char[sizeof(type) <= REPLICA_ROOT_BYTES ? 1 : -1]), (type *)(replica)->root)

/* Points a member of the root at so many items, which may be NULL. */
#define REPLICA_ADD(replica, member, items, count)                                                 \
    ((member) = (items), replica_add(replica, &(member), (int64_t)sizeof *(member) * (count)))
void replica_add(Replica *replica, const void *member, int64_t bytes);

void *replica_items(const Replica *replica, int64_t array);

/* What the arrays take in one block. */
int64_t replica_bytes(const Replica *replica);

/* Points the root's members into such a block. */
void replica_relocate(Replica *replica, char *block);

#endif
