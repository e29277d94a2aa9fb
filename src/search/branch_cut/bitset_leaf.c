#include "search/branch_cut/bitset_leaf.h"

#include <math.h>
#include <string.h>

#include "search/branch_cut/bitset_tree.h"
#include "search/branch_cut/lp_tree.h"
#include "search/branch_cut/minimum_cover.h"
#include "search/branch_cut/node.h"
#include "search/branch_cut/pseudocost.h"

typedef struct BitsetSearch {
    Search *search;
    Subtree *subtree;
    BitsetTree tree;
    int64_t total;   /* the weight of all elements */
    int32_t *center; /* the node's chosen candidates, then the path */
    int32_t chosen;
    int64_t spent;                           /* by the chosen ones */
    Choice *choice;                          /* scratch */
    int64_t child_began[BITSET_MAX_CENTERS]; /* the work when each depth's present child began */
} BitsetSearch;

/* The most that the free centers of a set of interest cost. In a full cover that follows from the
 * incumbent. */
static int64_t cost_limit(const BitsetSearch *bitset, bool full) {
    Budget budget = bitset->subtree->kernel.budget;
    int64_t spare = bitset->total - subtree_target(bitset->search, bitset->subtree);
    return (full ? floor_divide(spare, budget.below) : budget.limit) - bitset->spent;
}

static void tighten(BitsetSearch *bitset) {
    BitsetTree *tree = &bitset->tree;
    bool full = tree->problem.unweighted;
    tree->limit = MIN(cost_limit(bitset, full), tree->limit);
    tree->target =
        full ? tree->problem.cover->elements : subtree_target(bitset->search, bitset->subtree);
}

static bool is_stopped(BitsetSearch *bitset) {
    int64_t work = bitset->tree.work;
    bitset->tree.work = 0;
    return poller_tick(bitset->search->poller, STOP_NODE, work);
}

static Status offer(BitsetSearch *bitset, int32_t depth) {
    const BitsetTree *tree = &bitset->tree;
    int32_t count = bitset->chosen + depth;
    for (int32_t i = 0; i < depth; i++)
        bitset->center[bitset->chosen + i] = tree->node[i + 1].center;
    int64_t value = tree->node[depth].value;
    if (tree->problem.unweighted)
        value = bitset->total - budget_cost(bitset->subtree->kernel.budget,
                                            bitset->spent + tree->node[depth].spent);
    TRY(subtree_offer(bitset->search, bitset->subtree, bitset->center, count, value));
    tighten(bitset);
    return PCOVER_OK;
}

/* Donates what is left of the node at `depth`, or its child with `center` if that is not -1. */
static Status donate(BitsetSearch *bitset, int32_t depth, int32_t center, int64_t bound) {
    const BitsetTree *tree = &bitset->tree;
    const Subtree *subtree = bitset->subtree;
    memset(bitset->choice, CHOICE_OUT, (size_t)subtree->kernel.cover.candidates);
    for (int32_t i = 0; i < tree->node[depth].free_count; i++)
        bitset->choice[tree->node[depth].free[i].index] = CHOICE_FREE;
    for (int32_t i = 0; i < bitset->chosen; i++)
        bitset->choice[bitset->center[i]] = CHOICE_IN;
    for (int32_t i = 1; i <= depth; i++)
        bitset->choice[tree->node[i].center] = CHOICE_IN;
    if (center >= 0)
        bitset->choice[center] = CHOICE_IN;
    bound = tree->problem.unweighted ? subtree->bound
                                     : MIN(subtree->bound, bound + subtree->kernel.offset);
    return node_donate_below(bitset->search, subtree, bitset->choice, depth + 1, bound);
}

/* Donates the next children of the shallowest nodes whose present child has taken long. */
static Status donate_children(BitsetSearch *bitset, int32_t deepest) {
    Search *search = bitset->search;
    int64_t long_ago = search->poller->work - PARAM_INT(search->params, bitset_share_work);
    TRY(node_donate(search));
    for (int32_t depth = 0; depth < deepest && bitset->child_began[depth] <= long_ago; depth++)
        while (search->link->wanted > 0) {
            int64_t bound = bitset_bound(&bitset->tree, depth);
            HeapEntry center;
            if (!bitset_next_child(&bitset->tree, depth, &center))
                break;
            TRY(donate(bitset, depth, center.index, bound));
        }
    return PCOVER_OK;
}

static Status hand_back(BitsetSearch *bitset, int32_t deepest) {
    for (int32_t depth = 0; depth <= deepest; depth++) {
        int64_t bound = bitset_bound(&bitset->tree, depth);
        if (bound >= bitset->tree.target)
            TRY(donate(bitset, depth, -1, bound));
    }
    bitset->subtree->bound = WORTHLESS;
    return PCOVER_STOPPED;
}

