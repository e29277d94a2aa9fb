/* How the master lays windows out while many are out at once. No window is solved. */
#include <math.h>

#include "search/regions/window_task.h"
#include "search/regions/windows.h"
#include "support/unit.h"

enum { SIDE = 128, TILES = SIDE * SIDE, MARGIN = 1, TILE_WORK = 7 };

/* A torus of tiles. Each is one row, and has a center whose ball is that row. */
typedef struct Torus {
    Run run;
    BallMatrix matrix;
    Tiling tiling;
    TileGraph graph;
    CenterSet set;
    Relaxation lp;
    WindowSearch search;
    int32_t count[TILES + 1], neighbour[4 * TILES], size[TILES];
    int64_t one_each[TILES + 1], four_each[TILES + 1], cost[TILES];
    Interval ball[TILES];
    uint8_t chosen[TILES];

    Task *out[TILES]; /* in no order */
    int32_t outs;
    Random random;
} Torus;

static int32_t beside(int32_t tile, int32_t right, int32_t down) {
    return (tile % SIDE + right + SIDE) % SIDE + (tile / SIDE + down + SIDE) % SIDE * SIDE;
}

static Torus *torus_new(void) {
    Torus *torus = NEW_ZEROED(Torus, 1);
    assert_non_null(torus);
    for (int32_t tile = 0; tile < TILES; tile++) {
        torus->one_each[tile + 1] = torus->count[tile + 1] = tile + 1;
        torus->four_each[tile + 1] = 4 * (int64_t)(tile + 1);
        torus->cost[tile] = torus->chosen[tile] = 1;
        torus->size[tile] = 2;
        torus->ball[tile] = (Interval){tile, tile + 1};
        for (int32_t side = 0; side < 4; side++)
            torus->neighbour[4 * tile + side] = beside(tile, (side - 1) % 2, (side - 2) % 2);
    }
    torus->matrix = (BallMatrix){.columns = TILES,
                                 .cost = torus->cost,
                                 .balls = {TILES, torus->one_each, .interval = torus->ball}};
    torus->tiling = (Tiling){&torus->matrix, .count = TILES, .of_row = torus->count,
                             .columns = {TILES, torus->one_each, torus->count}};
    torus->graph =
        (TileGraph){.neighbours = {TILES, torus->four_each, torus->neighbour}, .size = torus->size};
    torus->set = (CenterSet){.columns = TILES, .chosen = torus->chosen, .count = TILES};
    torus->lp = (Relaxation){&torus->run, .tiling = &torus->tiling};
    torus->search =
        (WindowSearch){&torus->lp, &torus->graph, &torus->set, .control = {1, .held = true}};
    assert_int_equal(windows_open(&torus->search), PCOVER_OK);
    return torus;
}

static void torus_free(Torus *torus) {
    while (torus->outs)
        free(torus->out[--torus->outs]);
    windows_close(&torus->search);
    free(torus);
}

/* Hands windows out until none fits, and returns the place of any. */
static int32_t pick_window(Torus *torus) {
    for (;;) {
        Task *task = NULL;
        assert_int_equal(windows_next(&torus->search, &task), PCOVER_OK);
        if (!task)
            return random_below(&torus->random, torus->outs);
        torus->out[torus->outs++] = task;
    }
}

static const IndexList *tiles_of(const Torus *torus, int32_t place) {
    return &torus->search.window[torus->out[place]->id].tiles;
}

/* The window comes back unchanged, after work in proportion to its tiles and its effort. */
static void take_back(Torus *torus, int32_t place) {
    Task *task = torus->out[place];
    size_t words = (size_t)tile_bits_size(&torus->tiling, tiles_of(torus, place));
    Task *result =
        task_new(TASK_WINDOW, task->id, (int64_t)(sizeof(WindowResult) + words * sizeof(TileWord)));
    assert_non_null(result);
    memset(result->byte, 0, (size_t)result->size);
    double effort = ((const WindowRequest *)task->byte)->work;
    *(WindowResult *)result->byte =
        (WindowResult){.work = llround(TILE_WORK * effort * tiles_of(torus, place)->count)};
    double gain;
    assert_int_equal(windows_done(&torus->search, result, &gain), PCOVER_OK);
    free(result);
    free(task);
    torus->out[place] = torus->out[--torus->outs];
}

static bool is_inner(const int32_t *last_window, int32_t tile) {
    bool inner = true;
    for (int32_t right = -MARGIN; right <= MARGIN; right++)
        for (int32_t down = -MARGIN; down <= MARGIN; down++)
            inner &= last_window[beside(tile, right, down)] == last_window[tile];
    return inner;
}

/* The centers at a window's edge are held fixed, so a later window must lie across it. When each
 * tile has been in four windows on average, few may never have been clear of an edge. */
static void windows_shift_on_any_number_of_ranks(void **state) {
    (void)state;
    Torus *torus = torus_new();
    int32_t last_window[TILES] = {0}, left = TILES;
    bool was_inner[TILES] = {0};
    for (int32_t window = 1, visits = 0; visits < 4 * TILES; window++) {
        int32_t place = pick_window(torus);
        const IndexList *tiles = tiles_of(torus, place);
        for (int32_t i = 0; i < tiles->count; i++)
            last_window[tiles->item[i]] = window;
        for (const int32_t *tile = tiles->item; tile < tiles->item + tiles->count; tile++)
            if (!was_inner[*tile] && is_inner(last_window, *tile)) {
                was_inner[*tile] = true;
                left--;
            }
        visits += tiles->count;
        take_back(torus, place);
    }
    torus_free(torus);
    assert_true(left < TILES / 4);
}

/* A low estimate would put several long windows in one bundle. */
static void late_windows_do_not_distort_the_expected_work(void **state) {
    (void)state;
    Torus *torus = torus_new();
    while (torus->search.pass < 3) {
        take_back(torus, pick_window(torus));
        assert_true(fabs(torus->search.tile_work - TILE_WORK) < 0.01);
    }
    torus_free(torus);
}

/* Proposals come while windows are out, and must wait for the tiles that are in those. */
static void each_proposal_is_recombined_once_its_tile_is_idle(void **state) {
    (void)state;
    Torus *torus = torus_new();
    Proposals proposals = {0};
    assert_int_equal(proposals_open(&proposals, &torus->tiling), PCOVER_OK);
    torus->search.proposals = &proposals;
    pick_window(torus);
    static const TileWord nothing[TILES];
    IndexList half = {torus->count, .count = TILES / 2};
    assert_int_equal(proposals_add(&proposals, &half, nothing, true), PCOVER_OK);
    bool recombined[TILES] = {0};
    for (;;) {
        Task *task = NULL;
        assert_int_equal(windows_next_recombination(&torus->search, &task), PCOVER_OK);
        if (task) {
            torus->out[torus->outs++] = task;
            const IndexList *tiles = tiles_of(torus, torus->outs - 1);
            for (int32_t i = 0; i < tiles->count; i++)
                recombined[tiles->item[i]] = true;
            assert_true(torus->search.busy_tiles <= TILES);
        } else if (torus->outs) {
            take_back(torus, random_below(&torus->random, torus->outs));
        } else {
            break;
        }
    }
    torus_free(torus);
    proposals_free(&proposals);
    assert_null(memchr(recombined, false, TILES / 2));
    assert_false(recombined[3 * TILES / 4]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(windows_shift_on_any_number_of_ranks),
        cmocka_unit_test(late_windows_do_not_distort_the_expected_work),
        cmocka_unit_test(each_proposal_is_recombined_once_its_tile_is_idle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
