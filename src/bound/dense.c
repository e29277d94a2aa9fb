#include "bound/dense.h"

#include <string.h>

#include "base/numbers.h"
#include "base/versions.h"

typedef double Doubles __attribute__((vector_size(32), aligned(8), may_alias));
typedef int64_t DoublesMask __attribute__((vector_size(32)));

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

BODY double dot_body(const double *a, const double *b, int32_t count) {
    Doubles even = {0};
    Doubles odd = {0};
    int32_t i = 0;
    for (; i + 8 <= count; i += 8) {
        even += *(const Doubles *)(a + i) * *(const Doubles *)(b + i);
        odd += *(const Doubles *)(a + i + 4) * *(const Doubles *)(b + i + 4);
    }
    even += odd;
    double sum = (even[0] + even[1]) + (even[2] + even[3]);
    for (; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

VERSIONS(double, dot, dot_body, (const double *a, const double *b, int32_t count), (a, b, count))

double dense_dot(Isa isa, const double *a, const double *b, int32_t count) {
    return dot_on(isa, a, b, count);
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
            Doubles surplus = *(const Doubles *)(state->surplus + first);
            Doubles dual = *(const Doubles *)(state->dual + first);
            DoublesMask hit =
                ((surplus < -tolerance) & (dual < *(const Doubles *)(state->penalty + first))) |
                ((surplus > tolerance) & (dual > 0));
            hit &= surplus * surplus > best * *(const Doubles *)(state->row_norm + first);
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

BODY int32_t reached_body(const LpState *state, const double *alpha, double sign, double reach,
                          int32_t *column) {
    int32_t count = 0;
    for (int32_t first = 0; first < state->columns; first += 4) {
        if (first + 4 <= state->columns) {
            Doubles direction = *(const Doubles *)(state->direction + first);
            Doubles rate = sign * *(const Doubles *)(alpha + first) * direction;
            DoublesMask hit =
                (rate > LEAST_PIVOT) &
                (*(const Doubles *)(state->reduced + first) * direction <= reach * rate);
            if (!(hit[0] | hit[1] | hit[2] | hit[3]))
                continue;
        }
        for (int32_t j = first; j < MIN(first + 4, state->columns); j++) {
            double rate = sign * alpha[j] * state->direction[j];
            column[count] = j;
            count +=
                (rate > LEAST_PIVOT) & (state->reduced[j] * state->direction[j] <= reach * rate);
        }
    }
    return count;
}

VERSIONS(int32_t, reached, reached_body,
         (const LpState *state, const double *alpha, double sign, double reach, int32_t *column),
         (state, alpha, sign, reach, column))

int32_t dense_reached_columns(Isa isa, const LpState *state, const double *alpha, double sign,
                              double reach, int32_t *column) {
    return reached_on(isa, state, alpha, sign, reach, column);
}
