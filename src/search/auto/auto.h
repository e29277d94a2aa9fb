/* The default method: the implicit tree with prices, reductions, components and bounds. */
#ifndef SEARCH_AUTO_AUTO_H
#define SEARCH_AUTO_AUTO_H

#include "search/goal.h"
#include "search/worker.h"

typedef struct Planner Planner;

/* The master's side. `*kept` starts as NULL and carries prices and sets from goal to goal. */
Status pursue_auto(Goal *goal, Planner **kept);
void planner_free(Planner *planner);

Status search_auto(Worker *worker, const Part *part, int64_t serial, const Subproblem *subproblem,
                   Link *link, Error *error);
void auto_free(Auto *learned);

#endif
