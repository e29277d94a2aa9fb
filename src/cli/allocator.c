#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch for madvise */
#endif
#include "cli/allocator.h"

#include <stdint.h>
#include <stdlib.h>

#if defined(__GLIBC__) && !defined(PCOVER_SANITIZED)
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { PAGE = 1 << 12, HUGE_PAGE = 1 << 21, SMALL_BYTES = 1 << 18 };
enum { HEAP_BYTES = 1 << 27, MAPPED_BYTES = 1 << 25 };

static int is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

/* Page faults take a quarter of a short run. So the heap goes on as a range of huge pages, and
 * keeps what is freed in it. The range costs no memory until it is used, but it does count against
 * a limit on the address space. */
void allocator_tune(void) {
    if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA))
        return;
    mallopt(M_MMAP_THRESHOLD, MAPPED_BYTES);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    mallopt(M_TOP_PAD, HEAP_BYTES);
    char *block = malloc(SMALL_BYTES); /* too large for the heap so far, which grows by the pad */
    mallopt(M_TOP_PAD, 0);
    if (!block)
        return;
    char *end = block + SMALL_BYTES + PAGE; /* past the allocator's header, on a small page */
    char *first = end + (-(uintptr_t)end & (HUGE_PAGE - 1));
    (void)madvise(first, HEAP_BYTES - HUGE_PAGE, MADV_HUGEPAGE);
#ifdef PCOVER_SIMULATED
    free(block); /* all ranks have one heap, in which each would leave a filler */
#else
    /* The block fills the heap up to the first huge page, and is never used or freed. */
    static void *volatile filler;
    filler = realloc(block, (size_t)(first - block));
    (void)filler;
#endif
}
#else
void allocator_tune(void) {
}
#endif
