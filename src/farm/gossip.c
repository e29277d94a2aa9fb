#include "farm/gossip.h"

#include <stdlib.h>

Gossip gossip_open(const Wire *wire, const Habits *habits) {
    int ranks;
    MPI_Comm_size(wire->comm, &ranks);
    int32_t first = ranks >= habits->many_ranks ? MASTER + 1 : MASTER;
    return (Gossip){wire, farm_rank(&wire->comm), first, .circle = ranks - first, .stride = 1};
}

void gossip_tell(Gossip *gossip, const Subproblem *rumour) {
    size_t bytes = subproblem_bytes(rumour);
    if (gossip->rank < gossip->first || gossip->circle < 2 || bytes > (size_t)gossip->wire->piece ||
        !gossip_hushed(gossip) || !(gossip->told = subproblem_copy(rumour)))
        return;
    int64_t place = (gossip->rank - gossip->first + gossip->stride) % gossip->circle;
    gossip->stride = 2 * gossip->stride < gossip->circle ? 2 * gossip->stride : 1;
    /* A synchronous send is complete only when the message is off the wire. */
    MPI_Issend(gossip->told, (int)bytes, MPI_BYTE, gossip->first + (int)place, TAG_RUMOUR,
               gossip->wire->comm, &gossip->request);
}

bool gossip_hushed(Gossip *gossip) {
    int taken = 1;
    if (gossip->told)
        MPI_Test(&gossip->request, &taken, MPI_STATUS_IGNORE);
    if (taken) {
        free(gossip->told);
        gossip->told = NULL;
    }
    return taken;
}

Subproblem *gossip_heard(const Gossip *gossip) {
    const Parcel *inbox = &gossip->wire->inbox;
    return inbox->failed ? NULL : subproblem_copy((const Subproblem *)inbox->byte);
}
