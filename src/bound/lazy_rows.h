/* An element's row is lazy while it is far from tight: `by_column` leaves it out, so that no pivot
 * updates its surplus. The duals stay feasible without it, and so still give a bound. */
#ifndef BOUND_LAZY_ROWS_H
#define BOUND_LAZY_ROWS_H

#include "bound/lp_internal.h"

/* At an optimum. No row is made lazy unless enough of the matrix is. */
void lazy_rows_choose(Lp *lp);

/* Computes their surpluses, and returns the work. */
int64_t lazy_rows_update(Lp *lp);

/* After that: takes back those that are no longer far from tight. */
void lazy_rows_wake(Lp *lp);

/* Whether a row of the basis is lazy, as it can be in a snapshot from before the choice. */
bool lazy_rows_are_in_basis(const Lp *lp);

#endif
