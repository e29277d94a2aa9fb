#include "search/auto/tree.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "search/auto/branch.h"
#include "search/auto/cutting.h"
#include "search/auto/descend.h"
#include "search/auto/improve.h"
#include "search/auto/lessons.h"
#include "search/auto/node.h"
#include "search/auto/relax.h"

/* A node is reduced again once only this share of its frame's candidates is free. */
static const double ROOT_SHRUNK = 0.7;
static const double NODE_SHRUNK = 0.5;
static const double IMPATIENT_SHRUNK = 0.9;

enum { SMALL_LP = 100 }; /* rows for which a cold simplex is as quick as an estimate */

static int64_t factor_allowance(const Hunt *hunt) {
    enum { MOST = 1 << 28 };
    int64_t memory = hunt->settings->memory_limit;
    return memory ? MIN(memory / 8, MOST) : MOST;
}

static int32_t count_free(const Frame *frame) {
    int32_t count = 0;
    for (int32_t c = 0; c < frame->kernel.cover.candidates; c++)
        count += frame->lp.now.choice[c] == CHOICE_FREE;
    return count;
}

static void commit(Frame *frame, Branch branch, bool up) {
    branch_apply(frame, branch, up);
    if (branch.implicit && up)
        frame->required[frame->required_count++] = branch.index;
}

static void remember_duals(Hunt *hunt, const Frame *frame) {
    Auto *learned = hunt->learned;
    const Cover *cover = &frame->kernel.cover;
    if (!frame->quest->whole || cover->candidates <= learned->dual_size)
        return;
    learned->dual_size = cover->candidates;
    learned->price = lp_price(&frame->lp);
    memset(learned->dual, 0, (size_t)hunt->part->cover.elements * sizeof *learned->dual);
    for (int32_t e = 0; e < cover->elements; e++)
        if (frame->notes.name[e] >= 0)
            learned->dual[frame->notes.name[e]] = frame->lp.now.dual[e] * frame->lp.unit;
}

static bool shrunk(const Hunt *hunt, const Frame *frame, double share) {
    int32_t n = frame->kernel.cover.candidates;
    int32_t free = count_free(frame);
    return !free || free <= (uses(hunt, TECHNIQUE_PATIENCE) ? share : IMPATIENT_SHRUNK) * n;
}

/* A new kernel costs about as much as a few levels of the tree. */
static bool far_from_closed(const Hunt *hunt, const Frame *frame) {
    return !uses(hunt, TECHNIQUE_PATIENCE) || levels_left(hunt, frame) > 1.5;
}

static bool worth_reducing(const Hunt *hunt, const Frame *frame) {
    if (cuts_are_dear(hunt, frame))
        return !count_free(frame);
    if (!frame->levels)
        return shrunk(hunt, frame, ROOT_SHRUNK);
    return shrunk(hunt, frame, 0) ||
           (shrunk(hunt, frame, NODE_SHRUNK) && far_from_closed(hunt, frame));
}

static Status open_root(Hunt *hunt, Frame *frame) {
    if (!frame->notes.exact &&
        (frame->kernel.cover.elements > SMALL_LP || !uses(hunt, TECHNIQUE_PATIENCE))) {
        TRY(relax_roughly(hunt, frame));
        remember_duals(hunt, frame);
        if (node_closed(hunt, frame) || shrunk(hunt, frame, ROOT_SHRUNK))
            return PCOVER_OK;
    }
    TRY(relax(hunt, frame));
    if (node_closed(hunt, frame))
        return PCOVER_OK;
    remember_duals(hunt, frame);
    TRY(improve_at_root(hunt, frame));
    TRY(relax(hunt, frame));
    if (node_closed(hunt, frame) || shrunk(hunt, frame, ROOT_SHRUNK))
        return PCOVER_OK;
    return relax_with_cuts(hunt, frame);
}

/* Where the LP's solution is whole and yet proves too little, any free candidate will do. */
static Verdict last_resort(const Frame *frame) {
    int32_t best = -1;
    for (int32_t c = 0; c < frame->kernel.cover.candidates; c++)
        if (frame->lp.now.choice[c] == CHOICE_FREE &&
            (best < 0 || frame->lp.now.reduced[c] < frame->lp.now.reduced[best]))
            best = c;
    return (Verdict){VERDICT_BRANCH, {false, best, 0.5}, .up = true};
}

