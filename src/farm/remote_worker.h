/* A rank other than the master. */
#ifndef FARM_REMOTE_WORKER_H
#define FARM_REMOTE_WORKER_H

#include "farm/replica_store.h"

/* Works for the master until it is dismissed. */
void remote_worker_serve(Transport *transport, ReplicaStore *replicas);

#endif
