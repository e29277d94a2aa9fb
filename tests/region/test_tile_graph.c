#include "region/tile_graph.h"
#include "support/unit.h"

enum { TILES = 400 };

/* One ball holds all rows, each in a tile of its own: more edges than its mark can count. The tiles
 * are linked in two ranges, as by two ranks. */
static void a_hub_links_its_home_to_every_tile_alike(void **state) {
    (void)state;
    int32_t of_row[TILES], column[TILES] = {0}, tile_mark[TILES] = {0};
    int64_t start[TILES + 1] = {0};
    uint8_t column_mark = 0;
    for (int32_t tile = 0; tile < TILES; tile++) {
        of_row[tile] = tile;
        start[tile + 1] = tile + 1;
    }
    BallMatrix matrix = {.balls = {1, start, .interval = &(Interval){0, TILES}}};
    Tiling tiling = {&matrix,
                     .count = TILES,
                     .of_row = of_row,
                     .columns = {TILES, start, column},
                     .tile_mark = tile_mark,
                     .column_mark = &column_mark};
    Params params = {0};
    params_set(&params, PARAM_seam_tight_weight, 1000);
    SeamStrengths strengths = {&(float){0.5F}, &(float){0}, &params};
    TileGraph graph = {0};
    Arena arena = {0};
    for (int32_t first = 0; first < TILES; first += TILES / 2) {
        Interval tiles = {first, first + TILES / 2};
        assert_int_equal(tile_graph_link(&graph, &tiling, tiles, strengths, &(Poller){0}, &arena),
                         PCOVER_OK);
        assert_int_equal(column_mark, 0);
    }
    assert_int_equal(lists_size(&graph.neighbours, 0), TILES - 1);
    assert_int_equal(lists_total(&graph.neighbours), 2 * (TILES - 1));
    for (int32_t edge = 0; edge < 2 * (TILES - 1); edge++) {
        assert_int_equal(graph.neighbours.item[edge], edge < TILES - 1 ? edge + 1 : 0);
        assert_in_range(graph.weight[edge], 2, 6); /* 1, and a share of about 1,000 */
        assert_int_equal(graph.weight[edge], graph.weight[0]);
    }
    tile_graph_free(&graph);
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_hub_links_its_home_to_every_tile_alike)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
