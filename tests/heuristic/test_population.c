/* Heat-bath moves, crossover and the population, on balls that are arcs of a ring and so have near
 * neighbours. */
#include "heuristic/breeding.h"
#include "heuristic/heat_bath.h"
#include "support/brute.h"
#include "support/random_instance.h"
#include "support/unit.h"

static int64_t recount(const Cover *cover, const int32_t *centers, int32_t count, Arena *arena) {
    return cover_value(cover, centers, count, TAKE_ZEROED(arena, uint8_t, cover->elements));
}

static Solution spaced_solution(const Cover *cover, int32_t first, int32_t spacing, Arena *arena) {
    Solution solution;
    assert_int_equal(solution_open(&solution, cover, arena), PCOVER_OK);
    for (int32_t c = first; c < RING; c += spacing)
        solution_add(&solution, c);
    return solution;
}

static int64_t best_change(const Solution *solution, const NeighbourList *list, Arena *arena) {
    int32_t *centers = TAKE_COPY(arena, int32_t, solution->center, solution->count);
    int64_t best = WORTHLESS;
    for (int32_t i = 0; i < NEIGHBOURS; i++) {
        centers[solution->place[list->candidate[0]]] = list->candidate[i];
        int64_t value = recount(solution->cover, centers, solution->count, arena);
        best = MAX(best, value);
    }
    return best - solution->covered;
}

static void a_cold_move_is_the_best_and_every_move_knows_its_change(void **state) {
    (void)state;
    Random random = {1};
    Arena arena = {0};
    Cover cover = ring_cover(&random, &arena);
    Solution solution = spaced_solution(&cover, 0, 35, &arena);
    NeighbourCache neighbours;
    assert_int_equal(neighbours_open(&neighbours, &cover, NULL, &arena), PCOVER_OK);
    GumbelTable gumbel;
    gumbel_fill(&gumbel, &random);
    int32_t element[RING + 1];
    int32_t losses = 0;
    for (int32_t round = 0; round < 600; round++) {
        int32_t center = solution.center[random_below(&random, solution.count)];
        if (!neighbours.list[center])
            neighbours_build(&neighbours, center);
        const NeighbourList *list = neighbours.list[center];
        assert_true(list && list->count);
        bool cold = round % 3 == 0;
        gumbel.isa = round & 1 ? isa_best() : ISA_PORTABLE;
        HeatBathMove move = heat_bath_draw(&gumbel, &solution, list, 0, cold ? 0 : 200, &random);
        if (cold)
            assert_int_equal((int64_t)move.change, best_change(&solution, list, &arena));
        if (solution.place[list->candidate[move.neighbour]] >= 0)
            continue;
        int64_t before = solution.covered;
        Shift shift = heat_bath_shift(list, move.neighbour, element);
        solution_shift(&solution, center, &shift);
        assert_int_equal(solution.covered,
                         recount(&cover, solution.center, solution.count, &arena));
        assert_int_equal(solution.covered - before, (int64_t)move.change);
        losses += move.change < 0;
    }
    assert_true(losses > 50);
    arena_free(&arena);
}

static void a_crossover_takes_from_both_sets_and_pins_what_is_far_from_the_boundary(void **state) {
    (void)state;
    Random random = {2};
    Arena arena = {0};
    Cover cover = ring_cover(&random, &arena);
    Solution outer = spaced_solution(&cover, 0, 30, &arena);
    Solution inner = spaced_solution(&cover, 13, 30, &arena);
    Solution child = spaced_solution(&cover, RING, 1, &arena);
    int32_t pinning = 0;
    for (int32_t round = 0; round < 50; round++) {
        Annealing annealing = {budget_limit(outer.count), .random = &random,
                               .poller = &(Poller){0}};
        assert_int_equal(region_crossover(&child, (CenterList){outer.center, outer.count},
                                          (CenterList){inner.center, inner.count}, 6, &annealing,
                                          &arena),
                         PCOVER_OK);
        int32_t from_inner = 0;
        for (int32_t i = 0; i < child.count; i++)
            from_inner += inner.place[child.center[i]] >= 0;
        assert_int_equal(child.count, outer.count);
        assert_in_range(from_inner, 5, 12);
        assert_int_equal(child.covered, recount(&cover, child.center, child.count, &arena));
        assert_true(annealing.pinned < child.count);
        pinning += annealing.pinned > 0;
    }
    assert_true(pinning > 40);
    arena_free(&arena);
}

