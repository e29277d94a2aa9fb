/* The problem as the user posed it: candidates, weighted elements and who covers whom. */
#ifndef MODEL_INSTANCE_H
#define MODEL_INSTANCE_H

#include "model/lists.h"

/* The most that all elements may weigh together, in units of the last decimal. */
#define MAX_TOTAL_WEIGHT (INT64_C(1) << 53)

typedef enum Problem {
    PROBLEM_DOMINATING,
    PROBLEM_VERTEX_COVER,
    PROBLEM_SET_COVER,
    PROBLEM_HITTING_SET,
    PROBLEM_LOCATION /* points or a distance table */
} Problem;

/* Undirected and simple: each edge stands in both lists, once, and there is no loop. */
typedef struct Graph {
    Lists neighbours;
    int64_t *length; /* parallel to neighbours.item; NULL if distance counts edges */
} Graph;

typedef struct Instance {
    Problem problem;
    int32_t candidates, elements;

    /* Dominating set and vertex cover: vertex v is candidate v. In dominating set it is element v
     * too, and its ball reaches `radius`, in the unit of the lengths. Otherwise empty. */
    Graph graph;
    int64_t radius;

    Lists covers; /* candidate -> elements, where balls are stored; start is NULL where walked */

    int64_t *weight; /* NULL if every element weighs 1 */
    int64_t total;
    int32_t decimals; /* a weight w stands for w / 10^decimals */

    uint8_t *allowed; /* who may be a center; NULL if all may */
    int32_t *fixed;   /* distinct centers that exist already, allowed or not */
    int32_t fixed_count;
} Instance;

static inline int64_t instance_weight(const Instance *instance, int32_t element) {
    return instance->weight ? instance->weight[element] : 1;
}

static inline bool instance_allows(const Instance *instance, int32_t candidate) {
    return !instance->allowed || instance->allowed[candidate];
}

void instance_free(Instance *instance);

#endif
