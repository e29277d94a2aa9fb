/* The inverse of the LP's basis: LU factors, less one rank-one update for each pivot since. The
 * basis changes size, so each row and column gets a slot, whose entries are zero once it leaves. */
#ifndef BOUND_INVERSE_H
#define BOUND_INVERSE_H

#include "bound/lp_internal.h"
#include "bound/lu.h"

enum { MAX_UPDATES = 100 };

typedef struct InverseSlots {
    int32_t *of;    /* each row's or column's slot, or -1 */
    int32_t *held;  /* by each slot */
    double *update; /* [update][slot] */
    int64_t room;
} InverseSlots;

struct Inverse {
    Isa isa;
    Arena arena;
    Lu lu;
    InverseMark mark; /* its epoch is 0 if there are no factors */
    int64_t epochs;
    int32_t room; /* slots of each kind */
    InverseSlots columns, rows;
    DoublePair *by_row, *by_column; /* scratch */
    double *plain[3];
    int64_t build_work;
};

/* NULL if memory runs out. */
Inverse *inverse_new(const Lp *lp, Arena *arena);
void inverse_free(Inverse *inverse);

/* Factors the basis anew, given the place of each tight row. PCOVER_TOO_LARGE if that fails. */
Status inverse_factor(Inverse *inverse, const Lp *lp, const int32_t *row_place, Poller *poller);

/* Whether new factors are needed or would soon pay for themselves. */
bool inverse_is_due(const Inverse *inverse);

/* Back to an earlier state, or to none if the factors have changed since. */
void inverse_rewind(Inverse *inverse, InverseMark mark);

/* out = in B^-1, from the basic columns to the tight rows. Returns the work, as does the next. */
int64_t inverse_btran(Inverse *inverse, const LpState *state, const double *in, double *out);

/* a = B^-1 a and b = B^-1 b, from the tight rows to the basic columns. `b` may be NULL. */
int64_t inverse_ftran(Inverse *inverse, const LpState *state, double *a, double *b);

/* Makes room for one more update. False if memory runs out. */
bool inverse_reserve_update(Inverse *inverse);

/* Before the state changes: takes column * rho / pivot from the inverse. The entering column and
 * the row that turns tight may each be -1. */
void inverse_update(Inverse *inverse, const LpState *state, const double *column, int32_t entering,
                    const double *rho, int32_t tightened, double pivot);

#endif
