/* The LP's data, for the files of this folder and their tests. */
#ifndef BOUND_LP_INTERNAL_H
#define BOUND_LP_INTERNAL_H

#include "base/isa.h"
#include "bound/lp.h"

enum { LARGEST_CUT_COEFFICIENT = 1 << 12 }; /* sums of such stay exact in a float */

typedef struct LpTerm {
    int32_t index;
    float value; /* a small integer, except in the budget's row */
} LpTerm;

typedef struct LpMatrix {
    int64_t *start;
    LpTerm *term;
    int64_t room;
} LpMatrix;

#define EACH_TERM(name, matrix, i)                                                                 \
    for (const LpTerm *name = (matrix)->term + (matrix)->start[i],                                 \
                      *name##_end = (matrix)->term + (matrix)->start[(i) + 1];                     \
         name < name##_end; name++)

/* Runs the statement for each term of line i, which it knows as `index` and `value`. It
 * loads the indices as SCATTER does. */
#define SCATTER_TERMS(matrix, i, ...)                                                              \
    do {                                                                                           \
        const LpTerm *at_ = (matrix)->term + (matrix)->start[i];                                   \
        const LpTerm *end_ = (matrix)->term + (matrix)->start[(i) + 1];                            \
        for (; end_ - at_ >= QUAD; at_ += QUAD) {                                                  \
            Quad quad_ = quad_of(at_[0].index, at_[1].index, at_[2].index, at_[3].index);          \
            for (int32_t lane_ = 0; lane_ < QUAD; lane_++) {                                       \
                const int32_t index = quad_.at[lane_];                                             \
                const double value = at_[lane_].value;                                             \
                __VA_ARGS__;                                                                       \
            }                                                                                      \
        }                                                                                          \
        for (; at_ < end_; at_++) {                                                                \
            const int32_t index = at_->index;                                                      \
            const double value = at_->value;                                                       \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
    } while (0)

/* A state of the basis inverse, to which it can return as long as it keeps its factors. */
typedef struct InverseMark {
    int64_t epoch;
    int32_t updates, columns, rows;
} InverseMark;

/* The basis holds only the tight rows and as many columns: the slacks of other rows are implicit.
 */
struct LpState {
    int32_t columns, rows, size;
    double loss;

    double *x, *reduced; /* of each column */
    double *direction;   /* +1 if a column may rise from 0, -1 if it may fall from 1, else 0 */
    Choice *choice;

    double *dual, *penalty, *surplus; /* of each row */
    double *row_norm, *basic_norm;    /* steepest-edge weights of the rows and the basic columns */

    int32_t *basic, *tight; /* the basis: its columns and rows */
    InverseMark mark;       /* in a snapshot */
    bool stale;             /* x and surplus do not follow from the basis yet */
};

typedef struct Simplex Simplex;
typedef struct Inverse Inverse;

struct Lp {
    const Cover *cover;
    Budget budget;
    const Params *params;
    int64_t total;      /* a set's value is this less its loss */
    int64_t infinity;   /* the penalty of a row that must hold: more than any set can gain */
    double unit;        /* the weight that 1.0 stands for */
    int64_t cost_scale; /* the cost that 1.0 stands for in the budget's row */
    double tolerance;   /* of reduced costs */
    int32_t max_rows, max_columns;
    int64_t max_factor_entries;

    LpMatrix by_row, by_column;
    bool transposed; /* `by_column` is up to date */
    bool *lazy;      /* of each row: see lazy_rows.h */
    bool has_lazy, lazy_is_due;
    double *rhs;
    int64_t *exact_cost;
    double *cost;       /* slightly perturbed, against degeneracy */
    int32_t *uncovered; /* each element's column, or -1 */
    LpState now;
    Simplex *simplex;
    Inverse *inverse;
    int64_t iterations;
    int32_t restarts; /* from a basis that had become singular */
};

/* The charge for each cost_scale by which the limit is passed. */
static inline int64_t budget_row_penalty(const Lp *lp) {
    return MIN(charge_at(lp->budget.above - lp->budget.below, lp->cost_scale), lp->infinity);
}

/* Scratch space for an Lp whose limits are set. NULL if memory runs out. */
Simplex *simplex_new(const Lp *lp, Arena *arena);

/* For cuts. */
int32_t lp_uncovered_column(Lp *lp, int32_t element);
Status lp_add_row(Lp *lp, const LpTerm *terms, int32_t count, int32_t rhs);

/* Brings `by_column` up to date. Only the simplex method reads it. */
Status lp_transpose(Lp *lp);

#endif
