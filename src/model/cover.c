#include "model/cover.h"

int64_t budget_cost(Budget budget, int64_t spent) {
    return budget_increase(budget, 0, spent);
}

int64_t cover_total_cost(const Cover *cover) {
    int64_t total = cover->cost ? 0 : cover->candidates;
    for (int32_t c = 0; cover->cost && c < cover->candidates; c++)
        total += cover->cost[c];
    return total;
}

int64_t cover_spent(const Cover *cover, const int32_t *centers, int32_t count) {
    int64_t spent = cover->cost ? 0 : count;
    for (int32_t i = 0; cover->cost && i < count; i++)
        spent += cover->cost[centers[i]];
    return spent;
}

int64_t cover_total_weight(const Cover *cover) {
    int64_t total = 0;
    for (int32_t e = 0; e < cover->elements; e++)
        total += cover->weight[e];
    for (int32_t c = 0; c < cover->candidates; c++)
        total += MAX(cover->own[c], 0);
    return total;
}

int64_t cover_ball_weight(const Cover *cover, int32_t candidate) {
    int64_t weight = cover->own[candidate];
    EACH (e, &cover->covers, candidate)
        weight += cover->weight[*e];
    return weight;
}

bool cover_pays(const Cover *cover, Budget budget, int32_t element) {
    if (!budget_is_price(budget))
        return false;
    EACH (c, &cover->coverers, element)
        if (cover->weight[element] + cover->own[*c] >=
            charge_at(budget.above, cover_cost(cover, *c)))
            return true;
    return false;
}

int64_t cover_value(const Cover *cover, const int32_t *centers, int32_t count, uint8_t *seen) {
    int64_t value = 0;
    for (int32_t i = 0; i < count; i++) {
        value += cover->own[centers[i]];
        EACH (e, &cover->covers, centers[i]) {
            value += seen[*e] ? 0 : cover->weight[*e];
            seen[*e] = 1;
        }
    }
    for (int32_t i = 0; i < count; i++)
        EACH (e, &cover->covers, centers[i])
            seen[*e] = 0;
    return value;
}
