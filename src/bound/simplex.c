/* Dual simplex with steepest-edge pricing and a long-step ratio test.
 *
 * A row's activity counts as a variable: basic unless the row is tight. A row outside the basis may
 * hold any dual between 0 and its penalty, so any guess at the duals is a valid start. */
#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "base/numbers.h"
#include "bound/dense.h"
#include "bound/inverse.h"
#include "bound/lazy_rows.h"
#include "bound/ratio.h"

static const double FEASIBLE = 1e-7; /* the primal feasibility tolerance */
static const double DRIFTED = 1e-6;  /* an error that calls for new factors */

struct Simplex {
    Isa isa;
    double *rho;      /* the leaving variable's row of the basis inverse */
    double *alpha;    /* the pivot row */
    double *column;   /* the pivot column */
    double *tau;      /* the inverse times rho */
    DoublePair *pair; /* what each row gets from `column` and from `tau` */
    int32_t *place;   /* of each column in the basis, then of each row; -1 outside it */
    RatioBreakpoint *points;
    int32_t *reached; /* the columns among them */
    int64_t work;
};

/* The basic variable that is furthest from feasible. */
typedef struct LeavingVariable {
    int32_t row, place; /* one of them is -1 */
    double sign;        /* +1 if it has to rise */
    double distance;
} LeavingVariable;

Simplex *simplex_new(const Lp *lp, Arena *arena) {
    Simplex *simplex = TAKE(arena, Simplex, 1);
    int64_t size = lp->max_rows + 1;
    if (simplex)
        *simplex = (Simplex){.isa = isa_best(),
                             .rho = TAKE(arena, double, size),
                             .alpha = TAKE(arena, double, lp->max_columns),
                             .column = TAKE(arena, double, size),
                             .tau = TAKE(arena, double, size),
                             .pair = TAKE_ZEROED(arena, DoublePair, lp->max_rows),
                             .place = TAKE(arena, int32_t, lp->max_columns + lp->max_rows),
                             .points = TAKE(arena, RatioBreakpoint, lp->max_columns + size),
                             .reached = TAKE(arena, int32_t, lp->max_columns + 1)};
    return simplex;
}

/* For two conditions that are unpredictable but seldom hold together: one branch in place of two.
 */
static inline bool both(bool first, bool second) {
    return (int)first + (int)second == 2;
}

static int32_t *row_places(const Lp *lp) {
    return lp->simplex->place + lp->max_columns;
}

static void move_column(Lp *lp, int32_t j, double change) {
    lp->now.x[j] += change;
    double *surplus = lp->now.surplus;
    SCATTER_TERMS(&lp->by_column, j, surplus[index] += change * value);
    lp->simplex->work += lp->by_column.start[j + 1] - lp->by_column.start[j];
}

/* Moves the basic columns so that the tight rows are met again. Returns what is left unmet. */
static double solve_basic_values(Lp *lp) {
    LpState *now = &lp->now;
    double *residual = lp->simplex->tau;
    bool met = true;
    for (int32_t t = 0; t < now->size; t++)
        met &= fabs(residual[t] = now->surplus[now->tight[t]]) <= NEGLIGIBLE;
    if (!met)
        lp->simplex->work += inverse_ftran(lp->inverse, now, residual, NULL);
    for (int32_t p = 0; !met && p < now->size; p++)
        if (fabs(residual[p]) > NEGLIGIBLE)
            move_column(lp, now->basic[p], -residual[p]);
    double unmet = 0;
    for (int32_t t = 0; t < now->size; t++) {
        unmet = MAX(unmet, fabs(now->surplus[now->tight[t]]));
        now->surplus[now->tight[t]] = 0;
    }
    return unmet;
}

static void recompute_surplus(Lp *lp) {
    LpState *now = &lp->now;
    for (int32_t i = 0; i < now->rows; i++)
        now->surplus[i] = lp->lazy[i] ? now->surplus[i] : -lp->rhs[i];
    for (int32_t j = 0; j < now->columns; j++) {
        double x = now->x[j];
        now->x[j] = 0;
        if (x != 0)
            move_column(lp, j, x);
    }
}

