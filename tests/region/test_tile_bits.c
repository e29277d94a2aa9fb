/* Sets of columns as bits by tile, against plain marks. */
#include "base/numbers.h"
#include "region/tile_bits.h"
#include "support/unit.h"

enum { TILES = 40, COLUMNS = 150, WORDS = TILES * (COLUMNS / TILE_WORD_BITS + 2) };

/* Tiles with any number of columns, from none to all. */
typedef struct Fixture {
    Tiling tiling;
    int64_t start[TILES + 1];
    int32_t item[TILES * COLUMNS], tile[TILES];
    uint8_t mark[COLUMNS], chosen[COLUMNS];
    IndexList some; /* of the tiles, the last first */
} Fixture;

static void fill(Fixture *fixture, Random *random) {
    *fixture = (Fixture){.some.item = fixture->tile};
    for (int32_t tile = 0; tile < TILES; tile++) {
        int32_t first = random_below(random, COLUMNS + 1);
        int32_t last = first + random_below(random, COLUMNS + 1 - first);
        fixture->start[tile + 1] = fixture->start[tile];
        for (int32_t c = first; c < last; c++)
            fixture->item[fixture->start[tile + 1]++] = c;
        if (!random_below(random, 8))
            fixture->tile[fixture->some.count++] = TILES - 1 - tile;
    }
    for (int32_t c = 0; c < COLUMNS; c++)
        fixture->chosen[c] = (uint8_t)random_below(random, 2);
    fixture->tiling = (Tiling){.count = TILES,
                               .columns = {TILES, fixture->start, fixture->item},
                               .column_mark = fixture->mark};
}

static void a_task_gets_the_centers_of_its_tiles(void **state) {
    (void)state;
    Fixture fixture;
    for (uint64_t seed = 0; seed < 200; seed++) {
        fill(&fixture, &(Random){seed});
        TileWord *whole = tile_bits_new(&fixture.tiling, fixture.chosen), packed[WORDS];
        assert_non_null(whole);
        tile_bits_gather(&fixture.tiling, &fixture.some, whole, packed);
        free(whole);
        tile_bits_mark(&fixture.tiling, &fixture.some, packed, 1);
        uint8_t expected[COLUMNS] = {0};
        for (int32_t i = 0; i < fixture.some.count; i++)
            EACH (c, &fixture.tiling.columns, fixture.tile[i])
                expected[*c] = fixture.chosen[*c];
        assert_memory_equal(fixture.mark, expected, COLUMNS);
    }
}

static void packed_changes_bring_the_tiles_up_to_date(void **state) {
    (void)state;
    Fixture fixture;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Random random = {seed};
        fill(&fixture, &random);
        const IndexList *tiles = &fixture.some;
        TileWord *before = tile_bits_new(&fixture.tiling, fixture.chosen);
        int32_t changed[COLUMNS], changes = 0;
        for (int32_t c = 0; c < COLUMNS; c++)
            if (!random_below(&random, 3))
                fixture.chosen[changed[changes++] = c] ^= 1;
        TileWord *after = tile_bits_new(&fixture.tiling, fixture.chosen);
        assert_true(before && after);
        TileWord packed[WORDS], expected[WORDS];
        tile_bits_pack(&fixture.tiling, tiles, changed, changes, packed);
        tile_bits_toggle(&fixture.tiling, tiles, packed, before);
        tile_bits_gather(&fixture.tiling, tiles, before, packed);
        tile_bits_gather(&fixture.tiling, tiles, after, expected);
        free(before);
        free(after);
        assert_memory_equal(packed, expected,
                            (size_t)tile_bits_size(&fixture.tiling, tiles) * sizeof *packed);
        assert_null(memchr(fixture.mark, 1, COLUMNS));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_task_gets_the_centers_of_its_tiles),
        cmocka_unit_test(packed_changes_bring_the_tiles_up_to_date),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
