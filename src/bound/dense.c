#include "bound/dense.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

typedef double Quad __attribute__((vector_size(32), aligned(8), may_alias));
typedef int64_t Mask __attribute__((vector_size(32)));

#define BODY static inline __attribute__((always_inline))

/* Defines `name` as `body`, once for any processor and once for AVX2. */
#if defined(__x86_64__)
#define VERSIONS(type, name, body, parameters, arguments)                                          \
    __attribute__((target("avx2,fma"))) static type name##_avx2 parameters {                       \
        return body arguments;                                                                     \
    }                                                                                              \
    static type name##_on(Isa isa, UNWRAP parameters) {                                            \
        return isa == ISA_PORTABLE ? body arguments : name##_avx2 arguments;                       \
    }
#else
#define VERSIONS(type, name, body, parameters, arguments)                                          \
    static type name##_on(Isa isa, UNWRAP parameters) {                                            \
        (void)isa;                                                                                 \
        return body arguments;                                                                     \
    }
#endif
#define UNWRAP(...) __VA_ARGS__

BODY int add_body(double *restrict to, double factor, const double *restrict from, int32_t count) {
    for (int32_t i = 0; i < count; i++)
        to[i] += factor * from[i];
    return 0;
}

VERSIONS(int, add, add_body, (double *to, double factor, const double *from, int32_t count),
         (to, factor, from, count))

void dense_add(Isa isa, double *to, double factor, const double *from, int32_t count) {
    add_on(isa, to, factor, from, count);
}

/* Returns row . rho as it was; with `update` set, takes factor * rho from the row on the way. */
BODY double sweep_row(double *row, const double *rho, int32_t size, bool update, double factor) {
    enum { QUADS = 4 };
    Quad sum[QUADS] = {{0}};
    int32_t t = 0;
    for (; t + 4 * QUADS <= size; t += 4 * QUADS)
        for (int64_t q = 0; q < QUADS; q++) {
            Quad entry = *(Quad *)(row + t + 4 * q);
            Quad along = *(const Quad *)(rho + t + 4 * q);
            sum[q] += entry * along;
            if (update)
                *(Quad *)(row + t + 4 * q) = entry - factor * along;
        }
    Quad all = (sum[0] + sum[1]) + (sum[2] + sum[3]);
    for (; t + 4 <= size; t += 4) {
        all += *(Quad *)(row + t) * *(const Quad *)(rho + t);
        if (update)
            *(Quad *)(row + t) -= factor * *(const Quad *)(rho + t);
    }
    double dot = (all[0] + all[1]) + (all[2] + all[3]);
    for (; t < size; t++) {
        dot += row[t] * rho[t];
        if (update)
            row[t] -= factor * rho[t];
    }
    return dot;
}

BODY int eliminate_body(LpState *state, const double *rho, const double *column, double factor,
                        double *tau) {
    for (int64_t p = 0; p < state->size; p++) {
        double *row = state->inverse + p * state->stride;
        tau[p] = fabs(column[p]) > NEGLIGIBLE
                     ? sweep_row(row, rho, state->size, true, factor * column[p])
                     : sweep_row(row, rho, state->size, false, 0);
    }
    return 0;
}

VERSIONS(int, eliminate, eliminate_body,
         (LpState * state, const double *rho, const double *column, double factor, double *tau),
         (state, rho, column, factor, tau))

int64_t dense_eliminate(Isa isa, LpState *state, const double *rho, const double *column,
                        double factor, double *tau, int32_t *scratch) {
    int32_t count = 0;
    for (int32_t t = 0; t < state->size; t++) {
        scratch[count] = t;
        count += rho[t] != 0;
    }
    if (6 * count > state->size) {
        eliminate_on(isa, state, rho, column, factor, tau);
        return (int64_t)state->size * state->size / 3;
    }
    for (int64_t p = 0; p < state->size; p++) {
        double *row = state->inverse + p * state->stride;
        double dot = 0;
        for (int32_t i = 0; i < count; i++)
            dot += row[scratch[i]] * rho[scratch[i]];
        tau[p] = dot;
        for (int32_t i = 0; fabs(column[p]) > NEGLIGIBLE && i < count; i++)
            row[scratch[i]] -= factor * column[p] * rho[scratch[i]];
    }
    return 2 * (int64_t)state->size * count;
}

BODY int move_body(LpState *state, double *restrict pairs, double step, double factor,
                   double norm) {
    double *restrict surplus = state->surplus;
    double *restrict row_norm = state->row_norm;
    for (int64_t i = 0, rows = state->rows; i < rows; i++) {
        double ratio = pairs[2 * i] * factor;
        double updated = row_norm[i] + ratio * (ratio * norm - 2 * pairs[2 * i + 1]);
        surplus[i] += step * pairs[2 * i];
        row_norm[i] = updated > 1 ? updated : 1;
    }
    memset(pairs, 0, 2 * (size_t)state->rows * sizeof *pairs);
    return 0;
}

VERSIONS(int, move, move_body,
         (LpState * state, double *pairs, double step, double factor, double norm),
         (state, pairs, step, factor, norm))

void dense_move_rows(Isa isa, LpState *state, double *pairs, double step, double factor,
                     double norm) {
    move_on(isa, state, pairs, step, factor, norm);
}

/* A row is violated if it falls short and its dual can rise, or has a surplus and it can fall. */
BODY int32_t worst_body(const LpState *state, double tolerance, double *score) {
    int32_t worst = -1;
    double best = 0;
    for (int32_t first = 0; first < state->rows; first += 4) {
        if (first + 4 <= state->rows) {
            Quad surplus = *(const Quad *)(state->surplus + first);
            Quad dual = *(const Quad *)(state->dual + first);
            Mask hit = ((surplus < -tolerance) & (dual < *(const Quad *)(state->penalty + first))) |
                       ((surplus > tolerance) & (dual > 0));
            hit &= surplus * surplus > best * *(const Quad *)(state->row_norm + first);
            if (!(hit[0] | hit[1] | hit[2] | hit[3]))
                continue;
        }
        for (int32_t i = first; i < MIN(first + 4, state->rows); i++) {
            double surplus = state->surplus[i];
            bool violated = surplus < -tolerance ? state->dual[i] < state->penalty[i]
                                                 : surplus > tolerance && state->dual[i] > 0;
            if (violated && surplus * surplus > best * state->row_norm[i]) {
                best = surplus * surplus / state->row_norm[i];
                worst = i;
            }
        }
    }
    *score = best;
    return worst;
}

VERSIONS(int32_t, worst, worst_body, (const LpState *state, double tolerance, double *score),
         (state, tolerance, score))

int32_t dense_worst_row(Isa isa, const LpState *state, double tolerance, double *score) {
    return worst_on(isa, state, tolerance, score);
}
