#include "search/auto/window.h"

#include <math.h>
#include <string.h>

#include "heuristic/anneal.h"
#include "search/auto/drift.h"

enum { FEWEST_CENTERS = 12, CANDIDATES_PER_CENTER = 300, EXACT_EVERY = 4, EXACT_WORK_DIVISOR = 7 };

typedef struct Window {
    Hunt *hunt;
    Layout layout; /* of the part's cover */
    Choice *choice;
    uint8_t *reached;
    int32_t *queue;
    int32_t freed; /* centers */
} Window;

/* Frees candidates outwards from a center until `centers` centers are free in all. */
static void grow(Window *window, int32_t seed, int32_t centers) {
    const Cover *cover = window->layout.cover;
    int64_t most = (int64_t)CANDIDATES_PER_CENTER * centers;
    int32_t count = 0;
    if (window->choice[seed] == CHOICE_FREE)
        return;
    window->choice[window->queue[count++] = seed] = CHOICE_FREE;
    window->freed++;
    for (int32_t head = 0; head < count && count < most && window->freed < centers; head++)
        EACH (e, &cover->covers, window->queue[head]) {
            if (window->reached[*e])
                continue;
            window->reached[*e] = 1;
            EACH (c, &cover->coverers, *e)
                if (window->choice[*c] != CHOICE_FREE) {
                    window->freed += window->choice[*c] == CHOICE_IN;
                    window->choice[window->queue[count++] = *c] = CHOICE_FREE;
                }
        }
}

/* With two regions, a center can move from one to the other. */
static void choose(Window *window, int32_t centers) {
    const Layout *layout = &window->layout;
    Random *random = &window->hunt->learned->random;
    bool all = 10 * (int64_t)centers >= 8 * (int64_t)layout->count;
    memset(window->choice, all ? CHOICE_FREE : CHOICE_OUT, (size_t)layout->cover->candidates);
    window->freed = all ? layout->count : 0;
    for (int32_t i = 0; !all && i < layout->count; i++)
        window->choice[layout->center[i]] = CHOICE_IN;
    if (!all && !random_below(random, 3))
        grow(window, layout->center[random_below(random, layout->count)], centers / 2);
    for (int32_t tries = 0; tries < 8 && window->freed < centers && !all; tries++)
        grow(window, layout->center[random_below(random, layout->count)], centers);
}

static Status anneal_window(Window *window, const Reduction *reduction, int64_t work) {
    Hunt *hunt = window->hunt;
    Random *random = &hunt->learned->random;
    Kernel kernel;
    Layout layout;
    TRY(reduce(reduction, hunt->arena, &kernel));
    TRY(layout_open(&layout, &kernel.cover, hunt->arena));
    for (int32_t c = 0; c < kernel.cover.candidates; c++)
        if (window->layout.place[kernel.cover.origin[c]] >= 0 && random_below(random, 8))
            layout_add(&layout, c);
    TRY(layout_fit(&layout, kernel.budget, hunt->pulse, NULL));
    Annealing annealing = {kernel.budget,
                           work,
                           HEAT_MELTING * (0.9 + 1.1 * random_unit(random)),
                           MIN(hunt->part->ceiling, hunt->part->enough) - kernel.offset,
                           random,
                           .pulse = hunt->pulse};
    Status status = anneal(&layout, &annealing, hunt->arena);
    for (int32_t i = 0; i < layout.count; i++)
        kernel.taken[kernel.taken_count++] = kernel.cover.origin[layout.center[i]];
    TRY(drift_offer(hunt, kernel.taken, kernel.taken_count));
    return status;
}

/* The exact window grows while it can be finished in time, and shrinks when it cannot. */
static Status solve_window(Window *window, const Reduction *reduction, int64_t work) {
    Hunt *hunt = window->hunt;
    Auto *learned = hunt->learned;
    const Cover *cover = reduction->cover;
    Quest quest = {.best = learned->drift_value,
                   .centers = TAKE(hunt->arena, int32_t, cover->candidates),
                   .deadline = hunt->pulse->work + work};
    Seed seed = {
        *reduction, {.name = TAKE(hunt->arena, int32_t, cover->elements), learned->price}, 0};
    if (hunt->arena->failed)
        return PCOVER_NO_MEMORY;
    memset(seed.notes.name, -1, (size_t)cover->elements * sizeof *seed.notes.name);
    TRY(explore(hunt, &(Frame){&quest, .bound = hunt->part->ceiling}, &seed));
    learned->exact_centers =
        MIN(quest.abandoned ? learned->exact_centers * 3 / 4 : learned->exact_centers * 11 / 10 + 1,
            window->layout.count / 2);
    return quest.best > learned->drift_value ? drift_offer(hunt, quest.centers, quest.count)
                                             : PCOVER_OK;
}

static Status improve(Hunt *hunt, int64_t work) {
    Auto *learned = hunt->learned;
    Cover cover = hunt->part->cover;
    cover.origin = NULL;
    Window window = {hunt, .choice = TAKE(hunt->arena, Choice, cover.candidates),
                     .reached = TAKE_ZEROED(hunt->arena, uint8_t, cover.elements),
                     .queue = TAKE(hunt->arena, int32_t, cover.candidates)};
    TRY(layout_open(&window.layout, &cover, hunt->arena));
    TRY(drift_catch_up(hunt));
    layout_set(&window.layout, learned->drift, learned->drift_count, PROHIBITIVE);
    int32_t count = learned->drift_count;
    bool exact = count > 2 * FEWEST_CENTERS && !random_below(&learned->random, EXACT_EVERY);
    /* Sizes are uniform in their logarithm, and about a third are the whole part. */
    int32_t centers = (int32_t)(FEWEST_CENTERS * pow(fmax(1.8 * count / FEWEST_CENTERS, 1),
                                                     random_unit(&learned->random)));
    if (exact)
        centers = learned->exact_centers = MAX(learned->exact_centers, FEWEST_CENTERS);
    choose(&window, centers);
    exact &= 3 * window.freed < 2 * count;
    Stats unseen = {0};
    Reduction reduction = {&cover,     window.choice, hunt->part->budget,
                           NO_MARGINS, hunt->pulse,   &unseen};
    hunt->pulse->work += 20 * ((int64_t)cover.candidates + cover.elements);
    double share = count ? (double)window.freed / count : 1;
    return exact ? solve_window(&window, &reduction, work / EXACT_WORK_DIVISOR)
                 : anneal_window(&window, &reduction, (int64_t)((double)work * pow(share, 1.5)));
}

Status improve_window(Hunt *hunt, int64_t work) {
    ArenaMark mark = arena_mark(hunt->arena);
    Status status = improve(hunt, work);
    arena_release(hunt->arena, mark);
    return status;
}
