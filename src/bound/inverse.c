#include "bound/inverse.h"

#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "bound/dense.h"

static bool take_slots(InverseSlots *slots, int32_t count, Arena *arena) {
    slots->of = TAKE(arena, int32_t, count);
    slots->held = TAKE(arena, int32_t, count);
    return slots->of && slots->held && memset(slots->of, -1, (size_t)count * sizeof *slots->of);
}

Inverse *inverse_new(const Lp *lp, Arena *arena) {
    Inverse *inverse = TAKE_ZEROED(arena, Inverse, 1);
    if (!inverse || !take_slots(&inverse->columns, lp->max_columns, arena) ||
        !take_slots(&inverse->rows, lp->max_rows, arena))
        return NULL;
    inverse->isa = isa_best();
    return inverse;
}

static void release_slots(InverseSlots *slots, int32_t *count, int32_t keep) {
    while (*count > keep)
        slots->of[slots->held[--*count]] = -1;
}

void inverse_rewind(Inverse *inverse, InverseMark mark) {
    if (mark.epoch != inverse->mark.epoch)
        mark = (InverseMark){0};
    release_slots(&inverse->columns, &inverse->mark.columns, mark.columns);
    release_slots(&inverse->rows, &inverse->mark.rows, mark.rows);
    inverse->mark = mark;
}

static int32_t slot_for(InverseSlots *slots, int32_t *count, int32_t index) {
    if (slots->of[index] < 0)
        slots->held[slots->of[index] = (*count)++] = index;
    return slots->of[index];
}

static Status gather_basis(const Lp *lp, const int32_t *row_place, Arena *arena, LuColumn *columns,
                           LuEntry *scratch) {
    for (int32_t p = 0; p < lp->now.size; p++) {
        int32_t size = 0;
        EACH_TERM (term, &lp->by_column, lp->now.basic[p]) {
            scratch[size] = (LuEntry){term->value, row_place[term->index]};
            size += row_place[term->index] >= 0;
        }
        columns[p] = (LuColumn){TAKE(arena, LuEntry, size + 4), size, size + 4};
        if (!columns[p].entry)
            return PCOVER_NO_MEMORY;
        memcpy(columns[p].entry, scratch, (size_t)size * sizeof *scratch);
    }
    return PCOVER_OK;
}

Status inverse_factor(Inverse *inverse, const Lp *lp, const int32_t *row_place, Poller *poller) {
    const LpState *now = &lp->now;
    Arena *arena = &inverse->arena;
    int64_t began = poller->work;
    inverse_rewind(inverse, (InverseMark){0});
    arena_release(arena, (ArenaMark){0});
    int64_t room = inverse->room = (now->size + MAX_UPDATES + 7) / 8 * 8;
    inverse->by_row = TAKE(arena, DoublePair, room);
    inverse->by_column = TAKE(arena, DoublePair, room);
    for (int32_t i = 0; i < 3; i++)
        inverse->plain[i] = TAKE(arena, double, room);
    LuColumn *columns = TAKE(arena, LuColumn, now->size);
    LuEntry *scratch = TAKE(arena, LuEntry, now->size + 1);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    TRY(gather_basis(lp, row_place, arena, columns, scratch));
    TRY(lu_factor(columns, now->size, lp->max_factor_entries, poller, arena, &inverse->lu));
    for (int32_t p = 0; p < now->size; p++) {
        slot_for(&inverse->columns, &inverse->mark.columns, now->basic[p]);
        slot_for(&inverse->rows, &inverse->mark.rows, now->tight[p]);
        poller->work +=
            2 * (lp->by_column.start[now->basic[p] + 1] - lp->by_column.start[now->basic[p]]);
    }
    inverse->mark.epoch = ++inverse->epochs;
    inverse->build_work = poller->work - began;
    return PCOVER_OK;
}

/* An update adds a few passes over the slots to every later iteration, so u updates have cost about
 * u^2 * rows. Factoring is due when that exceeds its own cost. */
bool inverse_is_due(const Inverse *inverse) {
    int64_t updates = inverse->mark.updates;
    return !inverse->mark.epoch ||
           updates * updates * inverse->mark.rows > inverse->build_work + 5000;
}

static double *update_of(const Inverse *inverse, const InverseSlots *slots, int64_t update) {
    return slots->update + update * inverse->room;
}

