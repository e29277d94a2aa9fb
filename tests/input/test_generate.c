#include "base/numbers.h"
#include "input/generate.h"
#include "input/text.h"
#include "model/walker.h"
#include "support/allocation.h"
#include "support/unit.h"

static const char *const kinds[] = {"grid", "torus",      "tree",      "planar",
                                    "apex", "clique-sum", "geometric", "scale-free"};
enum { KINDS = sizeof kinds / sizeof *kinds };

typedef struct Figures {
    int32_t vertices, least_degree, most_degree, reached; /* the last from vertex 0 */
    int64_t edges;
    uint64_t hash;
} Figures;

/* Also asserts that the graph is valid and simple. */
static Figures figures_of(Recipe recipe) {
    Dataset dataset;
    assert_int_equal(dataset_generate(&recipe, &dataset, NULL), PCOVER_OK);
    assert_int_equal(dataset_validate(&dataset, recipe.kind, NULL), PCOVER_OK);
    int32_t n = dataset.members.names.count;
    Figures figures = {.vertices = n, .least_degree = n, .edges = dataset.pairs.count};
    for (int64_t i = 0; i < 2 * figures.edges; i++)
        figures.hash = hash_mix(figures.hash + (uint64_t)dataset.pairs.ends[i] + 1);
    Instance instance = {.candidates = n, .elements = n, .radius = n};
    assert_int_equal(graph_build(n, dataset.pairs, NULL, NULL, &instance.graph), PCOVER_OK);
    assert_int_equal(lists_total(&instance.graph.neighbours), 2 * figures.edges);
    for (int32_t v = 0; v < n; v++) {
        figures.least_degree = MIN(figures.least_degree, lists_size(&instance.graph.neighbours, v));
        figures.most_degree = MAX(figures.most_degree, lists_size(&instance.graph.neighbours, v));
    }
    Arena arena = {0};
    figures.reached = walker_ball(walker_new(&instance, &arena), 0).size;
    arena_free(&arena);
    instance_free(&instance);
    dataset_free(&dataset);
    return figures;
}

static void every_kind_is_simple_at_every_small_size(void **state) {
    (void)state;
    for (int kind = 0; kind < KINDS; kind++) {
        for (int64_t n = 1; n <= 40; n++) {
            Figures figures =
                figures_of((Recipe){.kind = kinds[kind], .n = n, .seed = (uint64_t)n});
            if (!text_is_among(text_of(kinds[kind]), "apex clique-sum"))
                assert_int_equal(figures.vertices, n);
        }
    }
}

static void the_seed_decides(void **state) {
    (void)state;
    for (int kind = 2; kind < KINDS; kind++) {
        Recipe recipe = {.kind = kinds[kind], .n = 200, .seed = 1};
        uint64_t hash = figures_of(recipe).hash;
        assert_int_equal(figures_of(recipe).hash, hash);
        recipe.seed++;
        assert_int_not_equal(figures_of(recipe).hash, hash);
    }
}

static void each_kind_has_its_shape(void **state) {
    (void)state;
    Figures grid = figures_of((Recipe){.kind = "grid", .n = 8000, .width = 8});
    assert_int_equal(grid.edges, 7 * 1000 + 8 * 999);
    Figures torus = figures_of((Recipe){.kind = "torus", .n = 47});
    assert_true(torus.least_degree == 4 && torus.most_degree == 4);
    Figures tree = figures_of((Recipe){.kind = "tree", .n = 500});
    assert_true(tree.edges == 499 && tree.reached == 500);
    Figures planar = figures_of((Recipe){.kind = "planar", .n = 3600});
    assert_in_range(planar.edges, 4596 - 200, 4596 + 200); /* 0.6 * 2 * 60 * 59 + 0.1 * 59 * 59 */
    assert_in_range(planar.most_degree, 5, 8);
    Figures apex = figures_of((Recipe){.kind = "apex", .n = 3600});
    assert_true(apex.vertices == 3604 && apex.most_degree == 250);
    assert_int_equal(apex.edges, planar.edges + 4 * 250);
    Figures sum = figures_of((Recipe){.kind = "clique-sum", .n = 301, .pieces = 3, .hubs = 1});
    assert_true(sum.vertices == 304 && sum.reached == 304);
    Figures geometric = figures_of((Recipe){.kind = "geometric", .n = 5000, .degree = 10});
    assert_in_range(geometric.edges, 23500, 25000); /* a little under 10 * 5000 / 2 at the rim */
    Figures social = figures_of((Recipe){.kind = "scale-free", .n = 5000});
    assert_true(social.least_degree == 2 && social.most_degree > 80 && social.reached == 5000);
}

static void bad_recipes_are_usage_errors(void **state) {
    (void)state;
    const Recipe bad[] = {{.kind = "cube", .n = 5},
                          {.kind = "grid"},
                          {.kind = "grid", .n = INT64_C(1) << 31},
                          {.kind = "tree", .n = 5, .width = 2},
                          {.kind = "apex", .n = 5, .hubs = -1}};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        assert_int_equal(dataset_generate(&bad[i], &(Dataset){0}, NULL), PCOVER_BAD_USAGE);
}

static void attempt(void *recipe) {
    Dataset dataset;
    Status status = dataset_generate(recipe, &dataset, NULL);
    assert_int_equal(status, allocation_failed() ? PCOVER_NO_MEMORY : PCOVER_OK);
    dataset_free(&dataset);
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    for (int kind = 0; kind < KINDS; kind++)
        assert_true(allocation_fail_each(attempt, &(Recipe){.kind = kinds[kind], .n = 30}) > 0);
    assert_true(
        allocation_fail_each(attempt, &(Recipe){.kind = "geometric", .n = 9, .points = true}) > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_is_simple_at_every_small_size),
        cmocka_unit_test(the_seed_decides),
        cmocka_unit_test(each_kind_has_its_shape),
        cmocka_unit_test(bad_recipes_are_usage_errors),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
