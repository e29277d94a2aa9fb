/* Tree decompositions in the text format of the PACE challenge. */
#ifndef INPUT_TD_H
#define INPUT_TD_H

#include <stdio.h>

#include "decompose/decomposition.h"

/* Reads the file into the arena, and checks that it decomposes the graph. */
Status td_read(const char *path, const Lists *graph, Arena *arena, Decomposition *decomposition,
               Error *error);

/* The caller checks the stream for errors. */
void td_write(FILE *stream, const Decomposition *decomposition);

#endif
