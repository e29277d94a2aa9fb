#include "search/branch_cut/depth_first.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "base/memory.h"
#include "search/branch_cut/bitset_leaf.h"
#include "search/branch_cut/branch.h"
#include "search/branch_cut/frontier_bound.h"
#include "search/branch_cut/inherited_cuts.h"
#include "search/branch_cut/node.h"
#include "search/branch_cut/primal.h"
#include "search/branch_cut/pseudocost.h"
#include "search/branch_cut/relax.h"
#include "search/branch_cut/restart.h"
#include "search/branch_cut/separation.h"

static void enter_child(Subtree *subtree, Branch branch, bool up) {
    LpTree *tree = subtree->tree;
    branch_apply(subtree, branch, up);
    if (branch.implicit && up) {
        ASSERT(tree->required_count < subtree->kernel.cover.elements);
        tree->required[tree->required_count++] = branch.index;
    }
}

static void remember_duals(Search *search, const Subtree *subtree) {
    PartState *state = search->state;
    const Cover *cover = &subtree->kernel.cover;
    if (!subtree->objective->whole || cover->candidates <= state->dual_size)
        return;
    state->dual_size = cover->candidates;
    state->price = lp_price(subtree->tree->lp);
    memset(state->dual, 0, (size_t)search->part->cover.elements * sizeof *state->dual);
    for (int32_t e = 0; e < cover->elements; e++)
        if (subtree->warm.element[e] >= 0)
            state->dual[subtree->warm.element[e]] = lp_dual(subtree->tree->lp, e);
}

static Status process_root(Search *search, Subtree *subtree) {
    if (!subtree->warm.exact && uses(search, PARAM_pdhg) &&
        subtree->kernel.cover.elements > PARAM_INT(search->params, pdhg_rows)) {
        TRY(relax_by_pdhg(search, subtree));
        remember_duals(search, subtree);
        TRY(bitset_if_gap_is_wide(search, subtree));
        if (node_pruned(search, subtree) || restart_is_due(search, subtree))
            return PCOVER_OK;
    }
    TRY(load_inherited_cuts(search, subtree));
    TRY(relax(search, subtree));
    if (node_pruned(search, subtree))
        return PCOVER_OK;
    remember_duals(search, subtree);
    TRY(improve_at_root(search, subtree));
    TRY(relax(search, subtree));
    if (node_pruned(search, subtree) || restart_is_due(search, subtree))
        return PCOVER_OK;
    TRY(frontier_bound_start(search, subtree));
    return separate_cuts(search, subtree);
}

/* Where the LP's solution is integral and yet its safe bound does not prune, any free candidate
 * will do. */
static Branching branch_on_any(const Subtree *subtree) {
    const Lp *lp = subtree->tree->lp;
    int32_t best = -1;
    for (int32_t c = 0; c < subtree->kernel.cover.candidates; c++)
        if (lp_choices(lp)[c] == CHOICE_FREE &&
            (best < 0 || lp_reduced_cost(lp, c) < lp_reduced_cost(lp, best)))
            best = c;
    ASSERT(best >= 0);
    return (Branching){BRANCHING_TWO_WAY, {false, best, 0.5}, .up = true};
}

/* A node that is handed back needs a new LP, which costs about what this root did. */
static void put_off_yield(Search *search) {
    int64_t root_work = search->poller->work - search->began;
    int64_t factor = search->subproblem->depth ? PARAM_INT(search->params, yield_node_factor)
                                               : PARAM_INT(search->params, yield_root_factor);
    search->yield_at = MAX(search->yield_at, search->began + factor * root_work);
}

/* Afterwards the node is finished, has one more thing fixed, or has a new level below it. */
static Status expand(Search *search, Subtree *subtree, TreeLevel *level, bool *finished) {
    if (restart_is_due(search, subtree)) {
        *finished = true;
        return restart(search, subtree);
    }
    if (!(level->snapshot = lp_save(subtree->tree->lp, search->arena)))
        return PCOVER_NO_MEMORY;
    Branching chosen;
    int64_t before = search->poller->work;
    TRY(branch_choose(search, subtree, level->snapshot, &chosen));
    search->state->node_work +=
        ((double)(search->poller->work - before) - search->state->node_work) / 8;
    if (chosen.kind == BRANCHING_TWO_WAY)
        TRY(bitset_if_tree_is_high(search, subtree));
    *finished = node_pruned(search, subtree);
    if (*finished)
        return PCOVER_OK;
    if (chosen.kind == BRANCHING_TWO_WAY && root_needs_more_cuts(search, subtree)) {
        TRY(separate_more_cuts(search, subtree));
        put_off_yield(search);
        *finished = node_pruned(search, subtree);
        return *finished ? PCOVER_OK : expand(search, subtree, level, finished);
    }
    if (chosen.kind == BRANCHING_INTEGRAL) {
        TRY(offer_rounded(search, subtree));
        *finished = node_pruned(search, subtree);
        if (*finished)
            return PCOVER_OK;
        chosen = branch_on_any(subtree);
    }
    if (chosen.kind == BRANCHING_TWO_WAY) {
        *level = (TreeLevel){chosen.branch,
                             chosen.up,
                             true,
                             expected_height(search, subtree),
                             subtree->bound,
                             level->snapshot,
                             subtree->tree->required_count,
                             level->mark};
        subtree->levels++;
        ++*(chosen.branch.implicit ? &search->stats->implicit_branches
                                   : &search->stats->explicit_branches);
    }
    enter_child(subtree, chosen.branch, chosen.up);
    return PCOVER_OK;
}

