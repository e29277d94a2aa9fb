/* Turns the first-order method's duals into a bound that holds in integers.
 *
 * For any multiplier L >= 0 and duals 0 <= u_e <= w_e, a set S covers at most
 *
 *     L cost(S) + sum_e (w_e - u_e) + sum_c max(0, u(ball c) - L cost_c),
 *
 * since an element that S covers weighs w_e - u_e, plus u_e from at least one ball of S. */
#ifndef SEARCH_REGIONS_CERTIFICATE_H
#define SEARCH_REGIONS_CERTIFICATE_H

#include "model/line.h"
#include "region/matrix.h"

/* Numbers are in fixed point, with `shift` bits after the point. */
typedef struct DualCertificate {
    int32_t shift;
    int32_t region_shift; /* the bits that the multiplier needs, and that regions are solved with */
    Line line;            /* its price is L, and 0 while there is no certificate */
    int64_t *dual_before; /* prefix sums of u over the rows; release it with free() */
} DualCertificate;

/* Scales the duals down until no ball is worth more than its price, and rounds them. `slack`
 * receives 1 - u(ball) / price for each live column, from the duals as they were. */
Status certificate_make(DualCertificate *certificate, const BallMatrix *matrix, const float *dual,
                        double price, Poller *poller, float *slack);

/* The column's price less its duals. */
static inline Wide certificate_slack(const DualCertificate *certificate, const BallMatrix *matrix,
                                     int32_t column) {
    return (Wide)certificate->line.price * matrix->cost[column] -
           intervals_sum(&matrix->balls, column, certificate->dual_before);
}

/* Bits from the certificate's fixed point to the regions'. */
static inline int32_t coarser_bits(const DualCertificate *certificate) {
    return certificate->shift - certificate->region_shift;
}

/* A region's first share of the column's price, in the regions' fixed point. Its rows of the column
 * have this weight and these duals; it pays those, and a share of the slack by weight. */
int64_t certificate_share(const DualCertificate *certificate, const BallMatrix *matrix,
                          int32_t column, int64_t weight, int64_t duals);

#endif
