/* Chooses between a multiplier, which splits the instance into components, and one tree. */
#ifndef SEARCH_LAGRANGIAN_SPLITTING_H
#define SEARCH_LAGRANGIAN_SPLITTING_H

#include "reduce/split.h"
#include "search/lagrangian/master.h"

/* Whether the components are to be solved apart. One large component costs more at several
 * multipliers or counts than once with the count in its bound. */
bool worth_splitting(Lagrangian *master, const Cover *cover, const Split *split);

/* Predicts without a presolve that they are not: the centers are few, and the heavy balls overlap
 * deeply in one component, of which presolve would take next to none. Either answer is sound. */
Status predict_one_component(Lagrangian *master, Multiplier price, bool *whole);

#endif
