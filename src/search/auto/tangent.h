/* Solves the whole instance at one price: reduce, split, and farm out the components. */
#ifndef SEARCH_AUTO_TANGENT_H
#define SEARCH_AUTO_TANGENT_H

#include "reduce/split.h"
#include "search/auto/planner.h"

/* In the planner's scratch arena. */
typedef struct Priced {
    Price price;
    Kernel kernel;
    Split split;
} Priced;

Status priced_reduce(Planner *planner, Price price, Priced *priced);

/* Adds a tangent to the planner's, and its line to the goal. */
Status priced_solve(Planner *planner, Priced *priced);

/* Whether the components are to be solved apart. One large component costs more at several prices
 * or counts than once with the count in its bound. */
bool worth_splitting(const Planner *planner, const Cover *cover, const Split *split);

/* A part that asks for the best set of a cover, whatever it is worth. */
Part priced_part(Cover cover, Budget budget);

#endif
