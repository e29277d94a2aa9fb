/* The inverse of the LP's basis: LU factors, less one outer product for each exchange since. The
 * basis changes size, so each row and column gets a slot, and one that leaves just turns to zero.
 */
#ifndef BOUND_INVERSE_H
#define BOUND_INVERSE_H

#include "bound/lp.h"
#include "bound/lu.h"

enum { MOST_EXCHANGES = 100 };

typedef struct Slots {
    int32_t *of;    /* each row's or column's slot, or -1 */
    int32_t *held;  /* by each slot */
    double *update; /* [exchange][slot] */
    int64_t room;
} Slots;

struct Inverse {
    Isa isa;
    Arena arena;
    Lu lu;
    InverseMark mark; /* its epoch is 0 if there are no factors */
    int64_t epochs;
    int32_t room; /* slots of each kind */
    Slots columns, rows;
    Pair *by_row, *by_column; /* scratch */
    double *plain[3];
    int64_t build_work;
};

/* NULL if memory runs out. */
Inverse *inverse_new(const Lp *lp, Arena *arena);
void inverse_free(Inverse *inverse);

/* Factors the basis anew, given the place of each tight row. PCOVER_TOO_LARGE if that fails. */
Status inverse_build(Inverse *inverse, const Lp *lp, const int32_t *row_place, Pulse *pulse);

/* Whether new factors are needed or would soon pay for themselves. */
bool inverse_is_due(const Inverse *inverse);

/* Back to an earlier state, or to none if the factors have changed since. */
void inverse_rewind(Inverse *inverse, InverseMark mark);

/* From a vector over the basic columns to one over the tight rows. These return their work. */
int64_t inverse_times_left(Inverse *inverse, const LpState *state, const double *in, double *out);

/* From two vectors over the tight rows to two over the basic columns, in place. `b` may be NULL. */
int64_t inverse_times_right(Inverse *inverse, const LpState *state, double *a, double *b);

/* Before the state changes: takes column * rho / pivot from the inverse. The entering column and
 * the row that turns tight may each be -1. */
void inverse_exchange(Inverse *inverse, const LpState *state, const double *column,
                      int32_t entering, const double *rho, int32_t tightened, double pivot);

#endif
