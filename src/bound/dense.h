/* The dense loops of the simplex method, compiled once for each instruction set. */
#ifndef BOUND_DENSE_H
#define BOUND_DENSE_H

#include "bound/lp_internal.h"

#define NEGLIGIBLE 1e-11
#define LEAST_PIVOT 1e-6

/* to += factor * from */
void dense_add(Isa isa, double *to, double factor, const double *from, int32_t count);

double dense_dot(Isa isa, const double *a, const double *b, int32_t count);

/* Updates each row's surplus and norm from its two entries of `pairs`, and zeroes those. */
void dense_move_rows(Isa isa, LpState *state, double *pairs, double step, double factor,
                     double norm);

/* The row with the greatest squared violation for its norm, or -1; `score` is that, or 0. */
int32_t dense_worst_row(Isa isa, const LpState *state, double tolerance, double *score);

/* Lists the columns whose reduced cost turns 0 within `reach`, as it falls at sign * alpha.
 * `column` has a spare place. Returns their number. */
int32_t dense_reached_columns(Isa isa, const LpState *state, const double *alpha, double sign,
                              double reach, int32_t *column);

#endif