static void evolve(Population *population, int32_t children, Random *random, Arena *scratch) {
    while (children--) {
        int64_t before = population->best;
        assert_int_equal(breed(population, PROHIBITIVE, random, &(Poller){0}, scratch), PCOVER_OK);
        assert_true(population->best >= before);
    }
    int64_t best = WORTHLESS;
    for (int32_t i = 0; i < population->count; i++) {
        const Individual *member = &population->member[i];
        assert_int_equal(
            member->value,
            recount(&population->cover, member->set.center, member->set.count, scratch) -
                budget_cost(population->budget, cover_spent(&population->cover, member->set.center,
                                                            member->set.count)));
        best = MAX(best, member->value);
    }
    assert_int_equal(population->epoch.best, best);
    assert_true(population->epoch.began_at ? population->best >= best : population->best == best);
}

static void the_population_finds_the_best_under_any_budget(void **state) {
    (void)state;
    enum { ROUNDS = 60 };
    Random random = {3};
    int32_t found = 0;
    int32_t repeated = 0;
    for (int32_t round = 0; round < ROUNDS; round++) {
        Arena arena = {0};
        Arena scratch = {0};
        Cover cover = random_cover(&random, 11, round & 1 ? 200 : 25, &arena);
        Budget budget = random_budget(&random, &cover);
        Population *population;
        assert_int_equal(population_new(&cover, budget, NULL, &arena, &population), PCOVER_OK);
        evolve(population, 40, &random, &scratch);
        found += population->best == brute_cover_best(&cover, budget, &scratch);
        repeated += population->repeats > 0;
        arena_free(&scratch);
        arena_free(&arena);
    }
    assert_true(found > ROUNDS * 9 / 10 && repeated > ROUNDS * 9 / 10);
}

/* The admitted set is the one set that covers the whole ring with candidates that own much. */
static void an_admitted_set_outlasts_a_full_population(void **state) {
    (void)state;
    Random random = {4};
    Arena arena = {0};
    Arena scratch = {0};
    Cover cover = ring_cover(&random, &arena);
    for (int32_t c = 0; c < RING; c += ARC)
        cover.own[c] = 20;
    Solution admitted = spaced_solution(&cover, 0, ARC, &arena);
    Params params = {0};
    assert_true(params_set(&params, PARAM_population_patience, 1e9));
    Population *population;
    assert_int_equal(
        population_new(&cover, budget_limit(admitted.count), &params, &arena, &population),
        PCOVER_OK);
    population_admit(population, (CenterList){admitted.center, admitted.count});
    while (population->count < POPULATION)
        evolve(population, 20, &random, &scratch);
    evolve(population, 200, &random, &scratch);
    assert_int_equal(population->epoch.best, admitted.covered);
    arena_free(&scratch);
    arena_free(&arena);
}

static void a_settled_population_restarts_and_remembers_its_best(void **state) {
    (void)state;
    Random random = {5};
    Arena arena = {0};
    Arena scratch = {0};
    Cover cover = random_cover(&random, 11, 25, &arena);
    Population *population;
    assert_int_equal(population_new(&cover, budget_limit(3), NULL, &arena, &population), PCOVER_OK);
    for (int32_t step = 0; step < 100000 && !population->epoch.began_at; step++)
        evolve(population, 1, &random, &scratch);
    assert_true(population->epoch.began_at > 0);
    assert_int_equal(population->count, 1);
    assert_int_equal(population->best, brute_cover_best(&cover, budget_limit(3), &scratch));
    arena_free(&scratch);
    arena_free(&arena);
}

static void make_child(Population *population, int32_t first, int32_t second) {
    solution_set(&population->child, (int32_t[]){first, second}, 2, PROHIBITIVE);
}

/* The child shares a center with the second member, but covers nearly what the first does. */
static void a_child_replaces_the_member_that_covers_the_same(void **state) {
    (void)state;
    Arena arena = {0};
    Cover cover = {5,
                   4,
                   {5, (int64_t[]){0, 1, 2, 3, 4, 5}, (int32_t[]){0, 1, 2, 0, 3}},
                   {4, (int64_t[]){0, 2, 3, 4, 5}, (int32_t[]){0, 3, 1, 2, 4}},
                   (int64_t[]){100, 1, 90, 2},
                   .own = (int64_t[5]){0}};
    Population *population;
    assert_int_equal(population_new(&cover, budget_limit(2), NULL, &arena, &population), PCOVER_OK);
    make_child(population, 0, 1);
    population_install_newest(population);
    make_child(population, 2, 4);
    population_install_newest(population);
    make_child(population, 3, 4);
    population_compete(population, &population->member[1]);
    assert_int_equal(population->member[0].value, 102);
    assert_int_equal(population->member[1].value, 92);
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cold_move_is_the_best_and_every_move_knows_its_change),
        cmocka_unit_test(a_crossover_takes_from_both_sets_and_pins_what_is_far_from_the_boundary),
        cmocka_unit_test(the_population_finds_the_best_under_any_budget),
        cmocka_unit_test(an_admitted_set_outlasts_a_full_population),
        cmocka_unit_test(a_settled_population_restarts_and_remembers_its_best),
        cmocka_unit_test(a_child_replaces_the_member_that_covers_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
