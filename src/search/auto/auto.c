#include "search/auto/auto.h"

#include "search/plain/plain.h"

Status pursue_auto(Goal *goal, Planner **planner) {
    (void)planner;
    return pursue_implicit(goal);
}

void planner_free(Planner *planner) {
    (void)planner;
}

Status search_auto(Worker *worker, const Part *part, int64_t serial, const Subproblem *subproblem,
                   Link *link, Error *error) {
    (void)serial;
    return search_implicit(worker, part, subproblem, link, error);
}

void auto_free(Auto *learned) {
    (void)learned;
}
