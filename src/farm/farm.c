#include "farm/farm.h"

#include "base/clock.h"
#include "farm/cores.h"
#include "farm/master.h"
#include "farm/remote_worker.h"

/* Rank 0 may be reading its input for long, and MPI_Comm_dup would spin meanwhile. */
static void await_all_ranks(MPI_Comm comm) {
    MPI_Request request;
    MPI_Ibarrier(comm, &request);
    double began = clock_now();
    for (int arrived = 0; MPI_Test(&request, &arrived, MPI_STATUS_IGNORE), !arrived;)
        transport_sleep(clock_now() - began, PARAM_REAL(NULL, worker_sleep));
}

static Status lead_farm(const FarmConfig *config, Transport *transport, ReplicaStore *replicas,
                        Lead lead, void *context) {
    Master master;
    Status status = master_open(&master, transport, replicas, config->cores);
    if (status == PCOVER_OK)
        status = lead(context, &master.workers);
    master_close(&master);
    for (int rank = MASTER + 1; rank < transport->ranks; rank++)
        transport_signal(transport, rank, TAG_DISMISS);
    return status;
}

Status farm_run_with(const FarmConfig *config, const void *communicator, Lead lead, void *context) {
    MPI_Comm comm;
    await_all_ranks(*(const MPI_Comm *)communicator);
    MPI_Comm_dup(*(const MPI_Comm *)communicator, &comm);
    /* No job outlives a lost rank or a broken link; the checkpoint is the way back. */
    MPI_Comm_set_errhandler(comm, MPI_ERRORS_ARE_FATAL);
    MPI_Comm node;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    FarmConfig settled = *config;
    if (!settled.cores)
        settled.cores = cores_count(comm, node);
    Transport transport;
    int opened = (int)transport_open(&transport, comm, config->piece);
    int status;
    MPI_Allreduce(&opened, &status, 1, MPI_INT, MPI_MAX, comm);
    if (status == PCOVER_OK) {
        ReplicaStore replicas = {&transport, .node = node};
        if (transport.rank == MASTER)
            status = (int)lead_farm(&settled, &transport, &replicas, lead, context);
        else
            remote_worker_serve(&transport, &replicas);
        /* Unlike a broadcast, this keeps rank 0 in MPI until its last signals have arrived. */
        MPI_Allreduce(MPI_IN_PLACE, &status, 1, MPI_INT, MPI_MAX, comm);
        replica_store_close(&replicas);
    }
    transport_close(&transport);
    MPI_Comm_free(&node);
    MPI_Comm_free(&comm);
    return (Status)status;
}

Status farm_run(const void *communicator, Lead lead, void *context, Error *error) {
    int begun;
    int ended;
    MPI_Initialized(&begun);
    MPI_Finalized(&ended);
    if (!begun || ended || *(const MPI_Comm *)communicator == MPI_COMM_NULL)
        return FAIL(error, PCOVER_BAD_USAGE, "MPI is not running, or the communicator is null");
    int inter;
    MPI_Comm_test_inter(*(const MPI_Comm *)communicator, &inter);
    if (inter)
        return FAIL(error, PCOVER_BAD_USAGE, "an intercommunicator has no single rank 0");
    return farm_run_with(&(FarmConfig){.piece = 1 << 20}, communicator, lead, context);
}
