/* Small integer helpers, a hash mixer and a seeded generator that is the same on every machine. */
#ifndef BASE_NUMBERS_H
#define BASE_NUMBERS_H

#include <stdint.h>

__extension__ typedef __int128 Wide;

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Rounds towards minus infinity. The divisor is positive. */
static inline int64_t floor_divide(int64_t a, int64_t b) {
    return a / b - (a % b < 0);
}

static inline int64_t ceil_divide(int64_t a, int64_t b) {
    return a / b + (a % b > 0);
}

static inline int64_t common_divisor(int64_t a, int64_t b) {
    while (b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

/* The SplitMix64 finaliser: every input bit reaches every output bit. */
static inline uint64_t hash_mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

typedef struct Random {
    uint64_t state;
} Random;

static inline uint64_t random_next(Random *random) {
    return hash_mix(random->state += 0x9e3779b97f4a7c15U);
}

/* In [0, limit). */
static inline int32_t random_below(Random *random, int32_t limit) {
    return (int32_t)(((random_next(random) >> 32) * (uint64_t)limit) >> 32);
}

/* In [0, 1). */
static inline double random_unit(Random *random) {
    return (double)(random_next(random) >> 11) * 0x1p-53;
}

#endif
