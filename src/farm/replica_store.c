#include "farm/replica_store.h"

#include <stdatomic.h>
#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "farm/node_memory.h"

enum { BROADCAST_PIECE = 1 << 26 };

typedef struct ReplicaOrder {
    int64_t kind, allowance;
    Replica replica;
} ReplicaOrder;

static bool is_master(const ReplicaStore *store) {
    return store->transport->rank == MASTER;
}

static void connect_ranks(ReplicaStore *store) {
    MPI_Comm comm = store->transport->comm;
    int place;
    MPI_Comm_rank(store->node, &place);
    store->writer = is_master(store);
    MPI_Bcast(&store->writer, 1, MPI_INT, 0, store->node);
    MPI_Comm_split(comm, place <= store->writer ? 0 : MPI_UNDEFINED, 0, &store->writers);
    store->connected = true;
}

static void release(ReplicaStore *store, int64_t kind) {
    ReplicaCopy *copy = &store->copy[kind];
    if (copy->block && copy->shared)
        node_memory_unmap(copy->block, replica_bytes(&store->replica[kind]));
    else
        free(copy->block);
    *copy = (ReplicaCopy){0};
    store->replica[kind] = (Replica){0};
}

/* Collective. Whether every worker has a block, of its node's or of its own. */
static bool allocate(ReplicaStore *store, const ReplicaOrder *order, bool shared) {
    release(store, order->kind);
    store->replica[order->kind] = order->replica;
    int64_t bytes = replica_bytes(&order->replica), total = 0;
    for (int kind = 0; kind < REPLICA_KINDS; kind++)
        total += replica_bytes(&store->replica[kind]);
    int size;
    MPI_Comm_size(store->node, &size);
    int sharers = shared ? size - store->writer : 1;
    ReplicaCopy *copy = &store->copy[order->kind];
    copy->shared = shared;
    if (bytes && sharers && total / sharers <= order->allowance) {
        if (shared)
            copy->block = node_memory_map(store->node, store->writer, bytes);
        else if (!is_master(store))
            copy->block = NEW(char, bytes);
    }
    int held = copy->block || !bytes || is_master(store);
    MPI_Allreduce(MPI_IN_PLACE, &held, 1, MPI_INT, MPI_MIN, store->transport->comm);
    copy->held = held;
    return held;
}

static void broadcast_arrays(const Replica *replica, MPI_Comm comm) {
    for (int64_t i = 0; i < replica->arrays; i++) {
        char *items = replica_items(replica, i);
        int64_t bytes = replica->array[i].bytes;
        for (int64_t at = 0; at < bytes; at += BROADCAST_PIECE)
            MPI_Bcast(items + at, (int)MIN(bytes - at, BROADCAST_PIECE), MPI_BYTE, MASTER, comm);
    }
}

/* Collective over the writers. The master sends no task until every copy is whole. */
static void fill_shared(ReplicaStore *store, int64_t kind) {
    broadcast_arrays(&store->replica[kind], store->writers);
    atomic_thread_fence(memory_order_release);
    MPI_Barrier(store->writers);
}

static void replicate(ReplicaStore *store, ReplicaOrder *order) {
    MPI_Comm comm = store->transport->comm;
    MPI_Bcast(order, (int)sizeof *order, MPI_BYTE, MASTER, comm);
    if (!store->connected)
        connect_ranks(store);
    if (!allocate(store, order, true) && !allocate(store, order, false)) {
        release(store, order->kind);
        return;
    }
    const ReplicaCopy *copy = &store->copy[order->kind];
    replica_relocate(&store->replica[order->kind], copy->block);
    if (!copy->shared)
        broadcast_arrays(&store->replica[order->kind], comm);
    else if (store->writers != MPI_COMM_NULL)
        fill_shared(store, order->kind);
}

/* Where only the arrays' contents have changed, the other workers need not hear of it. */
static void refresh(ReplicaStore *store, int64_t kind) {
    MPI_Bcast(&kind, 1, MPI_INT64_T, MASTER, store->writers);
    fill_shared(store, kind);
}

static void signal_writers(const ReplicaStore *store) {
    MPI_Group writers, all;
    int count;
    MPI_Comm_group(store->writers, &writers);
    MPI_Comm_group(store->transport->comm, &all);
    MPI_Group_size(writers, &count);
    for (int writer = 1; writer < count; writer++) {
        int rank;
        MPI_Group_translate_ranks(writers, 1, &writer, all, &rank);
        transport_signal(store->transport, rank, TAG_REFRESH);
    }
    MPI_Group_free(&writers);
    MPI_Group_free(&all);
}

bool replica_store_send(ReplicaStore *store, ReplicaKind kind, const Replica *replica,
                        int64_t allowance) {
    if (store->copy[kind].shared && memcmp(replica, &store->replica[kind], sizeof *replica) == 0) {
        signal_writers(store);
        refresh(store, kind);
    } else {
        for (int rank = MASTER + 1; rank < store->transport->ranks; rank++)
            transport_signal(store->transport, rank, TAG_REPLICATE);
        replicate(store, &(ReplicaOrder){kind, allowance, *replica});
    }
    return store->copy[kind].held;
}

void replica_store_receive(ReplicaStore *store, Tag tag) {
    if (tag == TAG_REFRESH)
        refresh(store, 0);
    else
        replicate(store, &(ReplicaOrder){0});
}

void replica_store_clear(ReplicaStore *store) {
    for (int kind = 0; kind < REPLICA_KINDS; kind++)
        release(store, kind);
}

void replica_store_close(ReplicaStore *store) {
    if (store->connected && store->writers != MPI_COMM_NULL)
        MPI_Comm_free(&store->writers);
}
