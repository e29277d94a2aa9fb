/* How many random cases a test runs. PCOVER_MORE_SEEDS multiplies them. */
#ifndef SUPPORT_SEEDS_H
#define SUPPORT_SEEDS_H

#include <stdint.h>
#include <stdlib.h>

/* Sanitizers and whole-structure assertions make a case several times as slow. */
#ifdef PCOVER_SANITIZED
enum { SEED_DIVISOR = 8 };
#else
enum { SEED_DIVISOR = 1 };
#endif

static inline uint64_t seeds(uint64_t usual) {
    const char *more = getenv("PCOVER_MORE_SEEDS");
    return usual * (more ? strtoul(more, NULL, 10) : 1) / SEED_DIVISOR;
}

/* How often a technique must fire, given how often it must in the usual number of cases. */
static inline int64_t often(int64_t usual) {
    return usual / (2 * SEED_DIVISOR - 1);
}

#endif
