/* An answer, and what it took. */
#ifndef MODEL_RESULT_H
#define MODEL_RESULT_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* Name and how ranks combine it. The names are the keys of `stats` in a result. */
#define STATS(X)                                                                                   \
    X(nodes, SUM)                                                                                  \
    X(implicit_branches, SUM)                                                                      \
    X(explicit_branches, SUM)                                                                      \
    X(dp_runs, SUM)                                                                                \
    X(labelled_dp_runs, SUM)                                                                       \
    X(max_width, MAX)                                                                              \
    X(dp_microseconds, SUM)                                                                        \
    X(scattered_sets, SUM)                                                                         \
    X(apex_vertices, MAX)                                                                          \
    X(regions, SUM)                                                                                \
    X(regions_by_dp, SUM)                                                                          \
    X(multiplier_steps, SUM)                                                                       \
    X(windows, SUM)                                                                                \
    X(radius_probes, SUM)                                                                          \
    X(prices, SUM)                                                                                 \
    X(landings, SUM)                                                                               \
    X(components, SUM)                                                                             \
    X(remembered_components, SUM)                                                                  \
    X(resumed_subproblems, SUM)                                                                    \
    X(stop_microseconds, MAX)                                                                      \
    X(bitset_runs, SUM)                                                                            \
    X(bitset_nodes, SUM)                                                                           \
    X(frontier_passes, SUM)                                                                        \
    X(recombinations, SUM)                                                                         \
    X(cores, SUM)                                                                                  \
    X(lp_iterations, SUM)                                                                          \
    X(cuts, SUM)                                                                                   \
    X(inherited_cuts, SUM)                                                                         \
    X(fixed_by_bound, SUM)                                                                         \
    X(sifted_candidates, SUM)                                                                      \
    X(merged_elements, SUM)                                                                        \
    X(folded_elements, SUM)                                                                        \
    X(implied_elements, SUM)                                                                       \
    X(light_candidates, SUM)                                                                       \
    X(taken_candidates, SUM)                                                                       \
    X(replaced_candidates, SUM)

typedef struct Stats {
#define X(name, combine) int64_t name;
    STATS(X)
#undef X
} Stats;

enum { USE_SLICES = 64 };

typedef struct RankStats {
    int64_t subproblems, dp_runs, messages;
    double busy_seconds, idle_seconds;
    float use[USE_SLICES]; /* the share it was busy of each equal slice of the run */
} RankStats;

/* One moment of a run; objective and bound count what the question's do. */
typedef struct Progress {
    double seconds;
    int64_t objective, bound; /* the objective is -1 while no set reaches the target */
    int64_t nodes;
    int32_t busy_ranks;
} Progress;

typedef enum Outcome {
    OUTCOME_OPTIMAL,
    OUTCOME_YES,
    OUTCOME_NO,
    OUTCOME_INFEASIBLE,
    OUTCOME_LIMIT,
    OUTCOME_GAP /* the gap that was asked for is met, short of a proof */
} Outcome;

/* |objective - bound| / objective, in percent. Infinite without a positive objective, unless the
 * two are equal. */
static inline double gap_percent(int64_t objective, int64_t bound) {
    if (objective == bound)
        return 0;
    return objective > 0 ? 100 * fabs((double)(bound - objective)) / (double)objective : INFINITY;
}

/* Weights are in the instance's units. The arrays belong to the result. */
typedef struct Result {
    Outcome outcome;
    int64_t objective, bound; /* on `infeasible` both are the most weight that can be covered */
    int64_t covered;          /* recounted from the instance */
    int64_t cost;             /* of the centers but the fixed ones; their number without costs */

    int32_t *centers; /* the fixed ones first */
    int64_t *alone;   /* the weight that each center alone covers */
    int32_t center_count;

    int64_t *curve; /* the proven optimum for k = 1..curve_count; -1 where k < the fixed centers */
    int32_t curve_count;

    double seconds;
    bool resumed;
    bool out_of_memory; /* the limit that ended the run was its memory */
    Stats stats;
    int32_t ranks;
    RankStats *by_rank;
    Progress *history;
    int32_t history_count;
} Result;

/* Whether the run ended without a proof. */
static inline bool result_is_open(const Result *result) {
    return result->outcome == OUTCOME_LIMIT || result->outcome == OUTCOME_GAP;
}

void stats_add(Stats *sum, const Stats *more);
void result_free(Result *result);

#endif
