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

enum { HUGE_PAGE = 1 << 21, SMALL_BYTES = 1 << 18 };
enum { HEAP_BYTES = 1 << 27, SMALL_PAGES_BYTES = 1 << 26, MAPPED_BYTES = 1 << 25 };

static int is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

/* Page faults take a tenth of a short run, so the heap keeps what is freed in it. Its range costs
 * no memory until it is used, but it does count against a limit on the address space.
 *
 * Only its second half has huge pages. A virtual machine hands free huge pages back to its host,
 * and the first use of one then takes five times as long as that of its small pages would. A short
 * run does not earn that back. */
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
    char *first = block + SMALL_PAGES_BYTES - ((uintptr_t)block & (HUGE_PAGE - 1));
    (void)madvise(first, HEAP_BYTES - SMALL_PAGES_BYTES, MADV_HUGEPAGE);
    free(block);
}
#else
void allocator_tune(void) {
}
#endif