/* Gives up at `deadline`, in work, and then leaves the node to the LP. */
static Status run(BitsetSearch *bitset, double deadline) {
    Search *search = bitset->search;
    BitsetTree *tree = &bitset->tree;
    Objective *objective = bitset->subtree->objective;
    search->stats->bitset_runs++;
    if (tree->node->value >= tree->target)
        TRY(offer(bitset, 0));
    int64_t check_every = MIN(PARAM_INT(search->params, bitset_share_work), 10000);
    for (int32_t depth = bitset_open_root(tree) - 1; depth >= 0;) {
        HeapEntry center;
        if (!bitset_next_child(tree, depth, &center)) {
            depth--;
            continue;
        }
        search->stats->bitset_nodes++;
        bitset->child_began[depth] = search->poller->work;
        bool open = bitset_open_child(tree, depth, center);
        if (tree->node[depth + 1].value >= tree->target)
            TRY(offer(bitset, depth + 1));
        depth += open;
        if (tree->work < check_every)
            continue;
        if (is_stopped(bitset))
            return objective->whole ? hand_back(bitset, depth) : PCOVER_STOPPED;
        objective->abandoned = search->poller->work > objective->deadline;
        if (objective->abandoned)
            break;
        if ((double)search->poller->work > deadline)
            return PCOVER_OK;
        tighten(bitset);
        if (objective->whole && search->link->wanted > 0)
            TRY(donate_children(bitset, depth));
    }
    search->poller->work += tree->work;
    bitset->subtree->bound = WORTHLESS;
    return PCOVER_OK;
}

