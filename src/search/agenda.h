/* The master's account of one batch of parts: each one's best set, its open subproblems, and those
 * that some rank is searching. At every moment each set worth more than a part's best lies below an
 * open or a claimed subproblem, so the agenda can be saved without stopping anyone. */
#ifndef SEARCH_AGENDA_H
#define SEARCH_AGENDA_H

#include "base/heap.h"
#include "search/ledger.h"

typedef struct Item {
    int64_t value; /* the best set's, or the floor */
    int32_t *centers;
    int32_t center_count; /* -1 if none */
    int64_t ceiling;
    int64_t work;
    Queue open;
    int32_t entry;    /* in the ledger */
    int32_t twin;     /* the part that is searched for this one: itself, or an equal one */
    int32_t next;     /* in the line of parts with open subproblems */
    bool waiting;     /* it stands in that line */
    bool unstarted;   /* its root is among the agenda's `roots` */
    bool from_ledger; /* the ledger had the whole answer */
} Item;

/* A subproblem that a rank is searching. */
typedef struct Claim {
    Subproblem *node; /* NULL if this place is free */
    int64_t epoch;
    int32_t next; /* the next free place, or the holder's own link */
} Claim;

/* Zero-initialise it once; it keeps its memory from batch to batch. */
typedef struct Agenda {
    const Part *parts;
    Item *item;
    int32_t count;
    int64_t serial; /* of part 0; the others follow */
    Ledger *ledger;
    Arena arena; /* lasts until the next batch */

    HeapEntry *roots; /* unstarted parts by their bytes, the largest first */
    int32_t first_root, end_root;
    int64_t root_bytes;
    int32_t first_waiting, last_waiting;
    int64_t improvements; /* how often a best set has changed */
    int64_t open;         /* roots included */

    Claim *claim;
    int64_t claim_places, claim_room;
    int32_t free_claim, claims;

    /* A search with nothing to give yet may invite idle ranks to errands on its part. The errands
     * are to end once any search gives a node, or any claim on that part ends. */
    int32_t inviting; /* the part, or NO_PART */
    int32_t errands;  /* among the claims */

    bool halted;      /* every rank is to hand its work back at once */
    int64_t epoch;    /* claims of an earlier one are to be handed back when that loses nothing */
    int32_t recalled; /* how many such claims there are */
} Agenda;

enum { NO_TICKET = -1, NO_PART = -1 };

/* Starts a batch from what the ledger knows. */
Status agenda_open(Agenda *agenda, const Part *parts, int32_t count, Ledger *ledger, Error *error);

/* Claims a subproblem, or gives NO_TICKET. Unstarted parts come first, from the large or the small
 * end; then parts take turns, each with its best subproblem; then come errands. */
Status agenda_claim(Agenda *agenda, bool large, int32_t *ticket);

/* Ends a claim. All that is left of it has been added. */
void agenda_finish(Agenda *agenda, int32_t ticket, int64_t work);

/* Ends a claim whose search has not begun. */
Status agenda_return(Agenda *agenda, int32_t ticket);

/* Takes the node over, even on failure. NULL stands for a failed allocation, and an errand for an
 * invitation. */
Status agenda_add(Agenda *agenda, Subproblem *node);

/* False if the set is no better than the part's best. */
bool agenda_improve(Agenda *agenda, int32_t part, int64_t value, const int32_t *centers,
                    int32_t count);

/* Begins a new epoch. */
void agenda_recall(Agenda *agenda);

void agenda_answer(const Agenda *agenda, Answer *answers);

/* Answers, and brings the ledger up to date. Claimed subproblems are recorded whole. */
Status agenda_record(const Agenda *agenda, Answer *answers);

/* Drops all subproblems. The answers' centers stay valid. */
void agenda_close(Agenda *agenda);
void agenda_free(Agenda *agenda);

static inline Answer agenda_best(const Agenda *agenda, int32_t part) {
    const Item *item = &agenda->item[part];
    return (Answer){item->value, item->ceiling, item->centers, item->center_count};
}

/* Whether a subproblem of the part with this bound is still worth searching. */
static inline bool agenda_matters(const Agenda *agenda, int32_t part, int64_t bound) {
    int64_t value = agenda->item[part].value;
    return bound > value && value < agenda->parts[part].enough;
}

#endif
