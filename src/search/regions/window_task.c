#include "search/regions/window_task.h"

#include <math.h>

typedef struct WindowHeader {
    WindowRequest request;
    int32_t tiles;
    int64_t words;
} WindowHeader;

typedef struct WindowTask {
    WindowHeader *header;
    TileSelection selection;
    TileWord *proposed;
} WindowTask;

static WindowTask lay_out(Payload *payload, WindowHeader header) {
    WindowTask task = {.header = PAYLOAD(payload, WindowHeader, 1)};
    task.proposed = PAYLOAD(payload, TileWord, header.request.recombines ? header.words : 0);
    task.selection = payload_selection(payload, header.tiles, header.words);
    return task;
}

Task *window_task_new(WindowRequest request, TileSource source, const Proposals *proposals) {
    WindowHeader header = {request, source.tiles->count,
                           tile_bits_size(source.tiling, source.tiles)};
    Payload payload = {0};
    lay_out(&payload, header);
    Task *task = task_new(TASK_WINDOW, 0, payload.size);
    if (task) {
        WindowTask out = lay_out(PAYLOAD_OF(task), header);
        *out.header = header;
        payload_fill_selection(&out.selection, source);
        if (request.recombines)
            proposals_gather(proposals, source.tiles, out.proposed);
    }
    return task;
}

/* Keeps the balls that are centers. To those a recombination adds the proposed ones, and annealing
 * those that the LP finds nearly worth their price. */
static void keep_core(PricedSubmatrix *window, Worker *worker, const WindowTask *task) {
    const SolutionReplica *lp = worker_replica(worker, REPLICA_SOLUTION);
    double slack = PARAM_REAL(&worker->settings.params, window_slack);
    Tiling *tiling = &window->view.tiling;
    bool recombines = task->header->request.recombines;
    if (recombines)
        tile_bits_mark(tiling, &task->selection.tiles, task->proposed, 1);
    int32_t kept = 0;
    for (int32_t i = 0; i < window->sub.columns; i++) {
        int32_t c = window->sub.column[kept] = window->sub.column[i];
        window->chosen[kept] = window->chosen[i];
        bool promising = recombines ? tiling->column_mark[c] : lp->x[c] > 0 || lp->slack[c] < slack;
        kept += matrix_is_ball(&window->view.matrix, c) && (window->chosen[i] || promising);
    }
    window->sub.columns = kept;
    if (recombines)
        tile_bits_mark(tiling, &task->selection.tiles, task->proposed, 0);
}

/* Enough bits after the point for a nudge to show, within the range of a cover's weights. */
static int32_t choose_shift(const BallMatrix *matrix, double price) {
    int32_t spare =
        ilogb((double)MAX_TOTAL_WEIGHT / (double)matrix->weight_before[matrix->rows.count]);
    return MAX(MIN(12 - ilogb(price), spare - 1), 0);
}

static void set_weights_and_prices(PricedSubmatrix *window, double price) {
    const BallMatrix *matrix = &window->view.matrix;
    int32_t shift = choose_shift(matrix, price), i = 0;
    EACH_SUBMATRIX_ROW (row, &window->sub, &window->view.tiling)
        window->weight[i++] = matrix_weight(matrix, row) << shift;
    price = ldexp(price, shift);
    for (i = 0; i < window->sub.columns; i++) {
        double own = price * (double)matrix->cost[window->sub.column[i]];
        window->price[i] = llround(fmin(own, (double)MAX_TOTAL_WEIGHT));
    }
}

/* Of the columns that reach outside, the centers cover their rows for free and the others go.
 * Returns the entries that are left. */
static int64_t fix_outside(PricedSubmatrix *window) {
    int64_t entries = 0;
    int32_t kept = 0;
    for (int32_t i = 0; i < window->sub.columns; i++) {
        if (!priced_submatrix_clips(window, i)) {
            entries += intervals_rows(&window->balls, i);
            priced_submatrix_move(window, i, kept++);
        } else if (window->chosen[i]) {
            EACH_ROW (row, &window->balls, i)
                window->weight[row] = 0;
        }
    }
    window->balls.count = window->sub.columns = kept;
    return entries;
}

/* What a set covers of the rows that the fixed centers leave. `covered` is scratch for each row. */
static int64_t weight_of_set(const PricedSubmatrix *window, const uint8_t *chosen,
                             uint8_t *covered) {
    priced_submatrix_mark(window, chosen, covered);
    int64_t weight = 0, i = 0;
    EACH_SUBMATRIX_ROW (row, &window->sub, &window->view.tiling) {
        weight += covered[i] && window->weight[i] ? matrix_weight(&window->view.matrix, row) : 0;
        i++;
    }
    return weight;
}

static Status pack(PricedSubmatrix *window, const WindowTask *task, const uint8_t *before,
                   WindowResult head, Task **result) {
    int32_t *column = window->sub.column;
    for (int32_t i = 0; i < window->sub.columns; i++)
        if (window->chosen[i] != before[i]) {
            head.cost += (window->chosen[i] - before[i]) * window->view.matrix.cost[column[i]];
            column[head.changes++] = column[i];
        }
    size_t size = sizeof head + (size_t)head.changes * sizeof *head.changed +
                  (size_t)task->header->words * sizeof(TileWord);
    if (!(*result = task_new(TASK_WINDOW, 0, (int64_t)size)))
        return PCOVER_NO_MEMORY;
    WindowResult *out = memcpy((*result)->byte, &head, sizeof head);
    for (int32_t i = 0; i < head.changes; i++)
        out->changed[i] = center_change(&window->view.tiling, column[i]);
    tile_bits_pack(&window->view.tiling, &task->selection.tiles, column, head.changes,
                   window_result_bits(out));
    return PCOVER_OK;
}

static Status solve(PricedSubmatrix *window, Worker *worker, const Task *input, Poller *poller,
                    Task **result, Error *error) {
    WindowTask task = lay_out(PAYLOAD_OF(input), *(const WindowHeader *)input->byte);
    const WindowRequest *request = &task.header->request;
    TRY(priced_submatrix_open(window, worker, &task.selection));
    keep_core(window, worker, &task);
    TRY(submatrix_clip(&window->sub, &window->view.tiling, &window->balls));
    set_weights_and_prices(window, request->price);
    PricedRegion region = {.work = (int64_t)((double)fix_outside(window) * request->work),
                           .random = {request->seed}};
    if (request->recombines)
        region.choice = TAKE_ZEROED(&worker->arena, Choice, window->sub.columns);
    const uint8_t *before = TAKE_COPY(&worker->arena, uint8_t, window->chosen, window->sub.columns);
    uint8_t *covered = TAKE(&worker->arena, uint8_t, window->sub.rows);
    if (worker->arena.failed)
        return PCOVER_NO_MEMORY;
    TRY(priced_submatrix_solve(window, worker, &region, poller, error));
    worker->stats.windows++;
    worker->stats.recombinations += request->recombines;
    WindowResult head = {poller->work, .covered = weight_of_set(window, window->chosen, covered) -
                                                  weight_of_set(window, before, covered)};
    return pack(window, &task, before, head, result);
}

Status window_task(Worker *worker, const Task *task, Poller *poller, Task **result, Error *error) {
    PricedSubmatrix window = {0};
    Status status = solve(&window, worker, task, poller, result, error);
    priced_submatrix_free(&window);
    return status;
}
