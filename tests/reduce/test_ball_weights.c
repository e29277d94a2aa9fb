#include "reduce/balls.h"
#include "support/seeds.h"
#include "support/unit.h"

/* Mostly short edges on a ring, so that balls overlap and are of all sizes. */
static Instance random_network(Random *random, Arena *arena) {
    int32_t n = 150 + random_below(random, 900), reach = 2 + random_below(random, 30);
    Pairs pairs = {n + random_below(random, 2 * n), TAKE(arena, int32_t, 6 * (int64_t)n)};
    for (int64_t i = 0; i < pairs.count; i++) {
        int32_t u = pairs.ends[2 * i] = random_below(random, n);
        pairs.ends[2 * i + 1] = (u + random_below(random, i % 100 ? reach : n)) % n;
    }
    Instance instance = {PROBLEM_DOMINATING, n, n, .radius = 4 + random_below(random, 9),
                         .total = n};
    Status status = random_below(random, 3) ? graph_build(n, pairs, NULL, NULL, &instance.graph)
                                            : graph_build_directed(n, pairs, NULL, DIRECTION_OUT,
                                                                   NULL, &instance.graph);
    assert_int_equal(status, PCOVER_OK);
    if (random_below(random, 2)) {
        instance.weight = TAKE(arena, int64_t, n);
        instance.total = 0;
        for (int32_t v = 0; v < n; v++)
            instance.total += instance.weight[v] = (int64_t)random_below(random, 4) << 33;
    }
    return instance;
}

static void shared_walks_give_each_balls_weight(void **state) {
    (void)state;
    Random random = {1};
    Arena arena = {0};
    int64_t shared_work = 0, single_work = 0;
    for (uint64_t round = 0; round < seeds(200); round++) {
        Instance instance = random_network(&random, &arena);
        int32_t *candidates = TAKE(&arena, int32_t, instance.candidates), count = 0;
        for (int32_t v = random_below(&random, 70), odds = 2 + random_below(&random, 20);
             v < instance.candidates; v++)
            if (random_below(&random, odds))
                candidates[count++] = v;
        BallList list = {&instance,  walker_new(&instance, &arena),       NULL,
                         candidates, TAKE_ZEROED(&arena, int64_t, count), count};
        Poller poller = {0};
        assert_int_equal(weigh_balls(&list, &poller), PCOVER_OK);
        shared_work += poller.work;
        for (int32_t i = 0; i < count; i++) {
            Ball ball = walker_ball(list.walker, candidates[i]);
            single_work += ball.work;
            assert_int_equal(list.weights[i], ball_weight(&instance, ball));
        }
        graph_free(&instance.graph);
        arena_release(&arena, (ArenaMark){0});
    }
    arena_free(&arena);
    assert_true(2 * shared_work < single_work);
}

static void assert_listed(const Balls *balls, int64_t least, Arena *arena) {
    int32_t *list = TAKE(arena, int32_t, balls->instance->candidates + 1);
    int32_t count = balls_list(balls, least, list), at = 0;
    for (int32_t c = 0; c < balls->instance->candidates; c++)
        if (balls->most[c] >= least)
            assert_true(at < count && list[at++] == c);
    assert_int_equal(at, count);
    assert_int_equal(balls_list(balls, least, NULL), count);
}

static void weighing_ahead_keeps_bounds_and_weights(void **state) {
    (void)state;
    Random random = {2};
    Arena arena = {0};
    Params params = {0};
    params_set(&params, PARAM_shared_walk_sample, 8);
    int32_t ahead = 0;
    for (uint64_t round = 0; round < seeds(100); round++) {
        Instance instance = random_network(&random, &arena);
        Balls balls = {.instance = &instance, .poller = &(Poller){0}, .params = &params};
        assert_int_equal(balls_open(&balls, &arena), PCOVER_OK);
        for (int64_t least = instance.total; least > instance.total / 50; least /= 2) {
            assert_int_equal(balls_weigh_down_to(&balls, least), PCOVER_OK);
            ahead += balls.weighed < least;
            for (int32_t c = 0; c < instance.candidates; c++) {
                int64_t weight = ball_weight(&instance, walker_ball(balls.walker, c));
                assert_true(balls.most[c] == weight ||
                            (balls.most[c] > weight && balls.most[c] < least));
            }
            assert_listed(&balls, least / 2, &arena);
        }
        graph_free(&instance.graph);
        arena_release(&arena, (ArenaMark){0});
    }
    arena_free(&arena);
    assert_true(ahead > often(20));
}

/* In a tree, a walk that never turns back is the one path to its end. */
static void walks_weigh_the_balls_of_a_forest_exactly(void **state) {
    (void)state;
    enum { VERTICES = 700 };
    Random random = {3};
    Arena arena = {0};
    for (int32_t round = 0; round < 36; round++) {
        Pairs pairs = {VERTICES - 20, TAKE(&arena, int32_t, 2 * VERTICES)};
        for (int32_t i = 0; i < pairs.count; i++) {
            pairs.ends[2 * i] = random_below(&random, i + 1);
            pairs.ends[2 * i + 1] = i + 1;
        }
        Instance instance = {PROBLEM_DOMINATING, VERTICES, VERTICES, .radius = round / 4,
                             .total = VERTICES};
        Status status = round & 1 ? graph_build(VERTICES, pairs, NULL, NULL, &instance.graph)
                                  : graph_build_directed(VERTICES, pairs, NULL, DIRECTION_OUT, NULL,
                                                         &instance.graph);
        assert_int_equal(status, PCOVER_OK);
        instance.weight = round & 2 ? TAKE(&arena, int64_t, VERTICES) : NULL;
        for (int32_t v = 0; instance.weight && v < VERTICES; v++)
            instance.total += (instance.weight[v] = random_below(&random, 9)) - 1;
        Balls balls = {.instance = &instance, .poller = &(Poller){0}};
        assert_int_equal(balls_open(&balls, &arena), PCOVER_OK);
        for (int32_t c = 0; c < VERTICES; c++) {
            assert_int_equal(balls.most[c], ball_weight(&instance, walker_ball(balls.walker, c)));
            assert_int_equal(balls.most[c], walker_weight(balls.walker, c, &(int64_t){0}));
        }
        graph_free(&instance.graph);
    }
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shared_walks_give_each_balls_weight),
        cmocka_unit_test(weighing_ahead_keeps_bounds_and_weights),
        cmocka_unit_test(walks_weigh_the_balls_of_a_forest_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
