#include "support/graph_classes.h"

typedef struct Sketch {
    Random *random;
    int32_t n;
    uint8_t *matrix;
} Sketch;

static uint8_t *cell(const Sketch *sketch, int32_t u, int32_t v) {
    return &sketch->matrix[(int64_t)MAX(u, v) * sketch->n + MIN(u, v)];
}

static void connect(Sketch *sketch, int32_t u, int32_t v, int32_t percent) {
    if (u != v && random_below(sketch->random, 100) < percent)
        *cell(sketch, u, v) = 1;
}

static int32_t side_for(int32_t vertices) {
    int32_t side = 1;
    while ((side + 1) * (side + 1) <= vertices)
        side++;
    return side;
}

/* Rows of `side` on the vertices from `first` to before `end`. */
static void draw_grid(Sketch *sketch, int32_t first, int32_t end, int32_t side, int32_t percent,
                      int32_t diagonals) {
    for (int32_t v = first; v < end; v++) {
        bool inner = (v - first) % side < side - 1;
        if (inner && v + 1 < end)
            connect(sketch, v, v + 1, percent);
        if (v + side < end)
            connect(sketch, v, v + side, percent);
        if (inner && v + side + 1 < end)
            connect(sketch, v, v + side + 1, diagonals);
    }
}

static void draw_torus(Sketch *sketch) {
    int32_t side = side_for(sketch->n);
    int32_t n = sketch->n = sketch->n / side * side;
    for (int32_t v = 0; v < n; v++) {
        connect(sketch, v, v - v % side + (v + 1) % side, 100);
        connect(sketch, v, (v + side) % n, 100);
    }
}

static void draw_apex(Sketch *sketch, int32_t first, int32_t end, int32_t hubs) {
    draw_grid(sketch, first + hubs, end, side_for(end - first - hubs), 60, 10);
    for (int32_t hub = first; hub < first + hubs; hub++)
        for (int32_t v = first + hubs; v < end; v++)
            connect(sketch, hub, v, 35);
}

static void draw_triangle_free(Sketch *sketch) {
    for (int32_t tries = 0; tries < 3 * sketch->n; tries++) {
        int32_t u = random_below(sketch->random, sketch->n);
        int32_t v = random_below(sketch->random, sketch->n);
        bool closes = false;
        for (int32_t w = 0; w < sketch->n; w++)
            closes |= *cell(sketch, u, w) && *cell(sketch, v, w);
        connect(sketch, u, v, closes ? 0 : 100);
    }
}

static void draw(Sketch *sketch, GraphClass kind) {
    int32_t n = sketch->n;
    switch (kind) {
    case CLASS_TREE:
        for (int32_t v = 1; v < n; v++)
            connect(sketch, v, v - 1 - random_below(sketch->random, MIN(v, 5)), 100);
        break;
    case CLASS_GRID:
        draw_grid(sketch, 0, n, 2 + random_below(sketch->random, side_for(n) - 1), 100, 0);
        break;
    case CLASS_TORUS:
        draw_torus(sketch);
        break;
    case CLASS_BOUNDED_DEGREE: /* a union of three matchings */
        for (int32_t round = 0; round < 3; round++)
            for (int32_t v = 0, sum = random_below(sketch->random, n); v < n; v++)
                connect(sketch, v, (n + sum - v) % n, 60);
        break;
    case CLASS_PLANAR:
        draw_grid(sketch, 0, n, side_for(n), 75, 50);
        break;
    case CLASS_APEX:
        draw_apex(sketch, 0, n, 2);
        break;
    case CLASS_CLIQUE_SUM: /* two apex graphs that share an edge */
        draw_apex(sketch, 0, n / 2 + 1, 1);
        draw_apex(sketch, n / 2 - 1, n, 1);
        connect(sketch, n / 2 - 1, n / 2, 100);
        break;
    case CLASS_BIPARTITE:
        for (int32_t v = 0; v < n / 2; v++)
            for (int32_t u = n / 2; u < n; u++)
                connect(sketch, u, v, 700 / n + 10);
        break;
    default:
        draw_triangle_free(sketch);
    }
}

Instance instance_of_class(Random *random, GraphClass kind, Problem problem, int32_t vertices,
                           int64_t radius, Arena *arena) {
    int64_t cells = (int64_t)vertices * vertices;
    Sketch sketch = {random, vertices, TAKE_ZEROED(arena, uint8_t, cells)};
    draw(&sketch, kind);
    int32_t *ends = TAKE(arena, int32_t, cells);
    int32_t count = 0;
    for (int32_t v = 0; v < sketch.n; v++)
        for (int32_t u = 0; u < v; u++)
            if (*cell(&sketch, u, v)) {
                ends[count++] = u;
                ends[count++] = v;
            }
    return instance_of_edges(problem, sketch.n, ends, count / 2, radius, arena);
}

Instance instance_of_grid(int32_t rows, int32_t columns, Arena *arena) {
    int32_t n = rows * columns;
    int32_t *ends = TAKE(arena, int32_t, 4 * (int64_t)n);
    int32_t count = 0;
    for (int32_t v = 0; v < n; v++)
        for (int32_t down = 0; down < 2; down++)
            if (down ? v + columns < n : (v + 1) % columns != 0) {
                ends[count++] = v;
                ends[count++] = down ? v + columns : v + 1;
            }
    return instance_of_edges(PROBLEM_DOMINATING, n, ends, count / 2, 1, arena);
}

void weigh_at_random(Random *random, Instance *instance, int32_t limit, Arena *arena) {
    instance->weight = TAKE(arena, int64_t, instance->elements);
    instance->total = 0;
    for (int32_t e = 0; e < instance->elements; e++)
        instance->total += instance->weight[e] = random_below(random, limit);
}
