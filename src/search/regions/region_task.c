#include "search/regions/region_task.h"

#include <math.h>

#include "base/assert.h"

typedef struct RegionHeader {
    RegionRequest request;
    int32_t tiles, shares;
    int64_t words;
} RegionHeader;

typedef struct RegionTask {
    RegionHeader *header;
    TileSelection selection;
    PriceShare *share;
} RegionTask;

static RegionTask lay_out(Payload *payload, RegionHeader header) {
    RegionTask task = {.header = PAYLOAD(payload, RegionHeader, 1)};
    task.selection = payload_selection(payload, header.tiles, header.words);
    task.share = PAYLOAD(payload, PriceShare, header.shares);
    return task;
}

Task *region_task_new(int64_t id, RegionRequest request, TileSource source, const PriceShare *share,
                      int32_t shares) {
    RegionHeader header = {request, source.tiles->count, shares,
                           tile_bits_size(source.tiling, source.tiles)};
    Payload payload = {0};
    lay_out(&payload, header);
    Task *task = task_new(TASK_REGION, id, payload.size);
    if (task) {
        RegionTask out = lay_out(PAYLOAD_OF(task), header);
        *out.header = header;
        payload_fill_selection(&out.selection, source);
        COPY(out.share, share, shares);
    }
    return task;
}

typedef struct RegionSums {
    PricedSubmatrix priced;
    const DualCertificate *certificate;
    int64_t *weight_before, *dual_before; /* over the region's rows */
    Wide *slack; /* each column's price less its duals, in the certificate's fixed point */
    int64_t entries;
} RegionSums;

static void sum_rows(RegionSums *sums) {
    PricedSubmatrix *priced = &sums->priced;
    const int64_t *dual_before = sums->certificate->dual_before;
    int32_t i = 0;
    sums->weight_before[0] = sums->dual_before[0] = 0;
    EACH_SUBMATRIX_ROW (row, &priced->sub, &priced->view.tiling) {
        int64_t weight = matrix_weight(&priced->view.matrix, row);
        priced->weight[i] = weight << sums->certificate->region_shift;
        sums->weight_before[i + 1] = sums->weight_before[i] + weight;
        sums->dual_before[i + 1] = sums->dual_before[i] + dual_before[row + 1] - dual_before[row];
        i++;
    }
}

static int by_column(const void *left, const void *right) {
    return ((const PriceShare *)left)->column - ((const PriceShare *)right)->column;
}

/* Leaves -1 as the price of a column without stored shares. */
static Status add_stored_shares(PricedSubmatrix *priced, const RegionTask *task, Arena *arena) {
    uint8_t *stored = priced->view.tiling.column_mark;
    PriceShare *share = TAKE_COPY(arena, PriceShare, task->share, task->header->shares);
    if (!share)
        return PCOVER_NO_MEMORY;
    qsort(share, (size_t)task->header->shares, sizeof *share, by_column);
    size_t columns = 0;
    for (int32_t i = 0; i < task->header->shares; i++) {
        if (stored[share[i].column])
            share[columns - 1].price += share[i].price;
        else
            share[columns++] = share[i];
        stored[share[i].column] = 1;
    }
    for (int32_t i = 0; i < priced->sub.columns; i++) {
        PriceShare wanted = {.column = priced->sub.column[i]};
        const PriceShare *found = stored[wanted.column]
                                      ? bsearch(&wanted, share, columns, sizeof *share, by_column)
                                      : NULL;
        priced->price[i] = found ? found->price : -1;
    }
    for (size_t i = 0; i < columns; i++)
        stored[share[i].column] = 0;
    return PCOVER_OK;
}

/* A copy that is not worth its price is charged just its weight, which keeps numbers in range. */
static void price_column(RegionSums *sums, int32_t i) {
    PricedSubmatrix *priced = &sums->priced;
    const DualCertificate *certificate = sums->certificate;
    int64_t inside = intervals_sum(&priced->balls, i, sums->weight_before);
    int64_t duals = intervals_sum(&priced->balls, i, sums->dual_before);
    int64_t share = priced->price[i] >= 0 ? priced->price[i]
                                          : certificate_share(certificate, &priced->view.matrix,
                                                              priced->sub.column[i], inside, duals);
    priced->price[i] = MIN(share, inside << certificate->region_shift);
    sums->slack[i] = (Wide)priced->price[i] * (INT64_C(1) << coarser_bits(certificate)) - duals;
}

/* `covered` is scratch for each row. */
static int64_t value_of_set(const RegionSums *sums, uint8_t *covered) {
    const PricedSubmatrix *priced = &sums->priced;
    Wide value = 0;
    priced_submatrix_mark(priced, priced->chosen, covered);
    for (int32_t row = 0; row < priced->sub.rows; row++)
        value += priced->weight[row] * covered[row];
    for (int32_t i = 0; i < priced->sub.columns; i++)
        value -= priced->price[i] * priced->chosen[i];
    return (int64_t)MAX(value, 0) << coarser_bits(sums->certificate); /* the empty set is worth 0 */
}

/* Reduced-cost fixing: a set with a column is worth at most the LP's value less that column's
 * slack, so the column can go if that is below the start. So can one that is not worth its price.
 */
