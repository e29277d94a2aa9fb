#include "heuristic/weighting.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "heuristic/cluster.h"
#include "heuristic/penalties.h"
#include "heuristic/solution.h"
#include "model/unfold.h"

enum {
    UNIT = 1 << 16,        /* the penalty that stands for the mean weight, if balls allow it */
    BALL_PENALTY = 1 << 29 /* the most for a ball, before rounding; two such sums fit in a score */
};

struct Weighting {
    Cover cover;     /* `origin` has the caller's numbers for its candidates */
    int32_t *number; /* the inverse of that */
    Budget budget;
    const Params *params;
    bool full;
    double unit;  /* the penalty that does stand for the mean weight */
    int32_t *cap; /* of each element's penalty */
    int64_t first_penalty, increment;
    double temperature; /* in a partial cover */
    int32_t sample, tenure, tenure_range, capped_period, balls, probes;
    int32_t *probe; /* with the table: 2 * probes random elements of each ball */

    Penalised set;
    int64_t limit;  /* of the set's cost */
    int32_t pinned; /* centers at the first places, which stay */
    int64_t step, decay_at;
    int64_t *tabu_until; /* of each candidate: the step from which it may change sides again */
    int64_t *kept;       /* of each center: its score on the ball being evaluated; else 0 */
    int32_t *touched, *selected;
    Random random;

    WeightingBest best;
    bool at_best; /* the set is the best, and not yet copied */
};

typedef struct Swap {
    int32_t in, out;
    int64_t saving;
} Swap;

bool is_full_cover(const Cover *cover, Budget budget) {
    for (int32_t e = 0; e < cover->elements; e++)
        if (lists_size(&cover->coverers, e) && !cover_pays(cover, budget, e))
            return false;
    return cover->elements > 0;
}

/* The table of overlaps pays where balls are large. With costs no swaps are evaluated. */
static int32_t overlap_rows(const Cover *cover, Budget budget, const Params *params) {
    int64_t n = MAX(cover->candidates, 1);
    if (cover->cost || lists_total(&cover->covers) <= PARAM_INT(params, weighting_table_ball) * n)
        return 0;
    int64_t rows = MIN(PARAM_INT(params, weighting_table_bytes) / n / (int64_t)sizeof(int32_t), n);
    if (budget.above == PROHIBITIVE)
        return budget.limit <= rows ? (int32_t)budget.limit : 0;
    return (int32_t)rows;
}

/* A penalty may reach the element's weight, or in a full cover as much as a score can hold. */
static void set_caps(Weighting *search) {
    const Cover *cover = &search->cover;
    double mean = fmax((double)cover_total_weight(cover), 1) / MAX(cover->elements, 1);
    int64_t heaviest = 1;
    for (int32_t c = 0; c < cover->candidates; c++)
        heaviest = MAX(heaviest,
                       search->full ? lists_size(&cover->covers, c) : cover_ball_weight(cover, c));
    double scale = fmin(UNIT / mean, BALL_PENALTY / (double)heaviest);
    search->unit = scale * mean;
    for (int32_t e = 0; e < cover->elements; e++) {
        double cap =
            search->full ? BALL_PENALTY / (double)heaviest : scale * (double)cover->weight[e];
        search->cap[e] = (int32_t)fmin(ceil(cap), BALL_PENALTY);
    }
}

static int32_t random_item(Random *random, const Lists *lists, int32_t i) {
    return lists->item[lists->start[i] + random_below(random, lists_size(lists, i))];
}

/* A ball's sample lies in a cache line or two, which the ball does not. */
static Status sample_balls(Weighting *search, Arena *arena) {
    const Lists *covers = &search->cover.covers;
    int64_t size = 2 * (int64_t)search->probes;
    if (!(search->probe = TAKE(arena, int32_t, size * covers->count)))
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < covers->count; c++)
        for (int64_t i = 0; i < size && lists_size(covers, c); i++)
            search->probe[size * c + i] = random_item(&search->random, covers, c);
    search->set.work += 4 * size * covers->count + 12 * lists_total(covers);
    return PCOVER_OK;
}

