#include "dp/frontier/table.h"

#include <string.h>

#include "base/assert.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/versions.h"

enum {
    BLOCK_STATES = 128,
    KEPT_FRACTION = 16,
    HEADER_WORDS = sizeof(FrontierState) / sizeof(uint64_t)
};

/* A bucket is a list of these. Only its first may be partly filled. */
struct StateBlock {
    StateBlock *next;
    int32_t count, total; /* of its states, and with those of the blocks after it */
    uint64_t word[];
};

BODY FrontierState *state_at(uint64_t *states, int32_t index, int32_t words) {
    return (FrontierState *)(states + (int64_t)index * (HEADER_WORDS + words));
}

static int64_t heap_bytes(const FrontierTable *table) {
    return table->block_bytes + 8 * (table->state_room + table->slot_room + table->link_room);
}

static bool exceeds_memory(const FrontierTable *table) {
    return heap_bytes(table) > table->memory || table->links > INT32_MAX / 2;
}

static Status add_block(FrontierTable *table, int32_t step) {
    StateBlock *block = table->spare, *next = table->bucket[step];
    if (next && next->total > INT32_MAX / 4)
        return PCOVER_TOO_LARGE;
    if (block) {
        table->spare = block->next;
    } else {
        size_t bytes =
            sizeof *block + sizeof(uint64_t) * BLOCK_STATES * (size_t)(HEADER_WORDS + table->words);
        table->block_bytes += (int64_t)bytes;
        if (exceeds_memory(table))
            return PCOVER_TOO_LARGE;
        if (!(block = arena_take(&table->blocks, 1, bytes)))
            return PCOVER_NO_MEMORY;
    }
    *block = (StateBlock){next, 0, next ? next->total : 0};
    table->bucket[step] = block;
    table->waiting++;
    return PCOVER_OK;
}

/* Passes the steps from this one on whose elements the state covers, and clears their bits for
 * other elements. */
BODY Status enqueue(FrontierTable *table, const FrontierState *state, int32_t step, int32_t words) {
    const uint64_t *from = table->toggled + (int64_t)step * words;
    for (int32_t last = table->horizon[step]; step < last; step++) {
        uint32_t bit = table->bit[step];
        if (!(state->bits[words == 1 ? 0 : bit / 64] >> bit % 64 & 1))
            break;
    }
    const uint64_t *to = table->toggled + (int64_t)step * words;
    if (!table->bucket[step] || table->bucket[step]->count == BLOCK_STATES)
        TRY(add_block(table, step));
    StateBlock *block = table->bucket[step];
    FrontierState *copy = state_at(block->word, block->count++, words);
    block->total++;
    *copy = *state;
    for (int32_t w = 0; w < words; w++)
        copy->bits[w] = state->bits[w] ^ from[w] ^ to[w];
    return PCOVER_OK;
}

BODY uint64_t hash_of(const FrontierState *state, int32_t words) {
    uint64_t hash = (uint64_t)state->spent * 0xbf58476d1ce4e5b9U;
    for (int32_t w = 0; w < words; w++)
        hash += (state->bits[w] ^ state->bits[w] >> 29) *
                (0x9e3779b97f4a7c15U + 0x5851f42d4c957f2eU * (uint64_t)w);
    return hash & ~(uint64_t)UINT32_MAX;
}

/* A slot has a state's hash, whose lower half is 0, plus 1 + its index. */
BODY void insert(FrontierTable *table, FrontierState *state, uint64_t hash, int32_t shift,
                 int32_t words) {
    for (uint64_t at = hash >> shift;; at = (at + 1) & UINT64_MAX >> shift) {
        if (!table->slot[at]) {
            table->state[table->count++] = state;
            table->slot[at] = hash | (uint64_t)table->count;
            return;
        }
        if ((table->slot[at] ^ hash) > UINT32_MAX)
            continue;
        FrontierState *known = table->state[(uint32_t)table->slot[at] - 1];
        uint64_t differ = (uint64_t)(known->spent ^ state->spent);
        for (int32_t w = 0; w < words; w++)
            differ |= known->bits[w] ^ state->bits[w];
        if (!differ) {
            if (state->penalty < known->penalty)
                *known = *state;
            return;
        }
    }
}

