#include "heuristic/greedy.h"

#include "base/memory.h"
#include "base/numbers.h"

static int64_t key_of(const Greedy *greedy, int32_t candidate, int64_t gain) {
    const int64_t *cost = greedy->balls->instance->cost;
    return cost ? ceil_divide(gain * greedy->scale, cost[candidate]) : gain;
}

/* With costs a light ball may come first, so all are queued at once, by their bounds. */
static Status queue_all(Greedy *greedy) {
    Balls *balls = greedy->rebased ? &greedy->rest_balls : greedy->balls;
    if (!balls_are_bounded(balls))
        TRY(balls_weigh_down_to(balls, 1));
    for (int32_t c = 0; c < balls->instance->candidates; c++)
        if (balls->most[c] && !heap_push(&greedy->queue, key_of(greedy, c, balls->most[c]), c))
            return PCOVER_NO_MEMORY;
    greedy->below = 0;
    return PCOVER_OK;
}

/* Weighs and queues the next band of balls, so that light ones are never walked. */
static Status lower_level(Greedy *greedy) {
    Balls *balls = greedy->rebased ? &greedy->rest_balls : greedy->balls;
    int64_t level = greedy->below - greedy->below / 8;
    if (greedy->queue.count)
        level = MAX(level, greedy->queue.entry[0].key);
    level = MAX(level, 1);
    if (greedy->level < INT64_MAX)
        TRY(balls_weigh_down_to(balls, level));
    else
        level = INT64_MAX - 1;
    int64_t n = balls->instance->candidates;
    int64_t below = 0;
    for (int64_t first = 0; first < n; first += BALL_BLOCK) {
        int64_t peak = balls->peak[first / BALL_BLOCK];
        below = MAX(below, peak < level ? peak : 0);
        for (int64_t c = first; peak >= level && c < MIN(first + BALL_BLOCK, n); c++) {
            int64_t most = balls->most[c];
            below = MAX(below, most < level ? most : 0);
            if (most >= level && most < greedy->level &&
                !heap_push(&greedy->queue, most, (int32_t)c))
                return PCOVER_NO_MEMORY;
        }
    }
    greedy->below = below;
    greedy->level = level;
    return poller_tick(balls->poller, STOP_WEIGH, balls->instance->candidates) ? PCOVER_STOPPED
                                                                               : PCOVER_OK;
}

/* Without a branch, since which elements are reached is unpredictable. */
static int64_t unreached_weight(const Greedy *greedy, Ball ball) {
    const int64_t *weight = greedy->balls->instance->weight;
    int64_t sum = 0;
    for (const int32_t *e = ball.element; e < ball.element + ball.size; e++)
        sum += (weight ? weight[*e] : 1) & ((int64_t)greedy->reached[*e] - 1);
    return sum;
}

/* Takes the head of the queue if its gain is fresh, and else queues it again. */
static Status try_next(Greedy *greedy) {
    Balls *balls = greedy->balls;
    if (!RESERVE(greedy->center, greedy->center_room, greedy->count + 1) ||
        !RESERVE(greedy->gain, greedy->gain_room, greedy->count + 1))
        return PCOVER_NO_MEMORY;
    HeapEntry next = heap_pop(&greedy->queue);
    Ball ball = walker_ball(balls->walker, next.index);
    int64_t gain = unreached_weight(greedy, ball);
    if (key_of(greedy, next.index, gain) == next.key) {
        for (const int32_t *e = ball.element; e < ball.element + ball.size; e++)
            greedy->reached[*e] = 1;
        greedy->center[greedy->count] = next.index;
        greedy->gain[greedy->count++] = gain;
        greedy->covered += gain;
        greedy->spent += instance_cost(balls->instance, next.index);
        greedy->walk_work = ball.work;
    } else if (gain) {
        heap_push(&greedy->queue, key_of(greedy, next.index, gain), next.index);
    }
    return poller_tick(balls->poller, STOP_HEURISTIC, 100 + ball.work + ball.size) ? PCOVER_STOPPED
                                                                                   : PCOVER_OK;
}

