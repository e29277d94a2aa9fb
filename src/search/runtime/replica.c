#include "search/runtime/replica.h"

#include <string.h>

#include "base/assert.h"
#include "base/numbers.h"

static int64_t padded(int64_t bytes) {
    return 64 * ceil_divide(bytes, 64);
}

void replica_add(Replica *replica, const void *member, int64_t bytes) {
    ASSERT(replica->arrays < REPLICA_ARRAYS);
    replica->array[replica->arrays] =
        (ReplicaArray){(const unsigned char *)member - replica->root, bytes};
    replica->arrays += replica_items(replica, replica->arrays) != NULL;
}

void *replica_items(const Replica *replica, int64_t array) {
    void *items;
    memcpy(&items, replica->root + replica->array[array].member, sizeof items);
    return items;
}

int64_t replica_bytes(const Replica *replica) {
    int64_t bytes = 0;
    for (int64_t i = 0; i < replica->arrays; i++)
        bytes += padded(replica->array[i].bytes);
    return bytes;
}

void replica_relocate(Replica *replica, char *block) {
    for (int64_t i = 0; block && i < replica->arrays; block += padded(replica->array[i++].bytes))
        memcpy(replica->root + replica->array[i].member, &block, sizeof block);
}
