#include "search/lagrangian/sample_presolve.h"

#include <string.h>

#include "reduce/split.h"

typedef struct PieceSearch {
    const Lagrangian *master;
    Multiplier multiplier;
    uint8_t *seen; /* of each candidate */
    int32_t *member;
    int64_t count, entries;
} PieceSearch;

static void visit(PieceSearch *piece, int32_t candidate) {
    const Cover *heavy = &piece->master->heavy;
    if (piece->seen[candidate])
        return;
    piece->seen[candidate] = 1;
    if (cover_ball_weight(heavy, candidate) * piece->multiplier.scale >
        charge_at(piece->multiplier.price, cover_cost(heavy, candidate))) {
        piece->member[piece->count++] = candidate;
        piece->entries += lists_size(&heavy->covers, candidate);
    }
}

/* Breadth first over the balls that are worth their charge, from random seeds. */
static void grow(PieceSearch *piece, int64_t entries) {
    const Cover *heavy = &piece->master->heavy;
    Random random = {0};
    for (int64_t head = 0, seeds = 0; piece->entries < entries && seeds < heavy->candidates;
         seeds++) {
        visit(piece, random_below(&random, heavy->candidates));
        for (; head < piece->count && piece->entries < entries; head++)
            EACH (e, &heavy->covers, piece->member[head])
                EACH (c, &heavy->coverers, *e)
                    if (piece->entries < entries)
                        visit(piece, *c);
    }
}

static Status presolve_piece(Lagrangian *master, Multiplier multiplier, int64_t entries) {
    const Cover *heavy = &master->heavy;
    Arena *arena = &master->scratch;
    PieceSearch piece = {master, multiplier, TAKE_ZEROED(arena, uint8_t, heavy->candidates),
                         .member = TAKE(arena, int32_t, heavy->candidates)};
    int32_t *number = TAKE(arena, int32_t, heavy->elements);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    memset(number, -1, (size_t)heavy->elements * sizeof *number);
    grow(&piece, entries);
    Split split = {{1, (int64_t[]){0, piece.count}, piece.member}, .number = number};
    Cover cover;
    Kernel kernel;
    TRY(split_cut(heavy, &split, 0, 1, arena, &cover));
    for (int32_t e = 0; e < cover.elements; e++)
        cover.weight[e] *= multiplier.scale;
    TRY(reduce(&(Reduction){&cover, NULL, budget_price(multiplier.price), NO_MARGINS,
                            &master->run->poller, &(Stats){0}, .params = master_params(master)},
               arena, &kernel));
    TRY(split_cover(&kernel.cover, arena, &split));
    int32_t last = split.members.count - 1;
    if (last < 0 || !goal_suits_regions(master->goal, split.size[last]))
        return PCOVER_OK;
    /* A quarter of what the whole would have, were it all like the piece. */
    double scale = (double)lists_total(&heavy->covers) / (4 * (double)piece.entries);
    return goal_needs_regions(master->goal, scale * lists_size(&split.members, last),
                              scale * (double)split.size[last])
               ? PCOVER_TOO_LARGE
               : PCOVER_OK;
}

Status presolve_sample(Lagrangian *master, Multiplier multiplier) {
    int64_t entries = PARAM_INT(master_params(master), regions_sample_entries);
    if (!goal_suits_regions(master->goal, entries) ||
        lists_total(&master->heavy.covers) < 4 * entries)
        return PCOVER_OK;
    ArenaMark mark = arena_mark(&master->scratch);
    Status status = presolve_piece(master, multiplier, entries);
    arena_release(&master->scratch, mark);
    return status;
}
