/* The linear relaxation of a cover, kept warm down a tree.
 *
 * It minimises the loss, sum(cost * x) + sum(penalty * shortfall of each row), over x in [0, 1].
 * The rows are the elements, then the budget's kink, then cuts. The columns are the candidates,
 * then one "left uncovered" column for each element that a cut speaks of.
 *
 * All of this is floating point and only guides. What prunes is proof.h, from the duals alone. */
#ifndef BOUND_LP_H
#define BOUND_LP_H

#include "base/isa.h"
#include "base/pulse.h"
#include "model/cover.h"

typedef struct Term {
    int32_t index;
    float value; /* a small integer */
} Term;

typedef struct Matrix {
    int64_t *start;
    Term *term;
    int64_t room;
} Matrix;

#define EACH_TERM(name, matrix, i)                                                                 \
    for (const Term *name = (matrix)->term + (matrix)->start[i],                                   \
                    *name##_end = (matrix)->term + (matrix)->start[(i) + 1];                       \
         name < name##_end; name++)

/* A state of the inverse, to which it can return as long as it keeps its factors. */
typedef struct InverseMark {
    int64_t epoch;
    int32_t exchanges, columns, rows;
} InverseMark;

/* A dual solution and its basis. Only rows that are met exactly and columns strictly inside their
 * bounds are in the basis, so it is small. */
typedef struct LpState {
    int32_t columns, rows, size;
    double loss;

    double *x, *reduced; /* of each column */
    double *freedom;     /* +1 if a column may rise from 0, -1 if it may fall from 1, else 0 */
    Choice *choice;

    double *dual, *penalty, *surplus, *row_norm; /* of each row */

    int32_t *basic, *tight; /* the basis: its columns and rows */
    double *basic_norm;
    InverseMark mark; /* in a snapshot */
    bool stale;       /* x and surplus do not follow from the basis yet */
} LpState;

typedef struct Simplex Simplex;
typedef struct Inverse Inverse;

typedef struct Lp {
    const Cover *cover;
    Budget budget;
    int64_t total;    /* a set's value is this less its loss */
    int64_t hard;     /* stands for an infinite penalty */
    double unit;      /* the weight that 1.0 stands for */
    double tolerance; /* of reduced costs */
    int32_t most_rows, most_columns;
    int64_t most_factor_entries;

    Matrix by_row, by_column;
    int32_t *need; /* each row's right-hand side */
    int64_t *exact_cost;
    double *cost;       /* slightly perturbed, against degeneracy */
    int32_t *uncovered; /* each element's column, or -1 */
    bool *paid;         /* whether the element pays for a coverer, and so is always required */
    LpState now;
    Simplex *simplex;
    Inverse *inverse;
    int64_t iterations;
    int32_t restarts; /* from a basis that had become singular */
} Lp;

enum { LP_FEW_STEPS = 60 };

typedef enum LpOutcome {
    LP_OPTIMAL,
    LP_CUT_OFF,
    LP_UNFINISHED, /* out of iterations or room; the duals are still good for a proof */
    LP_STOPPED,
    LP_NO_MEMORY
} LpOutcome;

/* `duals` is a guess for each element, in weight units, or NULL; `price` one for the budget.
 * `bytes` caps the factors. Call lp_close even on failure. */
Status lp_open(Lp *lp, const Cover *cover, Budget budget, const double *duals, double price,
               int64_t bytes, Arena *arena);
void lp_close(Lp *lp);

/* Dual simplex steps until the value falls below `cutoff`. A solve of few steps keeps the factors,
 * so that the return to a snapshot taken before it costs next to nothing. */
LpOutcome lp_solve(Lp *lp, double cutoff, int64_t iterations, Pulse *pulse);

static inline double lp_value(const Lp *lp) {
    return (double)lp->total - lp->now.loss * lp->unit;
}

/* What the duals charge for a center. */
static inline double lp_price(const Lp *lp) {
    return (double)lp->budget.below + lp->now.dual[lp->cover->elements] * lp->unit;
}

/* Whether only sets that cover the element count. At a price that holds from the start for each
 * element that pays for a coverer: some best set covers all those. */
bool lp_requires(const Lp *lp, int32_t element);

void lp_fix(Lp *lp, int32_t column, Choice choice);
void lp_require(Lp *lp, int32_t element);

/* Forgets the basis but not the duals, from which it comes back in about one step a row. */
void lp_restart(Lp *lp);

/* A copy of the state, in the arena. Rows and columns may be added before it is restored. */
Status lp_save(const Lp *lp, Arena *arena, LpState *snapshot);
void lp_restore(Lp *lp, const LpState *snapshot);

/* Cuts. Between a change and the next lp_solve comes one lp_commit. */
int32_t lp_uncovered_column(Lp *lp, int32_t element);
Status lp_add_row(Lp *lp, const Term *terms, int32_t count, int32_t need);
void lp_drop_idle_cuts(Lp *lp); /* voids all snapshots */
Status lp_commit(Lp *lp);

#endif
