/* Seeded graphs of the classes that the paper's theorems are about. They live in the arena. */
#ifndef SUPPORT_GRAPH_CLASSES_H
#define SUPPORT_GRAPH_CLASSES_H

#include "support/random_instance.h"

typedef enum GraphClass {
    CLASS_TREE,
    CLASS_GRID,
    CLASS_TORUS,
    CLASS_BOUNDED_DEGREE,
    CLASS_PLANAR,
    CLASS_APEX,
    CLASS_CLIQUE_SUM,
    CLASS_BIPARTITE,
    CLASS_TRIANGLE_FREE,
    GRAPH_CLASSES
} GraphClass;

/* Has at most `vertices` vertices, which is at least 9. Takes quadratic time. */
Instance instance_of_class(Random *random, GraphClass kind, Problem problem, int32_t vertices,
                           int64_t radius, Arena *arena);

/* Dominating set with radius 1 on a full grid. */
Instance instance_of_grid(int32_t rows, int32_t columns, Arena *arena);

/* Gives each element a weight below `limit`. */
void weigh_at_random(Random *random, Instance *instance, int32_t limit, Arena *arena);

#endif
