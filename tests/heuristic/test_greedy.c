/* The lazy weighing of balls and the lazy greedy sequence, against walking every ball. */
#include "heuristic/greedy.h"
#include "support/random_instance.h"
#include "support/unit.h"

static int64_t gain_of(const Balls *balls, int32_t candidate, const uint8_t *reached) {
    Ball ball = walker_ball(balls->walker, candidate);
    int64_t gain = 0;
    for (int32_t i = 0; i < ball.size; i++)
        gain += reached[ball.element[i]] ? 0 : instance_weight(balls->instance, ball.element[i]);
    return instance_allows(balls->instance, candidate) ? gain : 0;
}

static void check_balls(Balls *balls, int64_t least, const uint8_t *none, Arena *arena) {
    int32_t heavy = 0;
    for (int32_t c = 0; c < balls->instance->candidates; c++) {
        assert_true(balls->most[c] >= gain_of(balls, c, none));
        heavy += gain_of(balls, c, none) >= least;
    }
    Cover cover;
    assert_int_equal(balls_cover(balls, least, arena, &cover, NULL), PCOVER_OK);
    assert_int_equal(cover.candidates, heavy);
    for (int32_t c = 0; c < heavy; c++)
        assert_int_equal(cover_ball_weight(&cover, c), gain_of(balls, cover.origin[c], none));
}

static void check_sequence(Greedy *greedy, uint8_t *reached) {
    const Balls *balls = greedy->balls;
    assert_int_equal(greedy_extend(greedy, INT32_MAX, INT64_MAX), PCOVER_OK);
    for (int32_t i = 0; i <= greedy->count; i++) {
        int64_t best = 0;
        for (int32_t c = 0; c < balls->instance->candidates; c++) {
            int64_t gain = gain_of(balls, c, reached);
            best = MAX(best, gain);
        }
        assert_int_equal(best, i < greedy->count ? greedy->gain[i] : 0);
        if (i == greedy->count)
            break;
        assert_int_equal(best, gain_of(balls, greedy->center[i], reached));
        Ball ball = walker_ball(balls->walker, greedy->center[i]);
        for (int32_t at = 0; at < ball.size; at++)
            reached[ball.element[at]] = 1;
    }
}

static void no_heavy_ball_is_missed(void **state) {
    (void)state;
    Random random = {8};
    int32_t rebased = 0;
    for (int32_t round = 0; round < 600; round++) {
        Arena arena = {0};
        Instance instance = random_instance(
            &random, round % 3 ? PROBLEM_DOMINATING : PROBLEM_SET_COVER, 60, &arena);
        instance.radius = random_below(&random, 10);
        uint8_t *reached = TAKE_ZEROED(&arena, uint8_t, instance.elements);
        Balls balls = {.instance = &instance, .poller = &(Poller){0}};
        assert_int_equal(balls_open(&balls, &arena), PCOVER_OK);
        if (round & 1)
            check_balls(&balls, 1 + gain_of(&balls, 0, reached), reached, &arena);
        Greedy greedy = {.balls = &balls};
        check_sequence(&greedy, reached);
        rebased += greedy.rebased > 0;
        greedy_free(&greedy);
        arena_free(&arena);
    }
    assert_true(rebased > 20);
}

/* Hubs make some blocks of vertices too long for one running total. With huge weights the walks'
 * sums would overflow. */
static void walks_bound_the_balls_around_hubs(void **state) {
    (void)state;
    enum { VERTICES = 900, HUBS = 200 };
    Random random = {9};
    for (int32_t round = 0; round < 8; round++) {
        Arena arena = {0};
        int32_t *ends = TAKE(&arena, int32_t, VERTICES * VERTICES), edges = 0;
        for (int32_t v = 0; v < VERTICES; v++)
            for (int32_t u = 0; u < v; u++)
                if (!random_below(&random, v < HUBS ? 6 : 800)) {
                    ends[2 * edges] = u;
                    ends[2 * edges++ + 1] = v;
                }
        Instance instance =
            instance_of_edges(PROBLEM_DOMINATING, VERTICES, ends, edges, 1 + round / 2, &arena);
        if (round % 2) {
            instance.weight = TAKE(&arena, int64_t, VERTICES);
            for (int32_t v = 0; v < VERTICES; v++)
                instance.weight[v] = MAX_TOTAL_WEIGHT / VERTICES;
            instance.total = VERTICES * instance.weight[0];
        }
        const uint8_t *reached = TAKE_ZEROED(&arena, uint8_t, VERTICES);
        Balls balls = {.instance = &instance, .poller = &(Poller){0}};
        assert_int_equal(balls_open(&balls, &arena), PCOVER_OK);
        int32_t tight = 0;
        for (int32_t c = 0; c < VERTICES; c++) {
            int64_t weight = gain_of(&balls, c, reached);
            assert_in_range(balls.most[c], weight, balls.exact[c] ? weight : instance.total);
            tight += balls.most[c] == weight;
        }
        assert_true(round % 2 || tight > 100);
        arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_heavy_ball_is_missed),
        cmocka_unit_test(walks_bound_the_balls_around_hubs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
