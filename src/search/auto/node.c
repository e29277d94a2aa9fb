#include "search/auto/node.h"

#include <math.h>
#include <string.h>

#include "search/auto/lessons.h"

enum { CHOICES_PER_WORD = 15 };

/* A node of some frame: the LP's choices (NULL: all free) and one side of a branch (or none). */
typedef struct Address {
    const Frame *frame;
    const Choice *choice;
    int32_t required, depth;
    const Branch *branch;
    bool up;
    int64_t bound;
} Address;

static int64_t choice_words(const Hunt *hunt) {
    return ceil_divide(hunt->part->cover.candidates, CHOICES_PER_WORD);
}

static Status malformed(const Hunt *hunt) {
    return FAIL(hunt->error, PCOVER_BAD_INPUT, "an open subproblem does not fit its part");
}

Status node_read(Hunt *hunt, Choice *choice) {
    const Subproblem *node = hunt->subproblem;
    int64_t words = lessons_read(hunt->learned, hunt->part, node);
    int32_t n = hunt->part->cover.candidates;
    int64_t first = node->size ? choice_words(hunt) : 0;
    if (words < first)
        return malformed(hunt);
    for (int32_t c = 0; c < n; c++) {
        choice[c] = first ? node->word[c / CHOICES_PER_WORD] >> 2 * (c % CHOICES_PER_WORD) & 3 : 0;
        if (choice[c] > CHOICE_OUT)
            return malformed(hunt);
    }
    Lists *layers = &hunt->layers;
    *layers = (Lists){0, TAKE(hunt->arena, int64_t, words - first + 1),
                      TAKE(hunt->arena, int32_t, words - first)};
    if (hunt->arena->failed)
        return PCOVER_NO_MEMORY;
    int64_t total = layers->start[0] = 0;
    for (int64_t at = first; at < words; layers->start[++layers->count] = total) {
        int32_t size = node->word[at++];
        if (size < 0 || size > words - at)
            return malformed(hunt);
        for (; size; size--) {
            if (node->word[at] < 0 || node->word[at] >= n)
                return malformed(hunt);
            layers->item[total++] = node->word[at++];
        }
    }
    return PCOVER_OK;
}

/* Appends a layer at `at`, or only counts it if `word` is NULL. */
static int64_t write_layer(const Lists *lists, int32_t i, const int32_t *origin, int32_t *word,
                           int64_t at) {
    if (!word)
        return at + 1 + lists_size(lists, i);
    word[at++] = lists_size(lists, i);
    EACH (c, lists, i)
        word[at++] = origin ? origin[*c] : *c;
    return at;
}

static int64_t write_layers(const Hunt *hunt, const Address *address, int32_t *word) {
    int64_t at = choice_words(hunt);
    for (int32_t i = 0; i < hunt->layers.count; i++)
        at = write_layer(&hunt->layers, i, NULL, word, at);
    for (const Frame *frame = address->frame; frame; frame = frame->parent) {
        const Cover *cover = &frame->kernel.cover;
        int32_t count = frame == address->frame ? address->required : frame->required_count;
        for (int32_t i = 0; i < count; i++)
            at = write_layer(&cover->coverers, frame->required[i], cover->origin, word, at);
    }
    const Cover *cover = &address->frame->kernel.cover;
    if (address->branch && address->branch->implicit && address->up)
        at = write_layer(&cover->coverers, address->branch->index, cover->origin, word, at);
    return at;
}

static void put(int32_t *word, int32_t candidate, Choice choice) {
    int32_t shift = 2 * (candidate % CHOICES_PER_WORD);
    word += candidate / CHOICES_PER_WORD;
    *word = (*word & ~(3 << shift)) | choice << shift;
}

