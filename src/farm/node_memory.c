#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch for madvise */
#endif
#include "farm/node_memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/numbers.h"

/* Too large a file would be a SIGXFSZ. Returns the open file, or -1. */
static int create_file(char *path, int64_t bytes) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < (rlim_t)bytes)
        return -1;
    int file = mkstemp(path);
    if (file >= 0 && ftruncate(file, bytes) != 0) {
        (void)close(file);
        (void)unlink(path);
        return -1;
    }
    return file;
}

/* Reserves one of so many shares of the pages, since a full /dev/shm would later be a SIGBUS. That
 * takes longer than the broadcast, and only page faults run in parallel. */
static bool reserve_share(int file, char *block, int64_t bytes, int share, int shares) {
    int64_t page = sysconf(_SC_PAGESIZE), each = page * ceil_divide(bytes, page * shares);
    int64_t first = share * each, size = MIN(each, bytes - first);
    if (size <= 0)
        return true;
#ifdef MADV_POPULATE_WRITE
    if (madvise(block + first, (size_t)size, MADV_POPULATE_WRITE) == 0)
        return true;
    if (errno != EINVAL) /* which is the answer of Linux before 5.14 */
        return false;
#endif
    (void)block;
    return posix_fallocate(file, first, size) == 0;
}

/* The name is gone on return, so a killed job leaves nothing behind. */
char *node_memory_map(MPI_Comm node, int writer, int64_t bytes) {
    int place, size;
    MPI_Comm_rank(node, &place);
    MPI_Comm_size(node, &size);
    char path[] = "/dev/shm/pcover-XXXXXX";
    int file = place == writer ? create_file(path, bytes) : -1;
    if (file < 0)
        path[0] = '\0';
    MPI_Bcast(path, sizeof path, MPI_CHAR, writer, node);
    if (place > writer && path[0])
        file = open(path, O_RDWR | O_CLOEXEC);
    MPI_Barrier(node);
    if (file < 0)
        return NULL;
    if (place == writer)
        (void)unlink(path);
    char *block = mmap(NULL, (size_t)bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (block != MAP_FAILED &&
        (!reserve_share(file, block, bytes, place - writer, size - writer) ||
         (place != writer && mprotect(block, (size_t)bytes, PROT_READ) != 0))) {
        node_memory_unmap(block, bytes);
        block = MAP_FAILED;
    }
    (void)close(file);
    return block == MAP_FAILED ? NULL : block;
}

void node_memory_unmap(char *block, int64_t bytes) {
    (void)munmap(block, (size_t)bytes);
}
