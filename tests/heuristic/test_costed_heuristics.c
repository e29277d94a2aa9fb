/* Every heuristic on covers with costs: exact values, sets within the budget, and mostly the best.
 */
#include "heuristic/breeding.h"
#include "heuristic/weighting.h"
#include "support/random_instance.h"
#include "support/unit.h"

enum { CANDIDATES = 10, ROUNDS = 150 };

typedef struct Costed {
    Arena arena;
    Cover cover;
    Budget budget;
    Solution greedy;
    uint8_t *seen;
} Costed;

static int64_t worth(const Costed *costed, const int32_t *centers, int32_t count) {
    return cover_value(&costed->cover, centers, count, costed->seen) -
           budget_cost(costed->budget, cover_spent(&costed->cover, centers, count));
}

static int64_t optimum(const Costed *costed) {
    int64_t best = 0;
    for (int32_t subset = 0; subset < 1 << CANDIDATES; subset++) {
        int32_t centers[CANDIDATES];
        int32_t count = 0;
        for (int32_t c = 0; c < CANDIDATES; c++)
            if (subset >> c & 1)
                centers[count++] = c;
        int64_t value = worth(costed, centers, count);
        best = MAX(best, value);
    }
    return best;
}

/* Every other cover has balls large enough for neighbour lists. */
static void draw(Costed *costed, Random *random, int32_t round) {
    Arena *arena = &costed->arena;
    Cover *cover = &costed->cover;
    *cover = random_cover(random, CANDIDATES, round & 1 ? 150 : 25, arena);
    Budget unit = random_budget(random, cover);
    costed->budget = (Budget){4 * unit.limit, unit.below / 4,
                              unit.above < PROHIBITIVE ? unit.above / 4 : PROHIBITIVE};
    cover->cost = TAKE(arena, int64_t, CANDIDATES);
    costed->seen = TAKE_ZEROED(arena, uint8_t, cover->elements);
    assert_int_equal(solution_open(&costed->greedy, cover, arena), PCOVER_OK);
    for (int32_t c = 0; c < CANDIDATES; c++) {
        cover->cost[c] = 1 + random_below(random, 9);
        if (random_below(random, 2))
            solution_add(&costed->greedy, c);
    }
    assert_int_equal(solution_fit(&costed->greedy, costed->budget, &(Poller){0}, NULL), PCOVER_OK);
}

static int64_t checked_value(const Costed *costed, const Solution *solution) {
    int64_t value = worth(costed, solution->center, solution->count);
    assert_true(solution_is_valid(solution));
    assert_int_equal(solution_value(solution, costed->budget), value);
    assert_true(value >= 0);
    return value;
}

static void annealing_and_the_population_mostly_find_the_best(void **state) {
    (void)state;
    Random random = {1};
    int32_t fitted = 0;
    int32_t annealed = 0;
    int32_t evolved = 0;
    for (int32_t round = 0; round < ROUNDS; round++) {
        Costed costed = {0};
        Arena scratch = {0};
        draw(&costed, &random, round);
        int64_t best = optimum(&costed);
        fitted += checked_value(&costed, &costed.greedy) == best;
        Annealing annealing = {costed.budget, 300000,  1,
                               PROHIBITIVE,   &random, .poller = &(Poller){0}};
        assert_int_equal(anneal(&costed.greedy, &annealing, &scratch), PCOVER_OK);
        annealed += checked_value(&costed, &costed.greedy) == best;
        Population *population;
        assert_int_equal(
            population_new(&costed.cover, costed.budget, NULL, &costed.arena, &population),
            PCOVER_OK);
        for (int32_t i = 0; i < 12; i++) {
            assert_int_equal(breed(population, PROHIBITIVE, &random, &(Poller){0}, &scratch),
                             PCOVER_OK);
            checked_value(&costed, &population->child);
        }
        evolved += population->best == best;
        arena_free(&scratch);
        arena_free(&costed.arena);
    }
    assert_true(fitted < annealed);
    assert_in_range(annealed, ROUNDS * 85 / 100, ROUNDS);
    assert_in_range(evolved, ROUNDS * 9 / 10, ROUNDS);
}

static void weighting_stays_within_the_budget_and_finds_cheapest_full_covers(void **state) {
    (void)state;
    Random random = {2};
    int32_t missed = 0;
    for (int32_t round = 0; round < ROUNDS; round++) {
        Costed costed = {0};
        draw(&costed, &random, round);
        bool full = round % 3;
        for (int32_t e = 0; full && e < costed.cover.elements; e++)
            costed.cover.weight[e] = 10;
        if (full) {
            memset(costed.cover.own, 0, CANDIDATES * sizeof *costed.cover.own);
            costed.budget = budget_price(1);
            solution_set(&costed.greedy, NULL, 0, PROHIBITIVE);
            assert_int_equal(solution_fit(&costed.greedy, costed.budget, &(Poller){0}, NULL),
                             PCOVER_OK);
        }
        Weighting *search;
        assert_int_equal(
            weighting_new(&costed.cover, costed.budget, false, NULL, &costed.arena, &search),
            PCOVER_OK);
        weighting_start(search, costed.greedy.center, costed.greedy.count);
        assert_int_equal(weighting_run(search, 300000, PROHIBITIVE, &random, &(Poller){0}),
                         PCOVER_OK);
        const WeightingBest *best = weighting_best(search);
        assert_int_equal(best->value, worth(&costed, best->center, best->count));
        assert_true(best->value >= checked_value(&costed, &costed.greedy));
        missed += full && best->value < optimum(&costed);
        arena_free(&costed.arena);
    }
    assert_in_range(missed, 0, ROUNDS / 30);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(annealing_and_the_population_mostly_find_the_best),
        cmocka_unit_test(weighting_stays_within_the_budget_and_finds_cheapest_full_covers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
