/* Balls of built instances against the distances between all pairs. */
#include <math.h>

#include "base/angle.h"
#include "base/numbers.h"
#include "input/load.h"
#include "model/nearby.h"
#include "model/walker.h"
#include "support/unit.h"

enum { MOST = 120, FAR = 1000000 };

typedef struct Truth {
    int32_t sites, demands;
    bool near[MOST][MOST];
} Truth;

static void assert_ball(const Instance *instance, Ball ball, const bool *first,
                        const bool *second) {
    bool in_ball[MOST] = {false};
    for (int32_t i = 0; i < ball.size; i++) {
        assert_false(in_ball[ball.element[i]]);
        in_ball[ball.element[i]] = true;
    }
    for (int32_t d = 0; d < instance_demands(instance); d++)
        assert_int_equal(in_ball[instance_demand_element(instance, d)], first[d] || second[d]);
}

static void assert_balls(const Dataset *dataset, LoadOptions options, const Truth *truth) {
    Instance instance;
    options.has_radius = true;
    assert_int_equal(instance_build(dataset, "test", &options, &(Channel){0}, &instance),
                     PCOVER_OK);
    assert_int_equal(instance_demands(&instance), truth->demands);
    int64_t total = 0;
    for (int32_t e = 0; e < instance.elements; e++)
        total += instance_weight(&instance, e);
    assert_int_equal(total, truth->demands);
    Arena arena = {0};
    Walker *walker = walker_new(&instance, &arena);
    for (int32_t c = 0; c < truth->sites; c++) {
        int32_t both[] = {c, c * 7 % truth->sites};
        assert_ball(&instance, walker_ball(walker, c), truth->near[c], truth->near[c]);
        assert_ball(&instance, walker_union(walker, both, 2), truth->near[c], truth->near[both[1]]);
    }
    arena_free(&arena);
    instance_free(&instance);
}

static void close_under_paths(int32_t n, int32_t distance[MOST][MOST]) {
    for (int32_t via = 0; via < n; via++)
        for (int32_t u = 0; u < n; u++)
            for (int32_t v = 0; v < n; v++)
                distance[u][v] = MIN(distance[u][v], distance[u][via] + distance[via][v]);
}

static void graphs_with_repeats_loops_and_tenths(void **state) {
    (void)state;
    Random random = {2};
    for (int round = 0; round < 600; round++) {
        bool lengths = round % 2;
        int32_t n = 1 + random_below(&random, 24);
        int32_t ends[2 * MOST];
        double length[MOST];
        Dataset dataset = {.members.names.count = n,
                           .pairs = {random_below(&random, 4 * n), ends},
                           .length = length};
        static int32_t distance[MOST][MOST];
        for (int32_t i = 0; i < n * n; i++)
            distance[i / n][i % n] = i / n == i % n ? 0 : FAR;
        for (int64_t e = 0; e < dataset.pairs.count; e++) {
            int32_t u = ends[2 * e] = random_below(&random, n);
            int32_t v = ends[2 * e + 1] = random_below(&random, n);
            int32_t tenths = random_below(&random, 12);
            length[e] = tenths / 10.0;
            distance[u][v] = distance[v][u] = MIN(distance[u][v], lengths ? tenths : 10);
        }
        close_under_paths(n, distance);
        int32_t radius = random_below(&random, lengths ? 20 : 40);
        Truth truth = {.sites = n, .demands = n};
        for (int32_t i = 0; i < n * n; i++)
            truth.near[i / n][i % n] = distance[i / n][i % n] <= radius;
        assert_balls(&dataset, (LoadOptions){.lengths = lengths, .radius = radius / 10.0}, &truth);
    }
}

static double haversine(const double *a, const double *b) {
    double across = sin((a[0] - b[0]) * RADIANS / 2);
    double up = sin((a[1] - b[1]) * RADIANS / 2);
    double sum = up * up + cos(a[1] * RADIANS) * cos(b[1] * RADIANS) * across * across;
    return 2 * EARTH_RADIUS * asin(sqrt(MIN(sum, 1)));
}

