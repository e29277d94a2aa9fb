#include "heuristic/anneal.h"

#include <math.h>
#include <string.h>

enum { ALIKE = 10, LARGE_BALL = 20, BATCH = 64 };

typedef struct Walk {
    Layout *layout;
    Budget budget;
    Random random;
    double temperature;
    int64_t work;

    int64_t *kept; /* for each center: what the proposed candidate covers of its `alone` */
    int32_t *touched;
    int32_t weakest; /* a center that covers little alone, or a former center */

    int32_t
        *alike; /* for each candidate, those with the most similar balls; NULL for small balls */
    int64_t alike_allowance;

    int32_t *best;
    int32_t best_count;
    int64_t best_value;
    bool at_best; /* the layout is the best, and not yet copied */
} Walk;

static void find_alike(Walk *walk, int32_t c, int32_t *alike) {
    const Cover *cover = walk->layout->cover;
    int64_t *shared = walk->kept;
    int32_t count = 0;
    int64_t work = 0;
    EACH (e, &cover->covers, c) {
        EACH (d, &cover->coverers, *e) {
            walk->touched[count] = *d;
            count += !shared[*d]++;
        }
        work += 2 * (int64_t)lists_size(&cover->coverers, *e);
    }
    int64_t likeness[ALIKE];
    for (int32_t i = 0; i < ALIKE; i++) {
        alike[i] = c;
        likeness[i] = INT64_MIN;
    }
    for (const int32_t *d = walk->touched; d < walk->touched + count; shared[*d++] = 0) {
        int64_t score = 2 * shared[*d] - lists_size(&cover->covers, *d);
        int32_t at = ALIKE - 1;
        if (*d == c || score <= likeness[at])
            continue;
        for (; at && score > likeness[at - 1]; at--) {
            likeness[at] = likeness[at - 1];
            alike[at] = alike[at - 1];
        }
        likeness[at] = score;
        alike[at] = *d;
    }
    walk->work += work;
    walk->alike_allowance -= work;
}

static int32_t any_of(Walk *walk, const Lists *lists, int32_t i) {
    return lists->item[lists->start[i] + random_below(&walk->random, lists_size(lists, i))];
}

/* Mostly a candidate close to the given center, and now and then any. */
static int32_t propose(Walk *walk, int32_t center) {
    const Cover *cover = walk->layout->cover;
    int32_t draw = random_below(&walk->random, 8);
    if (center < 0 || draw < 2 || !lists_size(&cover->covers, center))
        return random_below(&walk->random, cover->candidates);
    if (walk->alike && draw > 2) {
        int32_t *alike = walk->alike + (int64_t)center * ALIKE;
        if (alike[0] < 0 && walk->alike_allowance > 0)
            find_alike(walk, center, alike);
        if (alike[0] >= 0)
            return alike[random_below(&walk->random, ALIKE)];
    }
    return any_of(walk, &cover->coverers, any_of(walk, &cover->covers, center));
}

static void keep_best(Walk *walk) {
    const Layout *layout = walk->layout;
    memcpy(walk->best, layout->center, (size_t)layout->count * sizeof *walk->best);
    walk->best_count = layout->count;
    walk->work += layout->count / 8;
    walk->at_best = false;
}

static bool accepts(Walk *walk, int64_t change) {
    if (change >= 0)
        return true;
    double odds = (double)change / walk->temperature;
    if (odds < -16 || random_unit(&walk->random) >= exp(odds))
        return false;
    if (walk->at_best)
        keep_best(walk);
    return true;
}

static void change(Walk *walk, int32_t in, int32_t out) {
    Layout *layout = walk->layout;
    if (in >= 0)
        layout_add(layout, in);
    if (out >= 0)
        layout_remove(layout, out);
    walk->work += 20 + 8 * (int64_t)lists_size(&layout->cover->covers, MAX(in, out));
    int64_t value = layout_value(layout, walk->budget);
    if (value > walk->best_value) {
        walk->best_value = value;
        walk->at_best = true;
    }
}

