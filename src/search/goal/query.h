/* The question being answered, and how what its goals find updates the run's incumbent. */
#ifndef SEARCH_GOAL_QUERY_H
#define SEARCH_GOAL_QUERY_H

#include "heuristic/greedy.h"
#include "model/line.h"
#include "search/runtime/run.h"

/* A set and a bound from before the exact search. */
typedef struct WarmStart {
    int32_t *centers; /* NULL if there is no set */
    int32_t count;
    int64_t covered, cost;
    Line line; /* its price is 0 if there is none */
} WarmStart;

typedef struct Query {
    Run *run;
    /* Less the fixed centers and what they cover. `budget` is the limit by run->instance->cost,
     * with costs or without, and no more than k centers fit it. */
    Question question;
    int64_t fixed_weight;
    int64_t fixed_cost, cost_unit; /* the user counts a cost c as fixed_cost + cost_unit * c */

    Arena arena;
    Balls balls;
    Greedy greedy;

    int64_t fewest; /* ASK_FEWEST: the cost that the goals so far have proven necessary */
    bool infeasible;
    int64_t *curve; /* ASK_CURVE: the optimum for 1..curve_count more centers */
    int64_t curve_count, curve_room;
    bool curve_is_open; /* some of its points are only within the gap of their optimum */

    bool regions_allowed; /* a method may return PCOVER_TOO_LARGE to hand the query to them */
    bool regions_brief;   /* they only interrupt the exact search, for a set and a bound */
    bool regions_tried;
    WarmStart start;     /* owns its centers */
    int64_t least_bound; /* the balls of a set that covers no more may have been ruled out */
    bool out_of_memory;
} Query;

/* The most centers that an incumbent has to hold. */
int32_t query_room(const Query *query);

/* Before anything is known. */
Incumbent query_trivial_incumbent(const Query *query, int32_t *centers);

bool query_settled(const Query *query);

/* Any set, a bound for every budget, and a bound for one: each may improve the incumbent. */
void query_note_set(Query *query, const int32_t *centers, int32_t count, int64_t covered);
void query_note_line(Query *query, Line line);
void query_note_bound(Query *query, int64_t budget, int64_t bound);

/* ASK_FEWEST: no cheaper set covers the target. */
void query_note_least_cost(Query *query, int64_t cost);

#endif
