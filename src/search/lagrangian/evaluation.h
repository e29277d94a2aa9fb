/* Evaluates the Lagrangian relaxation at one multiplier: presolve, split, solve the components. */
#ifndef SEARCH_LAGRANGIAN_EVALUATION_H
#define SEARCH_LAGRANGIAN_EVALUATION_H

#include "reduce/split.h"
#include "search/lagrangian/master.h"

/* In the master's scratch arena. */
typedef struct Priced {
    Multiplier price;
    Kernel kernel;
    Split split;
} Priced;

Status priced_reduce(Lagrangian *master, Multiplier price, Priced *priced);

/* Adds an evaluation to the master's, and its line to the goal. */
Status priced_solve(Lagrangian *master, Priced *priced);

/* A part that asks for the best set of a cover, whatever it is worth. */
Part priced_part(Cover cover, Budget budget);

#endif
