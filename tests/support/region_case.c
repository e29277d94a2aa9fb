#include "support/region_case.h"

#include "base/clock.h"
#include "search/runtime/part_cache.h"
#include "support/brute.h"
#include "support/random_instance.h"
#include "support/unit.h"

void set_tiny_regions(Params *params, Random *random) {
    assert_int_equal(params_parse(params,
                                  "regions_first_entries=0,plain_methods=off,tile_share=0,"
                                  "lp_block_tiles=1,local_ball_share=0,poll_period=200,"
                                  "wake_delay=0,sharing_payback=0,shortest_task=0,"
                                  "window_passes=1,window_work=20,frontier_doll_spacing=2",
                                  NULL),
                     PCOVER_OK);
    params_set(params, PARAM_tile_rows, 1 + random_below(random, 2));
    params_set(params, PARAM_lp_block_rows, 1 + random_below(random, 16));
    params_set(params, PARAM_lp_first_steps, 1 + random_below(random, 12));
    params_set(params, PARAM_lp_most_rounds, 1 + random_below(random, 3));
    params_set(params, PARAM_lp_estimate_ranks, 15 * random_below(random, 2));
    params_set(params, PARAM_dedicated_master_from, random_below(random, 2) ? 3 : 24);
    params_set(params, PARAM_share_by_ranks_from, 1 + random_below(random, 3));
    params_set(params, PARAM_message_work, random_below(random, 2) ? 0 : 1e6);
    params_set(params, PARAM_region_size, 1 + random_below(random, 10));
    params_set(params, PARAM_partition_tiles, 2 + random_below(random, 40));
    params_set(params, PARAM_region_work, random_below(random, 3) ? 5000 : 10);
    params_set(params, PARAM_region_dense_work, random_below(random, 2) ? 3000 : 0);
    params_set(params, PARAM_region_dp_misses, random_below(random, 3));
    params_set(params, PARAM_seam_rounds, random_below(random, 9));
    params_set(params, PARAM_seam_least_work, 0);
    params_set(params, PARAM_seam_deadline, 0.05); /* so that on ranks many regions are overdue */
    params_set(params, PARAM_seam_round_work, 4 * random_unit(random));
    params_set(params, PARAM_seam_step, 4 * random_unit(random));
    params_set(params, PARAM_window_runs, 1 + random_below(random, 3));
    params_set(params, PARAM_window_centers, 1 + random_below(random, 4));
    params_set(params, PARAM_price_trust_centers, random_below(random, 6));
    params_set(params, PARAM_proposal_window_centers, 1 + random_below(random, 4));
    params_set(params, PARAM_proposal_margin_centers, random_below(random, 3));
    params_set(params, PARAM_region_idle_share, random_below(random, 2));
    if (!random_below(random, 4)) { /* the exact search begins, and pauses */
        assert_int_equal(
            params_parse(
                params,
                "regions_first_entries=1e18,regions_least_entries=0,regions_least_centers=0", NULL),
            PCOVER_OK);
        params_set(params, PARAM_regions_delay, random_below(random, 3000));
    }
    if (!random_below(random, 3)) {
        assert_int_equal(params_parse(params, "cell_walk_work=0,cell_least_ball=0", NULL),
                         PCOVER_OK);
        params_set(params, PARAM_cell_size, 2 * random_unit(random));
    }
}

/* A ring with a few chords: its LP is fractional far more often than that of a random graph. */
static Instance ring(Random *random, Arena *arena) {
    int32_t n = 9 + random_below(random, 7), edges = 0;
    int32_t *ends = TAKE(arena, int32_t, 4 * (int64_t)n);
    for (int32_t v = 0; v < n; v++)
        for (int32_t step = 1; step < 4; step += 2)
            if (step == 1 || !random_below(random, 4)) {
                ends[2 * edges] = v;
                ends[2 * edges++ + 1] = (v + step) % n;
            }
    Problem problem = random_below(random, 2) ? PROBLEM_DOMINATING : PROBLEM_VERTEX_COVER;
    return instance_of_edges(problem, n, ends, edges, 1, arena);
}

