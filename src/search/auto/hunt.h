/* The worker's side of `auto`: the state of one subproblem's search.
 *
 * A frame is a kernel with the depth-first tree on its LP. Where a node has decided enough, it is
 * reduced again and becomes a frame of its own. A quest is one maximisation with its incumbent: the
 * part's, or that of a component or neighbourhood that a frame has set aside. All frames name
 * candidates by their index in the part. */
#ifndef SEARCH_AUTO_HUNT_H
#define SEARCH_AUTO_HUNT_H

#include "bound/proof.h"
#include "reduce/reduce.h"
#include "search/auto/learned.h"
#include "search/technique.h"
#include "search/worker.h"

typedef struct Quest {
    bool whole; /* the part's own: its incumbent is the link's, and its nodes may be given away */
    int64_t best;
    int32_t *centers;
    int32_t count;
    int64_t deadline; /* in work; past it the quest is abandoned */
    bool abandoned;
} Quest;

/* Explicit: the candidate is a center, or not. Implicit: the element's coverers are a layer that
 * holds at least one center, no matter which, or none. */
typedef struct Branch {
    bool implicit;
    int32_t index;
    double share; /* how far the LP has gone towards "up" */
} Branch;

typedef struct Level {
    Branch branch;
    bool up;       /* the side that is being searched */
    bool pending;  /* the other side is still to come */
    double height; /* the levels that are expected below it */
    int64_t bound; /* of the other side */
    LpState snapshot;
    int32_t required; /* the frame's count before the branch */
    ArenaMark mark;
} Level;

/* What is handed down with the elements, from kernel to kernel. */
typedef struct Notes {
    double *dual;  /* NULL if there is no guess */
    int32_t *name; /* an element of the part, or -1 */
    double price;
    bool exact; /* the duals are a parent's, and need no estimate */
} Notes;

typedef struct Frame Frame;
struct Frame {
    Quest *quest;
    Frame *parent; /* of the same quest, or NULL */
    Kernel kernel; /* its offset and taken centers count from the quest's start */
    Notes notes;
    int64_t bound;         /* of the current node, as the quest counts */
    int32_t depth;         /* of the frame's root */
    int64_t step, residue; /* a best set's value in the kernel is residue + a multiple of step */

    const double *x; /* the latest fractional solution, or NULL */

    bool relaxed; /* all below is set up */
    Lp lp;
    Proof proof;
    Level *level;
    int64_t levels, level_room;
    int32_t *required; /* elements that the branches above the current node require */
    int32_t required_count;
    int64_t cuts_dear_until; /* in work; till then the tree has cost less than finding them again */
};

typedef struct Hunt {
    const Part *part;
    const Subproblem *subproblem;
    Link *link;
    Pulse *pulse;
    const Settings *settings;
    Stats *stats;
    Auto *learned;
    Arena *arena;
    Error *error;

    Lists layers;           /* that the subproblem came with */
    Frame *deepest;         /* of the part's own quest */
    uint8_t *seen;          /* zero for each element of the part */
    int64_t began, rest_at; /* in work */
    int64_t waiting_since;  /* of the ranks that want a node from this one, in work */
    int64_t invited_at;     /* the work on the part when idle ranks were last invited to errands */
    bool handed_back;
} Hunt;

/* A node about to be reduced. */
typedef struct Seed {
    Reduction reduction;
    Notes notes;
    int64_t offset;
} Seed;

static inline bool uses(const Hunt *hunt, Technique technique) {
    return technique_on(hunt->settings, technique);
}

static inline int64_t quest_best(const Hunt *hunt, const Quest *quest) {
    return quest->whole ? hunt->link->best : quest->best;
}

/* A node loses its cuts when it is reduced again or given away. */
static inline bool cuts_are_dear(const Hunt *hunt, const Frame *frame) {
    return hunt->pulse->work < frame->cuts_dear_until;
}

/* What this rank has spent on the part. */
static inline int64_t work_so_far(const Hunt *hunt) {
    return hunt->learned->work + hunt->pulse->work - hunt->began;
}

/* A weight that makes it worth covering each of so many layers. Any positive loan is sound. */
int64_t layer_loan(const Cover *cover, Budget budget, int32_t layers);

/* The least value in the frame's kernel that is still of interest. */
int64_t frame_target(const Hunt *hunt, const Frame *frame);

/* Recounts a set of the part and tells the link. PCOVER_STOPPED if that ends the part. */
Status hunt_report(Hunt *hunt, const int32_t *centers, int32_t count, int64_t claimed);

/* Offers centers of the kernel, with their value there, to the frame's quest. */
Status frame_offer(Hunt *hunt, const Frame *frame, const int32_t *centers, int32_t count,
                   int64_t value);

/* Reduces the seed and searches it. `above` gives the quest, the bound, and the centers so far. */
Status explore(Hunt *hunt, Frame *above, const Seed *seed);

/* Searches a frame whose kernel, notes and bound are set. */
Status search_frame(Hunt *hunt, Frame *frame);

#endif
