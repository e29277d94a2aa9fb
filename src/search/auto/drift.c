#include "search/auto/drift.h"

#include <string.h>

Status drift_offer(Hunt *hunt, const int32_t *centers, int32_t count) {
    Auto *learned = hunt->learned;
    const Part *part = hunt->part;
    int64_t value =
        cover_value(&part->cover, centers, count, hunt->seen) - budget_cost(part->budget, count);
    if (value < learned->drift_value)
        return PCOVER_OK;
    memcpy(learned->drift, centers, (size_t)count * sizeof *centers);
    learned->drift_count = count;
    learned->drift_value = value;
    return value > hunt->link->best ? hunt_report(hunt, centers, count, value) : PCOVER_OK;
}

Status drift_catch_up(Hunt *hunt) {
    const Link *link = hunt->link;
    bool behind = link->center_count >= 0 && link->best > hunt->learned->drift_value;
    return behind ? drift_offer(hunt, link->centers, link->center_count) : PCOVER_OK;
}