static void read_params(Weighting *search) {
    const Params *params = search->params;
    search->balls = (int32_t)PARAM_INT(params, weighting_table_balls);
    search->probes = (int32_t)PARAM_INT(params, weighting_table_probes);
    search->sample = (int32_t)PARAM_INT(params, weighting_sample);
    search->capped_period = (int32_t)PARAM_INT(params, weighting_capped_period);
    if (search->cover.cost) {
        search->tenure_range = (int32_t)PARAM_INT(params, weighting_cost_tenure);
    } else {
        search->tenure = (int32_t)PARAM_INT(params, weighting_tenure);
        search->tenure_range = (int32_t)PARAM_INT(params, weighting_tenure_range);
    }
}

Status weighting_new(const Cover *cover, Budget budget, bool full, const Params *params,
                     Arena *arena, Weighting **made) {
    Weighting *search = TAKE(arena, Weighting, 1);
    if (!search)
        return PCOVER_NO_MEMORY;
    full = full || is_full_cover(cover, budget);
    Cover unfolded = *cover;
    if (!full) /* only a penalty of its own brings an isolated candidate into the set */
        TRY(cover_unfold(&unfolded, NULL, arena));
    unfolded.origin = NULL;
    int32_t rows = overlap_rows(&unfolded, budget, params);
    if (rows)
        TRY(cover_cluster(&unfolded, LIST_BLOCK, params, arena));
    cover = &unfolded;
    *search = (Weighting){*cover,
                          TAKE(arena, int32_t, cover->candidates),
                          budget,
                          params,
                          full,
                          .cap = TAKE(arena, int32_t, cover->elements),
                          .tabu_until = TAKE(arena, int64_t, cover->candidates),
                          .kept = TAKE_ZEROED(arena, int64_t, cover->candidates),
                          .touched = TAKE(arena, int32_t, (int64_t)cover->elements + 2),
                          .selected = TAKE(arena, int32_t, (int64_t)cover->candidates + 1),
                          .best.center = TAKE(arena, int32_t, cover->candidates)};
    TRY(penalised_open(&search->set, &search->cover, rows, PARAM_REAL(params, weighting_block_fill),
                       arena));
    for (int32_t c = 0; c < cover->candidates; c++)
        search->number[cover_origin(cover, c)] = c;
    set_caps(search);
    read_params(search);
    if (rows)
        TRY(sample_balls(search, arena));
    *made = search;
    return PCOVER_OK;
}

static void keep_best(Weighting *search) {
    if (!search->at_best)
        return;
    Penalised *set = &search->set;
    for (int32_t i = 0; i < set->count; i++)
        search->best.center[i] = cover_origin(&search->cover, set->center[i]);
    search->best.count = set->count;
    search->at_best = false;
    set->work += set->count / 2;
}

static void note_set(Weighting *search) {
    int64_t value = search->set.covered - budget_cost(search->budget, search->set.spent);
    if (value > search->best.value) {
        search->best.value = value;
        search->at_best = true;
    }
}

void weighting_forget_best(Weighting *search) {
    search->best.value = WORTHLESS;
    note_set(search);
    keep_best(search);
}

static double uncovered_share(const Weighting *search) {
    const Penalised *set = &search->set;
    double uncovered = 0;
    for (int32_t i = 0; i < set->uncovered_count; i++)
        uncovered += (double)search->cap[set->uncovered[i]];
    return uncovered / search->unit / MAX(search->cover.elements, 1);
}

/* In a partial cover, penalties start near the LP's mean dual. That grows about as a power of the
 * share of the weight that is uncovered. */
static void choose_penalties(Weighting *search, double uncovered) {
    const Params *params = search->params;
    search->first_penalty = PARAM_INT(params, weighting_full_first);
    search->increment = 1;
    if (search->full)
        return;
    double dual = search->unit * pow(uncovered, PARAM_REAL(params, weighting_dual_power));
    double first = dual * PARAM_REAL(params, weighting_first) *
                   pow(PARAM_REAL(params, weighting_first_range), random_unit(&search->random));
    search->first_penalty = 1 + (int64_t)first;
    search->increment = 1 + (int64_t)(first * PARAM_REAL(params, weighting_increment));
    search->temperature = first * PARAM_REAL(params, weighting_temperature);
}

