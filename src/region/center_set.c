#include "region/center_set.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "base/heap.h"
#include "base/numbers.h"

Status center_set_reserve(CenterSet *set, const BallMatrix *matrix) {
    set->matrix = matrix;
    if (!set->times && !(set->times = NEW_ZEROED(int32_t, matrix->rows.count)))
        return PCOVER_NO_MEMORY;
    if (set->chosen && set->columns == matrix->columns)
        return PCOVER_OK;
    uint8_t *chosen = NEW_ZEROED(uint8_t, matrix->columns);
    if (!chosen)
        return PCOVER_NO_MEMORY;
    if (set->chosen)
        memcpy(chosen, set->chosen, (size_t)set->columns);
    free(set->chosen);
    set->chosen = chosen;
    set->columns = matrix->columns;
    return PCOVER_OK;
}

static void count_rows(CenterSet *set) {
    const BallMatrix *matrix = set->matrix;
    int32_t *times = set->times, rows = matrix->rows.count, sum = 0;
    memset(times, 0, (size_t)rows * sizeof *times);
    set->covered = set->cost = 0;
    const uint8_t *end = set->chosen + set->columns;
    for (const uint8_t *at = set->chosen; (at = memchr(at, 1, (size_t)(end - at))); at++) {
        set->cost += matrix->cost[at - set->chosen];
        EACH_INTERVAL (in, &matrix->balls, at - set->chosen) {
            times[in->begin]++;
            if (in->end < rows)
                times[in->end]--;
        }
    }
    for (int32_t row = 0; row < rows; row++) {
        times[row] = sum += times[row];
        set->covered += matrix_weight(matrix, row) & -(int64_t)(sum > 0);
    }
}

Status center_set_copy(CenterSet *to, const CenterSet *from) {
    TRY(center_set_reserve(to, from->matrix));
    ASSERT(to->columns == from->columns);
    memcpy(to->chosen, from->chosen, (size_t)from->columns);
    to->count = from->count;
    to->uncounted = false;
    if (from->uncounted) {
        count_rows(to);
    } else {
        memcpy(to->times, from->times, (size_t)from->matrix->rows.count * sizeof *to->times);
        to->covered = from->covered;
        to->cost = from->cost;
    }
    ASSERT(to->covered == from->covered && to->cost == from->cost);
    return PCOVER_OK;
}

void center_set_free(CenterSet *set) {
    free(set->chosen);
    free(set->times);
    *set = (CenterSet){0};
}

int64_t center_set_margin(const CenterSet *set, int32_t column, int32_t times) {
    int64_t weight = 0;
    EACH_ROW (row, &set->matrix->balls, column)
        weight += matrix_weight(set->matrix, row) & -(int64_t)(set->times[row] == times);
    return weight;
}

static void change(CenterSet *set, int32_t column, int32_t sign) {
    ASSERT(!set->uncounted && matrix_is_ball(set->matrix, column) &&
           set->chosen[column] == (sign < 0));
    set->covered += sign * center_set_margin(set, column, sign < 0);
    set->cost += sign * set->matrix->cost[column];
    set->count += sign;
    set->chosen[column] = sign > 0;
    EACH_ROW (row, &set->matrix->balls, column)
        set->times[row] += sign;
}

void center_set_add(CenterSet *set, int32_t column) {
    change(set, column, 1);
}

void center_set_remove(CenterSet *set, int32_t column) {
    change(set, column, -1);
}

void center_set_clear(CenterSet *set) {
    memset(set->chosen, 0, (size_t)set->columns);
    memset(set->times, 0, (size_t)set->matrix->rows.count * sizeof *set->times);
    set->covered = set->cost = set->count = 0;
    set->uncounted = false;
}

/* The bits of a non-negative double are ordered as the number is. */
static int64_t ratio_key(int64_t weight, int64_t cost) {
    double ratio = (double)weight / ((double)cost + 1e-9);
    int64_t key;
    memcpy(&key, &ratio, sizeof key);
    return key;
}

static double key_ratio(int64_t key) {
    double ratio;
    memcpy(&ratio, &key, sizeof ratio);
    return ratio;
}

static bool beat(const CenterSet *set, int32_t column, Poller *poller) {
    return poller_tick(poller, STOP_HEURISTIC, 50 + intervals_rows(&set->matrix->balls, column));
}

/* Removes the centers that lose least for their cost, while the set is over the budget or stays at
 * the target. A loss only grows as others leave, so a stale key is a lower bound. */
