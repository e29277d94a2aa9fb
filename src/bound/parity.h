/* Finds sets of LP rows whose half sum, rounded up, the solution violates.
 *
 * Rounding gains 1/2 if the right-hand sides sum to an odd number. It loses half of each row's
 * slack, and half of each odd column's distance from its nearer bound. So this is elimination
 * modulo 2, in search of odd sums that lose little. */
#ifndef BOUND_PARITY_H
#define BOUND_PARITY_H

#include "bound/lp_internal.h"

/* Each list is a set of rows. `violation` receives that of each half sum. */
Status find_odd_sums(const Lp *lp, Poller *poller, Arena *arena, Lists *sums, double **violation);

#endif