static void place_centers(Weighting *search, const int32_t *centers, int32_t count) {
    const Cover *cover = &search->cover;
    Penalised *set = &search->set;
    search->limit = search->budget.above == PROHIBITIVE ? search->budget.limit
                                                        : cover_spent(cover, centers, count);
    ASSERT(cover_spent(cover, centers, count) <= search->limit);
    penalised_clear(set, search->limit);
    for (int32_t i = 0; i < count; i++)
        penalised_add(set, search->number[centers[i]]);
}

static void begin(Weighting *search, int32_t pinned, double uncovered) {
    const Cover *cover = &search->cover;
    Penalised *set = &search->set;
    choose_penalties(search, uncovered);
    for (int32_t e = 0; e < cover->elements; e++)
        penalised_raise(set, e, (int32_t)MIN(search->first_penalty, search->cap[e]));
    memset(search->tabu_until, 0, (size_t)cover->candidates * sizeof *search->tabu_until);
    search->pinned = pinned;
    for (int32_t i = 0; i < pinned; i++)
        search->tabu_until[set->center[i]] = INT64_MAX;
    search->step = 0;
    search->decay_at = search->full ? INT64_MAX : 0;
    weighting_forget_best(search);
}

void weighting_start(Weighting *search, const int32_t *centers, int32_t count) {
    place_centers(search, centers, count);
    begin(search, 0, uncovered_share(search));
}

void weighting_start_pinned(Weighting *search, const int32_t *centers, int32_t count,
                            int32_t pinned, double uncovered) {
    ASSERT(!search->cover.cost && pinned <= count);
    place_centers(search, centers, count);
    begin(search, pinned, uncovered);
}

static bool is_tabu(const Weighting *search, int32_t candidate) {
    return search->tabu_until[candidate] > search->step;
}

static void make_tabu(Weighting *search, int32_t candidate) {
    search->tabu_until[candidate] =
        search->step + 1 + search->tenure + random_below(&search->random, search->tenure_range + 1);
}

static void flip(Weighting *search, int32_t candidate) {
    keep_best(search);
    if (search->set.place[candidate] < 0)
        penalised_add(&search->set, candidate);
    else
        penalised_drop(&search->set, candidate);
    make_tabu(search, candidate);
}

/* Ties go to the candidate that has stayed on its side longer. */
static bool precedes(const Weighting *search, int64_t score, int32_t c, int64_t rival_score,
                     int32_t rival) {
    return score < rival_score ||
           (score == rival_score && search->tabu_until[c] < search->tabu_until[rival]);
}

/* The center with the least score per cost in a random sample, and not a tabu one if there is
 * another. */
static int32_t weakest_center(Weighting *search) {
    Penalised *set = &search->set;
    const int32_t *movable = set->center + search->pinned;
    int32_t count = set->count - search->pinned;
    ASSERT(count > 0);
    bool all = count <= search->sample;
    int32_t best = movable[random_below(&search->random, count)];
    int64_t least = INT64_MAX;
    for (int32_t i = 0; i < MIN(count, search->sample); i++) {
        int32_t c = movable[all ? i : random_below(&search->random, count)];
        int64_t key = per_cost_key(&search->cover, set->score[c], c);
        if (!is_tabu(search, c) && precedes(search, key, c, least, best)) {
            least = key;
            best = c;
        }
    }
    set->work += 12 * (int64_t)MIN(count, search->sample);
    return best;
}

/* The best swap that adds this candidate. A center whose ball it meets loses less by what the
 * candidate covers of its score; any other center is no better than `weakest`. */
