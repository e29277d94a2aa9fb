#include "region/matrix.h"

#include <string.h>

#include "base/assert.h"
#include "base/numbers.h"

Status matrix_open(BallMatrix *matrix, const Instance *instance, Poller *poller) {
    Arena *arena = &matrix->arena;
    matrix->instance = instance;
    TRY(locality_order(instance, poller, arena, &matrix->rows, &matrix->candidates));
    int32_t rows = matrix->rows.count, candidates = matrix->candidates.count;
    matrix->row_of = TAKE(arena, int32_t, instance->elements);
    matrix->weight_before = TAKE(arena, int64_t, (int64_t)rows + 1);
    matrix->ball_column = TAKE(arena, int32_t, candidates);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    memset(matrix->row_of, -1, (size_t)instance->elements * sizeof *matrix->row_of);
    memset(matrix->ball_column, -1, (size_t)candidates * sizeof *matrix->ball_column);
    matrix->weight_before[0] = 0;
    for (int32_t row = 0; row < rows; row++) {
        int32_t element = matrix->rows.item[row];
        matrix->row_of[element] = row;
        matrix->weight_before[row + 1] =
            matrix->weight_before[row] + instance_weight(instance, element);
    }
    return PCOVER_OK;
}

void matrix_free(BallMatrix *matrix) {
    arena_free(&matrix->arena);
    free(matrix->range);
    free(matrix->cost);
    intervals_free(&matrix->balls);
    *matrix = (BallMatrix){0};
}

/* A ball that has a column gets no second one. */
static Status declare_range(BallMatrix *matrix, CandidateRange range) {
    int32_t column = matrix->columns;
    if (range.count == 1 && matrix->ball_column[range.first] >= 0)
        return PCOVER_OK;
    if (column == INT32_MAX || !RESERVE(matrix->range, matrix->range_room, column + 1) ||
        !RESERVE(matrix->cost, matrix->cost_room, column + 1))
        return PCOVER_NO_MEMORY;
    if (range.count == 1)
        matrix->ball_column[range.first] = column;
    matrix->cells |= range.count != 1;
    matrix->range[column] = range;
    matrix->cost[column] = range.count ? INT64_MAX : 1;
    for (int32_t i = 0; i < range.count; i++) {
        int64_t cost = instance_cost(matrix->instance, matrix->candidates.item[range.first + i]);
        matrix->cost[column] = MIN(matrix->cost[column], cost);
    }
    matrix->columns++;
    return PCOVER_OK;
}

static Status declare_cell(BallMatrix *matrix, int32_t begin, int32_t end) {
    TRY(declare_range(matrix, (CandidateRange){begin, end - begin}));
    return declare_range(matrix, (CandidateRange){begin + (end - begin) / 2, 1});
}

Status matrix_declare(BallMatrix *matrix, int32_t size) {
    Status status = PCOVER_OK;
    if (size == 1) {
        if (!RESERVE(matrix->range, matrix->range_room, matrix->candidates.count) ||
            !RESERVE(matrix->cost, matrix->cost_room, matrix->candidates.count))
            return PCOVER_NO_MEMORY;
        for (int32_t i = 0; i < matrix->candidates.count && status == PCOVER_OK; i++)
            status = declare_range(matrix, (CandidateRange){i, 1});
        return status;
    }
    ArenaMark mark = arena_mark(&matrix->arena);
    int32_t *start, cells;
    TRY(locality_clusters(&matrix->candidates, size, &matrix->arena, &start, &cells));
    for (int32_t i = 0; i < cells && status == PCOVER_OK; i++)
        status = declare_cell(matrix, start[i], start[i + 1]);
    arena_release(&matrix->arena, mark);
    return status;
}

Status matrix_redeclare(BallMatrix *matrix, const CandidateRange *range, int32_t count) {
    int32_t candidates = matrix->candidates.count;
    for (int32_t c = 0; c < count; c++) {
        if (range[c].first < 0 || range[c].count < 0 ||
            range[c].count > candidates - range[c].first)
            return PCOVER_BAD_INPUT;
        TRY(declare_range(matrix, range[c]));
    }
    uint8_t *held = NEW_ZEROED(uint8_t, candidates);
    if (!held)
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < count; c++)
        memset(held + range[c].first, 1, (size_t)range[c].count);
    bool whole = matrix->columns == count && !memchr(held, 0, (size_t)candidates);
    free(held);
    return whole ? PCOVER_OK : PCOVER_BAD_INPUT;
}

static Status declare_halves(BallMatrix *matrix, int32_t begin, int32_t end) {
    int32_t middle = end - begin > 1 ? locality_split(&matrix->candidates, begin, end) : end;
    TRY(declare_range(matrix, (CandidateRange){begin, middle - begin}));
    return middle < end ? declare_range(matrix, (CandidateRange){middle, end - middle}) : PCOVER_OK;
}

Status matrix_refine(BallMatrix *matrix, int32_t column) {
    CandidateRange range = matrix->range[column];
    ASSERT(range.count > 1);
    int32_t end = range.first + range.count;
    int32_t middle = locality_split(&matrix->candidates, range.first, end);
    TRY(declare_halves(matrix, range.first, middle));
    TRY(declare_halves(matrix, middle, end));
    matrix->range[column].count = 0;
    return PCOVER_OK;
}

Status matrix_coverable(const BallMatrix *matrix, int64_t *weight) {
    int32_t *change = NEW_ZEROED(int32_t, (int64_t)matrix->rows.count + 1);
    if (!change)
        return PCOVER_NO_MEMORY;
    for (int64_t i = 0; i < intervals_total(&matrix->balls); i++) {
        change[matrix->balls.interval[i].begin]++;
        change[matrix->balls.interval[i].end]--;
    }
    *weight = 0;
    for (int32_t row = 0, coverers = 0; row < matrix->rows.count; row++)
        *weight += (coverers += change[row]) ? matrix_weight(matrix, row) : 0;
    free(change);
    return PCOVER_OK;
}

double matrix_least_price(const BallMatrix *matrix) {
    int64_t lightest = MAX_TOTAL_WEIGHT, highest = 1;
    for (int32_t row = 0; row < matrix->rows.count; row++)
        lightest = MIN(lightest, matrix_weight(matrix, row));
    for (int32_t i = 0; i < matrix->candidates.count; i++)
        highest = MAX(highest, instance_cost(matrix->instance, matrix->candidates.item[i]));
    return (double)lightest / (double)highest;
}
