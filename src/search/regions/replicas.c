#include "search/regions/replicas.h"

void replicate_order(Run *run, const BallMatrix *matrix) {
    Replica replica = {0};
    OrderReplica *root = REPLICA_ROOT(&replica, OrderReplica);
    root->rows = matrix->rows.count;
    REPLICA_ADD(&replica, root->row_of, matrix->row_of, matrix->instance->elements);
    REPLICA_ADD(&replica, root->candidate, matrix->candidates.item, matrix->candidates.count);
    run_replicate(run, REPLICA_ORDER, &replica);
}

static void add_matrix(Replica *replica, BallMatrix *root, const BallMatrix *matrix) {
    int64_t rows = root->rows.count = matrix->rows.count;
    int64_t columns = root->columns = root->balls.count = matrix->columns;
    root->cells = matrix->cells;
    REPLICA_ADD(replica, root->weight_before, matrix->weight_before, rows + 1);
    REPLICA_ADD(replica, root->range, matrix->cells ? matrix->range : NULL, columns);
    REPLICA_ADD(replica, root->cost, matrix->cost, columns);
    REPLICA_ADD(replica, root->balls.start, matrix->balls.start, columns + 1);
    REPLICA_ADD(replica, root->balls.interval, matrix->balls.interval,
                intervals_total(&matrix->balls));
}

void replicate_matrix(Run *run, const Tiling *tiling) {
    Replica replica = {0};
    MatrixReplica *root = REPLICA_ROOT(&replica, MatrixReplica);
    add_matrix(&replica, &root->matrix, tiling->matrix);
    int64_t tiles = root->tiling.count = root->tiling.columns.count = tiling->count;
    root->tiling.size = tiling->size;
    REPLICA_ADD(&replica, root->tiling.start, tiling->start, tiles + 1);
    REPLICA_ADD(&replica, root->tiling.of_row, tiling->of_row, tiling->matrix->rows.count);
    REPLICA_ADD(&replica, root->tiling.columns.start, tiling->columns.start, tiles + 1);
    REPLICA_ADD(&replica, root->tiling.columns.item, tiling->columns.item,
                lists_total(&tiling->columns));
    run_replicate(run, REPLICA_MATRIX, &replica);
}

void replicate_iterate(Run *run, const BallMatrix *matrix, IterateReplica iterate) {
    Replica replica = {0};
    IterateReplica *root = REPLICA_ROOT(&replica, IterateReplica);
    REPLICA_ADD(&replica, root->x, iterate.x, matrix->columns);
    REPLICA_ADD(&replica, root->dual_before, iterate.dual_before, (int64_t)matrix->rows.count + 1);
    run_replicate(run, REPLICA_ITERATE, &replica);
}

void replicate_solution(Run *run, const BallMatrix *matrix, SolutionReplica solution) {
    Replica replica = {0};
    SolutionReplica *root = REPLICA_ROOT(&replica, SolutionReplica);
    root->certificate = solution.certificate;
    REPLICA_ADD(&replica, root->x, solution.x, matrix->columns);
    REPLICA_ADD(&replica, root->slack, solution.slack, matrix->columns);
    REPLICA_ADD(&replica, root->certificate.dual_before, solution.certificate.dual_before,
                (int64_t)matrix->rows.count + 1);
    run_replicate(run, REPLICA_SOLUTION, &replica);
}

void replicas_withdraw(Run *run) {
    for (ReplicaKind kind = REPLICA_ORDER; kind <= REPLICA_SOLUTION; kind++)
        run_replicate(run, kind, &(Replica){0});
}

Status worker_matrix(Worker *worker, MatrixReplica *view) {
    *view = *(const MatrixReplica *)worker_replica(worker, REPLICA_MATRIX);
    Tiling *tiling = &view->tiling;
    int64_t bytes = tiling->count * (int64_t)sizeof(int32_t) + view->matrix.columns;
    tiling->matrix = &view->matrix;
    if (!(tiling->tile_mark = worker_zeros(worker, bytes)))
        return PCOVER_NO_MEMORY;
    tiling->column_mark = (uint8_t *)(tiling->tile_mark + tiling->count);
    return PCOVER_OK;
}