static bool within_in_tenths(const double *a, const double *b, double radius) {
    long dx = lround(10 * (a[0] - b[0]));
    long dy = lround(10 * (a[1] - b[1]));
    return dx * dx + dy * dy <= lround(10 * radius) * lround(10 * radius);
}

/* In the plane the points lie on a small lattice, so that many are exactly at the radius. */
static void points_stored_and_walked(void **state) {
    (void)state;
    Random random = {3};
    for (int round = 0; round < 200; round++) {
        bool spherical = round % 2;
        Truth truth = {.sites = 1 + random_below(&random, MOST),
                       .demands = 1 + random_below(&random, MOST)};
        double places[2][2 * MOST];
        for (int i = 0; i < 4 * MOST; i++)
            places[i / (2 * MOST)][i % (2 * MOST)] =
                spherical ? (random_unit(&random) - 0.5) * (i % 2 ? 180 : 360)
                          : (4091540 + random_below(&random, 16)) / 10.0;
        double radius = spherical ? 2.2e7 * random_unit(&random) : random_below(&random, 16) / 10.0;
        for (int64_t s = 0; s < truth.sites; s++)
            for (int64_t d = 0; d < truth.demands; d++)
                truth.near[s][d] =
                    spherical ? haversine(places[0] + 2 * s, places[1] + 2 * d) <= radius
                              : within_in_tenths(places[0] + 2 * s, places[1] + 2 * d, radius);
        Dataset dataset = {.shape = SHAPE_POINTS,
                           .spherical = spherical,
                           .sets = {.names.count = truth.sites, .place = places[0]},
                           .members = {.names.count = truth.demands, .place = places[1]}};
        assert_balls(&dataset, (LoadOptions){.radius = radius}, &truth);
        assert_balls(&dataset, (LoadOptions){.radius = radius, .stored_limit = 1}, &truth);
    }
}

static void points_with_the_same_sites_are_one_element(void **state) {
    (void)state;
    double sites[] = {0, 0, 10, 0};
    double points[] = {-1, 0, 0, 1, 5, 0, 11, 0, 50, 50, 60, 60};
    int64_t weights[] = {1, 2, 4, 8, 16, 32};
    Dataset dataset = {.shape = SHAPE_POINTS,
                       .sets = {.names.count = 2, .place = sites},
                       .members = {.names.count = 6, .place = points, .weight = weights}};
    Instance instance;
    LoadOptions options = {.has_radius = true, .radius = 5};
    assert_int_equal(instance_build(&dataset, "test", &options, &(Channel){0}, &instance),
                     PCOVER_OK);
    assert_int_equal(instance.elements, 4);
    assert_memory_equal(instance.weight, ((int64_t[]){3, 4, 8, 48}), 4 * sizeof(int64_t));
    assert_int_equal(instance_demand_weight(&instance, 5), 32);
    instance_free(&instance);
}

/* Repeats that begin only in a later batch of lists, behind lists that need no moving. */
static void a_long_path_with_a_late_repeat(void **state) {
    (void)state;
    enum { VERTICES = 200000 };
    static int32_t ends[2 * VERTICES];
    for (int32_t i = 0; i < 2 * VERTICES; i++)
        ends[i] = (i + 1) / 2;
    ends[2 * VERTICES - 2] = 150001;
    ends[2 * VERTICES - 1] = 150000;
    Graph graph;
    assert_int_equal(graph_build(VERTICES, (Pairs){VERTICES, ends}, NULL, NULL, &graph), PCOVER_OK);
    for (int32_t v = 1; v < VERTICES - 1; v++) {
        assert_int_equal(lists_size(&graph.neighbours, v), 2);
        assert_memory_equal(graph.neighbours.item + graph.neighbours.start[v],
                            ((int32_t[]){v - 1, v + 1}), 2 * sizeof(int32_t));
    }
    graph_free(&graph);
}