static void drop_columns(RegionSums *sums, const RegionResult *result) {
    PricedSubmatrix *priced = &sums->priced;
    Wide gap = result->lp_value - result->start;
    for (int32_t i = 0; i < priced->sub.columns; i++)
        gap -= MIN(sums->slack[i], 0);
    int32_t kept = 0;
    for (int32_t i = 0; i < priced->sub.columns; i++) {
        int64_t weight = intervals_sum(&priced->balls, i, sums->weight_before);
        bool light = weight << sums->certificate->region_shift <= priced->price[i];
        if (priced->chosen[i] || (sums->slack[i] <= gap && !light)) {
            sums->entries += intervals_rows(&priced->balls, i);
            priced_submatrix_move(priced, i, kept++);
        }
    }
    priced->balls.count = priced->sub.columns = kept;
}

static Status cut(RegionSums *sums, Worker *worker, const RegionTask *task, RegionResult *result) {
    PricedSubmatrix *priced = &sums->priced;
    Submatrix *sub = &priced->sub;
    TRY(priced_submatrix_open(priced, worker, &task->selection));
    TRY(submatrix_clip(sub, &priced->view.tiling, &priced->balls));
    sums->weight_before = TAKE(&worker->arena, int64_t, (int64_t)sub->rows + 1);
    sums->dual_before = TAKE(&worker->arena, int64_t, (int64_t)sub->rows + 1);
    sums->slack = TAKE(&worker->arena, Wide, sub->columns);
    uint8_t *covered = TAKE(&worker->arena, uint8_t, sub->rows);
    if (worker->arena.failed)
        return PCOVER_NO_MEMORY;
    sum_rows(sums);
    TRY(add_stored_shares(priced, task, &worker->arena));
    for (int32_t i = 0; i < sub->columns; i++)
        price_column(sums, i);
    result->lp_value =
        (sums->weight_before[sub->rows] << sums->certificate->shift) - sums->dual_before[sub->rows];
    result->start = value_of_set(sums, covered);
    drop_columns(sums, result);
    return PCOVER_OK;
}

static Status bound(const RegionSums *sums, Worker *worker, const RegionRequest *request,
                    Poller *poller, RegionResult *result, Error *error) {
    double allowed = PARAM_REAL(&worker->settings.params, region_work) * (double)sums->entries;
    result->allowed = MAX((int64_t)fmin(allowed, 0x1p60), request->least_work);
    PricedRegion region = {
        .prove = true, .by_lp = request->by_lp, .work = result->allowed, .random = {request->seed}};
    int64_t began = poller->work;
    TRY(priced_submatrix_solve(&sums->priced, worker, &region, poller, error));
    ASSERT(region.bound >= region.value);
    Wide gain = result->lp_value - ((Wide)region.bound << coarser_bits(sums->certificate));
    result->gain = (int64_t)MAX(gain, -INT64_MAX);
    result->exact = region.exact;
    result->proposes =
        PARAM_ON(&worker->settings.params, proposals) &&
        (Wide)region.value * (INT64_C(1) << coarser_bits(sums->certificate)) > result->start;
    result->work = poller->work - began;
    worker->stats.regions++;
    worker->stats.regions_by_dp += region.by_dp;
    return PCOVER_OK;
}

static Status pack(PricedSubmatrix *priced, const RegionTask *task, RegionResult *head,
                   Task **result) {
    head->columns = priced->sub.columns;
    int64_t words = head->proposes ? task->header->words : 0, shared = 0;
    for (int32_t i = 0; i < head->columns; i++)
        shared += priced->chosen[i] && priced_submatrix_clips(priced, i);
    size_t size =
        sizeof *head + (size_t)shared * sizeof *head->center + (size_t)words * sizeof(TileWord);
    if (!(*result = task_new(TASK_REGION, 0, (int64_t)size)))
        return PCOVER_NO_MEMORY;
    RegionResult *out = memcpy((*result)->byte, head, sizeof *head);
    int32_t *column = priced->sub.column, centers = 0;
    for (int32_t i = 0; i < head->columns; i++) {
        if (priced->chosen[i] && priced_submatrix_clips(priced, i))
            out->center[out->shared++] = column[i];
        if (priced->chosen[i])
            column[centers++] = column[i];
    }
    if (head->proposes)
        tile_bits_pack(&priced->view.tiling, &task->selection.tiles, column, centers,
                       region_result_proposal(out));
    return PCOVER_OK;
}

/* There is nothing to solve where the master's set attains the bound that is known. */
Status region_task(Worker *worker, const Task *input, Poller *poller, Task **result, Error *error) {
    const SolutionReplica *solution = worker_replica(worker, REPLICA_SOLUTION);
    RegionTask task = lay_out(PAYLOAD_OF(input), *(const RegionHeader *)input->byte);
    const RegionRequest *request = &task.header->request;
    RegionSums sums = {.certificate = &solution->certificate};
    RegionResult head = {.gain = request->gain, .exact = true};
    Status status = cut(&sums, worker, &task, &head);
    poller_tick(poller, STOP_DECOMPOSE, 20 * sums.entries);
    if (status == PCOVER_OK && head.lp_value - request->gain > head.start)
        status = bound(&sums, worker, request, poller, &head, error);
    if (status == PCOVER_OK)
        status = pack(&sums.priced, &task, &head, result);
    priced_submatrix_free(&sums.priced);
    return status;
}
