/* A subtree is a presolved node with all that lies below it. It belongs to an objective, which is a
 * maximisation with its own incumbent: the part, or a component or neighbourhood that is solved
 * separately. All subtrees name candidates by their index in the part. */
#ifndef SEARCH_BRANCH_CUT_SUBTREE_H
#define SEARCH_BRANCH_CUT_SUBTREE_H

#include "bound/cut_pool.h"
#include "reduce/reduce.h"
#include "search/branch_cut/search.h"

typedef struct Objective {
    bool whole; /* the part's own: its incumbent is the link's, and its nodes may be donated */
    int64_t best;
    int32_t *centers;
    int32_t count;
    int64_t deadline; /* in work; past it the objective is abandoned */
    bool abandoned;
} Objective;

/* What the LP carries from kernel to kernel. */
typedef struct KernelStart {
    double *dual;     /* NULL if there is no guess */
    int32_t *element; /* the index in the part, for pseudocosts, or -1 */
    double price;
    bool exact; /* the duals are a parent's optimal ones, and need no first-order method */
    CutPool cuts;
} KernelStart;

/* A node before presolve. */
struct NodeProblem {
    Reduction reduction;
    KernelStart warm;
    int64_t offset;
};

typedef struct LpTree LpTree;

struct Subtree {
    Objective *objective;
    Subtree *parent; /* of the same objective, or NULL */
    Kernel kernel;   /* its offset and taken centers count from the objective's start */
    KernelStart warm;
    int32_t depth;         /* of the subtree's root */
    int64_t step, residue; /* a best set's value in the kernel is residue + a multiple of step */

    /* The current node. */
    int64_t bound;         /* as the objective counts */
    int32_t levels;        /* below the subtree's root */
    const double *x;       /* the latest fractional solution, or NULL */
    const double *reduced; /* and its reduced costs, in the LP's unit */
    LpTree *tree;          /* NULL unless the subtree is being searched on its LP */
};

static inline int64_t objective_best(const Search *search, const Objective *objective) {
    return objective->whole ? search->link->best : objective->best;
}

/* The least value in the subtree's kernel that beats the incumbent. */
int64_t subtree_target(const Search *search, const Subtree *subtree);

static inline bool node_pruned(const Search *search, const Subtree *subtree) {
    return subtree->bound - subtree->kernel.offset < subtree_target(search, subtree);
}

/* Offers centers of the kernel, with their value there, to the subtree's objective. */
Status subtree_offer(Search *search, const Subtree *subtree, const int32_t *centers, int32_t count,
                     int64_t value);

/* Big-M weight of the artificial element that stands for "this layer holds a center". It is
 * subtracted again from every value, so any M > 0 is valid. */
int64_t layer_big_m(const Cover *cover, Budget budget, int32_t layers);

#endif
