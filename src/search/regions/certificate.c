#include "search/regions/certificate.h"

#include <math.h>
#include <string.h>

/* A price has about this many bits in a region: enough to lose nothing that shows, and few enough
 * for the DP's 32-bit tables. */
enum { PRICE_BITS = 14, MOST_SHIFT = 40 };

static int32_t bits_of(int64_t number) {
    return 64 - __builtin_clzll((uint64_t)number | 1);
}

static void choose_scale(DualCertificate *certificate, const BallMatrix *matrix, double price) {
    int64_t total = matrix->weight_before[matrix->rows.count];
    int32_t spare = bits_of(MAX_TOTAL_WEIGHT) - 1 - bits_of(total);
    int32_t shift = certificate->shift = MIN(spare + 7, MOST_SHIFT);
    int32_t coarse = MAX(MIN(MIN(PRICE_BITS - ilogb(price), spare), shift), 0);
    double rounded = fmax(round(ldexp(fmin(price, (double)total), coarse)), 1);
    certificate->region_shift = coarse;
    certificate->line = (Line){(int64_t)rounded << (shift - coarse), INT64_C(1) << shift, 0};
}

static void sum_duals(DualCertificate *certificate, const BallMatrix *matrix, const float *dual,
                      const float *factor) {
    int64_t *before = certificate->dual_before;
    double scale = (double)certificate->line.scale;
    before[0] = 0;
    for (int32_t row = 0; row < matrix->rows.count; row++) {
        int64_t weight = matrix_weight(matrix, row), most = weight << certificate->shift;
        double u = dual[row] >= (float)weight ? (double)weight : dual[row];
        u = u > 0 ? u * scale * (factor ? factor[row] : 1) : 0;
        before[row + 1] = before[row] + MIN((int64_t)u, most);
    }
}

/* Each row gets the least factor that any of its balls needs. That costs the bound no more than
 * the balls' excesses would, and far less where many alike balls exceed their price. */
static Status find_factors(const DualCertificate *certificate, const BallMatrix *matrix,
                           Poller *poller, float *factor, float *slack) {
    for (int32_t row = 0; row < matrix->rows.count; row++)
        factor[row] = 1;
    for (int32_t c = 0; c < matrix->columns; c++) {
        if (!matrix_is_live(matrix, c))
            continue;
        double price = (double)certificate->line.price * (double)matrix->cost[c];
        double worth = (double)intervals_sum(&matrix->balls, c, certificate->dual_before);
        int64_t work = 4 + 2 * (int64_t)intervals_size(&matrix->balls, c);
        slack[c] = price > 0 ? (float)(1 - worth / price) : -1;
        if (worth > price) {
            float needed = (float)(price / worth * (1 - 1e-7));
            EACH_ROW (row, &matrix->balls, c)
                factor[row] = factor[row] < needed ? factor[row] : needed;
            work *= 2;
        }
        if (poller_tick(poller, STOP_BOUND, work))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}

static Status find_base(DualCertificate *certificate, const BallMatrix *matrix, Poller *poller) {
    int32_t rows = matrix->rows.count;
    int64_t total = matrix->weight_before[rows] << certificate->shift;
    Wide base = total - certificate->dual_before[rows];
    for (int32_t c = 0; c < matrix->columns; c++) {
        if (matrix_is_live(matrix, c)) {
            Wide slack = certificate_slack(certificate, matrix, c);
            base -= MIN(slack, 0);
        }
        if (poller_tick(poller, STOP_BOUND, 4 + 2 * (int64_t)intervals_size(&matrix->balls, c)))
            return PCOVER_STOPPED;
    }
    certificate->line.base = (int64_t)MIN(base, total);
    if (base > total) /* duals of 0 prove more */
        memset(certificate->dual_before, 0, ((size_t)rows + 1) * sizeof(int64_t));
    return PCOVER_OK;
}

Status certificate_make(DualCertificate *certificate, const BallMatrix *matrix, const float *dual,
                        double price, Poller *poller, float *slack) {
    int32_t rows = matrix->rows.count;
    if (!certificate->dual_before)
        certificate->dual_before = NEW(int64_t, (int64_t)rows + 1);
    float *factor = NEW(float, rows);
    Status status = factor && certificate->dual_before ? PCOVER_OK : PCOVER_NO_MEMORY;
    if (status == PCOVER_OK) {
        choose_scale(certificate, matrix, price);
        sum_duals(certificate, matrix, dual, NULL);
        status = find_factors(certificate, matrix, poller, factor, slack);
    }
    if (status == PCOVER_OK) {
        sum_duals(certificate, matrix, dual, factor);
        status = find_base(certificate, matrix, poller);
    }
    if (status != PCOVER_OK)
        certificate->line.price = 0;
    free(factor);
    return status;
}

/* Every rounding is down, so the shares never add up to more than the price. The slack counts only
 * up to the column's weight, which keeps all numbers in range. */
int64_t certificate_share(const DualCertificate *certificate, const BallMatrix *matrix,
                          int32_t column, int64_t weight, int64_t duals) {
    int64_t whole = intervals_sum(&matrix->balls, column, matrix->weight_before);
    Wide share = certificate_slack(certificate, matrix, column);
    share = MIN(share, (Wide)whole << certificate->shift);
    if (whole && weight < whole)
        share = share * weight / whole - (share < 0);
    return (int64_t)((duals + share) >> coarser_bits(certificate));
}