static void list_places(Lp *lp) {
    const LpState *now = &lp->now;
    memset(lp->simplex->place, -1, (size_t)now->columns * sizeof(int32_t));
    memset(row_places(lp), -1, (size_t)now->rows * sizeof(int32_t));
    for (int32_t p = 0; p < now->size; p++)
        lp->simplex->place[now->basic[p]] = row_places(lp)[now->tight[p]] = p;
}

/* Derives all that a change from outside, or rounding, may have outdated. PCOVER_TOO_LARGE if the
 * basis is of no more use. */
static Status refresh(Lp *lp, bool factor, Poller *poller) {
    LpState *now = &lp->now;
    list_places(lp);
    if (factor || !lp->inverse->mark.epoch)
        TRY(inverse_factor(lp->inverse, lp, row_places(lp), poller));
    if (now->stale) {
        recompute_surplus(lp);
        if (!(solve_basic_values(lp) < DRIFTED))
            return PCOVER_TOO_LARGE;
        now->stale = false;
    }
    now->loss = 0;
    for (int32_t i = 0; i < now->rows; i++)
        now->loss += now->dual[i] * lp->rhs[i];
    for (int32_t j = 0; j < now->columns; j++)
        now->loss += now->reduced[j] * now->x[j];
    lp->simplex->work += 3 * (int64_t)(now->rows + now->columns);
    return PCOVER_OK;
}

static Status refresh_or_restart(Lp *lp, bool factor, Poller *poller) {
    Status status = refresh(lp, factor, poller);
    if (status != PCOVER_TOO_LARGE)
        return status;
    lp_reset_basis(lp);
    lp->restarts++;
    return refresh(lp, true, poller);
}

static bool choose_leaving(const Lp *lp, LeavingVariable *leaving) {
    static const double middle[] = {[CHOICE_FREE] = 0.5, [CHOICE_IN] = 1, [CHOICE_OUT] = 0};
    static const double half_range[] = {[CHOICE_FREE] = 0.5, [CHOICE_IN] = 0, [CHOICE_OUT] = 0};
    const LpState *now = &lp->now;
    double best;
    int32_t row = dense_worst_row(lp->simplex->isa, now, FEASIBLE, &best);
    if (row >= 0)
        *leaving =
            (LeavingVariable){row, -1, now->surplus[row] < 0 ? 1 : -1, fabs(now->surplus[row])};
    for (int32_t p = 0; p < now->size; p++) {
        int32_t j = now->basic[p];
        double off = now->x[j] - middle[now->choice[j]];
        double distance = fabs(off) - half_range[now->choice[j]];
        if (both(distance > FEASIBLE, distance * distance > best * now->basic_norm[p])) {
            best = distance * distance / now->basic_norm[p];
            *leaving = (LeavingVariable){-1, p, off < 0 ? 1 : -1, distance};
        }
    }
    return best > 0;
}

static void compute_pivot_row(Lp *lp, const LeavingVariable *leaving) {
    const LpState *now = &lp->now;
    Simplex *s = lp->simplex;
    double *alpha = memset(s->alpha, 0, (size_t)now->columns * sizeof *alpha);
    memset(s->tau, 0, (size_t)now->size * sizeof *s->tau);
    if (leaving->row < 0)
        s->tau[leaving->place] = 1;
    else
        EACH_TERM (term, &lp->by_row, leaving->row) {
            alpha[term->index] += term->value;
            if (s->place[term->index] >= 0)
                s->tau[s->place[term->index]] += term->value;
        }
    s->work += inverse_btran(lp->inverse, now, s->tau, s->rho);
    for (int32_t t = 0; t < now->size; t++) {
        double rho = s->rho[t];
        if (fabs(rho) <= NEGLIGIBLE) {
            s->rho[t] = 0;
            continue;
        }
        int32_t row = now->tight[t];
        SCATTER_TERMS(&lp->by_row, row, alpha[index] -= rho * value);
        s->work += 8 + lp->by_row.start[row + 1] - lp->by_row.start[row];
    }
}

