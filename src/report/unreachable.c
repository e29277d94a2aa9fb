#include "report/unreachable.h"

#include "model/walker.h"

static Status find(const Instance *instance, Arena *arena, Unreachable *unreachable) {
    int32_t *allowed = TAKE(arena, int32_t, instance->candidates);
    uint8_t *reached = TAKE_ZEROED(arena, uint8_t, instance->elements);
    Walker *walker = walker_new(instance, arena);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    int32_t count = 0;
    for (int32_t candidate = 0; candidate < instance->candidates; candidate++)
        if (instance_allows(instance, candidate))
            allowed[count++] = candidate;
    for (int32_t i = 0; i < instance->fixed_count; i++)
        if (!instance_allows(instance, instance->fixed[i]))
            allowed[count++] = instance->fixed[i];
    Ball ball = walker_union(walker, allowed, count);
    for (int32_t i = 0; i < ball.size; i++)
        reached[ball.element[i]] = 1;
    for (int32_t demand = 0; demand < instance_demands(instance); demand++) {
        if (reached[instance_demand_element(instance, demand)])
            continue;
        if (unreachable->count++ < MAX_UNREACHABLE)
            unreachable->demand[unreachable->listed++] = demand;
    }
    return PCOVER_OK;
}

Status unreachable_find(const Instance *instance, Unreachable *unreachable) {
    unreachable->count = unreachable->listed = 0;
    Arena arena = {0};
    Status status = find(instance, &arena, unreachable);
    arena_free(&arena);
    return status;
}
