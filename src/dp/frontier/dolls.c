#include "dp/frontier/dolls.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"

/* An end of the order. The first doll is all of it, and the last is empty. */
struct Doll {
    int32_t first; /* position */
    bool solved, skipped;
    int64_t least; /* a lower bound on its penalty, and exact once it is solved */
};

Status dolls_open(DollSearch *search, const FrontierProblem *problem,
                  const FrontierPenalties *penalties, const int32_t *order) {
    const Params *params = problem->params;
    int64_t m = penalties->cover.elements;
    *search =
        (DollSearch){.count = -1,
                     .params = params,
                     .cap = problem->first_cap,
                     .step = PARAM_REAL(params, frontier_first_step) * (double)penalties->gap};
    search->doll = TAKE(&search->arena, Doll, m + 2);
    search->spare_doll = TAKE(&search->arena, Doll, m + 2);
    order = TAKE_COPY(&search->arena, int32_t, order, m);
    if (search->arena.failed)
        return PCOVER_NO_MEMORY;
    int64_t parts = MAX(
        MIN(m / PARAM_INT(params, frontier_doll_spacing), PARAM_INT(params, frontier_dolls)), 1);
    for (int64_t i = 0; i <= parts; i++)
        search->doll[search->dolls++] = (Doll){(int32_t)(m * i / parts), .solved = i == parts};
    search->next = search->dolls - 2;
    int64_t memory = PARAM_INT(params, frontier_memory);
    if (problem->memory_limit)
        memory = MIN(memory, problem->memory_limit / 4);
    return frontier_passes_open(&search->passes, penalties, order, problem->most_width, memory,
                                &search->arena);
}

void dolls_close(DollSearch *search) {
    frontier_table_free(&search->passes.table);
    arena_free(&search->arena);
    *search = (DollSearch){0};
}

/* What is known of the doll's penalty, from its own passes and from those of the dolls inside. */
static int64_t doll_bound(const DollSearch *search, const Doll *doll) {
    return MAX(doll->least, search->passes.rest[doll->first]);
}

static double states_between(const DollSearch *search, int32_t first, int32_t last) {
    int64_t states = 0;
    for (int32_t i = first; i < last; i++)
        states += search->passes.states[i];
    return (double)states;
}

/* A doll bounds the states between the one before it and itself, too weakly by up to the
 * difference of the two. Where there were few states it sits the next round out, and where there
 * were many and that difference is large, a doll is added. */
static void plan_dolls(DollSearch *search, int64_t gap) {
    const Params *params = search->params;
    const Doll *old = search->doll;
    Doll *doll = search->spare_doll;
    int32_t m = old[search->dolls - 1].first, count = 0;
    double step = PARAM_REAL(params, frontier_doll_step) * (double)gap;
    double few = PARAM_REAL(params, frontier_doll_share) * states_between(search, 0, m);
    doll[count++] = old[0];
    for (int32_t i = 1; i < search->dolls; i++) {
        double states = states_between(search, old[i - 1].first, old[i].first);
        int32_t half = (old[i].first - old[i - 1].first) / 2;
        if (states >= 2 * few &&
            (double)(doll_bound(search, &old[i - 1]) - doll_bound(search, &old[i])) > step &&
            half >= PARAM_INT(params, frontier_least_spacing))
            doll[count++] = (Doll){old[i].first - half, .least = old[i].least};
        doll[count] = old[i];
        doll[count++].skipped = states < few;
    }
    memset(search->passes.states, 0, (size_t)m * sizeof *search->passes.states);
    search->spare_doll = search->doll;
    search->doll = doll;
    search->dolls = count;
}

static void end_round(DollSearch *search, int64_t gap) {
    ASSERT(search->rounds < MAX_DOLL_ROUNDS); /* by then no bucket reaches the cap */
    search->after[search->rounds++] = (DollRound){search->work, search->least};
    plan_dolls(search, gap);
    search->next = search->dolls - 2;
    search->passed = 0;
    search->cap *= PARAM_REAL(search->params, frontier_cap_growth);
}

/* After a pass that proved its threshold, so that the next costs a few times as much. */
static void adapt_step(DollSearch *search, double work) {
    double cheap = PARAM_REAL(search->params, frontier_cheap_pass) * search->passes.table.steps;
    double growth = PARAM_REAL(search->params, frontier_pass_growth);
    if (work < cheap)
        search->step *= 1.5;
    else if (search->last_work > 0)
        search->step *=
            fmin(fmax(log(growth) / log(fmax(work / search->last_work, 1.01)), 0.6), 1.3);
    search->last_work = work;
}

static FrontierPass plan_pass(const DollSearch *search, int64_t gap) {
    const Doll *doll = &search->doll[search->next];
    int64_t floor = doll_bound(search, doll);
    double threshold = (double)floor + 1 + search->step, cap = search->cap;
    if (!search->next)
        cap *= fmax(PARAM_REAL(search->params, frontier_whole_share) * search->passed, 1);
    return (FrontierPass){doll->first, floor,
                          threshold + search->step / 4 < (double)gap ? (int64_t)threshold : gap,
                          .cap = (int64_t)fmin(cap, INT32_MAX)};
}

Status dolls_advance(DollSearch *search, int64_t gap, int64_t deadline, int32_t *centers,
                     Poller *poller) {
    ASSERT(!search->solved);
    while (search->doll[search->next].solved || search->doll[search->next].skipped)
        search->next--;
    Doll *doll = &search->doll[search->next];
    bool whole = !search->next;
    FrontierPass pass = plan_pass(search, gap);
    pass.deadline = deadline;
    pass.centers = whole ? centers : NULL;
    int64_t began = poller->work, *rest = search->passes.rest;
    TRY(frontier_pass(&search->passes, &pass, poller));
    search->work += poller->work - began;
    doll->least = pass.least;
    doll->solved = !pass.capped && (pass.least < pass.threshold || pass.threshold == gap);
    for (int32_t i = doll->first - 1; i >= 0 && rest[i] < pass.least; i--)
        rest[i] = pass.least;
    search->least = MAX(search->least, pass.least);
    search->solved = whole && doll->solved;
    search->count = pass.count;
    if (!pass.capped && !doll->solved) {
        adapt_step(search, (double)(poller->work - began));
        return PCOVER_OK;
    }
    search->last_work = 0;
    search->passed++;
    if (!whole)
        search->next--;
    else if (!search->solved)
        end_round(search, gap);
    return PCOVER_OK;
}