static Swap best_swap_for(Weighting *search, int32_t candidate, int32_t weakest) {
    Penalised *set = &search->set;
    int32_t *touched = search->touched;
    int32_t count = 0;
    EACH (e, &search->cover.covers, candidate) {
        touched[count] = *e;
        count += set->element[*e].times == 1;
    }
    for (int32_t i = 0; i < count; i++) {
        const PenalisedElement *element = &set->element[touched[i]];
        search->kept[touched[i] = element->owners] += element->penalty;
    }
    int32_t out = weakest;
    int64_t loss = set->score[weakest];
    for (int32_t i = 0; i < count; i++) {
        int32_t center = touched[i];
        int64_t left = set->score[center] - search->kept[center];
        search->kept[center] = 0;
        if (precedes(search, left, center, loss, out) && !is_tabu(search, center)) {
            loss = left;
            out = center;
        }
    }
    set->work +=
        40 + 2 * (int64_t)lists_size(&search->cover.covers, candidate) + 5 * (int64_t)count;
    return (Swap){candidate, out, set->score[candidate] - loss};
}

/* Whether the swap saves at least as much as `best`, which may be only a threshold. */
static bool is_better(const Weighting *search, Swap swap, Swap best) {
    return swap.saving >= best.saving && !is_tabu(search, swap.in) &&
           (best.in < 0 || precedes(search, -swap.saving, swap.in, -best.saving, best.in));
}

/* Improves on `best` by the swaps of this center for a coverer of the element. */
static Swap look_up_swaps(Weighting *search, int32_t element, int32_t center, Swap best) {
    Penalised *set = &search->set;
    const int32_t *overlap = set->overlap[set->place[center]];
    int32_t count = penalised_select(set, element, center, best.saving, search->selected);
    for (int32_t i = 0; i < count; i++) {
        int32_t c = search->selected[i];
        Swap swap = {c, center, (int64_t)set->score[c] + overlap[c] - set->score[center]};
        if (is_better(search, swap, best))
            best = swap;
    }
    set->work += count;
    return best;
}

/* Appends to `touched` the centers that alone cover an element in a sample of the candidate's
 * ball, and marks them in `kept`. The first entry is marked already. Returns the new count. */
static int32_t sample_owners(Weighting *search, int32_t candidate, int32_t count) {
    int32_t probes = search->probes, marked = search->touched[0];
    const int32_t *probe =
        search->probe + 2 * (int64_t)probes * candidate + random_below(&search->random, probes + 1);
    for (int32_t i = 0; i < probes; i++) {
        const PenalisedElement *element = &search->set.element[probe[i]];
        int32_t center = marked ^ ((marked ^ element->owners) & -(element->times == 1));
        search->touched[count] = center;
        count += !search->kept[center];
        search->kept[center] = 1;
    }
    search->set.work += 15 + 4 * (int64_t)probes;
    return count;
}

/* Tries the weakest center, and those that a few random coverers of the element overlap. */
static Swap best_swap_by_table(Weighting *search, int32_t element, int32_t weakest, Swap best) {
    int32_t count = 0;
    search->kept[search->touched[count++] = weakest] = 1;
    for (int32_t i = 0; i < search->balls; i++)
        count = sample_owners(
            search, random_item(&search->random, &search->cover.coverers, element), count);
    for (int32_t i = 0; i < count; i++) {
        search->kept[search->touched[i]] = 0;
        if (!i || !is_tabu(search, search->touched[i]))
            best = look_up_swaps(search, element, search->touched[i], best);
    }
    return best;
}

/* The best swap that covers the element and saves at least `least`. Its `in` is -1 if there is
 * none. */
static Swap best_swap(Weighting *search, int32_t element, int64_t least) {
    int32_t weakest = weakest_center(search);
    Swap best = {-1, -1, least};
    if (search->set.overlap)
        return best_swap_by_table(search, element, weakest, best);
    EACH (c, &search->cover.coverers, element) {
        if (is_tabu(search, *c) || search->set.score[*c] < best.saving)
            continue;
        Swap swap = best_swap_for(search, *c, weakest);
        if (is_better(search, swap, best))
            best = swap;
    }
    return best;
}

