/* The LP relaxation of the whole instance, by a first-order method in rounds.
 *
 * In a round the ranks improve overlapping blocks of the matrix, each with the duals around it held
 * fixed (the Schwarz method), and on the columns that are near their price only (sifting). The
 * master then averages the blocks' prices. */
#ifndef SEARCH_REGIONS_RELAXATION_H
#define SEARCH_REGIONS_RELAXATION_H

#include "region/tiling.h"
#include "search/regions/certificate.h"
#include "search/runtime/run.h"

/* What a round hands on to the next, besides the vectors. */
typedef struct RelaxationScalars {
    int32_t rounds;
    double price, balance;
    double off;        /* by how much the cost exceeded the wanted one */
    double elasticity; /* of the price, against that */
} RelaxationScalars;

/* A line as in model/line.h, in floating point. */
typedef struct EstimatedLine {
    double price, base;
} EstimatedLine;

/* Zero-initialise it, and set the run, the tiling and the price. */
typedef struct Relaxation {
    Run *run;
    const Tiling *tiling;
    RelaxationScalars now;
    double least_price; /* below which nothing changes */

    Arena arena;         /* holds the next three */
    float *dual;         /* of each row */
    double *dual_before; /* their prefix sums at the start of the round */
    int32_t *block;      /* the first row of each, and the number of rows */
    int32_t blocks;

    int32_t columns; /* of the next two */
    float *x;
    float *slack; /* as certificate_make last gave it; 0 for a column that is new */
    int64_t x_room, slack_room;
    double highest_cost; /* of a column */

    double cost;            /* of x after the last round */
    EstimatedLine estimate; /* of the certificate that the duals before the last round would give */
} Relaxation;

/* Makes room for the matrix's columns. */
Status relaxation_reserve(Relaxation *lp);

/* One round towards centers of this total cost, or at a fixed price if that is negative. The ranks
 * hold the matrix. */
Status relaxation_round(Relaxation *lp, double cost);

/* Proves a bound from the duals, and prices all columns. */
static inline Status relaxation_certify(Relaxation *lp, DualCertificate *certificate) {
    return certificate_make(certificate, lp->tiling->matrix, lp->dual, lp->now.price,
                            &lp->run->poller, lp->slack);
}

void relaxation_free(Relaxation *lp);

#endif
