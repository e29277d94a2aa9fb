/* The fast path of every reader: up to eight digits, converted without a branch for each. */
#ifndef INPUT_DIGITS_H
#define INPUT_DIGITS_H

#include <stdint.h>
#include <string.h>

/* Eight bytes, the first lowest, with each digit turned into its value. */
static inline uint64_t digits_load(const char *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word ^ 0x3030303030303030U;
}

/* Returns how many of the eight bytes from `at` are leading digits, and writes their value. All
 * eight must be readable, as they are from anywhere in a scanner's line. */
static inline int digits_take(const char *at, int64_t *value) {
    uint64_t word = digits_load(at);
    uint64_t others = ((word + 0x7676767676767676U) | word) & 0x8080808080808080U;
    int digits = others ? __builtin_ctzll(others) / 8 : 8;
    word <<= (8 * (8 - digits)) & 63;
    word = (word * (10 << 8 | 1)) >> 8 & 0x00FF00FF00FF00FFU;
    word = (word * (100 << 16 | 1)) >> 16 & 0x0000FFFF0000FFFFU;
    *value = (int64_t)((word * (UINT64_C(10000) << 32 | 1)) >> 32);
    return digits;
}

#endif
