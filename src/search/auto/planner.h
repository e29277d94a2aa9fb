/* The master's side of `auto`: the heavy balls, and what each price so far has shown. */
#ifndef SEARCH_AUTO_PLANNER_H
#define SEARCH_AUTO_PLANNER_H

#include "heuristic/layout.h"
#include "reduce/reduce.h"
#include "search/auto/auto.h"
#include "search/technique.h"

enum { SETTLING_SWEEPS = 10 }; /* enough to move a good set among its equals */

/* price / scale for each center. */
typedef struct Price {
    int64_t price, scale;
} Price;

/* A best set at some price. Its line touches the curve of optima at its count. */
typedef struct Tangent {
    Line line;
    int32_t *centers; /* of the instance */
    int32_t count;
    int64_t covered;
} Tangent;

struct Planner {
    Goal *goal; /* the present one */
    Run *run;
    Arena scratch;
    Random random;

    Arena store; /* holds the next three */
    Cover heavy; /* all balls that weigh at least `least` */
    int64_t least;
    Layout layout;

    Tangent *tangent;
    int64_t tangents, tangent_room;
    int32_t *last; /* the last goal's best set */
    int64_t last_count, last_room;
};

static inline bool plans_with(const Planner *planner, Technique technique) {
    return technique_on(&planner->run->settings, technique);
}

/* Makes `heavy` hold the balls of at least this weight, which empties the layout. */
Status planner_widen(Planner *planner, int64_t least);

/* Reduces the balls that are heavy enough for the budget and the margins, with all weights times
 * `scale`. The kernel is in the scratch arena and names the instance's candidates. */
Status planner_reduce(Planner *planner, Budget budget, int64_t scale, Margins margins,
                      Kernel *kernel);

/* The indices in `heavy` of those centers of the instance that it holds. */
Status planner_localise(Planner *planner, const int32_t *centers, int32_t count, int32_t **local,
                        int32_t *found);

/* Sets the layout to centers of the instance. */
Status planner_lay_out(Planner *planner, const int32_t *centers, int32_t count);

/* Fits the layout to the goal's k, anneals it for so many sweeps and offers it to the goal. */
Status planner_offer(Planner *planner, int64_t sweeps, int64_t *margin);

/* Searches the kernel in one tree, for sets that cover its offset and `credit` more than they are
 * worth there. `price` is a guess at the last center's gain. */
Status planner_settle(Planner *planner, const Kernel *kernel, int64_t credit, int64_t price);

#endif
