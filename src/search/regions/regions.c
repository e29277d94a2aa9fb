#include "search/regions/regions.h"

#include <math.h>

#include "search/regions/region_checkpoint.h"

static BallSample sample_balls(Query *query) {
    const Instance *instance = query->run->instance;
    int64_t samples = PARAM_INT(&query->run->settings.params, ball_samples);
    BallSample sample = {0};
    Random random = {0};
    for (int64_t i = 0; i < samples && instance->candidates; i++) {
        Ball ball = walker_ball(query->balls.walker, random_below(&random, instance->candidates));
        sample.size += (double)ball.size / (double)samples;
        sample.work += (double)(1 + ball.work + 3 * (int64_t)ball.size) / (double)samples;
    }
    return sample;
}

static SetLimits limits_of(const Query *query) {
    const Question *question = &query->question;
    if (question->ask == ASK_CURVE)
        return (SetLimits){query->curve_count + 1, query->run->instance->total};
    return (SetLimits){question->ask == ASK_FEWEST ? INT64_MAX : question->budget,
                       question->ask == ASK_MOST ? query->run->instance->total : question->t};
}

/* Whether the balls are so many, and cover so much, that a presolve would only delay the regions.
 */
static bool presolve_is_futile(const Query *query, double entries, double share) {
    const Run *run = query->run;
    const Params *params = &run->settings.params;
    /* A resumed search must cut the parts of its checkpoint again, on any number of ranks. */
    bool many_wait =
        run->settings.other_ranks + 1 >= PARAM_INT(params, regions_sure_ranks) && !run->resumed;
    return (entries >= PARAM_REAL(params, regions_first_entries) &&
            share >= PARAM_REAL(params, regions_first_share)) ||
           (many_wait && entries >= PARAM_REAL(params, regions_sure_entries) &&
            share >= PARAM_REAL(params, regions_sure_share));
}

bool regions_come_first(Query *query) {
    const Run *run = query->run;
    const Instance *instance = run->instance;
    const Params *params = &run->settings.params;
    if (!query->regions_allowed)
        return false;
    if (run_find_state(run, region_state_key(limits_of(query)), &(int64_t){0}) ||
        PARAM_REAL(params, regions_first_entries) <= 0)
        return true;
    double most_entries = instance->covers.start
                              ? (double)lists_total(&instance->covers)
                              : (double)instance->candidates * instance->elements;
    if (!presolve_is_futile(query, most_entries, INFINITY))
        return false;
    BallSample sample = sample_balls(query);
    double candidates = instance->candidates;
    for (int32_t c = 0; instance->allowed && c < instance->candidates; c++)
        candidates -= !instance->allowed[c];
    if (!balls_are_bounded(&query->balls) && !instance->covers.start &&
        candidates * sample.work > PARAM_REAL(params, cell_walk_work))
        return true;
    /* The share of the elements that the centers are to cover, were their balls typical. */
    double share = query->question.ask == ASK_FEWEST
                       ? (double)query->question.t / (double)MAX(instance->total, 1)
                       : query->question.k * sample.size / instance->elements;
    return presolve_is_futile(query, candidates * sample.size, share) &&
           share * instance->elements >= PARAM_REAL(params, regions_least_centers) * sample.size &&
           query->question.ask != ASK_CURVE;
}

/* Reduced-cost fixing. A set with a ball of some column is worth at most the certificate's bound
 * less that column's slack. The best set so far stays, so the optimum does not change. */
