/* The linear relaxation of a cover, warm-started down a tree.
 *
 * It minimises the loss, sum(cost * x) + sum(penalty * shortfall of each row), over x in [0, 1].
 * The rows are the elements, then the budget, then cuts. The columns are the candidates,
 * then one "left uncovered" column for each element that occurs in a cut.
 *
 * All of this is floating point and only guides the search. Only safe_bound.h may prune. */
#ifndef BOUND_LP_H
#define BOUND_LP_H

#include "base/poller.h"
#include "model/cover.h"
#include "model/params.h"

typedef struct Lp Lp;
typedef struct LpState LpState; /* a basis with its primal and dual solution */

typedef struct LpSetup {
    const Cover *cover;
    Budget budget;
    const double *duals;  /* a guess for each element, in weight units, or NULL */
    double price;         /* a guess at the dual price of a unit of cost */
    int64_t factor_bytes; /* the most that the basis factors may take */
    const Params *params;
} LpSetup;

typedef enum LpOutcome {
    LP_OPTIMAL,
    LP_CUT_OFF,
    LP_UNFINISHED, /* out of iterations or memory for factors; the duals still give a safe bound */
    LP_STOPPED,
    LP_NO_MEMORY
} LpOutcome;

/* A candidate's value, or the share of an element that is covered, strictly between 0 and 1. */
typedef struct LpFraction {
    bool is_element;
    int32_t index;
    double value;
    double norm; /* of a candidate: its steepest-edge weight */
} LpFraction;

/* A solve of at most this many iterations keeps the factors, so that a snapshot taken before it is
 * restored without factoring. */
enum { LP_SHORT_SOLVE = 60 };

/* Call lp_close even on failure. The solution stays readable until the arena is released. */
Status lp_open(const LpSetup *setup, Arena *arena, Lp **opened);
void lp_close(Lp *lp);

/* Dual simplex iterations, until the value falls below `cutoff`. */
LpOutcome lp_solve(Lp *lp, double cutoff, int64_t iterations, Poller *poller);

/* The current solution. Values and duals are in weight units. The arrays begin with the candidates,
 * and follow the LP as it changes. */
double lp_value(const Lp *lp);
double lp_price(const Lp *lp); /* what the duals charge for a unit of cost */
double lp_dual(const Lp *lp, int32_t element);
double lp_reduced_cost(const Lp *lp, int32_t candidate);
const double *lp_x(const Lp *lp);
const double *lp_reduced_costs(const Lp *lp); /* in units of lp_unit */
const Choice *lp_choices(const Lp *lp);

/* Lists the free fractional candidates and then, if asked, the fractionally covered elements that
 * have two or more of them. `list` has room for lp_basis_size + the elements. Returns their number.
 */
int32_t lp_fractions(const Lp *lp, bool elements, LpFraction *list);

/* Adds to each column's count the active rows that it is in. Returns the work. */
int64_t lp_count_active_rows(const Lp *lp, int32_t *count);

double lp_unit(const Lp *lp); /* the weight of a typical element */
int64_t lp_iterations(const Lp *lp);
int32_t lp_rows(const Lp *lp);
int32_t lp_cuts(const Lp *lp);
int32_t lp_columns(const Lp *lp);
int32_t lp_basis_size(const Lp *lp);

/* Whether only sets that cover the element count. At a price that holds from the start for each
 * element that pays for a coverer: some best set covers all those. */
bool lp_requires(const Lp *lp, int32_t element);
void lp_require(Lp *lp, int32_t element);
void lp_fix(Lp *lp, int32_t column, Choice choice);

/* Discards the basis and keeps the duals, from which it returns in about one iteration a row. */
void lp_reset_basis(Lp *lp);

/* A copy of the state in the arena, or NULL if memory runs out. Restoring it removes the cuts that
 * were added since, and voids later snapshots that have them. */
const LpState *lp_save(const Lp *lp, Arena *arena);
void lp_restore(Lp *lp, const LpState *snapshot);
const Choice *lp_saved_choices(const LpState *snapshot);
double lp_fall_since(const Lp *lp, const LpState *snapshot); /* of the value */

/* Voids the snapshots that have cuts. */
void lp_drop_slack_cuts(Lp *lp);

#endif