/* Where, as the leaving variable's dual grows, another dual would change sign or hit a limit. */
static int32_t list_breakpoints(const Lp *lp, const LeavingVariable *leaving, double *reach) {
    const LpState *now = &lp->now;
    const Simplex *s = lp->simplex;
    int32_t count = 0;
    for (int32_t t = 0; t < now->size; t++) {
        double rate = leaving->sign * s->rho[t];
        int32_t row = now->tight[t];
        double rooms[] = {now->penalty[row] - now->dual[row], now->dual[row]},
               room = rooms[rate > 0];
        rate = fabs(rate);
        if (both(rate > LEAST_PIVOT, room <= *reach * rate)) {
            s->points[count++] = (RatioBreakpoint){room / rate, rate, ~t};
            *reach = MIN(*reach, (room + lp->tolerance) / rate);
        }
    }
    int32_t columns =
        dense_reached_columns(s->isa, now, s->alpha, leaving->sign, *reach, s->reached);
    for (const int32_t *j = s->reached; j < s->reached + columns; j++) {
        double rate = leaving->sign * s->alpha[*j] * now->direction[*j];
        double room = now->reduced[*j] * now->direction[*j];
        s->points[count++] = (RatioBreakpoint){MAX(room, 0) / rate, rate, *j};
    }
    return count;
}

static void move_duals(Lp *lp, const LeavingVariable *leaving, double length) {
    LpState *now = &lp->now;
    const Simplex *s = lp->simplex;
    double step = leaving->sign * length;
    dense_add(s->isa, now->reduced, -step, s->alpha, now->columns);
    for (int32_t t = 0; t < now->size; t++) {
        int32_t row = now->tight[t];
        double dual = now->dual[row] - step * s->rho[t];
        now->dual[row] = MIN(MAX(dual, 0), now->penalty[row]);
    }
    if (leaving->row >= 0)
        now->dual[leaving->row] += step;
}

static void flip_passed(Lp *lp, const LeavingVariable *leaving, const DualStep *step) {
    LpState *now = &lp->now;
    now->loss += step->length * leaving->distance;
    for (int32_t i = 0; i < step->passed; i++) {
        const RatioBreakpoint *point = &lp->simplex->points[i];
        now->loss -= point->rate * (step->length - point->at);
        move_column(lp, point->variable, now->direction[point->variable]);
        now->direction[point->variable] = -now->direction[point->variable];
    }
    if (step->passed)
        solve_basic_values(lp);
}

/* Computes tau too, for the steepest-edge update. */
static void compute_pivot_column(Lp *lp, int32_t entering) {
    const LpState *now = &lp->now;
    Simplex *s = lp->simplex;
    memset(s->column, 0, (size_t)now->size * sizeof *s->column);
    memcpy(s->tau, s->rho, (size_t)now->size * sizeof *s->tau);
    if (entering < 0)
        s->column[~entering] = 1;
    else
        EACH_TERM (term, &lp->by_column, entering)
            if (row_places(lp)[term->index] >= 0)
                s->column[row_places(lp)[term->index]] = -term->value;
    s->work += inverse_ftran(lp->inverse, now, s->column, s->tau);
}

/* Updates the primal solution and the steepest-edge weights. Returns the pivot as the entering
 * column has it. */
static double move_primal(Lp *lp, const LeavingVariable *leaving, int32_t entering, double pivot,
                          double norm) {
    LpState *now = &lp->now;
    Simplex *s = lp->simplex;
    double off =
        leaving->row >= 0 ? now->surplus[leaving->row] : now->x[now->basic[leaving->place]];
    if (leaving->row < 0) {
        Choice choice = now->choice[now->basic[leaving->place]];
        off -= choice == CHOICE_FREE ? leaving->sign < 0 : choice == CHOICE_IN;
    }
    double step = -off / pivot;
    DoublePair *row_pair = s->pair;
    for (int32_t p = 0; p < now->size; p++) {
        DoublePair pair = {s->column[p], s->tau[p]};
        if (fabs(pair[0]) + fabs(pair[1]) <= NEGLIGIBLE)
            continue;
        int32_t j = now->basic[p];
        double ratio = pair[0] / pivot;
        double updated = now->basic_norm[p] + ratio * (ratio * norm - 2 * pair[1]);
        now->basic_norm[p] = MAX(updated, 1e-4);
        now->x[j] += step * pair[0];
        SCATTER_TERMS(&lp->by_column, j, row_pair[index] += pair * value);
        s->work += 8 + lp->by_column.start[j + 1] - lp->by_column.start[j];
    }
    if (entering >= 0) {
        now->x[entering] += step;
        EACH_TERM (term, &lp->by_column, entering)
            s->pair[term->index][0] += term->value;
    }
    double seen = leaving->row >= 0 ? s->pair[leaving->row][0] : s->column[leaving->place];
    dense_move_rows(s->isa, now, (double *)s->pair, step, 1 / pivot, norm);
    return seen;
}

