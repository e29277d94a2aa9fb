/* A layout's running totals against a plain recount, after every kind of change. */
#include "heuristic/anneal.h"
#include "heuristic/cross.h"
#include "support/brute.h"
#include "support/random_instance.h"
#include "support/unit.h"

static void assert_consistent(Layout *layout, Arena *arena) {
    const Cover *cover = layout->cover;
    uint8_t *seen = TAKE_ZEROED(arena, uint8_t, cover->elements);
    int32_t *others = TAKE(arena, int32_t, layout->count);
    assert_int_equal(layout->covered, cover_value(cover, layout->center, layout->count, seen));
    for (int32_t i = 0; i < layout->count; i++) {
        for (int32_t j = 0; j < layout->count - 1; j++)
            others[j] = layout->center[j + (j >= i)];
        assert_int_equal(layout->place[layout->center[i]], i);
        assert_int_equal(layout->alone[i],
                         layout->covered - cover_value(cover, others, layout->count - 1, seen));
    }
}

static Layout random_layout(Random *random, const Cover *cover, Arena *arena) {
    Layout layout;
    assert_int_equal(layout_open(&layout, cover, arena), PCOVER_OK);
    for (int32_t c = 0; c < cover->candidates; c++)
        if (!random_below(random, 4))
            layout_add(&layout, c);
    return layout;
}

/* Every other cover has balls large enough to move by their differences. */
static void annealing_keeps_the_totals_and_mostly_finds_the_best(void **state) {
    (void)state;
    enum { ROUNDS = 200 };
    Random random = {6};
    int32_t found = 0;
    for (int32_t round = 0; round < ROUNDS; round++) {
        Arena arena = {0};
        Cover cover = random_cover(&random, 11, round & 1 ? 200 : 25, &arena);
        Budget budget = random_budget(&random, &cover);
        Layout layout = random_layout(&random, &cover, &arena);
        assert_int_equal(layout_fit(&layout, budget, &(Pulse){0}, NULL), PCOVER_OK);
        int64_t fitted = layout_value(&layout, budget);
        Annealing annealing = {budget, 200000, 1, PROHIBITIVE, &random, .pulse = &(Pulse){0}};
        assert_int_equal(anneal(&layout, &annealing, &arena), PCOVER_OK);
        assert_consistent(&layout, &arena);
        assert_true(layout_value(&layout, budget) >= fitted && fitted >= 0);
        found += layout_value(&layout, budget) == brute_cover_best(&cover, budget, &arena);
        arena_free(&arena);
    }
    assert_true(found > ROUNDS * 9 / 10);
}

static void at_a_price_a_cross_is_as_good_as_either_parent(void **state) {
    (void)state;
    Random random = {7};
    int32_t better = 0;
    for (int32_t round = 0; round < 300; round++) {
        Arena arena = {0};
        Cover cover = random_cover(&random, 40, 50, &arena);
        Budget price = budget_price(random_budget(&random, &cover).below);
        Layout mine = random_layout(&random, &cover, &arena);
        Layout theirs = random_layout(&random, &cover, &arena);
        int64_t parents = MAX(layout_value(&mine, price), layout_value(&theirs, price));
        assert_int_equal(layout_cross(&mine, theirs.center, theirs.count, price, &arena),
                         PCOVER_OK);
        assert_consistent(&mine, &arena);
        assert_true(layout_value(&mine, price) >= parents);
        better += layout_value(&mine, price) > parents;
        arena_free(&arena);
    }
    assert_true(better > 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(annealing_keeps_the_totals_and_mostly_finds_the_best),
        cmocka_unit_test(at_a_price_a_cross_is_as_good_as_either_parent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
