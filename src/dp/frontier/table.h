/* The states of the frontier DP. A state has a bit for each element of the frontier, set if it is
 * covered. It waits in the bucket of the first step whose element it does not cover, so the steps
 * before that cost it nothing. */
#ifndef DP_FRONTIER_TABLE_H
#define DP_FRONTIER_TABLE_H

#include "base/arena.h"
#include "base/status.h"

enum { FRONTIER_WORDS = 24, FRONTIER_WIDTH = 64 * FRONTIER_WORDS, NO_CENTER = -1, NO_TRACE = -1 };

/* One center of the set that reaches a state, and the link of the center before it. */
typedef struct TraceLink {
    int32_t candidate, earlier;
} TraceLink;

typedef struct FrontierState {
    int64_t penalty;
    int64_t spent; /* 0 where the cost does not matter */
    TraceLink trace;
    uint64_t bits[];
} FrontierState;

/* A way to deal with an element that is not covered. */
typedef struct FrontierMove {
    const uint64_t *bits; /* the later elements that it covers */
    int64_t penalty;      /* before their overlap with the state's */
    int64_t worst;        /* with an overlap on all of them */
    int64_t cost;         /* 0 where that does not matter */
    int32_t candidate;    /* NO_CENTER misses the element */
} FrontierMove;

typedef struct StateBlock StateBlock;
typedef struct Sibling Sibling;

typedef struct FrontierTable {
    int32_t words;  /* of a state's bits */
    int64_t memory; /* that it may take, in bytes */

    /* Of the pass at hand. */
    bool traced;
    int32_t steps;
    uint16_t *bit; /* of each step's element */
    /* For each step and the end, the first from there on whose element no earlier center covers. */
    int32_t *horizon;
    int64_t overlap[FRONTIER_WIDTH];        /* the penalty for covering each bit's element again */
    uint64_t overlap_costs[FRONTIER_WORDS]; /* the bits for which that is not 0 */

    /* The distinct states of the bucket that was merged last. */
    FrontierState **state;
    int32_t count;
    int64_t least; /* of their penalties, or the threshold */

    int64_t waiting; /* blocks of states in all buckets */
    int64_t work;    /* since the owner last zeroed it */

    /* Private. */
    StateBlock **bucket, *spare;
    Arena blocks;
    int64_t block_bytes;
    uint64_t *slot, *child;
    uint64_t *toggled; /* for each step, the exclusive or of the earlier steps' bits */
    Sibling *sibling;
    TraceLink *link;
    int64_t links, state_room, slot_room, link_room;
} FrontierTable;

/* For so many bits, steps and moves in a step at most. Call frontier_table_free even on failure. */
Status frontier_table_open(FrontierTable *table, int32_t width, int32_t steps, int32_t moves,
                           int64_t memory, Arena *arena);
void frontier_table_free(FrontierTable *table);

/* Leaves the one state in which nothing is covered. This and the next two give PCOVER_TOO_LARGE
 * where the table would exceed its memory. */
Status frontier_table_start(FrontierTable *table);

/* Lists the bucket's states with a penalty below the threshold, the best of each kind. The bucket
 * after the last step has the complete sets. */
Status frontier_table_merge(FrontierTable *table, int32_t step, int64_t threshold);

/* Puts the children of the listed states first .. last - 1 that stay below the threshold into later
 * buckets. The moves are in ascending order of penalty. */
Status frontier_table_branch(FrontierTable *table, int32_t step, const FrontierMove *move,
                             int32_t moves, int64_t threshold, int32_t first, int32_t last);

/* Empties the bucket. */
void frontier_table_release(FrontierTable *table, int32_t step);

/* After a pass, gives back all but a little memory: other tables may be in use until the next. */
void frontier_table_finish(FrontierTable *table);

/* The centers that reach a state, in a table that is traced. Returns their number. */
int32_t frontier_table_centers(const FrontierTable *table, TraceLink last, int32_t *centers);

#endif