BODY Status merge_with(FrontierTable *table, int32_t step, int64_t threshold, int32_t words) {
    int32_t total = table->bucket[step]->total;
    int32_t shift = __builtin_clzll(2 * (uint64_t)total);
    int64_t slots = INT64_C(1) << (64 - shift);
    if (!RESERVE(table->slot, table->slot_room, slots) ||
        !array_reserve(&table->state, &table->state_room, total, sizeof(FrontierState *)) ||
        (table->traced && !RESERVE(table->link, table->link_room, table->links + total)))
        return PCOVER_NO_MEMORY;
    if (exceeds_memory(table))
        return PCOVER_TOO_LARGE;
    memset(table->slot, 0, (size_t)slots * sizeof *table->slot);
    for (StateBlock *block = table->bucket[step]; block; block = block->next) {
        uint64_t hash[BLOCK_STATES];
        int32_t count = block->count;
        for (int32_t i = 0; i < count; i++) {
            hash[i] = hash_of(state_at(block->word, i, words), words);
            __builtin_prefetch(&table->slot[hash[i] >> shift]);
        }
        for (int32_t i = 0; i < count; i++) {
            FrontierState *state = state_at(block->word, i, words);
            table->least = MIN(table->least, state->penalty);
            if (state->penalty < threshold)
                insert(table, state, hash[i], shift, words);
        }
    }
    table->work += (10 + (int64_t)words) * total;
    return PCOVER_OK;
}

/* A child of the state at hand, with the move that made it. */
struct Sibling {
    const FrontierMove *move;
    FrontierState *state;
};

/* Child a covers all that b does, and its penalty is no higher even with an overlap on all else
 * that it covers. It can then follow any completion of b. A center that is left with nothing to
 * cover is omitted, which saves at least the rate for the cost that goes unspent. */
BODY bool dominates(Sibling a, Sibling b, int32_t words) {
    if (a.state->penalty > b.state->penalty || a.move->worst > b.move->worst ||
        a.move->cost != b.move->cost)
        return false;
    uint64_t lacks = 0;
    for (int32_t w = 0; w < words; w++)
        lacks |= b.state->bits[w] & ~a.state->bits[w];
    return !lacks;
}

BODY int64_t add_overlap(const FrontierTable *table, const uint64_t *covered,
                         const FrontierMove *move, int64_t penalty, int64_t threshold,
                         int32_t words) {
    for (int32_t w = 0; w < words; w++)
        for (uint64_t both = covered[w] & move->bits[w]; both; both &= both - 1)
            if ((penalty += table->overlap[64 * w + __builtin_ctzll(both)]) >= threshold)
                return threshold;
    return penalty;
}

/* The state's link is stored only once it has a child. */
static int32_t link_of(FrontierTable *table, TraceLink trace) {
    if (!table->traced || trace.candidate == NO_CENTER)
        return trace.earlier;
    table->link[table->links] = trace;
    return (int32_t)table->links++;
}

BODY Status branch(FrontierTable *table, const FrontierState *state, int32_t step,
                   const FrontierMove *move, int32_t moves, int64_t threshold, int32_t words) {
    Sibling *sibling = table->sibling;
    uint64_t covered[FRONTIER_WORDS];
    for (int32_t w = 0; w < words; w++)
        covered[w] = state->bits[w] & table->overlap_costs[w];
    int32_t made = 0, kept = 0, tried = 0;
    for (; tried < moves && state->penalty + move->penalty < threshold; tried++, move++) {
        int64_t penalty =
            add_overlap(table, covered, move, state->penalty + move->penalty, threshold, words);
        if (penalty >= threshold)
            continue;
        Sibling child = {move, state_at(table->child, made++, words)};
        child.state->penalty = penalty;
        for (int32_t w = 0; w < words; w++)
            child.state->bits[w] = state->bits[w] | move->bits[w];
        int32_t i = 0;
        while (i < kept && !dominates(sibling[i], child, words))
            i++;
        table->work += (2 + words / 4) * (int64_t)i;
        if (i < kept)
            continue;
        int32_t before = kept;
        for (i = kept = 0; i < before; i++)
            if (!dominates(child, sibling[i], words))
                sibling[kept++] = sibling[i];
        sibling[kept++] = child;
    }
    table->work += (8 + (int64_t)words) * (1 + tried + 2 * kept);
    int32_t link = kept ? link_of(table, state->trace) : NO_TRACE;
    for (int32_t i = 0; i < kept; i++) {
        sibling[i].state->spent = state->spent + sibling[i].move->cost;
        sibling[i].state->trace = (TraceLink){sibling[i].move->candidate, link};
        TRY(enqueue(table, sibling[i].state, step + 1, words));
    }
    return PCOVER_OK;
}

