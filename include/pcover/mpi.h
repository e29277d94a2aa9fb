/* Solving on the ranks of a communicator. Compile with the MPI that pcover was built with. */
#ifndef PCOVER_MPI_H
#define PCOVER_MPI_H

#include <mpi.h>

#include "pcover/team.h"

/* Collective: as pcover_solve, on all ranks of `communicator`, whose own messages are never mixed
 * with pcover's. Only rank 0 needs an instance and options, and only it gets a result. Every rank
 * returns the same status. */
static inline pcover_status pcover_solve_mpi(MPI_Comm communicator, const pcover_instance *instance,
                                             const pcover_options *options, pcover_result **result,
                                             pcover_error *error) {
    return pcover_solve_on(&communicator, instance, options, result, error);
}

#endif