/* One pass over the candidate's ball prices its swap against every center at once. */
static void try_candidate(Walk *walk, int32_t candidate) {
    const Layout *layout = walk->layout;
    int64_t gain = layout->cover->own[candidate];
    int32_t count = 0;
    EACH (e, &layout->cover->covers, candidate) {
        Spot spot = layout->spot[*e];
        gain += spot.times ? 0 : spot.weight;
        if (spot.times != 1)
            continue;
        walk->touched[count] = spot.owners;
        count += !walk->kept[spot.owners];
        walk->kept[spot.owners] += spot.weight;
    }
    int32_t out = -1;
    int64_t loss = budget_step(walk->budget, layout->count + 1);
    if (layout->place[walk->weakest] >= 0 && layout->alone[walk->weakest] <= loss)
        loss = layout->alone[out = walk->weakest];
    for (const int32_t *c = walk->touched; c < walk->touched + count; walk->kept[*c++] = 0)
        if (layout->alone[*c] - walk->kept[*c] < loss + (out >= 0))
            loss = layout->alone[out = *c] - walk->kept[*c];
    walk->work += 3 * (int64_t)lists_size(&layout->cover->covers, candidate);
    if (accepts(walk, gain - loss))
        change(walk, candidate, out);
}

static void step(Walk *walk) {
    const Layout *layout = walk->layout;
    int32_t center = -1;
    walk->work += 40;
    if (layout->count) {
        center = layout->center[random_below(&walk->random, layout->count)];
        if (layout->place[walk->weakest] < 0 ||
            layout->alone[center] <= layout->alone[walk->weakest])
            walk->weakest = center;
        if (accepts(walk, budget_step(walk->budget, layout->count) - layout->alone[center])) {
            change(walk, -1, center);
            return;
        }
    }
    int32_t candidate = propose(walk, center);
    if (layout->place[candidate] < 0)
        try_candidate(walk, candidate);
}

/* A move changes a center's worth by about the spread of a sum of its elements' weights. */
static double melting_point(const Layout *layout, Budget budget) {
    double weight = 0;
    for (int32_t e = 0; e < layout->cover->elements; e++)
        weight += (double)layout->spot[e].weight;
    double alone = 0;
    for (int32_t i = 0; i < layout->count; i++)
        alone += sqrt((double)MIN(layout->alone[layout->center[i]], 2 * budget.above));
    return 0.15 * sqrt(fmax(weight / MAX(layout->cover->elements, 1), 1)) *
           fmax(alone / MAX(layout->count, 1), 1.5);
}

static bool cool(Walk *walk, const Annealing *annealing, int64_t enough) {
    double melting = melting_point(walk->layout, walk->budget);
    double hot = annealing->heat * melting;
    double cold = fmin(annealing->heat / 2, 0.15) * melting;
    while (walk->work < annealing->work && walk->best_value < enough) {
        int64_t before = walk->work;
        walk->temperature = hot + (cold - hot) * (double)before / (double)annealing->work;
        for (int32_t i = 0; i < BATCH; i++)
            step(walk);
        if (pulse_beat(annealing->pulse, STOP_HEURISTIC, walk->work - before))
            return false;
    }
    return true;
}

static Status run(Layout *layout, const Annealing *annealing, Arena *arena) {
    const Cover *cover = layout->cover;
    int64_t n = cover->candidates;
    Budget budget = annealing->budget;
    Walk walk = {layout,
                 budget,
                 {random_next(annealing->random)},
                 .kept = TAKE_ZEROED(arena, int64_t, n),
                 .touched = TAKE(arena, int32_t, n + 1),
                 .alike_allowance = annealing->work / 4,
                 .best = TAKE(arena, int32_t, n)};
    int32_t first_count = layout->count;
    int32_t *first = TAKE_COPY(arena, int32_t, layout->center, first_count);
    if (lists_total(&cover->covers) > LARGE_BALL * n)
        walk.alike = TAKE(arena, int32_t, n * ALIKE);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int64_t c = 0; walk.alike && c < n; c++)
        walk.alike[c * ALIKE] = -1;
    /* Leaving an element uncovered never loses more than one more center costs. */
    int64_t first_value = layout_value(layout, budget);
    layout_set(layout, first, first_count, MAX(budget.above, 1));
    walk.best_value = layout_value(layout, budget);
    walk.at_best = true;
    int64_t missing = annealing->enough - first_value;
    bool whole = cool(&walk, annealing, walk.best_value + missing);
    if (walk.at_best)
        keep_best(&walk);
    layout_set(layout, walk.best, walk.best_count, PROHIBITIVE);
    TRY(layout_fit(layout, budget, annealing->pulse, NULL));
    if (layout_value(layout, budget) < first_value)
        layout_set(layout, first, first_count, PROHIBITIVE);
    return whole ? PCOVER_OK : PCOVER_STOPPED;
}

Status anneal(Layout *layout, const Annealing *annealing, Arena *arena) {
    ArenaMark mark = arena_mark(arena);
    Status status = layout->cover->candidates ? run(layout, annealing, arena) : PCOVER_OK;
    arena_release(arena, mark);
    return status;
}
