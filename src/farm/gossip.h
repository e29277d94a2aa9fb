/* Rumours go straight from rank to rank, so that their number costs the master nothing. A rank
 * tells those 1, 2, 4, ... places after it in turn: news reaches all ranks in a logarithmic number
 * of rounds, and no rank needs many connections. */
#ifndef FARM_GOSSIP_H
#define FARM_GOSSIP_H

#include "farm/farm.h"
#include "farm/wire.h"

typedef struct Gossip {
    const Wire *wire;
    int32_t rank;
    int32_t first, circle; /* the ranks that search: so many from that one on */
    int64_t stride;
    Subproblem *told; /* until its listener has taken it */
    MPI_Request request;
} Gossip;

/* It holds nothing to release once it is hushed. */
Gossip gossip_open(const Wire *wire, const Habits *habits);

/* Never waits. Drops the rumour if the last is still under way, or if it exceeds one piece. */
void gossip_tell(Gossip *gossip, const Subproblem *rumour);

/* Whether no rumour of this rank's is under way. A run must not end before. */
bool gossip_hushed(Gossip *gossip);

/* A copy of the rumour that the wire has just received, or NULL if memory runs out. */
Subproblem *gossip_heard(const Gossip *gossip);

#endif
