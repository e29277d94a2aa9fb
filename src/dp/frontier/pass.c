#include "dp/frontier/pass.h"

#include <string.h>

#include "base/assert.h"

enum { STATES_PER_TICK = 4096, PENALTY_BINS = 256 };

/* An element holds a bit from the first position at which a candidate could cover it, until its
 * own. Returns the most bits that are held at once, or more than a state has. */
static int32_t assign_bits(FrontierPasses *passes) {
    const FrontierPenalties *penalties = passes->penalties;
    const Cover *cover = &penalties->cover;
    int32_t spare[FRONTIER_WIDTH], spares = 0, width = 0;
    memset(passes->entry, -1, (size_t)cover->elements * sizeof *passes->entry);
    memset(passes->paid, 0, (size_t)cover->candidates * sizeof *passes->paid);
    for (int32_t i = 0; i < cover->elements && width <= FRONTIER_WIDTH; i++) {
        int32_t element = passes->order[i];
        EACH (c, &cover->coverers, element) {
            if (penalties->slack[*c] >= penalties->gap || passes->paid[*c]++)
                continue;
            EACH (e, &cover->covers, *c)
                if (passes->entry[*e] < 0) {
                    passes->entry[*e] = i;
                    passes->bit[*e] = spares ? spare[--spares] : width++;
                }
        }
        if (passes->entry[element] < 0) {
            passes->entry[element] = i;
            passes->bit[element] = spares ? spare[--spares] : width++;
        }
        if (width <= FRONTIER_WIDTH)
            spare[spares++] = passes->bit[element];
    }
    return width;
}

Status frontier_passes_open(FrontierPasses *passes, const FrontierPenalties *penalties,
                            const int32_t *order, int32_t most_width, int64_t memory,
                            Arena *arena) {
    const Cover *cover = &penalties->cover;
    int32_t n = cover->candidates, m = cover->elements, moves = 1;
    for (int32_t e = 0; e < m; e++)
        moves = MAX(moves, 1 + lists_size(&cover->coverers, e));
    passes->penalties = penalties;
    passes->order = order;
    passes->entry = TAKE(arena, int32_t, m);
    passes->bit = TAKE(arena, int32_t, m);
    passes->rest = TAKE_ZEROED(arena, int64_t, (int64_t)m + 1);
    passes->states = TAKE_ZEROED(arena, int64_t, m);
    passes->position = TAKE(arena, int32_t, m);
    passes->paid = TAKE(arena, int64_t, n);
    passes->worst = TAKE(arena, int64_t, n);
    passes->move = TAKE(arena, FrontierMove, moves);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    passes->width = assign_bits(passes);
    if (passes->width > MIN(most_width, FRONTIER_WIDTH))
        return PCOVER_TOO_LARGE;
    TRY(frontier_table_open(&passes->table, passes->width, m, moves, memory, arena));
    passes->later = TAKE(arena, uint64_t, (int64_t)n * passes->table.words);
    return passes->later ? PCOVER_OK : PCOVER_NO_MEMORY;
}

static void set_bit(uint64_t *bits, int32_t bit, bool value) {
    bits[bit / 64] = (bits[bit / 64] & ~(UINT64_C(1) << bit % 64)) | (uint64_t)value << bit % 64;
}

static uint64_t *later_of(const FrontierPasses *passes, int32_t candidate) {
    return passes->later + (int64_t)candidate * passes->table.words;
}

/* Opens a candidate at the first of its elements that the pass comes to. */
static void open_candidate(FrontierPasses *passes, int32_t candidate, int32_t first) {
    const FrontierPenalties *penalties = passes->penalties;
    FrontierTable *table = &passes->table;
    uint64_t *bits = later_of(passes, candidate);
    memset(bits, 0, (size_t)table->words * sizeof *bits);
    passes->worst[candidate] = passes->paid[candidate] = penalties->slack[candidate];
    EACH (e, &penalties->cover.covers, candidate)
        if (passes->entry[*e] >= first) {
            set_bit(bits, passes->bit[*e], true);
            set_bit(table->overlap_costs, passes->bit[*e], penalties->overlap[*e] > 0);
            table->overlap[passes->bit[*e]] = penalties->overlap[*e];
            passes->worst[candidate] += penalties->overlap[*e];
        }
    table->work += 5 * (int64_t)lists_size(&penalties->cover.covers, candidate);
}

static bool counts_cost(const FrontierPasses *passes, const FrontierPass *pass) {
    return passes->penalties->limited && !pass->first;
}

static int32_t add_move(FrontierMove *move, int32_t moves, FrontierMove added) {
    int32_t at = moves;
    for (; at && move[at - 1].penalty > added.penalty; at--)
        move[at] = move[at - 1];
    move[at] = added;
    return moves + 1;
}

/* Takes the element out of its coverers' bits, and lists the moves with a penalty below `room`.
 *
 * A center that is taken later pays overlap on this element even if that was missed. That
 * overstates only sets that are also reached by taking the center here. */
