/* Seeded small instances and covers. They live in the arena. */
#ifndef SUPPORT_RANDOM_INSTANCE_H
#define SUPPORT_RANDOM_INSTANCE_H

#include "base/numbers.h"
#include "model/cover.h"
#include "model/instance.h"
#include "model/params.h"

/* Sparse or dense, local or not; weights absent, small, or too large for 32 bits. */
Cover random_cover(Random *random, int32_t candidates, int32_t elements, Arena *arena);

/* Most elements have two coverers, so that cliques are large and cuts are many. */
Cover random_pairs_cover(Random *random, int32_t candidates, Arena *arena);

enum { RING = 600, ARC = 40 };

/* Candidate c covers the ARC elements from c on, of a ring of RING with random weights. */
Cover ring_cover(Random *random, Arena *arena);

/* At least `least` each: few values or many, with a common divisor or not, near or far apart. */
int64_t *random_costs(Random *random, int32_t count, int64_t least, Arena *arena);

/* Gives the cover costs, and returns a budget like random_budget's that suits them. */
Budget random_budget_with_costs(Random *random, Cover *cover, Arena *arena);

/* A limit, a price or a breakpoint, at about what the cover's balls weigh. */
Budget random_budget(Random *random, const Cover *cover);

/* Of the given problem, with up to `candidates` candidates; at times with weights, lengths, allowed
 * and fixed centers. */
Instance random_instance(Random *random, Problem problem, int32_t candidates, Arena *arena);

/* Dominating set or vertex cover with unit weights; `ends` has two distinct vertices for each
 * edge, and no edge twice. */
Instance instance_of_edges(Problem problem, int32_t vertices, const int32_t *ends, int32_t edges,
                           int64_t radius, Arena *arena);

/* Sets the thresholds of branch and cut so that tiny instances take its rare paths. */
void lower_search_thresholds(Params *params);

/* Each technique is switched off with even odds. */
Params random_switches(Random *random);

#endif
