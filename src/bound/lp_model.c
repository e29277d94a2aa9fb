/* Builds the LP, changes its bounds and rows, and takes snapshots. */
#include "bound/lp_internal.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "bound/inverse.h"

static double infinite_penalty(const Lp *lp) {
    return (double)lp->infinity / lp->unit;
}

static void take_state(LpState *state, int32_t columns, int32_t rows, int32_t size, Arena *arena) {
    state->x = TAKE(arena, double, columns);
    state->reduced = TAKE(arena, double, columns);
    state->direction = TAKE(arena, double, columns);
    state->choice = TAKE(arena, Choice, columns);
    state->dual = TAKE(arena, double, rows);
    state->penalty = TAKE(arena, double, rows);
    state->surplus = TAKE(arena, double, rows);
    state->row_norm = TAKE(arena, double, rows);
    state->basic = TAKE(arena, int32_t, size);
    state->tight = TAKE(arena, int32_t, size);
    state->basic_norm = TAKE(arena, double, size);
}

static int64_t column_cost(const Lp *lp, int32_t candidate) {
    return charge_at(lp->budget.below, cover_cost(lp->cover, candidate)) -
           lp->cover->own[candidate];
}

static void set_scales(Lp *lp) {
    const Cover *cover = lp->cover;
    Wide range = 1;
    double typical = 0;
    lp->cost_scale = MAX(cover_total_cost(cover) / MAX(cover->candidates, 1), 1);
    for (int32_t e = 0; e < cover->elements; e++) {
        lp->total += cover->weight[e];
        typical += (double)MIN(cover->weight[e], charge_at(lp->budget.above, lp->cost_scale));
    }
    for (int32_t c = 0; c < cover->candidates; c++)
        range += llabs(column_cost(lp, c));
    lp->infinity = (int64_t)MIN(2 * (range + lp->total), PROHIBITIVE / 2);
    lp->unit = fmax(1, typical / MAX(cover->elements, 1));
    lp->tolerance = fmin(fmax(1e-6 / lp->unit, 1e-11), 1e-7);
}

static void add_column(Lp *lp, int64_t cost) {
    int32_t j = lp->now.columns++;
    Random random = {(uint64_t)j};
    lp->exact_cost[j] = cost;
    lp->cost[j] = (double)cost / lp->unit + 100 * lp->tolerance * random_unit(&random);
    lp->now.choice[j] = CHOICE_FREE;
}

/* An initial dual, as a share of the element's weight, at which no reduced cost is negative. */
static double feasible_share(const Cover *cover, int32_t e, const int64_t *ball, double price) {
    double share = 1;
    EACH (c, &cover->coverers, e)
        share = MIN(share, (price * (double)cover_cost(cover, *c) - (double)cover->own[*c]) /
                               (double)(ball[*c] - cover->own[*c]));
    return MAX(share, 0);
}

/* Each element's row ends in a zero term, which its "uncovered" column replaces if it gets one. */
static void lay_out_rows(Lp *lp, const double *duals, double price, const int64_t *ball) {
    const Cover *cover = lp->cover;
    LpState *now = &lp->now;
    int32_t m = cover->elements;
    int64_t at = lp->by_row.start[0] = 0;
    for (int32_t e = 0; e < m; lp->by_row.start[++e] = at) {
        EACH (c, &cover->coverers, e)
            lp->by_row.term[at++] = (LpTerm){*c, 1};
        lp->by_row.term[at++] = (LpTerm){0, 0};
        lp->rhs[e] = 1;
        lp->uncovered[e] = -1;
        double weight = (double)cover->weight[e];
        now->penalty[e] =
            cover_pays(cover, lp->budget, e) ? infinite_penalty(lp) : weight / lp->unit;
        now->dual[e] =
            fmin(duals ? duals[e] : weight * feasible_share(cover, e, ball, price), weight) /
            lp->unit;
        if (now->dual[e] > now->penalty[e] * (1 - 1e-9))
            now->dual[e] = now->penalty[e];
    }
    int64_t excess_price = budget_row_penalty(lp);
    double scale = (double)lp->cost_scale;
    for (int32_t c = 0; excess_price && c < cover->candidates; c++)
        lp->by_row.term[at++] = (LpTerm){c, (float)(-(double)cover_cost(cover, c) / scale)};
    lp->by_row.start[m + 1] = at;
    lp->rhs[m] = excess_price ? -(double)lp->budget.limit / scale : 0;
    now->penalty[m] = (double)excess_price / lp->unit;
    now->dual[m] =
        fmin(fmax(price - (double)lp->budget.below, 0) * scale / lp->unit, now->penalty[m]);
    now->rows = m + 1;
}

