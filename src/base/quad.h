/* Four indices that are loaded together. Many hosts disable speculative store bypass, and a load
 * then waits until the addresses of all earlier stores are known. A loop that stores through an
 * index pays that wait for each index that it loads, so hot loops load four before they store. */
#ifndef BASE_QUAD_H
#define BASE_QUAD_H

#include <stdint.h>

enum { QUAD = 4 };

typedef struct Quad {
    int32_t at[QUAD];
} Quad;

/* The empty assembly keeps the compiler from moving each load down to its use. */
static inline Quad quad_of(int32_t a, int32_t b, int32_t c, int32_t d) {
    __asm__("" : "+r"(a), "+r"(b), "+r"(c), "+r"(d));
    return (Quad){{a, b, c, d}};
}

static inline Quad quad_at(const int32_t *items) {
    return quad_of(items[0], items[1], items[2], items[3]);
}

/* The entries of an array at four indices. */
static inline Quad quad_look_up(const int32_t *array, Quad index) {
    return quad_of(array[index.at[0]], array[index.at[1]], array[index.at[2]], array[index.at[3]]);
}

/* Runs the statement for each of `count` items, in order, which it knows as `name`. */
#define SCATTER(name, items, count, ...)                                                           \
    do {                                                                                           \
        const int32_t *name##_at = (items), *name##_end = name##_at + (count);                     \
        for (; name##_end - name##_at >= QUAD; name##_at += QUAD) {                                \
            Quad name##_quad = quad_at(name##_at);                                                 \
            for (int32_t name##_lane = 0; name##_lane < QUAD; name##_lane++) {                     \
                const int32_t name = name##_quad.at[name##_lane];                                  \
                __VA_ARGS__;                                                                       \
            }                                                                                      \
        }                                                                                          \
        for (; name##_at < name##_end; name##_at++) {                                              \
            const int32_t name = *name##_at;                                                       \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
    } while (0)

/* Lets a loop over a list run on to the end of its last quad. */
static inline void quad_pad(int32_t *end, int32_t filler) {
    for (int32_t i = 0; i < QUAD; i++)
        end[i] = filler;
}

#endif