static int32_t breadth_first(const Instance *instance, int32_t source, int32_t *order,
                             Arena *arena) {
    int32_t *level = TAKE_ZEROED(arena, int32_t, instance->elements), count = 0;
    level[order[count++] = source] = 1;
    for (int32_t head = 0; head < count && level[order[head]] <= instance->radius; head++)
        EACH (v, &instance->graph.neighbours, order[head])
            if (!level[*v])
                level[order[count++] = *v] = level[order[head]] + 1;
    return count;
}

/* The order numbers the elements of a part, and so a checkpoint depends on it. */
static void wide_levels_of_short_and_long_lists_come_in_breadth_first_order(void **state) {
    (void)state;
    enum { VERTICES = 1500, EDGES = 5000 };
    Random random = {7};
    Arena arena = {0};
    int32_t *ends = TAKE(&arena, int32_t, 2 * EDGES), *order = TAKE(&arena, int32_t, VERTICES);
    for (int32_t i = 0; i < 2 * EDGES; i++)
        ends[i] = random_below(&random, i % 6 ? VERTICES : VERTICES / 10);
    Instance instance = {PROBLEM_DOMINATING, VERTICES, VERTICES, .total = VERTICES};
    assert_int_equal(graph_build(VERTICES, (Pairs){EDGES, ends}, NULL, NULL, &instance.graph),
                     PCOVER_OK);
    Walker *walker = walker_new(&instance, &arena);
    for (int32_t source = 0; source < VERTICES; source += 7) {
        instance.radius = source % 6;
        int32_t count = breadth_first(&instance, source, order, &arena);
        Ball ball = walker_ball(walker, source);
        assert_int_equal(ball.size, count);
        assert_memory_equal(ball.element, order, (size_t)count * sizeof *order);
    }
    graph_free(&instance.graph);
    arena_free(&arena);
}

/* Ordered pairs are not searched for repeats, so each way to be nearly ordered must be noticed. */
static void pairs_that_nearly_ascend_lose_their_repeats(void **state) {
    (void)state;
    int32_t cases[][8] = {{0, 1, 0, 1, 1, 2, 2, 3}, {0, 1, 1, 0, 1, 2, 2, 3},
                          {0, 1, 1, 2, 2, 3, 2, 3}, {0, 1, 1, 2, 2, 3, 0, 1},
                          {0, 1, 1, 1, 1, 2, 2, 3}, {1, 0, 1, 2, 2, 3, 3, 2}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Graph graph;
        assert_int_equal(graph_build(4, (Pairs){4, cases[i]}, NULL, NULL, &graph), PCOVER_OK);
        assert_int_equal(lists_total(&graph.neighbours), 6);
        graph_free(&graph);
    }
}

/* A stamp of the first walks must not count as seen when the stamps have wrapped around. */
static void a_walker_forgets_old_walks_however_many_follow(void **state) {
    (void)state;
    int32_t ends[] = {0, 1, 1, 2, 3, 4, 4, 5};
    int64_t lengths[] = {1, 1, 1, 1}, work;
    for (int32_t round = 0; round < 12; round++) {
        Arena arena = {0};
        Instance instance = {PROBLEM_DOMINATING, 6, 6, .radius = 2, .total = 6};
        assert_int_equal(
            graph_build(6, (Pairs){4, ends}, round & 1 ? lengths : NULL, NULL, &instance.graph),
            PCOVER_OK);
        Walker *walker = walker_new(&instance, &arena);
        assert_int_equal(walker_ball(walker, 0).size, 3);
        for (int32_t i = 0; i < UINT16_MAX / 2 - round / 2; i++)
            assert_int_equal(walker_weight(walker, 3, &work), 3);
        assert_int_equal(walker_ball(walker, 0).size, 3);
        graph_free(&instance.graph);
        arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(graphs_with_repeats_loops_and_tenths),
        cmocka_unit_test(points_stored_and_walked),
        cmocka_unit_test(points_with_the_same_sites_are_one_element),
        cmocka_unit_test(a_long_path_with_a_late_repeat),
        cmocka_unit_test(pairs_that_nearly_ascend_lose_their_repeats),
        cmocka_unit_test(a_walker_forgets_old_walks_however_many_follow),
        cmocka_unit_test(wide_levels_of_short_and_long_lists_come_in_breadth_first_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
