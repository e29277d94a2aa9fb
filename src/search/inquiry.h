/* Turns a question into goals, and what the goals find into the run's standing. */
#ifndef SEARCH_INQUIRY_H
#define SEARCH_INQUIRY_H

#include "heuristic/greedy.h"
#include "search/goal.h"

typedef struct Planner Planner; /* what `auto` keeps from goal to goal */

struct Inquiry {
    Run *run;
    Question question; /* less the fixed centers and what they cover */
    int32_t fixed_count;
    int64_t fixed_weight;

    Arena arena;
    Balls balls;
    Greedy greedy;
    Planner *planner;

    int32_t fewest; /* ASK_FEWEST: what the goals so far have proven necessary */
    bool infeasible;
    int64_t *curve; /* ASK_CURVE: the optimum for 1..curve_count more centers */
    int64_t curve_count, curve_room;
};

/* The most centers that a standing has to hold. */
int32_t inquiry_room(const Inquiry *inquiry);

/* Before anything is known. */
Standing inquiry_trivial_standing(const Inquiry *inquiry, int32_t *centers);

bool inquiry_settled(const Inquiry *inquiry);

/* Returns PCOVER_OK at a limit too. */
Status inquiry_answer(Inquiry *inquiry);

void inquiry_note_set(Inquiry *inquiry, const int32_t *centers, int32_t count, int64_t covered);
void inquiry_note_line(Inquiry *inquiry, Line line);
void inquiry_note_bound(Inquiry *inquiry, int32_t k, int64_t bound);

void inquiry_free(Inquiry *inquiry);

#endif