Status lp_open(const LpSetup *setup, Arena *arena, Lp **opened) {
    const Cover *cover = setup->cover;
    Budget budget = setup->budget;
    int32_t n = cover->candidates;
    int32_t m = cover->elements;
    int32_t max_cuts = (int32_t)PARAM_INT(setup->params, max_cuts);
    Lp *lp = *opened = TAKE(arena, Lp, 1);
    if (!lp)
        return PCOVER_NO_MEMORY;
    *lp = (Lp){cover, budget, .params = setup->params};
    if ((int64_t)n + m + max_cuts >= INT32_MAX)
        return PCOVER_TOO_LARGE;
    int32_t rows = lp->max_rows = m + 1 + MIN(max_cuts, n + m + 16);
    int32_t columns = lp->max_columns = n + m;
    lp->max_factor_entries = setup->factor_bytes / 100; /* bytes an entry, with fill-in and lists */
    take_state(&lp->now, columns, rows, rows + 1, arena);
    lp->inverse = inverse_new(lp, arena);
    lp->by_row.start = TAKE(arena, int64_t, rows + 1);
    lp->by_column.start = TAKE(arena, int64_t, columns + 2);
    lp->lazy = TAKE_ZEROED(arena, bool, rows);
    lp->lazy_is_due = true;
    lp->rhs = TAKE(arena, double, rows);
    lp->exact_cost = TAKE(arena, int64_t, columns);
    lp->cost = TAKE(arena, double, columns);
    lp->uncovered = TAKE(arena, int32_t, m);
    int64_t *ball = TAKE(arena, int64_t, n);
    lp->simplex = simplex_new(lp, arena);
    if (arena->failed ||
        !RESERVE(lp->by_row.term, lp->by_row.room, lists_total(&cover->covers) + m + n))
        return PCOVER_NO_MEMORY;
    set_scales(lp);
    for (int32_t c = 0; c < n; c++)
        add_column(lp, column_cost(lp, c));
    for (int32_t c = 0; !setup->duals && c < n; c++)
        ball[c] = cover_ball_weight(cover, c);
    lay_out_rows(lp, setup->duals,
                 fmin(fmax(setup->price, (double)budget.below), (double)budget.above), ball);
    lp_reset_basis(lp);
    return PCOVER_OK;
}

void lp_close(Lp *lp) {
    if (!lp)
        return;
    free(lp->by_row.term);
    free(lp->by_column.term);
    inverse_free(lp->inverse);
}

Status lp_transpose(Lp *lp) {
    const LpMatrix *rows = &lp->by_row;
    LpMatrix *columns = &lp->by_column;
    int64_t total = rows->start[lp->now.rows];
    if (lp->transposed)
        return PCOVER_OK;
    if (!RESERVE(columns->term, columns->room, total))
        return PCOVER_NO_MEMORY;
    int64_t *start = memset(columns->start, 0, ((size_t)lp->now.columns + 2) * sizeof *start);
    for (int32_t i = 0; i < lp->now.rows; i++)
        if (!lp->lazy[i])
            SCATTER_TERMS(rows, i, start[index + 2] += value != 0);
    for (int32_t j = 0; j < lp->now.columns; j++)
        start[j + 2] += start[j + 1];
    for (int32_t i = 0; i < lp->now.rows; i++)
        if (!lp->lazy[i])
            SCATTER_TERMS(rows, i,
                          if (value != 0) columns->term[start[index + 1]++] =
                              (LpTerm){i, (float)value});
    lp->transposed = true;
    return PCOVER_OK;
}

static void note_new_matrix(Lp *lp) {
    lp->transposed = false;
    lp->now.stale = true;
}

/* Puts a column that is outside the basis at the bound that its reduced cost favours. */
static void place(LpState *now, int32_t j) {
    bool free = now->choice[j] == CHOICE_FREE;
    now->x[j] = free ? now->reduced[j] < 0 : now->choice[j] == CHOICE_IN;
    now->direction[j] = free ? 1 - 2 * now->x[j] : 0;
}

void lp_reset_basis(Lp *lp) {
    LpState *now = &lp->now;
    memcpy(now->reduced, lp->cost, (size_t)now->columns * sizeof *lp->cost);
    for (int32_t i = 0; i < now->rows; i++) {
        now->row_norm[i] = 1;
        now->dual[i] = fmin(fmax(now->dual[i], 0), now->penalty[i]);
        if (now->dual[i] > 0)
            EACH_TERM (term, &lp->by_row, i)
                now->reduced[term->index] -= now->dual[i] * term->value;
    }
    for (int32_t j = 0; j < now->columns; j++)
        place(now, j);
    now->size = 0;
    inverse_rewind(lp->inverse, (InverseMark){0});
    now->stale = true;
}

void lp_fix(Lp *lp, int32_t column, Choice choice) {
    LpState *now = &lp->now;
    ASSERT(column >= 0 && column < now->columns && choice != CHOICE_FREE);
    now->choice[column] = choice;
    if (now->direction[column] == 0)
        return;
    now->stale |= (now->direction[column] > 0) == (choice == CHOICE_IN);
    place(now, column);
}

