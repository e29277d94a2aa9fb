/* What the tasks on a large instance read, on any rank. A task then only names its tiles, and the
 * rank that runs it cuts them out of the matrix. */
#ifndef SEARCH_REGIONS_REPLICAS_H
#define SEARCH_REGIONS_REPLICAS_H

#include "region/tiling.h"
#include "search/regions/certificate.h"
#include "search/runtime/run.h"
#include "search/runtime/worker.h"

/* REPLICA_ORDER: what it takes to walk a column. */
typedef struct OrderReplica {
    int32_t rows;
    int32_t *row_of;    /* as in BallMatrix */
    int32_t *candidate; /* in their order */
} OrderReplica;

/* REPLICA_MATRIX. The matrix has no instance and no orders, and its ranges only if it has cells. */
typedef struct MatrixReplica {
    BallMatrix matrix;
    Tiling tiling;
} MatrixReplica;

/* REPLICA_ITERATE: the LP's vectors at the start of a round. */
typedef struct IterateReplica {
    float *x;
    double *dual_before; /* prefix sums over the rows */
} IterateReplica;

/* REPLICA_SOLUTION: the LP's solution at the end of a phase, as in Relaxation. */
typedef struct SolutionReplica {
    float *x, *slack;
    DualCertificate certificate;
} SolutionReplica;

void replicate_order(Run *run, const BallMatrix *matrix);
void replicate_matrix(Run *run, const Tiling *tiling);
void replicate_iterate(Run *run, const BallMatrix *matrix, IterateReplica iterate);
void replicate_solution(Run *run, const BallMatrix *matrix, SolutionReplica solution);

/* Gives the ranks the memory of all four back. */
void replicas_withdraw(Run *run);

/* Fills `view` with the worker's matrix, and gives its tiling scratch from worker_zeros. */
Status worker_matrix(Worker *worker, MatrixReplica *view);

#endif
