/* Counts the cores of ranks on one node, as they are pinned in different ways. */
#define _GNU_SOURCE /* NOLINT: the C library's own switch for sched_setaffinity */
#include "farm/ranks.h"

#include <sched.h>

#include "base/numbers.h"
#include "farm/cores.h"

static void pin_to(const cpu_set_t *allowed, int place) {
    cpu_set_t one;
    CPU_ZERO(&one);
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, allowed) && place-- == 0)
            CPU_SET(cpu, &one);
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
}

int main(void) {
    ranks_begin();
    MPI_Comm world = MPI_COMM_WORLD;
    int ranks;
    MPI_Comm_size(world, &ranks);
    cpu_set_t allowed;
    assert_int_equal(sched_getaffinity(0, sizeof allowed, &allowed), 0);
    MPI_Bcast(&allowed, sizeof allowed, MPI_BYTE, 0, world);
    assert_int_equal(sched_setaffinity(0, sizeof allowed, &allowed), 0);
    assert_int_equal(cores_count(MPI_COMM_SELF, MPI_COMM_SELF), 1);
    int cores = MIN(CPU_COUNT(&allowed), ranks);
    assert_int_equal(cores_count(world, world), cores);
    for (int used = 1; used <= cores; used++) {
        pin_to(&allowed, own_rank() % used);
        assert_int_equal(cores_count(world, world), used);
    }
    if (own_rank() == 0)
        puts("counted");
    return MPI_Finalize();
}