static void raise_penalty(Weighting *search, int32_t element) {
    int64_t room = search->cap[element] - search->set.element[element].penalty;
    if (room > 0)
        penalised_raise(&search->set, element, (int32_t)MIN(search->increment, room));
    else if (search->full)
        search->decay_at = search->step;
}

/* The penalties would all end at their caps, so they fall back by a share: in a partial cover at
 * intervals, and in a full one when a cap is reached. */
static void decay(Weighting *search) {
    double share = PARAM_REAL(search->params, weighting_decay);
    for (int32_t e = 0; e < search->cover.elements; e++) {
        int64_t excess = search->set.element[e].penalty - search->first_penalty;
        if (excess > 0)
            penalised_raise(&search->set, e, -(int32_t)ceil(share * (double)excess));
    }
    search->set.work += 5 * (int64_t)search->cover.elements;
    search->decay_at = search->full
                           ? INT64_MAX
                           : search->step + PARAM_INT(search->params, weighting_decay_steps) *
                                                (search->set.count - search->pinned + 1);
}

/* Adds the coverer that saves most per cost, then drops centers until the set fits. */
static void add_and_drop(Weighting *search, int32_t element) {
    const Cover *cover = &search->cover;
    int32_t best = -1;
    int64_t least = INT64_MAX;
    EACH (c, &cover->coverers, element) {
        int64_t key = -per_cost_key(cover, search->set.score[*c], *c);
        if (!is_tabu(search, *c) && cover_cost(cover, *c) <= search->limit &&
            precedes(search, key, *c, least, best)) {
            least = key;
            best = *c;
        }
    }
    search->set.work += 5 * (int64_t)lists_size(&cover->coverers, element);
    if (best >= 0)
        flip(search, best);
    while (search->set.spent > search->limit)
        flip(search, weakest_center(search));
}

/* A full cover must cover the element, so its best swap is made at any loss, and a tabu keeps that
 * from being undone. In a partial cover it must pass the Metropolis test. True if it saves. */
static bool swap_for(Weighting *search, int32_t element) {
    int64_t least = search->full
                        ? -INT64_MAX
                        : (int64_t)(search->temperature * log(1 - random_unit(&search->random)));
    Swap swap = best_swap(search, element, least);
    if (swap.in < 0)
        return false;
    keep_best(search);
    penalised_swap(&search->set, swap.out, swap.in);
    make_tabu(search, swap.in);
    make_tabu(search, swap.out);
    return swap.saving > 0;
}

/* Tries to cover a random uncovered element. Penalties rise where no move pays. */
static void step(Weighting *search) {
    Penalised *set = &search->set;
    if (!set->uncovered_count) {
        search->limit = set->spent - 1;
        flip(search, weakest_center(search));
        return;
    }
    int32_t element = set->uncovered[random_below(&search->random, set->uncovered_count)];
    if (!search->full && set->element[element].penalty == search->cap[element] &&
        random_below(&search->random, search->capped_period))
        return;
    set->work += 30;
    if (search->cover.cost || set->spent < search->limit)
        add_and_drop(search, element);
    else if (swap_for(search, element))
        return;
    if (!search->full)
        raise_penalty(search, element);
    for (int32_t i = 0; search->full && i < set->uncovered_count; i++)
        raise_penalty(search, set->uncovered[i]);
}

Status weighting_run(Weighting *search, int64_t work, int64_t enough, Random *random,
                     Poller *poller) {
    Penalised *set = &search->set;
    bool stopped = false;
    search->random.state = random_next(random);
    while (work > 0 && search->best.value < enough && search->limit > search->pinned && !stopped &&
           (set->count > search->pinned || set->uncovered_count)) {
        search->step++;
        step(search);
        note_set(search);
        if (search->step >= search->decay_at)
            decay(search);
        work -= set->work += 10;
        stopped = poller_tick(poller, STOP_HEURISTIC, set->work);
        set->work = 0;
    }
    keep_best(search);
    return stopped ? PCOVER_STOPPED : PCOVER_OK;
}

const WeightingBest *weighting_best(const Weighting *search) {
    return &search->best;
}
