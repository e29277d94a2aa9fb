#define _GNU_SOURCE /* NOLINT: the C library's own switch for sched_getaffinity */
#include "farm/cores.h"

#include <sched.h>
#include <string.h>

int32_t cores_count(MPI_Comm comm, MPI_Comm node) {
    cpu_set_t own;
    cpu_set_t all;
    if (sched_getaffinity(0, sizeof own, &own) != 0) /* more processors than the set holds */
        memset(&own, 0xff, sizeof own);
    int place;
    MPI_Comm_rank(node, &place);
#ifdef PCOVER_SIMULATED /* a simulated rank has a core of its own, whatever this machine has */
    memset(&own, 0xff, sizeof own);
#endif
    MPI_Allreduce(&own, &all, sizeof own, MPI_UNSIGNED_CHAR, MPI_BOR, node);
    int runs = place < CPU_COUNT(&all);
    int running;
    MPI_Allreduce(&runs, &running, 1, MPI_INT, MPI_SUM, comm);
    return running;
}
