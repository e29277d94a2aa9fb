/* The state of a depth-first search on a subtree's LP. */
#ifndef SEARCH_BRANCH_CUT_LP_TREE_H
#define SEARCH_BRANCH_CUT_LP_TREE_H

#include "bound/safe_bound.h"
#include "search/branch_cut/subtree.h"

/* Explicit: the candidate is a center (up), or not. Implicit: the element's coverers are a layer
 * that holds at least one center, no matter which (up), or none. */
typedef struct Branch {
    bool implicit;
    int32_t index;
    double value; /* in the LP: 0 is down and 1 is up */
} Branch;

/* A branch on the path to the current node. */
typedef struct TreeLevel {
    Branch branch;
    bool up;       /* the child that is being searched */
    bool pending;  /* the other child is still open */
    double height; /* the levels that are expected below it */
    int64_t bound; /* of the other child */
    const LpState *snapshot;
    int32_t required; /* the tree's count before the branch */
    ArenaMark mark;
} TreeLevel;

typedef struct FrontierBound FrontierBound;

struct LpTree {
    Lp *lp;
    SafeBound safe;
    TreeLevel *level; /* as many as the subtree has levels */
    int64_t level_room;
    int32_t *required; /* elements that the branches above the current node require */
    int32_t required_count;
    int64_t began;           /* in work */
    FrontierBound *frontier; /* private to frontier_bound.c */
    bool frontier_leads;     /* it has closed more of the gap than the cuts have */
    bool cut_again;          /* the root has had its second series of cut rounds */
};

/* By how much the LP's value exceeds the target. */
static inline double lp_gap(const Search *search, const Subtree *subtree) {
    return lp_value(subtree->tree->lp) - (double)subtree_target(search, subtree);
}

#endif