/* Around a hub thousands of balls are alike, and one center makes all their keys stale. */
static bool worth_rebasing(const Greedy *greedy) {
    const Instance *instance = greedy->balls->instance;
    int64_t pass = lists_total(&instance->graph.neighbours) * instance->radius;
    return greedy->count > greedy->rebased + greedy->rebased / 8 && instance->radius > 1 &&
           balls_are_bounded(greedy->balls) &&
           greedy->walk_work * PARAM_INT(greedy->balls->params, greedy_rebound_walks) > pass;
}

static Status rebase(Greedy *greedy) {
    const Instance *instance = greedy->balls->instance;
    arena_release(&greedy->arena, (ArenaMark){0});
    greedy->rest = *instance;
    greedy->rest.total -= greedy->covered;
    if (!(greedy->rest.weight = TAKE(&greedy->arena, int64_t, instance->elements)))
        return PCOVER_NO_MEMORY;
    for (int32_t e = 0; e < instance->elements; e++)
        greedy->rest.weight[e] = greedy->reached[e] ? 0 : instance_weight(instance, e);
    greedy->rest_balls = (Balls){.instance = &greedy->rest,
                                 .poller = greedy->balls->poller,
                                 .params = greedy->balls->params};
    greedy->rebased = greedy->count;
    greedy->queue.count = 0;
    greedy->level = greedy->below = INT64_MAX;
    TRY(balls_open(&greedy->rest_balls, &greedy->arena));
    for (int32_t c = 0; c < instance->candidates; c++)
        greedy->rest_balls.most[c] = MIN(greedy->rest_balls.most[c], greedy->balls->most[c]);
    return PCOVER_OK;
}

Status greedy_extend(Greedy *greedy, int64_t budget, int64_t target) {
    const Instance *instance = greedy->balls->instance;
    if (!greedy->reached) {
        greedy->reached = NEW_ZEROED(uint8_t, instance->elements);
        if (!greedy->reached)
            return PCOVER_NO_MEMORY;
        greedy->level = greedy->below = INT64_MAX;
        greedy->scale = instance->cost ? PROHIBITIVE / MAX(instance->total, 1) : 1;
    }
    while (greedy->spent < budget && greedy->covered < target && !greedy->exhausted) {
        if (greedy->covered == instance->total || (!greedy->queue.count && !greedy->below))
            greedy->exhausted = true;
        else if (worth_rebasing(greedy))
            TRY(rebase(greedy));
        else if (greedy->queue.count && greedy->queue.entry[0].key >= greedy->below)
            TRY(try_next(greedy));
        else
            TRY(instance->cost ? queue_all(greedy) : lower_level(greedy));
    }
    return PCOVER_OK;
}

int64_t greedy_covered(const Greedy *greedy, int32_t count) {
    int64_t covered = 0;
    for (int32_t i = 0; i < MIN(count, greedy->count); i++)
        covered += greedy->gain[i];
    return covered;
}

int32_t greedy_prefix(const Greedy *greedy, int64_t budget) {
    int32_t count = 0;
    while (count < greedy->count &&
           (budget -= instance_cost(greedy->balls->instance, greedy->center[count])) >= 0)
        count++;
    return count;
}

Line greedy_line(const Greedy *greedy, int32_t i, int64_t covered) {
    return (Line){key_of(greedy, greedy->center[i], greedy->gain[i]), greedy->scale,
                  covered * greedy->scale};
}

int64_t greedy_bound(const Greedy *greedy, int64_t budget) {
    if (budget == 0)
        return 0;
    int64_t bound = greedy->exhausted ? greedy->covered : greedy->balls->instance->total;
    int64_t covered = 0;
    for (int32_t i = 0; i < greedy->count; covered += greedy->gain[i++])
        bound = MIN(bound, line_at(greedy_line(greedy, i, covered), budget));
    return bound;
}

void greedy_free(Greedy *greedy) {
    free(greedy->center);
    free(greedy->gain);
    free(greedy->reached);
    free(greedy->queue.entry);
    arena_free(&greedy->arena);
}