/* Moves on to the deepest child that is still open. False if there is none. */
static bool backtrack(Search *search, Subtree *subtree) {
    LpTree *tree = subtree->tree;
    for (; subtree->levels; arena_release(search->arena, tree->level[--subtree->levels].mark)) {
        TreeLevel *level = &tree->level[subtree->levels - 1];
        subtree->bound = level->bound;
        if (!level->pending || node_pruned(search, subtree))
            continue;
        level->pending = false;
        level->up = !level->up;
        tree->required_count = level->required;
        lp_restore(tree->lp, level->snapshot);
        enter_child(subtree, level->branch, level->up);
        return true;
    }
    return false;
}

/* A pruned child's LP was not solved to the end, so its fall counts only if it raises the mean. */
static void note_fall(PartState *state, double fall, bool pruned) {
    if (pruned && fall < state->branch_fall)
        return;
    state->branch_samples++;
    state->branch_fall += (fall - state->branch_fall) / (double)state->branch_samples;
}

/* `fresh` says that a branch has just made the node. */
static Status process_node(Search *search, Subtree *subtree, bool fresh) {
    TRY(relax(search, subtree));
    if (fresh) {
        const TreeLevel *level = &subtree->tree->level[subtree->levels - 1];
        double fall = lp_fall_since(subtree->tree->lp, level->snapshot);
        fall = pseudocost_update(search, subtree, level->branch, level->up, fall,
                                 lp_gap(search, subtree) + fall);
        search->stats->nodes++;
        if (subtree->objective->whole)
            note_fall(search->state, fall, node_pruned(search, subtree));
    }
    return node_pruned(search, subtree) ? PCOVER_OK : improve_if_due(search, subtree, true);
}

static Status run_tree(Search *search, Subtree *subtree, DpAttempts *dp) {
    Objective *objective = subtree->objective;
    LpTree *tree = subtree->tree;
    tree->began = search->poller->work;
    TRY(process_root(search, subtree));
    if (objective->whole && subtree->depth == search->subproblem->depth)
        put_off_yield(search);
    for (;;) {
        TRY(frontier_bound_if_due(search, subtree));
        bool finished = node_pruned(search, subtree);
        int32_t levels = subtree->levels;
        if (!finished) {
            if (!RESERVE(tree->level, tree->level_room, levels + 1))
                return PCOVER_NO_MEMORY;
            TreeLevel *level = &tree->level[levels];
            level->mark = arena_mark(search->arena);
            TRY(expand(search, subtree, level, &finished));
            if (subtree->levels == levels)
                arena_release(search->arena, level->mark);
        }
        if (objective->abandoned || (finished && !backtrack(search, subtree)))
            return PCOVER_OK;
        TRY(dp_if_overdue(search, subtree, search->poller->work - tree->began, dp));
        objective->abandoned = !dp->solved && search->poller->work > objective->deadline;
        if (dp->solved || objective->abandoned)
            return PCOVER_OK;
        TRY(node_donate(search));
        pseudocosts_exchange(search);
        if (poller_tick(search->poller, STOP_NODE, 1) ||
            (objective->whole && search->poller->work > search->yield_at))
            return PCOVER_STOPPED;
        TRY(process_node(search, subtree, finished || subtree->levels > levels));
    }
}

Status search_depth_first(Search *search, Subtree *subtree, DpAttempts *dp) {
    enum { MAX_FACTOR_BYTES = 1 << 28 };
    const Cover *cover = &subtree->kernel.cover;
    int64_t memory = search->settings->memory_limit;
    LpTree tree = {.safe.reduced =
                       TAKE(search->arena, Wide, (int64_t)cover->candidates + cover->elements),
                   .required = TAKE(search->arena, int32_t, cover->elements)};
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    LpSetup setup = {cover,
                     subtree->kernel.budget,
                     subtree->warm.dual,
                     subtree->warm.price,
                     memory ? MIN(memory / 8, MAX_FACTOR_BYTES) : MAX_FACTOR_BYTES,
                     search->params};
    search->poller->work += 10 * lists_total(&cover->covers);
    Status status = lp_open(&setup, search->arena, &tree.lp);
    subtree->tree = &tree;
    if (status == PCOVER_OK)
        status = run_tree(search, subtree, dp);
    Status handed = status == PCOVER_STOPPED ? node_hand_back(search, subtree) : PCOVER_OK;
    subtree->tree = NULL;
    subtree->levels = 0;
    frontier_bound_free(tree.frontier);
    free(tree.level);
    lp_close(tree.lp);
    return handed == PCOVER_OK ? status : handed;
}