static Status rule_out_balls(const RegionSearch *search) {
    const BallMatrix *matrix = &search->matrix;
    const WarmStart *best = &search->best;
    Line line = search->certificate.line;
    Balls *balls = &search->query->balls;
    bool cheapest = region_search_seeks_cheapest(search);
    int64_t budget = cheapest ? best->cost - 1 : search->limits.budget;
    int64_t wanted = cheapest ? search->limits.target : MAX(best->covered, search->floor) + 1;
    Wide gap = line.base + (Wide)line.price * budget - (Wide)wanted * line.scale;
    uint8_t *kept = NEW_ZEROED(uint8_t, matrix->instance->candidates);
    if (!kept)
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < matrix->columns; c++)
        if (matrix_is_live(matrix, c) && certificate_slack(&search->certificate, matrix, c) <= gap)
            for (int32_t i = 0; i < matrix->range[c].count; i++)
                kept[matrix_candidates(matrix, c)[i]] = 1;
    for (int32_t i = 0; i < best->count; i++)
        kept[best->centers[i]] = 1;
    for (int32_t c = 0; c < matrix->instance->candidates; c++)
        balls->most[c] = kept[c] ? balls->most[c] : 0;
    free(kept);
    return PCOVER_OK;
}

/* Which balls are ruled out decides the exact search's parts, so a checkpoint holds them. */
static Status keep_ruled_out(const RegionSearch *search, Digest key) {
    Run *run = search->query->run;
    int32_t candidates = run->instance->candidates;
    int64_t *most = search->query->balls.most, size;
    search->query->least_bound = MAX(search->floor, 0);
    digest_number(&key, 1);
    const uint8_t *known = run_find_state(run, key, &size);
    if (known || !search->certificate.line.price || !search->best.centers) {
        for (int32_t c = 0; known && size == candidates && c < candidates; c++)
            most[c] = known[c] ? most[c] : 0;
        return PCOVER_OK;
    }
    TRY(rule_out_balls(search));
    uint8_t *kept = NEW(uint8_t, candidates);
    for (int32_t c = 0; kept && c < candidates; c++)
        kept[c] = most[c] > 0;
    Status status = kept ? run_keep_state(run, key, kept, candidates) : PCOVER_NO_MEMORY;
    free(kept);
    return status;
}

typedef struct SavedSearch {
    RegionSearch search;
    Digest key;
} SavedSearch;

static Status save(void *context) {
    const SavedSearch *saved = context;
    return region_state_keep(&saved->search, saved->key);
}

/* Leaves the best set and line in the query, whatever the status. */
static Status search_once(Query *query, BallSample sample, bool *settled) {
    Run *run = query->run;
    Ask ask = query->question.ask;
    SavedSearch saved = {{query, limits_of(query), ask == ASK_DECIDE ? query->question.t - 1 : -1,
                          ask == ASK_CURVE ? run->settings.gap : 0, .sample = sample},
                         region_state_key(limits_of(query))};
    RegionSearch *search = &saved.search;
    Status status = region_state_restore(search, saved.key);
    if (status == PCOVER_OK) {
        run->before_save = save;
        run->before_save_context = &saved;
        status = region_search_run(search);
        run->before_save = NULL;
        *settled = region_search_settled(search);
        search->phase = *settled && ask == ASK_CURVE ? PHASE_DONE : search->phase;
        if (status == PCOVER_OK && !*settled && ask != ASK_CURVE)
            status = keep_ruled_out(search, saved.key);
        Status kept = run->host->cache ? save(&saved) : PCOVER_OK;
        status = status == PCOVER_OK ? kept : status;
    }
    if (!*settled && !run->poller.stopped)
        replicas_withdraw(run);
    region_search_close(search);
    free(query->start.centers);
    query->start = search->best;
    return status;
}

Status regions_answer(Query *query) {
    BallSample sample = sample_balls(query);
    bool settled = false;
    query->regions_allowed = false;
    query->regions_tried = true;
    if (query->question.ask != ASK_CURVE)
        return search_once(query, sample, &settled);
    if (!RESERVE(query->curve, query->curve_room, query->question.k))
        return PCOVER_NO_MEMORY;
    while (query->curve_count < query_room(query)) {
        TRY(search_once(query, sample, &settled));
        if (!settled)
            break;
        const WarmStart *best = &query->start;
        int64_t k = query->curve_count + 1, total = query->run->instance->total;
        int64_t bound = best->line.price ? MIN(line_at(best->line, k), total) : total;
        query->curve_is_open |= bound > best->covered;
        query->curve[query->curve_count++] = MAX(best->covered, k > 1 ? query->curve[k - 2] : 0);
    }
    return PCOVER_OK;
}