static int32_t list_moves(FrontierPasses *passes, const FrontierPass *pass, int32_t element,
                          int64_t room) {
    static const uint64_t nothing[FRONTIER_WORDS] = {0};
    const FrontierPenalties *penalties = passes->penalties;
    const Cover *cover = &penalties->cover;
    int64_t overlap = penalties->overlap[element], miss = penalties->miss[element];
    int32_t moves = 0;
    EACH (c, &cover->coverers, element) {
        if (penalties->slack[*c] >= pass->least || passes->paid[*c] >= pass->least)
            continue;
        if (passes->paid[*c] < 0)
            open_candidate(passes, *c, pass->first);
        set_bit(later_of(passes, *c), passes->bit[element], false);
        if (passes->paid[*c] < room)
            moves = add_move(
                passes->move, moves,
                (FrontierMove){later_of(passes, *c), passes->paid[*c], passes->worst[*c] - overlap,
                               counts_cost(passes, pass) ? cover_cost(cover, *c) : 0, *c});
        passes->paid[*c] += overlap;
    }
    passes->table.work +=
        20 + 5 * (int64_t)lists_size(&cover->coverers, element) + (10 + (int64_t)moves / 2) * moves;
    return add_move(passes->move, moves, (FrontierMove){nothing, miss, miss, 0, NO_CENTER});
}

/* A threshold below which at most `cap` of the listed states lie, and nearly the highest such. */
static int64_t threshold_for(const FrontierTable *table, int64_t threshold, int64_t cap) {
    int64_t least = table->least;
    int32_t in_bin[PENALTY_BINS] = {0}, shift = 0, bin = 0;
    while ((threshold - least) >> shift >= PENALTY_BINS)
        shift++;
    for (int32_t i = 0; i < table->count; i++)
        in_bin[(table->state[i]->penalty - least) >> shift]++;
    while ((cap -= in_bin[bin]) >= 0)
        bin++;
    return least + ((int64_t)bin << shift);
}

static Status take_step(FrontierPasses *passes, FrontierPass *pass, int32_t step, Poller *poller) {
    FrontierTable *table = &passes->table;
    int32_t position = passes->position[step];
    int64_t threshold = pass->least - passes->rest[position];
    TRY(frontier_table_merge(table, step, threshold));
    passes->states[position] += table->count;
    if (table->count > pass->cap) {
        threshold = threshold_for(table, threshold, pass->cap);
        pass->least = threshold + passes->rest[position];
        pass->capped = true;
    }
    int32_t moves = list_moves(passes, pass, passes->order[position], threshold - table->least);
    int32_t first = 0;
    do {
        int32_t last = MIN(first + STATES_PER_TICK, table->count);
        TRY(frontier_table_branch(table, step, passes->move, moves, threshold, first, last));
        first = last;
        if (poller_tick(poller, STOP_DP, table->work))
            return PCOVER_STOPPED;
        table->work = 0;
        if (poller->work > pass->deadline)
            return PCOVER_TOO_LARGE;
    } while (first < table->count);
    return PCOVER_OK;
}

static Status choose_best(FrontierPasses *passes, FrontierPass *pass) {
    FrontierTable *table = &passes->table;
    TRY(frontier_table_merge(table, table->steps, pass->least));
    for (int32_t i = 0; i < table->count; i++) {
        const FrontierState *state = table->state[i];
        int64_t penalty = state->penalty;
        if (counts_cost(passes, pass))
            penalty += frontier_cost_penalty(passes->penalties, state->spent);
        if (penalty >= pass->least)
            continue;
        pass->least = penalty;
        pass->capped = false;
        if (table->traced)
            pass->count = frontier_table_centers(table, state->trace, pass->centers);
    }
    frontier_table_release(table, table->steps);
    return PCOVER_OK;
}

static void list_steps(FrontierPasses *passes, int32_t first) {
    FrontierTable *table = &passes->table;
    const int32_t *order = passes->order, *position = passes->position;
    table->steps = 0;
    for (int32_t i = first; i < passes->penalties->cover.elements; i++)
        if (passes->entry[order[i]] >= first) {
            passes->position[table->steps] = i;
            table->bit[table->steps++] = (uint16_t)passes->bit[order[i]];
        }
    table->horizon[0] = 0;
    for (int32_t step = 1, last = 0; step <= table->steps; table->horizon[step++] = last)
        for (last = MAX(last, step);
             last < table->steps && passes->entry[order[position[last]]] <= position[step - 1];)
            last++;
    table->work += 10 * (int64_t)table->steps;
}

Status frontier_pass(FrontierPasses *passes, FrontierPass *pass, Poller *poller) {
    const Cover *cover = &passes->penalties->cover;
    FrontierTable *table = &passes->table;
    ASSERT(pass->threshold <= passes->penalties->gap);
    pass->least = pass->threshold;
    pass->capped = false;
    pass->count = -1;
    table->traced = pass->centers != NULL;
    list_steps(passes, pass->first);
    memset(passes->paid, -1, (size_t)cover->candidates * sizeof *passes->paid);
    TRY(frontier_table_start(table));
    for (int32_t step = 0; step < table->steps; step++) {
        if (table->waiting && pass->least > pass->floor)
            TRY(take_step(passes, pass, step, poller));
        frontier_table_release(table, step);
    }
    TRY(choose_best(passes, pass));
    frontier_table_finish(table);
    pass->least = MAX(pass->least, pass->floor);
    return PCOVER_OK;
}