static void remove_tight(Lp *lp, int32_t t, int32_t last) {
    LpState *now = &lp->now;
    int32_t row = now->tight[t];
    row_places(lp)[now->tight[t] = now->tight[last]] = t;
    row_places(lp)[row] = -1;
}

static void remove_basic(Lp *lp, int32_t p, int32_t last) {
    LpState *now = &lp->now;
    int32_t j = now->basic[p];
    now->basic_norm[p] = now->basic_norm[last];
    lp->simplex->place[now->basic[p] = now->basic[last]] = p;
    lp->simplex->place[j] = -1;
    now->x[j] = now->x[j] > 0.5;
    now->direction[j] = now->choice[j] == CHOICE_FREE ? 1 - 2 * now->x[j] : 0;
}

/* Appends the row that turns tight and the column that enters, then removes what they replace. */
static void change_basis(Lp *lp, const LeavingVariable *leaving, int32_t entering, double pivot,
                         double norm) {
    LpState *now = &lp->now;
    Simplex *s = lp->simplex;
    int32_t width = now->size;
    int32_t height = now->size;
    if (leaving->row >= 0) {
        row_places(lp)[now->tight[width] = leaving->row] = width;
        width++;
    }
    if (entering >= 0) {
        now->basic_norm[height] = MAX(norm / (pivot * pivot), 1e-4);
        now->direction[entering] = now->reduced[entering] = 0;
        s->place[now->basic[height] = entering] = height;
        height++;
    } else {
        int32_t row = now->tight[~entering];
        now->dual[row] = leaving->sign * pivot > 0 ? 0 : now->penalty[row];
        now->row_norm[row] = MAX(norm / (pivot * pivot), 1);
        remove_tight(lp, ~entering, --width);
    }
    if (leaving->row < 0)
        remove_basic(lp, leaving->place, --height);
    now->size = height;
    for (int32_t t = 0; t < now->size; t++)
        now->surplus[now->tight[t]] = 0;
}

/* False if the step shows that the inverse has drifted. */
static bool pivot_on(Lp *lp, const LeavingVariable *leaving, int32_t entering) {
    LpState *now = &lp->now;
    Simplex *s = lp->simplex;
    double pivot = entering >= 0 ? s->alpha[entering] : s->rho[~entering];
    double norm = leaving->row >= 0;
    for (int32_t t = 0; t < now->size; t++)
        norm += s->rho[t] * s->rho[t];
    compute_pivot_column(lp, entering);
    inverse_update(lp->inverse, now, s->column, entering, s->rho, leaving->row, pivot);
    double seen = move_primal(lp, leaving, entering, pivot, norm);
    change_basis(lp, leaving, entering, pivot, norm);
    s->work += now->rows + 20 * (int64_t)now->size;
    return fabs(seen - pivot) <= DRIFTED * fabs(pivot) + 1e-9;
}

/* False if no step is possible. */
static bool iterate(Lp *lp, const LeavingVariable *leaving) {
    LpState *now = &lp->now;
    Simplex *s = lp->simplex;
    int32_t row = leaving->row;
    double limit = INFINITY;
    if (row >= 0)
        limit = leaving->sign > 0 ? now->penalty[row] - now->dual[row] : now->dual[row];
    compute_pivot_row(lp, leaving);
    double reach = limit;
    int32_t count = list_breakpoints(lp, leaving, &reach);
    DualStep step = ratio_test(s->points, count, leaving->distance, limit, lp->tolerance);
    s->work += 200 + now->rows / 2 + 2 * (int64_t)now->columns + 10 * (int64_t)count;
    if (step.length == INFINITY)
        return false;
    move_duals(lp, leaving, step.length);
    flip_passed(lp, leaving, &step);
    if (!step.enters) {
        now->dual[row] = leaving->sign > 0 ? now->penalty[row] : 0;
    } else if (!pivot_on(lp, leaving, step.entering)) {
        inverse_rewind(lp->inverse, (InverseMark){0});
        now->stale = true;
    }
    return true;
}

/* `place` inverts the basis; basic columns have no direction; every other column is at the bound
 * that its choice or direction says; and every dual is within its range. */
