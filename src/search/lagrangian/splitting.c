#include "search/lagrangian/splitting.h"

/* Whether one level of a breadth-first search holds much of the component. It then has no small
 * separators, no node of its tree falls apart, and each multiplier takes as long as a whole proof
 * with the budget. Without memory, the caller meets the arena's failure. */
static bool is_expander(Lagrangian *master, const Cover *cover, const Split *split,
                        int32_t component) {
    int32_t seed = split->members.item[split->members.start[component]];
    return widest_level(cover, seed, &master->scratch) >
           PARAM_REAL(master_params(master), expander_level) *
               lists_size(&split->members, component);
}

bool worth_splitting(Lagrangian *master, const Cover *cover, const Split *split) {
    const Params *params = master_params(master);
    int32_t count = split->members.count;
    if (!count || !PARAM_ON(params, one_tree))
        return true;
    int64_t all = lists_total(&cover->covers) + cover->candidates;
    if (split->size[count - 1] < MAX(PARAM_INT(params, small_component), all / 2))
        return true;
    int32_t centers = goal_centers(master->goal);
    /* Regions have had their turn only where the first multiplier was not solved soon. */
    bool slow =
        master->goal->query->regions_tried && centers <= PARAM_INT(params, expander_centers);
    return centers > PARAM_INT(params, many_centers) &&
           !(slow && is_expander(master, cover, split, count - 1));
}

/* The stored balls that presolve would take at once, for the weight that they alone cover. */
static int32_t count_paying(const Cover *heavy, Multiplier price, int64_t *alone) {
    int32_t paying = 0;
    for (int32_t e = 0; e < heavy->elements; e++)
        if (lists_size(&heavy->coverers, e) == 1)
            alone[heavy->coverers.item[heavy->coverers.start[e]]] += heavy->weight[e];
    for (int32_t c = 0; c < heavy->candidates; c++)
        paying += alone[c] * price.scale >= charge_at(price.price, cover_cost(heavy, c));
    return paying;
}

Status predict_one_component(Lagrangian *master, Multiplier price, bool *whole) {
    const Params *params = master_params(master);
    const Cover *heavy = &master->heavy;
    int32_t centers = goal_centers(master->goal);
    *whole = false;
    if (!PARAM_ON(params, one_tree) || centers > PARAM_INT(params, many_centers))
        return PCOVER_OK;
    TRY(lagrangian_store_balls(master, filter_at(price)));
    int64_t entries = lists_total(&heavy->covers);
    if ((double)entries < PARAM_REAL(params, whole_coverers) * heavy->elements ||
        entries <= 2 * PARAM_INT(params, small_component))
        return PCOVER_OK;
    ArenaMark mark = arena_mark(&master->scratch);
    Split split;
    int64_t *alone = TAKE_ZEROED(&master->scratch, int64_t, heavy->candidates);
    TRY(alone ? split_cover(heavy, &master->scratch, &split) : PCOVER_NO_MEMORY);
    *whole = 4 * split.size[split.members.count - 1] > 3 * entries &&
             count_paying(heavy, price, alone) < PARAM_REAL(params, whole_paying_share) * centers;
    arena_release(&master->scratch, mark);
    return PCOVER_OK;
}
