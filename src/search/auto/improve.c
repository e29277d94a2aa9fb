#include "search/auto/improve.h"

#include <math.h>

#include "heuristic/anneal.h"
#include "search/auto/breeding.h"
#include "search/auto/node.h"
#include "search/auto/window.h"

/* Efforts, in sweeps over a cover. */
enum { ROOT_SWEEPS = 12, NODE_SWEEPS = 8, WINDOW_SWEEPS = 40, THOROUGH_SWEEPS = 5000 };

/* Shares of the work for windows: in a short search, in a long one, and once they have dried up. */
static const double SHORT_SHARE = 0.12;
static const double LONG_SHARE = 0.55;
static const double DRY_SHARE = 0.05;
static const double ROUNDING_SHARE = 0.1;

static const double BREEDING_SHARE = 0.85; /* of the windows' work */

static const double FEW_CENTERS = 45;
enum { ECHOES = 6 };

static const int64_t LONG_WORK = 2000000000;
static const int64_t LONGEST_WINDOW = 1500000000;
static const int64_t WORTH_ERRANDS = 40000000;

static Status round_and_offer(Hunt *hunt, const Frame *frame, int64_t sweeps) {
    const Kernel *kernel = &frame->kernel;
    int64_t enough = frame->quest->whole ? MIN(frame->bound, hunt->part->enough) : frame->bound;
    Annealing annealing = {kernel->budget,         sweeps * anneal_sweep(&kernel->cover),
                           HEAT_LOOSENING,         enough - kernel->offset,
                           &hunt->learned->random, .pulse = hunt->pulse};
    Layout layout;
    TRY(layout_open(&layout, &kernel->cover, hunt->arena));
    Status status = anneal_rounded(&layout, frame->x, &annealing, hunt->arena);
    if (status != PCOVER_NO_MEMORY)
        TRY(frame_offer(hunt, frame, layout.center, layout.count,
                        layout_value(&layout, kernel->budget)));
    return status;
}

static Status round_lp(Hunt *hunt, const Frame *frame, int64_t sweeps) {
    ArenaMark mark = arena_mark(hunt->arena);
    Status status = round_and_offer(hunt, frame, sweeps);
    arena_release(hunt->arena, mark);
    return status;
}

Status offer_rounded(Hunt *hunt, Frame *frame) {
    return round_lp(hunt, frame, 0);
}

Status improve_at_root(Hunt *hunt, Frame *frame) {
    if (!uses(hunt, TECHNIQUE_HEURISTICS) || frame->depth)
        return PCOVER_OK;
    return round_lp(hunt, frame, ROOT_SWEEPS);
}

static int32_t ranks_on_part(const Hunt *hunt) {
    return hunt->learned->shared ? hunt->settings->other_ranks + 1 : 1;
}

/* More centers have more local optima to get past. */
static double thorough_work(const Hunt *hunt) {
    double centers = hunt->link->center_count / FEW_CENTERS;
    double sweeps = THOROUGH_SWEEPS * fmin(fmax(centers * centers * centers, 0.1), 8);
    return sweeps * (double)anneal_sweep(&hunt->part->cover);
}

/* Nothing better has turned up for long, though all ranks together have tried thoroughly, or though
 * annealing from scratch keeps ending at the best value. */
static bool dried_up(const Hunt *hunt) {
    const Auto *learned = hunt->learned;
    const Population *population = learned->population;
    int32_t ranks = ranks_on_part(hunt);
    bool echoed = population && population->best >= hunt->link->best &&
                  population->echoes >= ceil_divide(ECHOES, ranks);
    return work_so_far(hunt) > 4 * learned->found_at &&
           (echoed || (double)learned->window_work > thorough_work(hunt) / ranks);
}

static double heuristic_share(const Hunt *hunt) {
    if (dried_up(hunt))
        return DRY_SHARE / sqrt(ranks_on_part(hunt));
    return work_so_far(hunt) < LONG_WORK ? SHORT_SHARE : LONG_SHARE;
}

static void note_best(Hunt *hunt) {
    Auto *learned = hunt->learned;
    if (learned->found != hunt->link->best)
        learned->found_at = work_so_far(hunt);
    learned->found = hunt->link->best;
}

static bool breeds(const Hunt *hunt) {
    const Auto *learned = hunt->learned;
    int64_t bred = learned->population ? learned->population->work : 0;
    return (double)bred < BREEDING_SHARE * (double)learned->window_work;
}

/* Once windows have dried up, only a set that one of them finds revives them. */
static Status try_window(Hunt *hunt, int64_t work) {
    int64_t best = hunt->link->best;
    int64_t before = hunt->pulse->work;
    Status status = breeds(hunt) ? improve_by_breeding(hunt, work) : improve_window(hunt, work);
    hunt->learned->window_work += hunt->pulse->work - before;
    if (hunt->link->best > best || !dried_up(hunt))
        note_best(hunt);
    return status;
}

static int64_t window_work(const Hunt *hunt, int64_t spent) {
    return MAX(MIN(spent / 3, LONGEST_WINDOW), WINDOW_SWEEPS * anneal_sweep(&hunt->part->cover));
}

Status run_errand(Hunt *hunt) {
    Status status;
    do
        status = try_window(hunt, window_work(hunt, hunt->learned->window_work));
    while (status == PCOVER_OK && uses(hunt, TECHNIQUE_PATIENCE) && !dried_up(hunt));
    return status == PCOVER_STOPPED ? PCOVER_OK : status;
}

/* Leaves the windows to idle ranks, and counts what is allowed as done. An invitation may lapse
 * unnoticed, so it is renewed whenever the work has grown by a quarter. */
static Status delegate(Hunt *hunt, double allowed) {
    note_best(hunt);
    hunt->learned->window_work = MAX(hunt->learned->window_work, (int64_t)allowed);
    int64_t work = work_so_far(hunt);
    if (4 * work < 5 * hunt->invited_at || (uses(hunt, TECHNIQUE_PATIENCE) && dried_up(hunt)))
        return PCOVER_OK;
    hunt->invited_at = work;
    return hunt->link->give(hunt->link, errand_new(hunt->subproblem->bound));
}

Status improve_if_due(Hunt *hunt, Frame *frame, bool solved) {
    Auto *learned = hunt->learned;
    if (!uses(hunt, TECHNIQUE_HEURISTICS))
        return PCOVER_OK;
    double allowed = heuristic_share(hunt) * (double)work_so_far(hunt);
    int64_t before = hunt->pulse->work;
    if (solved && (double)learned->rounding_work <
                      fmin(allowed / 2, ROUNDING_SHARE * (double)work_so_far(hunt))) {
        TRY(round_lp(hunt, frame, NODE_SWEEPS));
        learned->rounding_work += hunt->pulse->work - before;
    }
    if (!frame->quest->whole)
        return PCOVER_OK;
    bool lasting = work_so_far(hunt) > WORTH_ERRANDS || !uses(hunt, TECHNIQUE_PATIENCE);
    if (lasting && hunt->link->wanted > 0 && !frame->depth && !frame->levels)
        return delegate(hunt, allowed);
    for (;;) {
        int64_t work = window_work(hunt, learned->window_work);
        if ((double)learned->window_work + (double)work / 2 > allowed ||
            (hunt->link->wanted > 0 && frame->levels))
            return PCOVER_OK;
        TRY(try_window(hunt, work));
    }
}
