#include "search/regions/columns.h"

#include "base/numbers.h"
#include "search/regions/payload.h"
#include "search/regions/range_tasks.h"
#include "search/regions/replicas.h"

/* A task is the ranges of its columns. A result is this header and their intervals. */
typedef struct ColumnsHeader {
    int32_t columns;
    int64_t intervals;
} ColumnsHeader;

static IntervalLists lay_out_result(Payload *payload, ColumnsHeader header) {
    PAYLOAD(payload, ColumnsHeader, 1);
    return payload_intervals(payload, header.columns, header.intervals);
}

typedef struct ColumnWalker {
    Walker *walker;
    OrderReplica order;
    uint8_t *mark;
} ColumnWalker;

static Status walk(const ColumnWalker *walker, CandidateRange range, Poller *poller,
                   IntervalLists *balls) {
    const int32_t *candidates = walker->order.candidate + range.first;
    Ball ball = range.count == 1 ? walker_ball(walker->walker, *candidates)
                                 : walker_union(walker->walker, candidates, range.count);
    if (!intervals_add_ball(balls, ball, walker->order.row_of, walker->mark))
        return PCOVER_NO_MEMORY;
    return poller_tick(poller, STOP_WEIGH, ball.work + 3 * (int64_t)ball.size) ? PCOVER_STOPPED
                                                                               : PCOVER_OK;
}

static Status pack(const IntervalLists *balls, Task **result) {
    ColumnsHeader header = {balls->count, intervals_total(balls)};
    Payload payload = {0};
    lay_out_result(&payload, header);
    if (!(*result = task_new(TASK_COLUMNS, 0, payload.size)))
        return PCOVER_NO_MEMORY;
    IntervalLists out = lay_out_result(PAYLOAD_OF(*result), header);
    *(ColumnsHeader *)(*result)->byte = header;
    payload_copy_intervals(&out, balls);
    return PCOVER_OK;
}

Status columns_task(Worker *worker, const Task *task, Poller *poller, Task **result, Error *error) {
    (void)error;
    const OrderReplica *order = worker_replica(worker, REPLICA_ORDER);
    const CandidateRange *range = (const CandidateRange *)task->byte;
    ColumnWalker walker = {worker_walker(worker), *order,
                           worker_zeros(worker, (int64_t)order->rows + 2)};
    IntervalLists balls = {0};
    bool ready = walker.walker && walker.mark && intervals_open(&balls, 0);
    Status status = ready ? PCOVER_OK : PCOVER_NO_MEMORY;
    for (int64_t c = 0; c < task->size / (int64_t)sizeof *range && status == PCOVER_OK; c++)
        status = walk(&walker, range[c], poller, &balls);
    if (status == PCOVER_OK)
        status = pack(&balls, result);
    intervals_free(&balls);
    return status;
}

typedef struct ColumnBatch {
    Run *run;
    BallMatrix *matrix;
} ColumnBatch;

static Status check_memory(const Run *run, const BallMatrix *matrix) {
    double share = PARAM_REAL(&run->settings.params, matrix_memory_share);
    double bytes = (double)intervals_total(&matrix->balls) * sizeof(Interval);
    return run->settings.memory_limit && bytes > share * (double)run->settings.memory_limit
               ? PCOVER_TOO_LARGE
               : PCOVER_OK;
}

static Task *make_task(void *context, Interval columns) {
    const CandidateRange *range = ((ColumnBatch *)context)->matrix->range + columns.begin;
    Task *task = task_new(TASK_COLUMNS, 0, (columns.end - columns.begin) * (int64_t)sizeof *range);
    if (task)
        memcpy(task->byte, range, (size_t)task->size);
    return task;
}

static Status append(void *context, const Task *result) {
    const ColumnBatch *batch = context;
    IntervalLists more = lay_out_result(PAYLOAD_OF(result), *(const ColumnsHeader *)result->byte);
    return intervals_append(&batch->matrix->balls, &more) ? check_memory(batch->run, batch->matrix)
                                                          : PCOVER_NO_MEMORY;
}

static Status walk_here(Run *run, BallMatrix *matrix, Arena *arena) {
    OrderReplica order = {matrix->rows.count, matrix->row_of, matrix->candidates.item};
    ColumnWalker walker = {walker_new(matrix->instance, arena), order,
                           TAKE_ZEROED(arena, uint8_t, (int64_t)matrix->rows.count + 2)};
    if (!walker.walker || !walker.mark)
        return PCOVER_NO_MEMORY;
    for (int32_t c = matrix->balls.count; c < matrix->columns; c++) {
        TRY(walk(&walker, matrix->range[c], &run->poller, &matrix->balls));
        TRY(check_memory(run, matrix));
    }
    return PCOVER_OK;
}

Status columns_walk(Run *run, BallMatrix *matrix, double ball_work) {
    Interval columns = {matrix->balls.count, matrix->columns};
    ball_work += PARAM_REAL(&run->settings.params, column_work);
    double least = PARAM_REAL(&run->settings.params, shortest_task) * 1e9 / ball_work + 1;
    int32_t count = columns.end - columns.begin;
    if (2 * least <= count && run_replicate_graph(run, 1e-9 * ball_work * count)) {
        replicate_order(run, matrix);
        return run_range_tasks(run, (RangeSource){columns, (int32_t)least, make_task, append,
                                                  &(ColumnBatch){run, matrix}});
    }
    ArenaMark mark = arena_mark(&matrix->arena);
    Status status = walk_here(run, matrix, &matrix->arena);
    arena_release(&matrix->arena, mark);
    return status;
}
