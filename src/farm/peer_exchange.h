/* Advice goes straight from rank to rank, so that it costs the master nothing. A rank sends to
 * those 1, 2, 4, ... places after it in turn: news reaches all ranks in a logarithmic number of
 * rounds, and no rank needs many connections. */
#ifndef FARM_PEER_EXCHANGE_H
#define FARM_PEER_EXCHANGE_H

#include "farm/transport.h"
#include "search/runtime/worker.h"

/* Zero-initialised, it is quiet. */
typedef struct PeerExchange {
    const Transport *transport;
    int32_t first; /* the lowest rank that searches */
    int64_t stride;
    Subproblem *sent; /* until its receiver has taken it */
    MPI_Request request;
} PeerExchange;

/* It holds nothing to release once it is quiet. */
PeerExchange exchange_open(const Transport *transport, const Settings *settings);

/* Never waits. Drops the advice if the last is still under way, or if it exceeds one piece. */
void exchange_send(PeerExchange *exchange, const Subproblem *advice);

/* Whether all that this rank has sent has been taken. */
bool exchange_is_quiet(PeerExchange *exchange);

#endif