BODY Status branch_with(FrontierTable *table, int32_t step, const FrontierMove *move, int32_t moves,
                        int64_t threshold, int32_t first, int32_t last, int32_t words) {
    for (int32_t i = first; i < last; i++) {
        __builtin_prefetch(table->state[MIN(i + 8, last - 1)]);
        TRY(branch(table, table->state[i], step, move, moves, threshold, words));
    }
    return PCOVER_OK;
}

/* Each width gets its own code, with loops of a known length. */
#define BY_WIDTH(body, ...)                                                                        \
    (table->words == 1    ? body(__VA_ARGS__, 1)                                                   \
     : table->words == 2  ? body(__VA_ARGS__, 2)                                                   \
     : table->words == 4  ? body(__VA_ARGS__, 4)                                                   \
     : table->words == 6  ? body(__VA_ARGS__, 6)                                                   \
     : table->words == 10 ? body(__VA_ARGS__, 10)                                                  \
     : table->words == 16 ? body(__VA_ARGS__, 16)                                                  \
                          : body(__VA_ARGS__, FRONTIER_WORDS))

static int32_t words_for(int32_t width) {
    static const int32_t words[] = {1, 2, 4, 6, 10, 16, FRONTIER_WORDS};
    ASSERT(width <= FRONTIER_WIDTH);
    const int32_t *enough = words;
    while (64 * *enough < width)
        enough++;
    return *enough;
}

Status frontier_table_merge(FrontierTable *table, int32_t step, int64_t threshold) {
    table->count = 0;
    table->least = threshold;
    return table->bucket[step] ? BY_WIDTH(merge_with, table, step, threshold) : PCOVER_OK;
}

Status frontier_table_branch(FrontierTable *table, int32_t step, const FrontierMove *move,
                             int32_t moves, int64_t threshold, int32_t first, int32_t last) {
    return BY_WIDTH(branch_with, table, step, move, moves, threshold, first, last);
}

void frontier_table_release(FrontierTable *table, int32_t step) {
    while (table->bucket[step]) {
        StateBlock *block = table->bucket[step];
        table->bucket[step] = block->next;
        block->next = table->spare;
        table->spare = block;
        table->waiting--;
    }
}

Status frontier_table_start(FrontierTable *table) {
    FrontierState *empty = state_at(table->child, 0, table->words);
    *empty = (FrontierState){.trace = {NO_CENTER, NO_TRACE}};
    memset(empty->bits, 0, (size_t)table->words * sizeof *empty->bits);
    table->links = 0;
    uint64_t *toggled = memset(table->toggled, 0, (size_t)table->words * sizeof *toggled);
    for (int32_t step = 0; step < table->steps; step++, toggled += table->words) {
        memcpy(toggled + table->words, toggled, (size_t)table->words * sizeof *toggled);
        toggled[table->words + table->bit[step] / 64] ^= UINT64_C(1) << table->bit[step] % 64;
    }
    return enqueue(table, empty, 0, table->words);
}

int32_t frontier_table_centers(const FrontierTable *table, TraceLink last, int32_t *centers) {
    int32_t count = 0;
    if (last.candidate != NO_CENTER)
        centers[count++] = last.candidate;
    for (int32_t at = last.earlier; at != NO_TRACE; at = table->link[at].earlier)
        centers[count++] = table->link[at].candidate;
    return count;
}

Status frontier_table_open(FrontierTable *table, int32_t width, int32_t steps, int32_t moves,
                           int64_t memory, Arena *arena) {
    table->words = words_for(width);
    table->memory = memory;
    table->bit = TAKE(arena, uint16_t, steps);
    table->horizon = TAKE(arena, int32_t, (int64_t)steps + 1);
    table->toggled = TAKE(arena, uint64_t, ((int64_t)steps + 1) * table->words);
    table->bucket = TAKE_ZEROED(arena, StateBlock *, (int64_t)steps + 1);
    table->child = TAKE(arena, uint64_t, (int64_t)moves * (HEADER_WORDS + table->words));
    table->sibling = TAKE(arena, Sibling, moves);
    return arena->failed ? PCOVER_NO_MEMORY : PCOVER_OK;
}

void frontier_table_free(FrontierTable *table) {
    arena_free(&table->blocks);
    free(table->state);
    free(table->slot);
    free(table->link);
    table->spare = NULL;
    table->state = NULL;
    table->slot = NULL;
    table->link = NULL;
    table->block_bytes = table->state_room = table->slot_room = table->link_room = 0;
}

void frontier_table_finish(FrontierTable *table) {
    ASSERT(!table->waiting);
    if (heap_bytes(table) > table->memory / KEPT_FRACTION)
        frontier_table_free(table);
}