bool lp_requires(const Lp *lp, int32_t element) {
    int32_t column = lp->uncovered[element];
    return column < 0 ? lp->now.penalty[element] >= infinite_penalty(lp)
                      : lp->now.choice[column] == CHOICE_OUT;
}

void lp_require(Lp *lp, int32_t element) {
    if (lp->uncovered[element] >= 0)
        lp_fix(lp, lp->uncovered[element], CHOICE_OUT);
    else
        lp->now.penalty[element] = infinite_penalty(lp);
}

/* The column takes over the row's penalty, and the row must hold. */
int32_t lp_uncovered_column(Lp *lp, int32_t element) {
    LpState *now = &lp->now;
    if (lp->uncovered[element] >= 0)
        return lp->uncovered[element];
    int32_t column = now->columns;
    add_column(lp, lp->cover->weight[element]);
    now->choice[column] = lp_requires(lp, element) ? CHOICE_OUT : CHOICE_FREE;
    now->reduced[column] = lp->cost[column] - now->dual[element];
    now->penalty[element] = infinite_penalty(lp);
    place(now, column);
    lp->by_row.term[lp->by_row.start[element + 1] - 1] = (LpTerm){column, 1};
    note_new_matrix(lp);
    return lp->uncovered[element] = column;
}

Status lp_add_row(Lp *lp, const LpTerm *terms, int32_t count, int32_t rhs) {
    LpMatrix *rows = &lp->by_row;
    int32_t row = lp->now.rows;
    ASSERT(row < lp->max_rows);
    if (!RESERVE(rows->term, rows->room, rows->start[row] + count))
        return PCOVER_NO_MEMORY;
    memcpy(rows->term + rows->start[row], terms, (size_t)count * sizeof *terms);
    rows->start[row + 1] = rows->start[row] + count;
    lp->rhs[row] = rhs;
    lp->now.dual[row] = 0;
    lp->now.penalty[row] = infinite_penalty(lp);
    lp->now.row_norm[row] = 1;
    lp->now.rows++;
    lp->lazy_is_due = true;
    note_new_matrix(lp);
    return PCOVER_OK;
}

void lp_drop_slack_cuts(Lp *lp) {
    LpState *now = &lp->now;
    LpMatrix *rows = &lp->by_row;
    int32_t kept = lp->cover->elements + 1;
    for (int32_t i = kept; i < now->rows; i++) {
        int32_t place = 0;
        while (place < now->size && now->tight[place] != i)
            place++;
        if (place < now->size)
            now->tight[place] = kept;
        else if (now->dual[i] == 0)
            continue;
        int64_t count = rows->start[i + 1] - rows->start[i];
        memmove(rows->term + rows->start[kept], rows->term + rows->start[i],
                (size_t)count * sizeof *rows->term);
        rows->start[kept + 1] = rows->start[kept] + count;
        lp->rhs[kept] = lp->rhs[i];
        now->dual[kept] = now->dual[i];
        now->surplus[kept] = now->surplus[i];
        now->row_norm[kept++] = now->row_norm[i];
    }
    now->rows = kept;
    inverse_rewind(lp->inverse, (InverseMark){0});
    note_new_matrix(lp);
}

#define COPY(field, count) memcpy(to->field, from->field, (size_t)(count) * sizeof *to->field)

static void copy_state(const LpState *from, LpState *to) {
    COPY(x, from->columns);
    COPY(reduced, from->columns);
    COPY(direction, from->columns);
    COPY(choice, from->columns);
    COPY(dual, from->rows);
    COPY(penalty, from->rows);
    COPY(surplus, from->rows);
    COPY(row_norm, from->rows);
    COPY(basic, from->size);
    COPY(tight, from->size);
    COPY(basic_norm, from->size);
    to->size = from->size;
    to->loss = from->loss;
    to->stale = from->stale;
}

const LpState *lp_save(const Lp *lp, Arena *arena) {
    const LpState *now = &lp->now;
    LpState snapshot = {.columns = now->columns, .rows = now->rows, .mark = lp->inverse->mark};
    take_state(&snapshot, now->columns, now->rows, now->size, arena);
    if (arena->failed)
        return NULL;
    copy_state(now, &snapshot);
    return TAKE_COPY(arena, LpState, &snapshot, 1);
}

void lp_restore(Lp *lp, const LpState *snapshot) {
    LpState *now = &lp->now;
    ASSERT(snapshot->rows <= now->rows && snapshot->columns <= now->columns);
    copy_state(snapshot, now);
    if (snapshot->rows < now->rows || snapshot->columns < now->columns) {
        now->rows = snapshot->rows;
        now->columns = snapshot->columns;
        for (int32_t e = 0; e < lp->cover->elements; e++)
            if (lp->uncovered[e] >= now->columns) {
                lp->uncovered[e] = -1;
                lp->by_row.term[lp->by_row.start[e + 1] - 1] = (LpTerm){0, 0};
            }
        lp->transposed = false;
    }
    inverse_rewind(lp->inverse, snapshot->mark);
}