/* out -= (in . near) * far, for each update. */
static int64_t apply_updates(const Inverse *inverse, const InverseSlots *near, int32_t near_count,
                             const double *in, const InverseSlots *far, int32_t far_count,
                             double *out) {
    enum { SPARSE = 24 };
    int32_t listed[SPARSE] = {0};
    int32_t count = 0;
    for (int32_t slot = 0; slot < near_count && count < SPARSE; slot++) {
        listed[count] = slot;
        count += in[slot] != 0;
    }
    int64_t work = 0;
    for (int32_t i = 0; i < inverse->mark.updates; i++) {
        const double *update = update_of(inverse, near, i);
        double product = count == SPARSE ? dense_dot(inverse->isa, in, update, near_count) : 0;
        for (int32_t at = 0; count < SPARSE && at < count; at++)
            product += in[listed[at]] * update[listed[at]];
        if (product != 0)
            dense_add(inverse->isa, out, -product, update_of(inverse, far, i), far_count);
        work += 20 + far_count / 2;
    }
    return work;
}

static void spread(const InverseSlots *slots, int32_t count, const int32_t *index, int32_t size,
                   const double *in, double *out) {
    memset(out, 0, (size_t)count * sizeof *out);
    for (int32_t p = 0; p < size; p++)
        out[slots->of[index[p]]] = in[p];
}

int64_t inverse_btran(Inverse *inverse, const LpState *state, const double *in, double *out) {
    InverseMark mark = inverse->mark;
    double *given = inverse->plain[0];
    double *result = memset(inverse->plain[2], 0, (size_t)mark.rows * sizeof *result);
    spread(&inverse->columns, mark.columns, state->basic, state->size, in, given);
    lu_solve_transposed(&inverse->lu,
                        memcpy(inverse->plain[1], given, (size_t)mark.columns * sizeof *given),
                        result);
    int64_t work = apply_updates(inverse, &inverse->columns, mark.columns, given, &inverse->rows,
                                 mark.rows, result);
    for (int32_t t = 0; t < state->size; t++)
        out[t] = result[inverse->rows.of[state->tight[t]]];
    return work + 2 * inverse->lu.entries + 20 * (int64_t)mark.rows;
}

int64_t inverse_ftran(Inverse *inverse, const LpState *state, double *a, double *b) {
    InverseMark mark = inverse->mark;
    double *vector[2] = {a, b};
    double **given = inverse->plain;
    double *result = inverse->plain[2];
    int32_t sides = b ? 2 : 1;
    int64_t work = 2 * inverse->lu.entries + 25 * (int64_t)mark.rows;
    for (int32_t side = 0; side < sides; side++)
        spread(&inverse->rows, mark.rows, state->tight, state->size, vector[side], given[side]);
    for (int32_t slot = 0; slot < inverse->lu.size; slot++)
        inverse->by_row[slot] = (DoublePair){given[0][slot], given[sides - 1][slot]};
    lu_solve(&inverse->lu, inverse->by_row, inverse->by_column);
    for (int32_t side = 0; side < sides; side++) {
        for (int32_t slot = 0; slot < mark.columns; slot++)
            result[slot] =
                slot < inverse->lu.size ? ((double *)&inverse->by_column[slot])[side] : 0;
        work += apply_updates(inverse, &inverse->rows, mark.rows, given[side], &inverse->columns,
                              mark.columns, result);
        for (int32_t p = 0; p < state->size; p++)
            vector[side][p] = result[inverse->columns.of[state->basic[p]]];
    }
    return work;
}

bool inverse_reserve_update(Inverse *inverse) {
    int64_t needed = (inverse->mark.updates + INT64_C(1)) * inverse->room;
    return RESERVE(inverse->columns.update, inverse->columns.room, needed) &&
           RESERVE(inverse->rows.update, inverse->rows.room, needed);
}

void inverse_update(Inverse *inverse, const LpState *state, const double *column, int32_t entering,
                    const double *rho, int32_t tightened, double pivot) {
    InverseMark *mark = &inverse->mark;
    double *down = update_of(inverse, &inverse->columns, mark->updates);
    double *across = update_of(inverse, &inverse->rows, mark->updates++);
    spread(&inverse->columns, inverse->room, state->basic, state->size, column, down);
    spread(&inverse->rows, inverse->room, state->tight, state->size, rho, across);
    if (entering >= 0)
        down[slot_for(&inverse->columns, &mark->columns, entering)] = 1;
    if (tightened >= 0)
        across[slot_for(&inverse->rows, &mark->rows, tightened)] = -1;
    double reciprocal = 1 / pivot;
    for (int32_t slot = 0; slot < mark->columns; slot++)
        down[slot] *= reciprocal;
}

void inverse_free(Inverse *inverse) {
    if (!inverse)
        return;
    free(inverse->columns.update);
    free(inverse->rows.update);
    arena_free(&inverse->arena);
}