static Status remove_greedily(CenterSet *set, SetLimits limits, Heap *heap, Poller *poller) {
    const int64_t *cost = set->matrix->cost;
    bool over = set->cost > limits.budget;
    int64_t cheapest = INT64_MAX;
    heap->count = 0;
    for (int32_t c = 0; c < set->columns; c++) {
        if (!set->chosen[c])
            continue;
        int64_t loss = center_set_margin(set, c, 1);
        cheapest = MIN(cheapest, cost[c]);
        if ((over || !loss || set->covered - loss >= limits.target) &&
            !heap_push(heap, -ratio_key(loss, cost[c]), c))
            return PCOVER_NO_MEMORY;
        if (beat(set, c, poller))
            return PCOVER_STOPPED;
    }
    while (heap->count) {
        HeapEntry next = heap_pop(heap);
        /* No center left loses less: the keys are lower bounds, and this is the least. */
        double least_loss = round(key_ratio(-next.key) * (double)cheapest);
        if (set->cost <= limits.budget && least_loss > (double)MAX(set->covered - limits.target, 0))
            break;
        int64_t loss = center_set_margin(set, next.index, 1);
        int64_t key = -ratio_key(loss, cost[next.index]);
        if (key != next.key)
            heap_push(heap, key, next.index);
        else if (set->cost > limits.budget || !loss || set->covered - loss >= limits.target)
            center_set_remove(set, next.index);
        if (beat(set, next.index, poller))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}

/* Weight beyond the target is worth nothing. */
static int64_t gain_key(const CenterSet *set, SetLimits limits, int32_t column, int64_t gain) {
    int64_t cost = set->matrix->cost[column];
    return cost > limits.budget - set->cost
               ? 0
               : ratio_key(MIN(gain, limits.target - set->covered), cost);
}

static void sum_uncovered(const CenterSet *set, int64_t *before) {
    const BallMatrix *matrix = set->matrix;
    before[0] = 0;
    for (int32_t row = 0; row < matrix->rows.count; row++)
        before[row + 1] = before[row] + (matrix_weight(matrix, row) & -(int64_t)!set->times[row]);
}

/* Queues the balls whose gains are within a fixed share of the best, by prefix sums in `before`.
 * `least` receives the least key that is still in that band. */
static Status queue_best_band(const CenterSet *set, SetLimits limits, int64_t *before, Heap *heap,
                              Poller *poller, int64_t *least) {
    const int64_t band = INT64_C(1) << 50; /* a quarter of a binade */
    const BallMatrix *matrix = set->matrix;
    sum_uncovered(set, before);
    heap->count = 0;
    *least = 1;
    for (int32_t c = 0; c < set->columns; c++) {
        if (!matrix_is_ball(matrix, c))
            continue;
        int64_t key = gain_key(set, limits, c, intervals_sum(&matrix->balls, c, before));
        *least = MAX(*least, key - band);
        if (key >= *least && !heap_push(heap, key, c))
            return PCOVER_NO_MEMORY;
        if (poller_tick(poller, STOP_HEURISTIC, 8 + 2 * (int64_t)intervals_size(&matrix->balls, c)))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}

static bool wants_more(const CenterSet *set, SetLimits limits) {
    return set->covered < limits.target &&
           (set->cost < limits.budget || set->matrix->instance->cost);
}

static Status add_greedily(CenterSet *set, SetLimits limits, int64_t *before, Heap *heap,
                           Poller *poller) {
    while (wants_more(set, limits)) {
        int64_t least;
        TRY(queue_best_band(set, limits, before, heap, poller, &least));
        if (!heap->count)
            break;
        while (heap->count && heap->entry[0].key >= least && wants_more(set, limits)) {
            HeapEntry next = heap_pop(heap);
            int64_t gain = center_set_margin(set, next.index, 0);
            int64_t key = gain_key(set, limits, next.index, gain);
            if (key == next.key) {
                center_set_add(set, next.index);
            } else if (key >= least) {
                heap_push(heap, key, next.index);
            }
            if (beat(set, next.index, poller))
                return PCOVER_STOPPED;
        }
    }
    return PCOVER_OK;
}

static Status fit(CenterSet *set, SetLimits limits, int64_t *before, Heap *heap, Poller *poller) {
    if (set->cost > limits.budget)
        TRY(remove_greedily(set, limits, heap, poller));
    TRY(add_greedily(set, limits, before, heap, poller));
    return set->covered >= limits.target ? remove_greedily(set, limits, heap, poller) : PCOVER_OK;
}

Status center_set_fit(CenterSet *set, SetLimits limits, Poller *poller) {
    Heap heap = {0};
    int64_t *before = NEW(int64_t, (int64_t)set->matrix->rows.count + 1);
    Status status = before ? fit(set, limits, before, &heap, poller) : PCOVER_NO_MEMORY;
    free(before);
    free(heap.entry);
    return status;
}

/* `most` bounds each column's gain for its cost, since gains only fall. Returns the greatest. */
static float add_above(CenterSet *set, SetLimits limits, float threshold, const int64_t *before,
                       float *most, Poller *poller) {
    const BallMatrix *matrix = set->matrix;
    float greatest = 0;
    for (int32_t c = 0; c < set->columns && !poller->stopped; c++) {
        if (most[c] >= threshold) {
            float cost = (float)matrix->cost[c];
            bool fits = matrix_is_ball(matrix, c) && matrix->cost[c] <= limits.budget - set->cost;
            most[c] = fits ? (float)intervals_sum(&matrix->balls, c, before) / cost : 0;
            if (most[c] >= threshold)
                most[c] = (float)center_set_margin(set, c, 0) / cost;
            if (most[c] >= threshold && wants_more(set, limits))
                center_set_add(set, c);
            poller_tick(poller, STOP_HEURISTIC, 8 + 4 * (int64_t)intervals_size(&matrix->balls, c));
        }
        greatest = MAX(greatest, most[c] * (float)!set->chosen[c]);
    }
    return greatest;
}

Status center_set_fill(CenterSet *set, SetLimits limits, double factor, Poller *poller,
                       double *ratio) {
    int64_t *before = NEW(int64_t, (int64_t)set->matrix->rows.count + 1);
    float *most = NEW(float, set->columns), threshold = INFINITY;
    Status status = before && most ? PCOVER_OK : PCOVER_NO_MEMORY;
    for (int32_t c = 0; most && c < set->columns; c++)
        most[c] = INFINITY;
    while (status == PCOVER_OK && threshold > 0 && wants_more(set, limits)) {
        int32_t count = set->count;
        sum_uncovered(set, before);
        float greatest = add_above(set, limits, threshold, before, most, poller);
        *ratio = set->count > count ? threshold : *ratio;
        threshold = MIN(greatest, threshold * (float)factor);
        status = poller->stopped ? PCOVER_STOPPED : PCOVER_OK;
    }
    free(before);
    free(most);
    return status;
}
