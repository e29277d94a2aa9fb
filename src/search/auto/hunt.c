#include "search/auto/hunt.h"

#include <string.h>

#include "search/auto/auto.h"
#include "search/auto/improve.h"
#include "search/auto/node.h"

/* After this much work a search hands its nodes back, so that the best bound goes next. */
static const int64_t STINT = 3000000000;
static const int64_t IMPATIENT_STINT = 20000;

int64_t frame_target(const Hunt *hunt, const Frame *frame) {
    int64_t least = quest_best(hunt, frame->quest) + 1 - frame->kernel.offset;
    return frame->residue + ceil_divide(least - frame->residue, frame->step) * frame->step;
}

int64_t layer_loan(const Cover *cover, Budget budget, int32_t layers) {
    int64_t heaviest = 0;
    for (int32_t c = 0; layers && c < cover->candidates; c++)
        heaviest = MAX(heaviest, cover_ball_weight(cover, c));
    int64_t within_range = (INT64_C(1) << 50) / (layers + 1);
    return MAX(1, MIN(MIN(heaviest, budget.above), within_range));
}

Status hunt_report(Hunt *hunt, const int32_t *centers, int32_t count, int64_t claimed) {
    const Part *part = hunt->part;
    int64_t value =
        cover_value(&part->cover, centers, count, hunt->seen) - budget_cost(part->budget, count);
    if (value < claimed)
        return FAIL(hunt->error, PCOVER_INTERNAL, "a set is worth less than its kernel claims");
    TRY(hunt->link->improve(hunt->link, value, centers, count));
    return value >= part->enough ? PCOVER_STOPPED : PCOVER_OK;
}

Status frame_offer(Hunt *hunt, const Frame *frame, const int32_t *centers, int32_t count,
                   int64_t value) {
    const Kernel *kernel = &frame->kernel;
    Quest *quest = frame->quest;
    value += kernel->offset;
    if (value <= quest_best(hunt, quest) || value < -PROHIBITIVE / 2)
        return PCOVER_OK;
    quest->best = value;
    quest->count = kernel->taken_count + count;
    for (int32_t i = 0; i < kernel->taken_count; i++)
        quest->centers[i] = kernel->taken[i];
    for (int32_t i = 0; i < count; i++)
        quest->centers[kernel->taken_count + i] = kernel->cover.origin[centers[i]];
    return quest->whole ? hunt_report(hunt, quest->centers, quest->count, value) : PCOVER_OK;
}

/* Each layer becomes an element whose weight is lent: a set that misses the layer loses it, and no
 * other set's value changes. */
static Status add_layers(Hunt *hunt, int64_t loan, Cover *cover) {
    const Lists *layers = &hunt->layers;
    const Cover *plain = &hunt->part->cover;
    int32_t m = plain->elements;
    int64_t entries = lists_total(&plain->coverers);
    cover->elements = m + layers->count;
    cover->coverers = (Lists){cover->elements, TAKE(hunt->arena, int64_t, cover->elements + 1),
                              TAKE(hunt->arena, int32_t, entries + lists_total(layers))};
    cover->weight = TAKE(hunt->arena, int64_t, cover->elements);
    if (hunt->arena->failed)
        return PCOVER_NO_MEMORY;
    memcpy(cover->coverers.start, plain->coverers.start, ((size_t)m + 1) * sizeof(int64_t));
    memcpy(cover->coverers.item, plain->coverers.item, (size_t)entries * sizeof(int32_t));
    memcpy(cover->coverers.item + entries, layers->item,
           (size_t)lists_total(layers) * sizeof(int32_t));
    memcpy(cover->weight, plain->weight, (size_t)m * sizeof(int64_t));
    for (int32_t i = 0; i < layers->count; i++) {
        cover->coverers.start[m + i + 1] = entries + layers->start[i + 1];
        cover->weight[m + i] = loan;
    }
    return lists_transpose(&cover->coverers, cover->candidates, hunt->arena, &cover->covers);
}

static Status start(Hunt *hunt) {
    const Part *part = hunt->part;
    const Auto *learned = hunt->learned;
    Cover cover = part->cover;
    cover.origin = NULL;
    Choice *choice = TAKE(hunt->arena, Choice, cover.candidates);
    Quest quest = {true, .centers = TAKE(hunt->arena, int32_t, cover.candidates),
                   .deadline = INT64_MAX};
    hunt->seen = TAKE_ZEROED(hunt->arena, uint8_t, cover.elements);
    if (hunt->arena->failed)
        return PCOVER_NO_MEMORY;
    if (is_errand(hunt->subproblem))
        return run_errand(hunt);
    TRY(node_read(hunt, choice));
    hunt->stats->nodes++;
    Frame above = {&quest, .bound = MIN(hunt->subproblem->bound, part->ceiling),
                   .depth = hunt->subproblem->depth};
    int64_t loan = layer_loan(&cover, part->budget, hunt->layers.count);
    if (hunt->layers.count)
        TRY(add_layers(hunt, loan, &cover));
    Seed seed = {{&cover, choice, part->budget, NO_MARGINS, hunt->pulse, hunt->stats},
                 {learned->dual_size ? TAKE(hunt->arena, double, cover.elements) : NULL,
                  TAKE(hunt->arena, int32_t, cover.elements), learned->price, false},
                 -loan * hunt->layers.count};
    if (hunt->arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t e = 0; e < cover.elements; e++) {
        seed.notes.name[e] = e < part->cover.elements ? e : -1;
        if (seed.notes.dual)
            seed.notes.dual[e] = e < part->cover.elements ? learned->dual[e] : 0;
    }
    return above.bound > hunt->link->best ? explore(hunt, &above, &seed) : PCOVER_OK;
}

Status search_auto(Worker *worker, const Part *part, int64_t serial, const Subproblem *subproblem,
                   Link *link, Error *error) {
    Hunt hunt = {part,
                 subproblem,
                 link,
                 &link->pulse,
                 &worker->settings,
                 &worker->stats,
                 learned_about(worker, part, serial, link->rank),
                 &worker->arena,
                 error,
                 .began = link->pulse.work};
    if (!hunt.learned)
        return PCOVER_NO_MEMORY;
    hunt.learned->shared |= subproblem->size > 0;
    hunt.rest_at = hunt.began + (uses(&hunt, TECHNIQUE_PATIENCE) ? STINT : IMPATIENT_STINT);
    Status status = start(&hunt);
    if (status == PCOVER_STOPPED)
        status = node_hand_back(&hunt);
    hunt.learned->work += link->pulse.work - hunt.began;
    return status;
}
