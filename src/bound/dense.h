/* The dense loops of the simplex method, compiled once for each instruction set. */
#ifndef BOUND_DENSE_H
#define BOUND_DENSE_H

#include "bound/lp.h"

#define NEGLIGIBLE 1e-11
#define LEAST_PIVOT 1e-6

/* to += factor * from */
void dense_add(Isa isa, double *to, double factor, const double *from, int32_t count);

/* Sets tau to the inverse times rho, and then takes column[p] * factor * rho from each row p of the
 * inverse. Returns the work. */
int64_t dense_eliminate(Isa isa, LpState *state, const double *rho, const double *column,
                        double factor, double *tau, int32_t *scratch);

/* Updates each row's surplus and norm from its two entries of `pairs`, and zeroes those. */
void dense_move_rows(Isa isa, LpState *state, double *pairs, double step, double factor,
                     double norm);

/* The row with the greatest squared violation for its norm, or -1; `score` is that, or 0. */
int32_t dense_worst_row(Isa isa, const LpState *state, double tolerance, double *score);

#endif
