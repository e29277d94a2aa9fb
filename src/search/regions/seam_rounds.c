#include "search/regions/seam_rounds.h"

#include <math.h>

#include "base/assert.h"
#include "search/regions/region_merger.h"
#include "search/regions/region_queue.h"

static Region *region_of_copy(const DualDecomposition *decomposition, int32_t copy) {
    return &decomposition->region[decomposition->seams.copy[copy].region];
}

/* Whether a region across one of its seams is still in an earlier round. */
static bool is_ahead(const DualDecomposition *decomposition, int32_t name) {
    const Seams *seams = &decomposition->seams;
    if (!decomposition->running && !decomposition->waiting) /* the queue goes round by round */
        return false;
    EACH_REGION_COPY (own, seams, name)
        EACH_COPY (i, seams, *own)
            if (region_of_copy(decomposition, i)->rounds < decomposition->region[name].rounds)
                return true;
    return false;
}

/* Whether all the column's regions are idle, solved and in this round, so that each will be solved
 * again before the round ends. */
static bool may_step(const DualDecomposition *decomposition, int32_t copy, int32_t round) {
    EACH_COPY (i, &decomposition->seams, copy) {
        const Region *region = region_of_copy(decomposition, i);
        if (decomposition->seams.copy[i].round == round || region->busy ||
            region->rounds != round || region->misses)
            return false;
    }
    return true;
}

/* A region's best value rises by no more than its prices fall, so its gain less that stands. */
static void move_multipliers(DualDecomposition *decomposition, int32_t name) {
    Seams *seams = &decomposition->seams;
    const DualCertificate *certificate = decomposition->certificate;
    int32_t round = decomposition->region[name].rounds;
    int64_t duals = certificate->dual_before[decomposition->tiling->matrix->rows.count];
    EACH_REGION_COPY (own, seams, name) {
        /* The second test keeps the gains in range. */
        if (!may_step(decomposition, *own, round) || decomposition->gain < -duals)
            continue;
        int64_t *change = decomposition->seam;
        decomposition->run->stats.multiplier_steps++;
        seams_step(seams, *own, change);
        EACH_COPY (i, seams, *own) {
            Region *region = region_of_copy(decomposition, i);
            int64_t loss = MAX(-*change, 0) << coarser_bits(certificate);
            region_add_gain(decomposition, region, round, -loss);
            region->stale |= *change != 0;
            seams->copy[i].round = (int16_t)round;
            *change++ = 0;
        }
    }
}

static double round_work(const DualDecomposition *decomposition, int32_t round) {
    const Params *params = decomposition_params(decomposition);
    double mean = decomposition->first_work / MAX(decomposition->first_solves, 1);
    return fmax(PARAM_REAL(params, seam_round_work) * mean, PARAM_REAL(params, seam_least_work)) *
           pow(PARAM_REAL(params, seam_round_growth), round);
}

/* The neighbour has its steps first, since it will not begin this round by itself. */
static Status merge_if_cheap(DualDecomposition *decomposition, int32_t name) {
    const Params *params = decomposition_params(decomposition);
    const Region *region = &decomposition->region[name];
    if (!region->rounds || (region->rounds - 1) % PARAM_INT(params, seam_merge_period) ||
        region->misses)
        return PCOVER_OK;
    double room = PARAM_REAL(params, seam_merge_share) * round_work(decomposition, region->rounds) -
                  (double)region->work;
    int32_t other = room > 0 ? region_best_neighbour(decomposition, name, &(bool){0}) : -1;
    const Region *part = other < 0 ? NULL : &decomposition->region[other];
    if (!part || part->busy || part->rounds != region->rounds || (double)part->work >= room ||
        is_ahead(decomposition, other))
        return PCOVER_OK;
    move_multipliers(decomposition, other);
    return region_merge(decomposition, name, other);
}

/* The rounds that its next solve takes. That is a power of two, so that two slow
 * neighbours still meet in some rounds. */
static int32_t period_of(const DualDecomposition *decomposition, const Region *region) {
    double work = region->misses ? region_next_work(decomposition, region) : (double)region->work;
    double each = round_work(decomposition, region->rounds);
    int32_t period = 1;
    while (period * each < work && period <= decomposition->rounds)
        period *= 2;
    return period;
}

static Status enter_round(DualDecomposition *decomposition, int32_t name, int32_t round) {
    decomposition->region[name].rounds = round;
    decomposition->region[name].stale = 0;
    TRY(region_queue_wake_neighbours(decomposition, name));
    return region_queue_push(decomposition, name);
}

Status seam_round_begin(DualDecomposition *decomposition, int32_t name, bool *due) {
    Region *region = &decomposition->region[name];
    *due = false;
    seams_prefetch(&decomposition->seams, name);
    if (is_ahead(decomposition, name)) {
        region_queue_set_aside(decomposition, name);
        return PCOVER_OK;
    }
    move_multipliers(decomposition, name);
    int32_t round = region->rounds, period = period_of(decomposition, region);
    int32_t last = MIN(round | (period - 1), decomposition->rounds);
    *due = region->misses ? round % period == 0 : !region->work || region->stale;
    if (!*due)
        return enter_round(decomposition, name, 1 + (region->misses ? last : round));
    if (last == round)
        return merge_if_cheap(decomposition, name);
    region->rounds = last;
    return region_queue_wake_neighbours(decomposition, name);
}

Status seam_round_end(DualDecomposition *decomposition, int32_t name, const RegionResult *solved) {
    int32_t round = MIN(decomposition->region[name].rounds, decomposition->rounds);
    if (solved->exact && round < decomposition->rounds)
        TRY(seams_note_taken(&decomposition->seams, name, solved->center, solved->shared));
    return enter_round(decomposition, name, round + 1);
}

/* Gives a busy region the time for the rounds from `round` to its own. No neighbour waits for one
 * that is in the last round. */
static Status allow_rounds(DualDecomposition *decomposition, int32_t name, int32_t round) {
    int32_t last = decomposition->region[name].rounds;
    if (last >= decomposition->rounds)
        return PCOVER_OK;
    double time = PARAM_REAL(decomposition_params(decomposition), seam_deadline) *
                  (last - round + 1) * round_work(decomposition, round);
    return deadlines_extend(&decomposition->deadlines, name, (int64_t)fmin(time, 0x1p50));
}

/* What a round may take is known only from the first solves. */
Status seam_round_note_sent(DualDecomposition *decomposition, int32_t name) {
    int32_t round = decomposition->region[name].busy - 1;
    deadlines_note_sent(&decomposition->deadlines, name);
    return round ? allow_rounds(decomposition, name, round) : PCOVER_OK;
}

/* The solve takes about as many rounds again, and ends before a multiple of its period. */
Status seam_rounds_pass_overdue(DualDecomposition *decomposition) {
    for (int32_t name; (name = deadlines_pop_overdue(&decomposition->deadlines)) >= 0;) {
        Region *region = &decomposition->region[name];
        ASSERT(region->busy && region_is_in_rounds(decomposition, region));
        int32_t next = region->rounds + 1, period = 1;
        while (2 * period <= next - (region->busy - 1))
            period *= 2;
        region->rounds = MIN(next | (period - 1), decomposition->rounds);
        TRY(allow_rounds(decomposition, name, next));
        TRY(region_queue_wake_neighbours(decomposition, name));
    }
    return PCOVER_OK;
}