static Status give(Hunt *hunt, const Address *address) {
    if (address->bound <= hunt->link->best)
        return PCOVER_OK;
    const Kernel *kernel = &address->frame->kernel;
    const Cover *cover = &kernel->cover;
    int64_t words = write_layers(hunt, address, NULL);
    bool brief = hunt->handed_back || hunt->link->acquainted;
    int64_t lessons = lessons_write(hunt->learned, hunt->part, brief, NULL);
    Subproblem *node =
        subproblem_new(address->frame->depth + address->depth, address->bound, words + lessons);
    if (!node)
        return PCOVER_NO_MEMORY;
    write_layers(hunt, address, node->word);
    lessons_write(hunt->learned, hunt->part, brief, node->word + words);
    for (int64_t at = 0; at < choice_words(hunt); at++)
        node->word[at] = CHOICE_OUT * 0x15555555;
    for (int32_t i = 0; i < kernel->taken_count; i++)
        put(node->word, kernel->taken[i], CHOICE_IN);
    for (int32_t c = 0; c < cover->candidates; c++)
        put(node->word, cover->origin[c], address->choice ? address->choice[c] : CHOICE_FREE);
    const Branch *branch = address->branch;
    if (branch && !branch->implicit)
        put(node->word, cover->origin[branch->index], address->up ? CHOICE_IN : CHOICE_OUT);
    else if (branch && !address->up)
        EACH (c, &cover->coverers, branch->index)
            put(node->word, cover->origin[*c], CHOICE_OUT);
    return hunt->link->give(hunt->link, node);
}

/* A low tree costs another rank more to set up than to search, and many ranks that give such trees
 * swamp the master. But heights are guesses, so the bar sinks while the others go on waiting. */
static bool worth_giving(const Hunt *hunt, const Frame *frame, const Level *level) {
    enum { LOW_HEIGHT = 3, LOW_WITH_CUTS = 10, CROWD = 100, LONG_WAIT = 20000000 };
    if (cuts_are_dear(hunt, frame))
        return level->height >= LOW_WITH_CUTS;
    double waited = (double)(hunt->pulse->work - MAX(hunt->began, hunt->waiting_since));
    double crowd = 1 + hunt->settings->other_ranks / (double)CROWD;
    return !uses(hunt, TECHNIQUE_PATIENCE) ||
           level->height >= LOW_HEIGHT + log2(crowd / (1 + waited / LONG_WAIT));
}

static Status give_pending(Hunt *hunt, Frame *frame, bool all) {
    if (frame->parent)
        TRY(give_pending(hunt, frame->parent, all));
    for (int32_t i = 0; i < frame->levels && (all || hunt->link->wanted > 0); i++) {
        Level *level = &frame->level[i];
        if (!level->pending || !(all || worth_giving(hunt, frame, level)))
            continue;
        hunt->waiting_since = hunt->pulse->work;
        level->pending = false;
        TRY(give(hunt, &(Address){frame, level->snapshot.choice, level->required, i + 1,
                                  &level->branch, !level->up, level->bound}));
    }
    return PCOVER_OK;
}

Status node_share(Hunt *hunt) {
    if (hunt->link->wanted <= 0)
        hunt->waiting_since = hunt->pulse->work;
    if (hunt->link->wanted <= 0 || !hunt->deepest)
        return PCOVER_OK;
    hunt->learned->shared = true;
    return give_pending(hunt, hunt->deepest, false);
}

Status node_hand_back(Hunt *hunt) {
    Frame *frame = hunt->deepest;
    if (hunt->handed_back || hunt->link->best >= hunt->part->enough)
        return PCOVER_OK;
    hunt->handed_back = true;
    if (frame) {
        TRY(give_pending(hunt, frame, true));
        return give(hunt, &(Address){frame, frame->relaxed ? frame->lp.now.choice : NULL,
                                     frame->required_count, (int32_t)frame->levels,
                                     .bound = frame->bound});
    }
    const Subproblem *whole = hunt->subproblem;
    Subproblem *node = subproblem_new(whole->depth, whole->bound, whole->size);
    if (!node)
        return PCOVER_NO_MEMORY;
    memcpy(node->word, whole->word, (size_t)whole->size * sizeof *node->word);
    return hunt->link->give(hunt->link, node);
}

Status node_unwind(Hunt *hunt, const Frame *frame, Status status) {
    if (status == PCOVER_STOPPED && hunt->deepest == frame)
        TRY(node_hand_back(hunt));
    return status;
}

Status node_give_side(Hunt *hunt, const Frame *frame, int32_t candidate, Choice choice) {
    return give(hunt, &(Address){frame, .depth = 1, .branch = &(Branch){.index = candidate},
                                 .up = choice == CHOICE_IN, .bound = frame->bound});
}
