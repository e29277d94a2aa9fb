#include "search/branch_cut/node.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "search/branch_cut/inherited_cuts.h"
#include "search/branch_cut/pseudocost.h"

enum { CHOICES_PER_WORD = 15, CUTS_FOLLOW = -1 };

struct OpenNodes {
    Lists layers;          /* that the subproblem came with */
    Subtree *deepest;      /* of the part's own objective */
    int64_t waiting_since; /* of the ranks that want a node from this one, in work */
    bool handed_back;
};

/* A node of some subtree: its choices (NULL: all free) and one side of a branch (or none). */
typedef struct NodeAddress {
    const Subtree *subtree;
    const Choice *choice;
    int32_t required, depth;
    const Branch *branch;
    bool up;
    int64_t bound;
} NodeAddress;

static int64_t choice_words(const Search *search) {
    return ceil_divide(search->part->cover.candidates, CHOICES_PER_WORD);
}

static Status malformed(const Search *search) {
    return FAIL(search->error, PCOVER_BAD_INPUT, "an open subproblem does not fit its part");
}

Status open_nodes_start(Search *search) {
    search->open = TAKE_ZEROED(search->arena, OpenNodes, 1);
    return search->open ? PCOVER_OK : PCOVER_NO_MEMORY;
}

Status node_read(Search *search, Choice *choice, Lists *layers, CutPool *cuts) {
    const Subproblem *node = search->subproblem;
    int64_t words = pseudocosts_read(search, node);
    int32_t n = search->part->cover.candidates;
    int64_t first = node->size ? choice_words(search) : 0;
    if (words < first)
        return malformed(search);
    for (int32_t c = 0; c < n; c++) {
        choice[c] = first ? node->word[c / CHOICES_PER_WORD] >> 2 * (c % CHOICES_PER_WORD) & 3 : 0;
        if (choice[c] > CHOICE_OUT)
            return malformed(search);
    }

    *layers = (Lists){0, TAKE(search->arena, int64_t, words - first + 1),
                      TAKE(search->arena, int32_t, words - first)};
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    int64_t total = layers->start[0] = 0;
    int64_t at = first;
    for (; at < words && node->word[at] != CUTS_FOLLOW; layers->start[++layers->count] = total) {
        int32_t size = node->word[at++];
        if (size < 0 || size > words - at)
            return malformed(search);
        for (; size; size--) {
            if (node->word[at] < 0 || node->word[at] >= n)
                return malformed(search);
            layers->item[total++] = node->word[at++];
        }
    }
    search->open->layers = *layers;
    *cuts = at < words ? (CutPool){node->word + at + 1, words - at - 1} : (CutPool){0};
    return cut_pool_is_valid(*cuts, n) ? PCOVER_OK : malformed(search);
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

static int32_t required_count(const Subtree *subtree) {
    return subtree->tree ? subtree->tree->required_count : 0;
}

static int64_t write_layers(const Search *search, const NodeAddress *address, int32_t *word) {
    int64_t at = choice_words(search);
    for (int32_t i = 0; i < search->open->layers.count; i++)
        at = write_layer(&search->open->layers, i, NULL, word, at);
    for (const Subtree *subtree = address->subtree; subtree; subtree = subtree->parent) {
        const Cover *cover = &subtree->kernel.cover;
        int32_t count = subtree == address->subtree ? address->required : required_count(subtree);
        for (int32_t i = 0; i < count; i++)
            at = write_layer(&cover->coverers, subtree->tree->required[i], cover->origin, word, at);
    }
    const Cover *cover = &address->subtree->kernel.cover;
    if (address->branch && address->branch->implicit && address->up)
        at = write_layer(&cover->coverers, address->branch->index, cover->origin, word, at);
    return at;
}

static void put(int32_t *word, int32_t candidate, Choice choice) {
    int32_t shift = 2 * (candidate % CHOICES_PER_WORD);
    word += candidate / CHOICES_PER_WORD;
    *word = (*word & ~(3 << shift)) | choice << shift;
}

static Status give_with_cuts(Search *search, const NodeAddress *address, int64_t bound,
                             CutPool cuts) {
    const Kernel *kernel = &address->subtree->kernel;
    const Cover *cover = &kernel->cover;
    int64_t words = write_layers(search, address, NULL) + (cuts.size ? 1 + cuts.size : 0);
    bool brief = search->open->handed_back || search->link->peers_know_part;
    int64_t pseudocosts = pseudocosts_write(search, brief, NULL);
    Subproblem *node =
        subproblem_new(address->subtree->depth + address->depth, bound, words + pseudocosts);
    if (!node)
        return PCOVER_NO_MEMORY;
    int32_t *after_layers = node->word + write_layers(search, address, node->word);
    if (cuts.size) {
        *after_layers = CUTS_FOLLOW;
        memcpy(after_layers + 1, cuts.word, (size_t)cuts.size * sizeof *cuts.word);
    }
    pseudocosts_write(search, brief, node->word + words);
    for (int64_t at = 0; at < choice_words(search); at++)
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
    return search->link->give(search->link, node);
}

/* A donated node is searched at once, but those that are handed back may wait by the million. */
static int64_t room_for_cuts(const Search *search) {
    if (!search->open->handed_back)
        return INT64_MAX;
    int64_t room = PARAM_INT(search->params, cut_pool_bytes);
    double memory = (double)search->settings->memory_limit;
    if (memory > 0)
        room = MIN(room, (int64_t)(PARAM_REAL(search->params, cut_pool_share) * memory));
    return room / (search->settings->other_ranks + 1) - search->state->handed_cut_bytes;
}

static Status give(Search *search, const NodeAddress *address) {
    ASSERT(address->subtree->objective->whole);
    int64_t bound = MIN(address->bound, search->state->ceiling);
    if (bound <= search->link->best)
        return PCOVER_OK;
    ArenaMark mark = arena_mark(search->arena);
    CutPool cuts = {0};
    int64_t room = room_for_cuts(search);
    Status status = room > 0 ? cuts_to_pass_on(search, address->subtree, &cuts) : PCOVER_OK;
    int64_t bytes = cuts.size * (int64_t)sizeof *cuts.word;
    search->state->handed_cut_bytes += search->open->handed_back ? bytes : 0;
    if (status == PCOVER_OK)
        status = give_with_cuts(search, address, bound, bytes <= room ? cuts : (CutPool){0});
    arena_release(search->arena, mark);
    return status;
}

/* A low tree costs another rank more to set up than to search, and many ranks that donate such
 * trees overload the master. Heights are estimates, so the threshold falls while the others wait.
 */
static bool worth_donating(const Search *search, const TreeLevel *level) {
    const Params *params = search->params;
    double waited =
        (double)(search->poller->work - MAX(search->began, search->open->waiting_since));
    double ranks = 1 + search->settings->other_ranks / PARAM_REAL(params, donate_ranks);
    return level->height >= PARAM_REAL(params, donate_height) +
                                log2(ranks / (1 + waited / PARAM_REAL(params, donate_wait)));
}

static Status give_pending(Search *search, const Subtree *subtree, bool all) {
    if (subtree->parent)
        TRY(give_pending(search, subtree->parent, all));
    for (int32_t i = 0; i < subtree->levels && (all || search->link->wanted > 0); i++) {
        TreeLevel *level = &subtree->tree->level[i];
        if (!level->pending || !(all || worth_donating(search, level)))
            continue;
        search->open->waiting_since = search->poller->work;
        level->pending = false;
        TRY(give(search, &(NodeAddress){subtree, lp_saved_choices(level->snapshot), level->required,
                                        i + 1, &level->branch, !level->up, level->bound}));
    }
    return PCOVER_OK;
}

/* Every better set lies below the deepest subtree's current node or a pending child above it. */
static void publish_bound(Search *search) {
    const Subtree *subtree = search->open->deepest;
    int64_t bound = subtree ? subtree->bound : PROHIBITIVE;
    for (; subtree; subtree = subtree->parent)
        for (int32_t i = 0; i < subtree->levels; i++)
            if (subtree->tree->level[i].pending)
                bound = MAX(bound, subtree->tree->level[i].bound);
    search->link->bound = MIN(search->link->bound, bound);
}

Status node_donate(Search *search) {
    publish_bound(search);
    if (search->link->wanted <= 0)
        search->open->waiting_since = search->poller->work;
    if (search->link->wanted <= 0 || !search->open->deepest)
        return PCOVER_OK;
    search->state->shared = true;
    return give_pending(search, search->open->deepest, false);
}

Status node_hand_back(Search *search, const Subtree *subtree) {
    if (subtree != search->open->deepest || search->open->handed_back ||
        search->link->best >= search->part->enough)
        return PCOVER_OK;
    search->open->handed_back = true;
    if (subtree) {
        TRY(give_pending(search, subtree, true));
        return give(search, &(NodeAddress){
                                subtree, subtree->tree ? lp_choices(subtree->tree->lp) : NULL,
                                required_count(subtree), subtree->levels, .bound = subtree->bound});
    }
    const Subproblem *whole = search->subproblem;
    Subproblem *node = subproblem_new(whole->depth, whole->bound, whole->size);
    if (!node)
        return PCOVER_NO_MEMORY;
    memcpy(node->word, whole->word, (size_t)whole->size * sizeof *node->word);
    return search->link->give(search->link, node);
}

void subtree_enter(Search *search, Subtree *subtree) {
    if (subtree->objective->whole)
        search->open->deepest = subtree;
}

Status subtree_leave(Search *search, Subtree *subtree, Status status) {
    Status handed = status == PCOVER_STOPPED ? node_hand_back(search, subtree) : PCOVER_OK;
    if (search->open->deepest == subtree) /* the topmost parent only holds the objective */
        search->open->deepest = subtree->parent->parent ? subtree->parent : NULL;
    return handed == PCOVER_OK ? status : handed;
}

Status node_donate_child(Search *search, const Subtree *subtree, int32_t candidate, Choice choice) {
    return give(search, &(NodeAddress){subtree, .depth = 1, .branch = &(Branch){.index = candidate},
                                       .up = choice == CHOICE_IN, .bound = subtree->bound});
}

Status node_donate_below(Search *search, const Subtree *subtree, const Choice *choice,
                         int32_t depth, int64_t bound) {
    return give(search, &(NodeAddress){subtree, choice, required_count(subtree),
                                       subtree->levels + depth, .bound = bound});
}
