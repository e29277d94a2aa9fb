/* A tree decomposition as PACE files hold it: bags, and the edges of a tree on them. */
#ifndef DECOMPOSE_DECOMPOSITION_H
#define DECOMPOSE_DECOMPOSITION_H

#include "decompose/elimination.h"

/* Vertices and bags count from 0 here, and from 1 in files and messages. */
typedef struct Decomposition {
    int32_t vertices;
    Lists bags;
    int32_t *ends; /* tree edge i joins the bags ends[2i] and ends[2i + 1] */
    int32_t edges;
} Decomposition;

/* One less than the size of the largest bag. */
int32_t decomposition_width(const Decomposition *decomposition);

/* One bag for each step that no other bag contains, joined into a single tree. */
Status decomposition_from_elimination(const Elimination *elimination, Arena *arena,
                                      Decomposition *decomposition);

/* Checks that it is a tree decomposition of the graph, and gives an elimination order that is no
 * wider. Otherwise PCOVER_BAD_INPUT, with the broken rule. Takes linear time. */
Status decomposition_order(const Decomposition *decomposition, const Lists *graph, Arena *arena,
                           int32_t **order, Error *error);

#endif