/* Takes only the first `width` children of each node. */
static Status search_narrowly(BitsetSearch *bitset, int32_t depth, int32_t width,
                              int64_t deadline) {
    BitsetTree *tree = &bitset->tree;
    HeapEntry center;
    for (int32_t i = 0; i < width && bitset->search->poller->work < deadline &&
                        bitset_next_child(tree, depth, &center);
         i++) {
        bool open = bitset_open_child(tree, depth, center);
        if (tree->node[depth + 1].value >= tree->target)
            TRY(offer(bitset, depth + 1));
        if (open)
            TRY(search_narrowly(bitset, depth + 1, width, deadline));
        if (is_stopped(bitset))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}

/* Iterative broadening, until it finds a smaller full cover. Such a cover mostly takes one of the
 * first children on each level, and so turns up long before the whole tree has been searched. */
static Status broaden(BitsetSearch *bitset, double estimate) {
    Search *search = bitset->search;
    PartState *state = search->state;
    BitsetTree *tree = &bitset->tree;
    int64_t began = search->poller->work;
    int64_t allowed = work_so_far(search) - 2 * state->broadening_work;
    if (!tree->problem.unweighted || !bitset->subtree->objective->whole ||
        bitset->subtree->levels ||
        estimate > PARAM_REAL(search->params, bitset_broadening_reach) * (double)allowed)
        return PCOVER_OK;
    int64_t limit = tree->limit;
    Status status = PCOVER_OK;
    for (int32_t width = 1;
         status == PCOVER_OK && tree->limit == limit && width <= tree->problem.cover->candidates &&
         search->poller->work < began + allowed && bitset_open_root(tree);
         width += 1 + width / 5)
        status = search_narrowly(bitset, 0, width, began + allowed);
    state->broadening_work += search->poller->work - began;
    return status;
}

/* Knuth's estimate of a tree's work: along a random path, each node counts as often as the inverse
 * of the chance to reach it. The first children have by far the largest trees, so of n children the
 * first i are taken with the chance sqrt(i / n). */
static double probe(BitsetTree *tree, Random *random, double limit) {
    int64_t before = tree->work;
    bool open = bitset_open_root(tree);
    double work = (double)(tree->work - before);
    double nodes = 1;
    for (int32_t depth = 0; open && work <= limit; depth++) {
        HeapEntry center = {0};
        double children = tree->node[depth].children;
        double draw = random_unit(random);
        int32_t skip = (int32_t)(draw * draw * children);
        nodes /= sqrt((skip + 1) / children) - sqrt(skip / children);
        for (; open && skip >= 0; skip--)
            open = bitset_next_child(tree, depth, &center);
        before = tree->work;
        open = open && bitset_open_child(tree, depth, center);
        work += nodes * (double)(tree->work - before);
    }
    return work;
}

/* Most probes fall far short of the mean, so a few can reject the search but not accept it. */
static double estimate_work(BitsetSearch *bitset, double affordable) {
    enum { FEWEST_PROBES = 32, MOST_PROBES = 2000 };
    Random random = {(uint64_t)bitset->search->poller->work};
    int64_t began = bitset->tree.work;
    double sum = 0;
    int32_t probes = 0;
    while (probes < FEWEST_PROBES ||
           (probes < MOST_PROBES &&
            (double)(bitset->tree.work - began) < fmin(affordable / 100, sum / probes / 10))) {
        probes++;
        double limit = affordable * 2 * MAX(probes, FEWEST_PROBES);
        sum += probe(&bitset->tree, &random, limit);
        if (sum > limit)
            break;
    }
    return sum / probes;
}

/* False if the node does not suit the search. */
static bool describe_node(BitsetSearch *bitset, bool *required, BitsetProblem *problem) {
    const Subtree *subtree = bitset->subtree;
    const Cover *cover = &subtree->kernel.cover;
    const Params *params = bitset->search->params;
    Budget budget = subtree->kernel.budget;
    bool full = budget_is_price(budget);
    if (full ? !is_minimum_cover(cover, budget) : budget.above < PROHIBITIVE)
        return false;
    const Choice *choice = subtree->tree ? lp_choices(subtree->tree->lp) : NULL;
    int64_t cheapest = PROHIBITIVE;
    for (int32_t c = 0; c < cover->candidates; c++)
        if (!choice || choice[c] == CHOICE_FREE)
            cheapest = MIN(cheapest, cover_cost(cover, c));
        else if (choice[c] == CHOICE_IN)
            bitset->center[bitset->chosen++] = c;
    bitset->spent = cover_spent(cover, bitset->center, bitset->chosen);
    bitset->total = total_element_weight(cover);
    for (int32_t i = 0; subtree->tree && i < subtree->tree->required_count; i++)
        required[subtree->tree->required[i]] = true;
    *problem = (BitsetProblem){
        cover, choice, required, full, budget.below, cheapest, cost_limit(bitset, full)};
    return problem->limit >= 0 && problem->limit / cheapest <= PARAM_INT(params, bitset_centers) &&
           (double)bitset_words(problem) * cover->candidates <=
               PARAM_REAL(params, bitset_words_per_entry) * (double)lists_total(&cover->covers);
}

static Status attempt(BitsetSearch *bitset, double affordable) {
    Search *search = bitset->search;
    const Cover *cover = &bitset->subtree->kernel.cover;
    bitset->center = TAKE(search->arena, int32_t, cover->candidates);
    bitset->choice = TAKE(search->arena, Choice, cover->candidates);
    bool *required = TAKE_ZEROED(search->arena, bool, cover->elements);
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    BitsetProblem problem;
    if (!describe_node(bitset, required, &problem))
        return PCOVER_OK;
    TRY(bitset_tree_new(&problem, search->arena, &bitset->tree));
    tighten(bitset);
    double estimate = estimate_work(bitset, affordable);
    if (estimate > affordable) {
        TRY(broaden(bitset, estimate));
        if (bitset->tree.limit < problem.limit)
            estimate = estimate_work(bitset, affordable);
    }
    if (is_stopped(bitset))
        return PCOVER_STOPPED;
    double patience = PARAM_REAL(search->params, bitset_patience) * affordable;
    return estimate <= affordable ? run(bitset, (double)search->poller->work + patience)
                                  : PCOVER_OK;
}

static Status run_if_cheaper(Search *search, Subtree *subtree, double affordable) {
    PartState *state = search->state;
    if (!uses(search, PARAM_bitset) || node_pruned(search, subtree) ||
        (double)state->bitset_wasted_work >
            PARAM_REAL(search->params, bitset_waste_work) +
                PARAM_REAL(search->params, bitset_waste_share) * (double)work_so_far(search))
        return PCOVER_OK;
    int64_t began = search->poller->work - state->broadening_work;
    ArenaMark mark = arena_mark(search->arena);
    Status status = attempt(&(BitsetSearch){.search = search, subtree}, affordable);
    arena_release(search->arena, mark);
    if (!node_pruned(search, subtree))
        state->bitset_wasted_work += search->poller->work - state->broadening_work - began;
    return status;
}

/* The LP's tree can be far smaller than it seems, so it counts only up to a multiple of the work so
 * far. That is also all that is known of it before the first branch. */
static double lp_tree_work(const Search *search, double gap) {
    double most = PARAM_REAL(search->params, bitset_risk) * (double)work_so_far(search);
    double node = search->state->node_work;
    return node > 0 ? fmin(node * exp2(fmin(height_for_gap(search, gap), 60)), most) : most;
}

Status bitset_if_cheap(Search *search, Subtree *subtree) {
    double entries = (double)lists_total(&subtree->kernel.cover.covers);
    return run_if_cheaper(search, subtree,
                          PARAM_REAL(search->params, bitset_work_per_entry) * entries);
}

Status bitset_if_gap_is_wide(Search *search, Subtree *subtree) {
    double gap =
        (double)(subtree->bound - subtree->kernel.offset - subtree_target(search, subtree));
    Budget budget = subtree->kernel.budget;
    double price = budget_is_price(budget) ? (double)budget.below : lp_price(subtree->tree->lp);
    const Cover *cover = &subtree->kernel.cover;
    price *= (double)cover_total_cost(cover) / cover->candidates;
    return gap < PARAM_REAL(search->params, bitset_gap) * price
               ? PCOVER_OK
               : run_if_cheaper(search, subtree, lp_tree_work(search, gap));
}

Status bitset_if_tree_is_high(Search *search, Subtree *subtree) {
    return run_if_cheaper(search, subtree, lp_tree_work(search, lp_gap(search, subtree)));
}
