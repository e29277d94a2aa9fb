#include "bound/pdhg.h"

#include <math.h>
#include <string.h>

#include "bound/lp_internal.h"
#include "bound/restricted_lp.h"

enum { STEPS = 32 }; /* between checks of the gap and the restart conditions */

struct Pdhg {
    Lp *lp;
    LpPoint point;
    double *reduced; /* each candidate's reduced cost at the point */
    uint8_t *is_working;
    uint8_t *is_met; /* whether a working candidate covers the element */
    int32_t *working;
    double unmet_loss; /* of the other elements */

    Arena *arena;
    ArenaMark mark; /* below the restricted LP */
    RestrictedLp restricted;
    bool sift_is_due;

    double primal_weight;
    int32_t total; /* steps */
    double first_residual, last_residual;
    double upper;
};

static double dual_sum(const Lists *covers, int32_t candidate, const double *dual) {
    const int32_t *e = covers->item + covers->start[candidate];
    const int32_t *end = covers->item + covers->start[candidate + 1];
    double sum[4] = {0};
    for (; end - e >= 4; e += 4)
        for (int32_t i = 0; i < 4; i++)
            sum[i] += dual[e[i]];
    for (; e < end; e++)
        sum[0] += dual[*e];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

/* Returns the dual value of the point. `violation` receives what the candidates outside the working
 * set take off it. */
static double price_columns(Pdhg *pdhg, double *violation) {
    const Lp *lp = pdhg->lp;
    const Cover *cover = lp->cover;
    const double *dual = pdhg->point.dual;
    double value = dual[cover->elements] * lp->rhs[cover->elements];
    for (int32_t e = 0; e < cover->elements; e++)
        value += dual[e];
    *violation = 0;
    for (int32_t c = 0; c < cover->candidates; c++) {
        double reduced = pdhg->reduced[c] = lp->cost[c] + dual[cover->elements] * lp_usage(lp, c) -
                                            dual_sum(&cover->covers, c, dual);
        value += MIN(reduced, 0);
        *violation -= pdhg->is_working[c] ? 0 : MIN(reduced, 0);
    }
    return value;
}

Pdhg *pdhg_new(Lp *lp, Arena *arena) {
    int32_t n = lp->cover->candidates, m = lp->cover->elements;
    Pdhg *pdhg = TAKE(arena, Pdhg, 1);
    if (!pdhg)
        return NULL;
    *pdhg = (Pdhg){lp,
                   {TAKE_ZEROED(arena, double, n),
                    TAKE_COPY(arena, double, lp->now.dual, (int64_t)m + 1),
                    fmax(lp_price(lp) * (double)lp->cost_scale / lp->unit, 1)},
                   TAKE(arena, double, n),
                   TAKE_ZEROED(arena, uint8_t, n),
                   TAKE(arena, uint8_t, m),
                   TAKE(arena, int32_t, n),
                   .arena = arena,
                   .sift_is_due = true,
                   .primal_weight = 2,
                   .upper = INFINITY};
    if (arena->failed)
        return NULL;
    pdhg->mark = arena_mark(arena);
    price_columns(pdhg, &(double){0});
    return pdhg;
}

static void add_working(Pdhg *pdhg, int32_t candidate, int32_t *count) {
    pdhg->is_working[pdhg->working[(*count)++] = candidate] = 1;
    uint8_t *is_met = pdhg->is_met;
    SCATTER_LIST(e, &pdhg->lp->cover->covers, candidate, is_met[e] = 1);
}

/* An element that no working candidate covers is lost, and its dual rises to its weight. Where that
 * alone would make a coverer pay, the best one joins the working set instead. */
static void settle_unmet(Pdhg *pdhg, int32_t *count) {
    const Lp *lp = pdhg->lp;
    const Cover *cover = lp->cover;
    double *dual = pdhg->point.dual;
    for (int32_t e = 0; e < cover->elements; e++) {
        double least = lp->now.penalty[e] - dual[e];
        if (pdhg->is_met[e] || least <= 0)
            continue;
        int32_t best = -1;
        EACH (c, &cover->coverers, e)
            if (pdhg->reduced[*c] < least)
                least = pdhg->reduced[best = *c];
        if (best >= 0)
            add_working(pdhg, best, count);
    }
    pdhg->unmet_loss = 0;
    for (int32_t e = 0; e < cover->elements; e++)
        if (!pdhg->is_met[e])
            pdhg->unmet_loss += dual[e] = lp->now.penalty[e];
}

/* Sifting: the working set becomes the candidates that are in use or nearly worth their charge.
 * Most others never will be, and without them the steps are both cheaper and longer. */
static Status sift(Pdhg *pdhg, Poller *poller) {
    const Lp *lp = pdhg->lp;
    const Cover *cover = lp->cover;
    double slack = pdhg->total ? PARAM_REAL(lp->params, pdhg_working_slack)
                               : PARAM_REAL(lp->params, pdhg_first_slack);
    double price = pdhg->point.dual[cover->elements];
    bool all = !PARAM_ON(lp->params, pdhg_sifting);
    int32_t count = 0;
    memset(pdhg->is_working, 0, (size_t)cover->candidates);
    memset(pdhg->is_met, 0, (size_t)cover->elements);
    for (int32_t c = 0; c < cover->candidates; c++) {
        double charge = lp->cost[c] + (double)cover->own[c] / lp->unit + price * lp_usage(lp, c);
        if (all || pdhg->point.x[c] > 0 || pdhg->reduced[c] <= slack * charge)
            add_working(pdhg, c, &count);
    }
    settle_unmet(pdhg, &count);
    arena_release(pdhg->arena, pdhg->mark);
    TRY(restricted_open(&pdhg->restricted, lp, pdhg->working, count, pdhg->point, pdhg->arena));
    poller->work += 8 * pdhg->restricted.step_work + 8 * (int64_t)cover->elements;
    return PCOVER_OK;
}

static bool restart_is_due(const Pdhg *pdhg, double residual) {
    const Params *params = pdhg->lp->params;
    return residual < PARAM_REAL(params, pdhg_sufficient_decay) * pdhg->first_residual ||
           pdhg->restricted.age > PARAM_REAL(params, pdhg_max_age) * pdhg->total ||
           (residual < PARAM_REAL(params, pdhg_necessary_decay) * pdhg->first_residual &&
            residual > pdhg->last_residual);
}

Status pdhg_advance(Pdhg *pdhg, Poller *poller, PdhgProgress *progress) {
    const Lp *lp = pdhg->lp;
    RestrictedLp *restricted = &pdhg->restricted;
    if (pdhg->sift_is_due)
        TRY(sift(pdhg, poller));
    for (int32_t i = 0; i < STEPS; i++) {
        restricted_step(restricted, pdhg->primal_weight);
        if (poller_tick(poller, STOP_BOUND, restricted->step_work))
            return PCOVER_STOPPED;
        if (restricted->age == 2)
            pdhg->first_residual = pdhg->last_residual =
                restricted_residual(restricted, pdhg->primal_weight);
    }
    pdhg->total += STEPS;
    double primal = restricted_read(restricted, pdhg->point) + pdhg->unmet_loss;
    double violation, dual = price_columns(pdhg, &violation);
    poller->work +=
        lists_total(&lp->cover->covers) + 10 * (int64_t)(lp->now.rows + lp->now.columns);
    if ((double)lp->total - dual * lp->unit < pdhg->upper) {
        pdhg->upper = (double)lp->total - dual * lp->unit;
        memcpy(lp->now.dual, pdhg->point.dual, (size_t)lp->now.rows * sizeof *lp->now.dual);
    }
    *progress = (PdhgProgress){pdhg->total, pdhg->upper, (double)lp->total - primal * lp->unit,
                               pdhg->point.x, pdhg->reduced};
    double residual = restricted_residual(restricted, pdhg->primal_weight);
    pdhg->sift_is_due = restart_is_due(pdhg, residual) ||
                        violation > PARAM_REAL(lp->params, pdhg_violation_share) * (primal - dual);
    if (pdhg->sift_is_due)
        pdhg->primal_weight = restricted_balance(restricted, pdhg->primal_weight);
    pdhg->last_residual = residual;
    return PCOVER_OK;
}