/* Decides the node: it is closed, has one more thing decided, or has a new level below it. */
static Status expand(Hunt *hunt, Frame *frame, Level *level, bool *finished) {
    if (worth_reducing(hunt, frame)) {
        *finished = true;
        return descend(hunt, frame);
    }
    TRY(lp_save(&frame->lp, hunt->arena, &level->snapshot));
    Verdict verdict;
    TRY(branch_choose(hunt, frame, &level->snapshot, &verdict));
    if (verdict.kind == VERDICT_WHOLE) {
        TRY(offer_rounded(hunt, frame));
        *finished = node_closed(hunt, frame);
        verdict = last_resort(frame);
    }
    if (*finished)
        return PCOVER_OK;
    if (verdict.kind == VERDICT_BRANCH) {
        level->branch = verdict.branch;
        level->up = verdict.up;
        level->pending = true;
        level->height = levels_left(hunt, frame);
        level->bound = frame->bound;
        level->required = frame->required_count;
        frame->levels++;
        ++*(verdict.branch.implicit ? &hunt->stats->implicit_branches
                                    : &hunt->stats->explicit_branches);
    }
    commit(frame, verdict.branch, verdict.up);
    return PCOVER_OK;
}

static void pop(Hunt *hunt, Frame *frame) {
    arena_release(hunt->arena, frame->level[--frame->levels].mark);
}

/* Moves on to the deepest side that is still open. False if there is none. */
static bool backtrack(Hunt *hunt, Frame *frame) {
    for (; frame->levels; pop(hunt, frame)) {
        Level *level = &frame->level[frame->levels - 1];
        frame->bound = level->bound;
        if (!level->pending || node_closed(hunt, frame))
            continue;
        level->pending = false;
        level->up = !level->up;
        frame->required_count = level->required;
        lp_restore(&frame->lp, &level->snapshot);
        commit(frame, level->branch, level->up);
        return true;
    }
    return false;
}

/* Bounds the current node. `fresh` says that a branch has just made it. */
static Status visit(Hunt *hunt, Frame *frame, bool fresh) {
    TRY(relax(hunt, frame));
    if (fresh) {
        const Level *level = &frame->level[frame->levels - 1];
        double fall = (frame->lp.now.loss - level->snapshot.loss) * frame->lp.unit;
        double gap = lp_value(&frame->lp) + fall - (double)frame_target(hunt, frame);
        branch_record(hunt, frame, level->branch, level->up, fmin(fall, 2 * gap + frame->lp.unit));
        hunt->stats->nodes++;
    }
    return node_closed(hunt, frame) ? PCOVER_OK : improve_if_due(hunt, frame, true);
}

static Status walk(Hunt *hunt, Frame *frame, Tabling *tabling) {
    int64_t began = hunt->pulse->work;
    Quest *quest = frame->quest;
    TRY(open_root(hunt, frame));
    /* Nodes that are handed back lose their cuts, so a costly root earns a longer stint. */
    if (quest->whole && frame->depth == hunt->subproblem->depth)
        hunt->rest_at = MAX(hunt->rest_at, 2 * hunt->pulse->work - hunt->began);
    for (;;) {
        bool finished = node_closed(hunt, frame);
        int64_t levels = frame->levels;
        if (!finished) {
            if (!RESERVE(frame->level, frame->level_room, levels + 1))
                return PCOVER_NO_MEMORY;
            Level *level = &frame->level[levels];
            level->mark = arena_mark(hunt->arena);
            TRY(expand(hunt, frame, level, &finished));
            if (frame->levels == levels)
                arena_release(hunt->arena, level->mark);
        }
        if (quest->abandoned || (finished && !backtrack(hunt, frame)))
            return PCOVER_OK;
        TRY(table_if_overdue(hunt, frame, hunt->pulse->work - began, tabling));
        quest->abandoned = !tabling->done && hunt->pulse->work > quest->deadline;
        if (tabling->done || quest->abandoned)
            return PCOVER_OK;
        TRY(node_share(hunt));
        lessons_exchange(hunt);
        if (pulse_beat(hunt->pulse, STOP_NODE, 1) ||
            (quest->whole && hunt->pulse->work > hunt->rest_at))
            return PCOVER_STOPPED;
        TRY(visit(hunt, frame, finished || frame->levels > levels));
    }
}

Status search_tree(Hunt *hunt, Frame *frame, Tabling *tabling) {
    const Kernel *kernel = &frame->kernel;
    Status status = lp_open(&frame->lp, &kernel->cover, kernel->budget, frame->notes.dual,
                            frame->notes.price, factor_allowance(hunt), hunt->arena);
    frame->proof.reduced = TAKE(hunt->arena, Wide, frame->lp.most_columns);
    frame->required = TAKE(hunt->arena, int32_t, kernel->cover.elements);
    hunt->pulse->work += 10 * lists_total(&kernel->cover.covers);
    if (status == PCOVER_OK && hunt->arena->failed)
        status = PCOVER_NO_MEMORY;
    frame->relaxed = status == PCOVER_OK;
    if (frame->relaxed)
        status = node_unwind(hunt, frame, walk(hunt, frame, tabling));
    free(frame->level);
    lp_close(&frame->lp);
    return status;
}
