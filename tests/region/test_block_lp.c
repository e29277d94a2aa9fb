#include <math.h>

#include "model/sliced_lists.h"
#include "region/block_lp.h"
#include "support/random_instance.h"
#include "support/unit.h"

/* Counts on both sides of a slice and of a window, empty lists, and a few very long ones. */
static void sliced_sums_equal_plain_sums(void **state) {
    (void)state;
    enum { ITEMS = 300 };
    static const int32_t counts[] = {0, 1, 7, 8, 9, 1023, 1024, 2500};
    Random random = {1};
    Arena arena = {0};
    float value[ITEMS + 1] = {0};
    for (int32_t i = 0; i < ITEMS; i++)
        value[i] = (float)(1 + random_below(&random, 100));
    for (size_t t = 0; t < sizeof counts / sizeof *counts; t++) {
        int32_t count = counts[t];
        Lists lists = {count, TAKE_ZEROED(&arena, int64_t, count + 1),
                       TAKE(&arena, int32_t, (int64_t)count * ITEMS)};
        float *plain = TAKE_ZEROED(&arena, float, count), *sum = TAKE(&arena, float, count + 1);
        for (int32_t i = 0, at = 0; i < count; lists.start[++i] = at)
            for (int32_t size = random_below(&random, i % 50 ? 12 : ITEMS); size; size--)
                plain[i] += value[lists.item[at++] = random_below(&random, ITEMS)];
        SlicedLists sliced;
        assert_int_equal(sliced_lists_open(&sliced, &lists, ITEMS, &arena), PCOVER_OK);
        sliced_sum(&sliced, value, sum);
        for (int32_t i = 0; i < count; i++)
            assert_true(sum[i] == plain[i]);
    }
    arena_free(&arena);
}

enum { ROWS = 90, BALL = 3 };

/* A path whose weights repeat 2, 1, 1. Column c covers BALL rows from c on, and costs 2. Returns
 * the value that the duals prove. */
static double bound_of_path(double sliced_interval) {
    enum { COLUMNS = ROWS - BALL + 1 };
    float x[COLUMNS] = {0}, cost[COLUMNS], outside[COLUMNS] = {0}, dual[ROWS], weight[ROWS];
    int64_t start[COLUMNS + 1] = {0};
    Interval interval[COLUMNS];
    for (int32_t c = 0; c < COLUMNS; c++) {
        interval[c] = (Interval){c, c + BALL};
        start[c + 1] = c + 1;
        cost[c] = 1;
    }
    for (int32_t row = 0; row < ROWS; row++)
        weight[row] = row % BALL ? 1 : 2;
    BlockLpHeader header = {ROWS, COLUMNS, COLUMNS, 2000, true, 2, .balance = 1, .floor = 1};
    BlockLp lp = {&header, x, dual, weight, cost, outside, {COLUMNS, start, .interval = interval}};
    Params params = {0};
    params_set(&params, PARAM_lp_sliced_interval, sliced_interval);
    Arena arena = {0};
    BlockPdhg *pdhg;
    assert_int_equal(block_lp_open(&lp, &params, &arena, &pdhg), PCOVER_OK);
    for (int round = 0; round < 2; round++, header.cold = false)
        assert_int_equal(block_lp_round(pdhg, &(Poller){0}), PCOVER_OK);
    arena_free(&arena);
    double bound = 0, taken = 0;
    for (int32_t row = 0; row < ROWS; row++)
        bound += weight[row] - dual[row];
    for (int32_t c = 0; c < COLUMNS; c++) {
        bound += fmax(dual[c] + dual[c + 1] + dual[c + 2] - 2, 0);
        taken += x[c];
    }
    assert_true(fabs(taken - (double)ROWS / BALL) < 0.5);
    return bound;
}

/* The best set tiles the path, and each of its balls gains 4 - 2. */
static void both_forms_of_the_matrix_reach_the_optimum(void **state) {
    (void)state;
    assert_true(fabs(bound_of_path(0) - 2.0 * ROWS / BALL) < 0.5);
    assert_true(fabs(bound_of_path(BALL) - 2.0 * ROWS / BALL) < 0.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sliced_sums_equal_plain_sums),
        cmocka_unit_test(both_forms_of_the_matrix_reach_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
