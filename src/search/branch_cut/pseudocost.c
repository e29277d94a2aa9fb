#include "search/branch_cut/pseudocost.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Checkpoints hold the next three structs as they are. */
typedef struct Pseudocost {
    float fall[2]; /* down and up */
    int32_t times[2];
} Pseudocost;

typedef struct PseudocostEntry {
    int32_t index;
    Pseudocost pseudocost;
} PseudocostEntry;

typedef struct PseudocostTrailer {
    Pseudocost average[2];
    float cut_failure;
    int32_t mark; /* -1 less the number of entries */
} PseudocostTrailer;

enum { ENTRY_WORDS = sizeof(PseudocostEntry) / 4, TRAILER_WORDS = sizeof(PseudocostTrailer) / 4 };

struct Pseudocosts {
    int64_t count;
    Pseudocost *of;        /* each candidate of the part, then each element */
    Pseudocost average[2]; /* of explicit and of implicit branches */
    int64_t sent_at;       /* the work on the part when they last went out as advice */
};

Pseudocosts *pseudocosts_new(const Cover *cover, Arena *arena) {
    int64_t count = (int64_t)cover->candidates + cover->elements;
    Pseudocosts all = {count, .of = TAKE_ZEROED(arena, Pseudocost, count)};
    return all.of ? TAKE_COPY(arena, Pseudocosts, &all, 1) : NULL;
}

static Pseudocost *pseudocost_of(const Search *search, const Subtree *subtree, Branch branch) {
    Pseudocosts *all = search->state->pseudocosts;
    if (!branch.implicit)
        return &all->of[subtree->kernel.cover.origin[branch.index]];
    int32_t element = subtree->warm.element[branch.index];
    return element < 0 ? &all->average[1] : &all->of[search->part->cover.candidates + element];
}

static void add_sample(Pseudocost *pseudocost, bool up, double fall, int64_t window) {
    pseudocost->times[up] += pseudocost->times[up] < window;
    pseudocost->fall[up] += ((float)fall - pseudocost->fall[up]) / (float)pseudocost->times[up];
}

static double distance(Branch branch, bool up) {
    return up ? 1 - branch.value : branch.value;
}

double pseudocost_update(Search *search, const Subtree *subtree, Branch branch, bool up,
                         double fall, double gap) {
    int64_t window = PARAM_INT(search->params, pseudocost_window);
    fall = fmin(fall, 2 * gap + lp_unit(subtree->tree->lp));
    double rate = fmax(fall, 0) / fmax(distance(branch, up), 0.05);
    add_sample(pseudocost_of(search, subtree, branch), up, rate, window);
    add_sample(&search->state->pseudocosts->average[branch.implicit], up, rate,
               4 * window * window);
    return fall;
}

double pseudocost_fall(const Search *search, const Subtree *subtree, Branch branch, bool up) {
    const Pseudocost *known = pseudocost_of(search, subtree, branch);
    if (!known->times[up])
        known = &search->state->pseudocosts->average[branch.implicit];
    return (known->times[up] ? known->fall[up] : lp_unit(subtree->tree->lp)) * distance(branch, up);
}

bool pseudocost_is_reliable(const Search *search, const Subtree *subtree, Branch branch) {
    const Pseudocost *known = pseudocost_of(search, subtree, branch);
    return MIN(known->times[0], known->times[1]) >= PARAM_INT(search->params, reliability);
}

/* In a large LP strong branching stops long before the optimum, and sees a fraction of the fall. */
double height_for_gap(const Search *search, double gap) {
    const Pseudocost *average = &search->state->pseudocosts->average[0];
    double real = PARAM_REAL(search->params, branch_fall_weight) * search->state->branch_fall;
    return gap / (fmax(sqrt((double)average->fall[0] * average->fall[1]), real) + 1e-9);
}

double expected_height(const Search *search, const Subtree *subtree) {
    return height_for_gap(search, lp_gap(search, subtree));
}

static int64_t samples(const Pseudocost *pseudocost) {
    return (int64_t)pseudocost->times[0] + pseudocost->times[1];
}

int64_t pseudocosts_write(const Search *search, bool brief, int32_t *word) {
    const Pseudocosts *all = search->state->pseudocosts;
    int32_t count = 0;
    for (int32_t i = 0; !brief && i < all->count; i++) {
        PseudocostEntry entry = {i, all->of[i]};
        if (word && samples(&entry.pseudocost))
            memcpy(word + (int64_t)count * ENTRY_WORDS, &entry, sizeof entry);
        count += samples(&entry.pseudocost) > 0;
    }
    PseudocostTrailer trailer = {
        {all->average[0], all->average[1]}, (float)search->state->cut_failure, -1 - count};
    if (word)
        memcpy(word + (int64_t)count * ENTRY_WORDS, &trailer, sizeof trailer);
    return (int64_t)count * ENTRY_WORDS + TRAILER_WORDS;
}

static void adopt(Pseudocost *own, const Pseudocost *other) {
    if (samples(other) > samples(own) && other->times[0] >= 0 && other->times[1] >= 0)
        *own = *other;
}

int64_t pseudocosts_read(Search *search, const Subproblem *node) {
    Pseudocosts *all = search->state->pseudocosts;
    if (node->size < TRAILER_WORDS || node->word[node->size - 1] >= 0)
        return node->size;
    PseudocostTrailer trailer;
    int64_t end = node->size - TRAILER_WORDS;
    memcpy(&trailer, node->word + end, sizeof trailer);
    int64_t first = end - (-1 - (int64_t)trailer.mark) * ENTRY_WORDS;
    if (first < 0)
        return -1;
    for (int64_t at = first; at < end; at += ENTRY_WORDS) {
        PseudocostEntry entry;
        memcpy(&entry, node->word + at, sizeof entry);
        if (entry.index < 0 || entry.index >= all->count)
            return -1;
        adopt(&all->of[entry.index], &entry.pseudocost);
    }
    if (node->depth) /* a node knows how cuts did above it; advice does not */
        search->state->cut_failure = trailer.cut_failure;
    adopt(&all->average[0], &trailer.average[0]);
    adopt(&all->average[1], &trailer.average[1]);
    return first;
}

void pseudocosts_exchange(Search *search) {
    Link *link = search->link;
    Pseudocosts *all = search->state->pseudocosts;
    if (link->advice)
        pseudocosts_read(search, link->advice);
    link->advice = NULL;
    /* The interval grows with the message, and with the search's age, since less is new then. */
    int64_t interval =
        PARAM_INT(search->params, pseudocost_interval) * (5000 + all->count + all->sent_at / 6400);
    if (!link->advise || !search->state->shared || work_so_far(search) < all->sent_at + interval)
        return;
    all->sent_at = work_so_far(search);
    Subproblem *advice = subproblem_new(0, 0, pseudocosts_write(search, false, NULL));
    if (!advice)
        return;
    advice->part = search->subproblem->part;
    pseudocosts_write(search, false, advice->word);
    link->advise(link, advice);
    free(advice);
}
