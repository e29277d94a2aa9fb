/* The whole instance as a matrix: a row for each element, in locality order, and columns that are
 * balls.
 *
 * Where the balls are too many to walk, a column is a cell: the union of the balls of neighbouring
 * candidates, at the least of their costs. A set of candidates covers no more and costs no less
 * than their cells, so a bound on the matrix holds for the instance. A cell that matters is
 * refined. */
#ifndef REGION_MATRIX_H
#define REGION_MATRIX_H

#include "region/intervals.h"
#include "region/locality.h"

/* A range of the candidates' order. */
typedef struct CandidateRange {
    int32_t first;
    int32_t count; /* 1 for a ball, more for a cell, and 0 for a cell that has been refined */
} CandidateRange;

/* Zero-initialise it. */
typedef struct BallMatrix {
    const Instance *instance;
    Arena arena;
    Locality rows, candidates;
    int32_t *row_of;        /* of each element; -1 if it weighs nothing */
    int64_t *weight_before; /* prefix sums over the rows */
    int32_t *ball_column;   /* of each place in the candidates' order, or -1 */

    /* The columns. Those from balls.count on are declared and not yet walked. */
    int32_t columns;
    bool cells; /* some are or were cells */
    CandidateRange *range;
    int64_t *cost;
    int64_t range_room, cost_room;
    IntervalLists balls;
} BallMatrix;

/* Orders the instance, and declares no column. Call matrix_free even on failure. */
Status matrix_open(BallMatrix *matrix, const Instance *instance, Poller *poller);
void matrix_free(BallMatrix *matrix);

/* Declares cells of at most `size` candidates that cover all candidates, and the ball of one
 * candidate of each. */
Status matrix_declare(BallMatrix *matrix, int32_t size);

/* Declares the columns that an earlier matrix had. PCOVER_BAD_INPUT if they leave a candidate out.
 */
Status matrix_redeclare(BallMatrix *matrix, const CandidateRange *range, int32_t count);

/* Replaces a cell by about four smaller ones, which are declared. */
Status matrix_refine(BallMatrix *matrix, int32_t column);

/* The weight that all candidates together cover. */
Status matrix_coverable(const BallMatrix *matrix, int64_t *weight);

/* A price for each unit of cost at which every row pays for any ball that holds it. */
double matrix_least_price(const BallMatrix *matrix);

static inline bool matrix_is_ball(const BallMatrix *matrix, int32_t column) {
    return !matrix->cells || matrix->range[column].count == 1;
}

static inline bool matrix_is_live(const BallMatrix *matrix, int32_t column) {
    return !matrix->cells || matrix->range[column].count > 0;
}

/* The column's candidates. */
static inline const int32_t *matrix_candidates(const BallMatrix *matrix, int32_t column) {
    return matrix->candidates.item + matrix->range[column].first;
}

static inline int64_t matrix_weight(const BallMatrix *matrix, int32_t row) {
    return matrix->weight_before[row + 1] - matrix->weight_before[row];
}

#endif