/* The objective's best value; -1 if no set reaches the target. */
static int64_t optimum_of(const Question *question, Frontier frontier) {
    int64_t best = -1;
    for (int32_t i = frontier.count - 1; i >= 0; i--)
        if (question->ask == ASK_FEWEST)
            best = frontier.covered[i] >= question->t ? frontier.cost[i] : best;
        else if (frontier.cost[i] <= (question->by_cost ? question->budget : question->k))
            best = MAX(best, frontier.covered[i]);
    return best;
}

/* A curve as a frontier, in which each center costs 1. */
static Frontier frontier_of_curve(const Instance *instance, int64_t *curve, Arena *arena) {
    int32_t fixed = instance->fixed_count;
    Frontier frontier = {TAKE(arena, int64_t, instance->candidates + 1), curve + fixed,
                         instance->candidates + 1 - fixed};
    for (int32_t i = 0; i < frontier.count; i++)
        frontier.cost[i] = fixed + i;
    return frontier;
}

static void assert_history_encloses(const Question *question, int64_t best, const Result *result) {
    for (int64_t i = 0; best >= 0 && i < result->history_count; i++) {
        const Progress *at = &result->history[i];
        if (question->ask == ASK_FEWEST)
            assert_true(at->bound <= best && (at->objective < 0 || best <= at->objective));
        else
            assert_true(at->objective <= best && best <= at->bound);
    }
}

static bool count_down(void *context, StopPoint point) {
    (void)point;
    return --*(int64_t *)context < 0;
}

void check_region_case(uint64_t seed, Workers *workers, Stats *stats) {
    Random random = {seed};
    Arena arena = {0};
    Problem problem = (Problem)random_below(&random, PROBLEM_HITTING_SET + 1);
    Instance instance =
        seed % 2 ? ring(&random, &arena) : random_instance(&random, problem, 13, &arena);
    int64_t *curve = brute_curve(&instance, &arena);
    int32_t k = MIN(instance.fixed_count + 1 + random_below(&random, 6), instance.candidates);
    Question question = {(Ask)random_below(&random, ASK_CURVE + 1), k,
                         .t = curve[k] + random_below(&random, 2)};
    Frontier frontier = frontier_of_curve(&instance, curve, &arena);
    if (seed % 3 == 2) {
        instance.cost =
            random_costs(&random, instance.candidates, random_below(&random, 2), &arena);
        frontier = brute_frontier(&instance, &arena);
        int32_t i = random_below(&random, frontier.count);
        question = (Question){(Ask)random_below(&random, ASK_FEWEST + 1),
                              .t = frontier.covered[i] + random_below(&random, 2), .by_cost = true,
                              .budget = MAX(frontier.cost[i] - random_below(&random, 2), 0)};
    }
    Settings settings = {.seed = seed};
    set_tiny_regions(&settings.params, &random);
    PartCache cache = {0};
    for (int32_t stops = random_below(&random, 3); stops >= 0; stops--) {
        int64_t polls = stops ? random_below(&random, 1 << random_below(&random, 8)) : INT64_MAX;
        Host host = {workers, clock_now(), .context = &polls, .cancelled = count_down,
                     .cache = &cache};
        Result result;
        Error error;
        if (solve(&instance, &question, &settings, &host, &result, &error) != PCOVER_OK)
            fail_msg("seed %llu: %s", (unsigned long long)seed, error.message);
        if (question.by_cost)
            assert_cost_result_right(&instance, &question, frontier, &result, polls < 0);
        else
            assert_result_right(&instance, &question, curve, &result, polls < 0);
        assert_history_encloses(&question, optimum_of(&question, frontier), &result);
        stats_add(stats, &result.stats);
        result_free(&result);
    }
    part_cache_free(&cache);
    arena_free(&arena);
}
