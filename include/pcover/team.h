/* Solving on several MPI ranks, for a program that does not use MPI itself. A program that does
 * includes pcover/mpi.h. The rules of pcover/pcover.h hold.
 *
 * Rank 0 leads: only it needs the instance and the question, and only it gets the result. The
 * others serve. A NULL team is this process alone. */
#ifndef PCOVER_TEAM_H
#define PCOVER_TEAM_H

#include "pcover/pcover.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pcover_team pcover_team;

/* Collective. Under mpirun, srun or smpirun it starts MPI, and pcover_team_free ends it. Without a
 * launcher the team is NULL and MPI is never touched. Fails if srun started independent copies. */
PCOVER_API pcover_status pcover_team_from_launcher(pcover_team **team, pcover_error *error);

/* Collective. `communicator` points to an MPI_Comm, which is duplicated. */
PCOVER_API pcover_status pcover_team_from_communicator(const void *communicator, pcover_team **team,
                                                       pcover_error *error);

PCOVER_API int32_t pcover_team_rank(const pcover_team *team);

/* On rank 0: as pcover_solve, with the help of the ranks that serve. */
PCOVER_API pcover_status pcover_team_solve(pcover_team *team, const pcover_instance *instance,
                                           const pcover_options *options, pcover_result **result,
                                           pcover_error *error);

/* On rank 0, after reading gave PCOVER_STOPPED: a PCOVER_LIMIT result with no centers. */
PCOVER_API pcover_status pcover_team_unread(const pcover_team *team, const char *path,
                                            const pcover_options *options, pcover_result **result,
                                            pcover_error *error);

/* On every other rank: works, and sleeps while idle, until rank 0 frees its team. Of the options
 * only the cancel callback counts. */
PCOVER_API pcover_status pcover_team_serve(pcover_team *team, const pcover_options *options,
                                           pcover_error *error);

/* Collective. */
PCOVER_API void pcover_team_free(pcover_team *team);

#ifdef __cplusplus
}
#endif

#endif