static bool basis_is_valid(const Lp *lp) {
    const LpState *now = &lp->now;
    int32_t columns = 0;
    int32_t rows = 0;
    bool valid = true;
    for (int32_t j = 0; j < now->columns; j++) {
        int32_t p = lp->simplex->place[j];
        columns += p >= 0;
        if (p >= 0)
            valid &= p < now->size && now->basic[p] == j && now->direction[j] == 0;
        else if (now->choice[j] == CHOICE_FREE)
            valid &= fabs(now->direction[j]) == 1 && now->direction[j] == 1 - 2 * now->x[j];
        else
            valid &= now->direction[j] == 0 && now->x[j] == (now->choice[j] == CHOICE_IN);
    }
    for (int32_t i = 0; i < now->rows; i++) {
        int32_t t = row_places(lp)[i];
        double slack = DRIFTED * (1 + now->penalty[i]);
        rows += t >= 0;
        valid &= t < 0 || (t < now->size && now->tight[t] == i);
        valid &= now->dual[i] >= -slack && now->dual[i] <= now->penalty[i] + slack;
    }
    return valid && columns == now->size && rows == now->size;
}

static Status wake_rows(Lp *lp) {
    lazy_rows_wake(lp);
    lp->simplex->work += 2 * lp->by_row.start[lp->now.rows];
    return lp_transpose(lp);
}

/* Lazy rows are looked at only when no other is violated. `found` is false at an optimum. */
static Status find_leaving(Lp *lp, LeavingVariable *leaving, bool *found) {
    *found = choose_leaving(lp, leaving);
    if (!lp->has_lazy || (*found && (leaving->row < 0 || !lp->lazy[leaving->row])))
        return PCOVER_OK;
    lp->simplex->work += lazy_rows_update(lp);
    *found = choose_leaving(lp, leaving);
    return *found ? wake_rows(lp) : PCOVER_OK;
}

static Status open_solve(Lp *lp, Poller *poller) {
    if (lazy_rows_are_in_basis(lp)) {
        lp->simplex->work += lazy_rows_update(lp);
        TRY(wake_rows(lp));
    }
    TRY(lp_transpose(lp));
    return refresh_or_restart(lp, false, poller);
}

static LpOutcome outcome_of(Status status) {
    return status == PCOVER_NO_MEMORY ? LP_NO_MEMORY : LP_STOPPED;
}

static LpOutcome run_simplex(Lp *lp, double cutoff, int64_t iterations, Poller *poller) {
    LpState *now = &lp->now;
    Simplex *s = lp->simplex;
    const InverseMark *mark = &lp->inverse->mark;
    int32_t restarts = lp->restarts;
    Status status = open_solve(lp, poller);
    for (int64_t done = 0; status == PCOVER_OK; done++, lp->iterations++) {
        if (!mark->epoch || mark->updates == MAX_UPDATES ||
            (iterations > LP_SHORT_SOLVE && inverse_is_due(lp->inverse))) {
            now->stale |= lp->inverse->epochs % 4 == 0;
            if ((status = refresh_or_restart(lp, true, poller)) != PCOVER_OK)
                break;
        }
        ASSERT(basis_is_valid(lp));
        bool stopped = poller_tick(poller, STOP_BOUND, 2 * s->work);
        s->work = 0;
        if (stopped)
            return LP_STOPPED;
        if (lp_value(lp) < cutoff)
            return LP_CUT_OFF;
        LeavingVariable leaving = {0};
        bool found;
        if ((status = find_leaving(lp, &leaving, &found)) != PCOVER_OK)
            break;
        if (!found && lp->lazy_is_due)
            lazy_rows_choose(lp);
        if (!found)
            return LP_OPTIMAL;
        if (!inverse_reserve_update(lp->inverse))
            return LP_NO_MEMORY;
        if (done == iterations || lp->restarts > restarts + 2 || !iterate(lp, &leaving))
            return LP_UNFINISHED;
    }
    return outcome_of(status);
}

LpOutcome lp_solve(Lp *lp, double cutoff, int64_t iterations, Poller *poller) {
    LpOutcome outcome = run_simplex(lp, cutoff, iterations, poller);
    /* A snapshot may follow, and be restored when some lazy rows no longer are. */
    lp->now.stale |= lp->has_lazy && outcome != LP_OPTIMAL;
    return outcome;
}
