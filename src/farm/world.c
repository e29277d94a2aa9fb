#include "farm/world.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>

/* The number that a variable begins with, or `otherwise`. */
static int32_t number_in(const char *variable, int32_t otherwise) {
    const char *text = getenv(variable);
    char *end = NULL;
    long number = text ? strtol(text, &end, 10) : -1;
    return end != text && number >= 0 && number <= INT32_MAX ? (int32_t)number : otherwise;
}

/* SLURM_PROCID says nothing: a plain batch script has it too. */
static bool has_launcher(void) {
    bool known =
        getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("SMPI_GLOBAL_SIZE");
#if defined(OPEN_MPI)
    return known; /* which aborts in MPI_Init under PMI-1 and PMI-2 unless built for them */
#else
    return known || getenv("PMI_RANK");
#endif
}

static Status refuse_copies(World *world, int32_t copies, Error *error) {
    world->rank = number_in("SLURM_PROCID", number_in("PMI_RANK", 0));
    return FAIL(error, PCOVER_BAD_USAGE,
                "the launcher started %d independent copies, which would each solve the whole "
                "problem; use 'srun --mpi=pmix' (see 'srun --mpi=list') or this MPI's mpirun, "
                "or set PCOVER_MPI=0 if copies are meant",
                copies);
}

Status world_open(World *world, Error *error) {
    int32_t forced = number_in("PCOVER_MPI", -1);
    *world = (World){.launched = forced < 0 ? has_launcher() : forced > 0, .ranks = 1};
    if (forced == 0)
        return PCOVER_OK;
    if (world->launched) {
        MPI_Init(NULL, NULL);
        MPI_Comm comm = MPI_COMM_WORLD;
        _Static_assert(sizeof(MPI_Comm) <= sizeof world->communicator, "an int or a pointer");
        memcpy(&world->communicator, &comm, sizeof(MPI_Comm));
        MPI_Comm_rank(MPI_COMM_WORLD, &world->rank);
        MPI_Comm_size(MPI_COMM_WORLD, &world->ranks);
    }
    /* Inside a step, mpirun itself may be the one task, and it says how many ranks it wants. */
    int32_t started = number_in("OMPI_COMM_WORLD_SIZE",
                                number_in("PMI_SIZE", number_in("SLURM_STEP_NUM_TASKS", 1)));
    return world->ranks == 1 && started > 1 ? refuse_copies(world, started, error) : PCOVER_OK;
}

const void *world_communicator(const World *world) {
    return world->launched ? &world->communicator : NULL;
}

void world_close(World *world) {
    if (world->launched)
        MPI_Finalize();
    world->launched = false;
}
