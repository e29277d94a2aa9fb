/* A source of toy tasks that checks every result. */
#ifndef FARM_TOY_TASKS_H
#define FARM_TOY_TASKS_H

#include "support/unit.h"

#include "farm/toy.h"

enum { MOST_TOY_TASKS = 400 };

typedef struct ToySource {
    int32_t count;
    TaskKind kind;
    int64_t beats, bytes; /* of each task, and of its filler and result */
    int32_t window;       /* the most that are out at once; 0 for any number */
    int32_t end_after;    /* so many results end the batch; 0 for never */
    int32_t odd_one;      /* the id, if not 0, of a task that returns `odd_status` at once */
    Status odd_status;
    int64_t work; /* that each is said to take */
    int64_t sum;  /* of the replica that each is to see */

    const Instance *instance;
    int32_t given, received;
    bool seen[MOST_TOY_TASKS + 1];
} ToySource;

static inline Status toy_next(void *context, Task **task) {
    ToySource *source = context;
    if (source->given == source->count ||
        (source->window && source->given - source->received == source->window))
        return PCOVER_OK;
    int32_t id = ++source->given;
    int64_t head = offsetof(ToyTask, filler);
    if (!(*task = task_new(source->kind, id, head + source->bytes)))
        return PCOVER_NO_MEMORY;
    (*task)->work = source->work;
    bool odd = id == source->odd_one;
    ToyTask input = {odd ? 0 : source->beats, 16 + source->bytes,
                     odd ? source->odd_status : PCOVER_OK};
    memcpy((*task)->byte, &input, (size_t)head);
    memset((*task)->byte + head, id % 256, (size_t)source->bytes);
    return PCOVER_OK;
}

static inline Status toy_done(void *context, const Task *result) {
    ToySource *source = context;
    const int64_t *word = (const int64_t *)result->byte;
    assert_in_range(result->id, 1, source->given);
    assert_false(source->seen[result->id]);
    source->seen[result->id] = true;
    assert_int_equal(result->kind, source->kind);
    assert_int_equal(result->size, 16 + source->bytes);
    assert_int_equal(word[0], result->id % 256 * source->bytes);
    assert_int_equal(word[1],
                     source->kind == TOY_GRAPH_TASK ? source->instance->candidates : source->sum);
    assert_true(!source->bytes || result->byte[result->size - 1] == 7);
    return ++source->received == source->end_after ? PCOVER_STOPPED : PCOVER_OK;
}

/* Replicates so many numbers, each equal to `value`, and returns their sum. */
static inline int64_t toy_replicate(Run *run, int64_t *number, int64_t count, int64_t value) {
    Replica replica = {0};
    ToyReplica *root = REPLICA_ROOT(&replica, ToyReplica);
    root->count = count;
    for (int64_t i = 0; i < count; i++)
        number[i] = value;
    REPLICA_ADD(&replica, root->number, number, count);
    run_replicate(run, REPLICA_MATRIX, &replica);
    return count * value;
}

static inline Status toy_tasks(Run *run, ToySource *source) {
    source->instance = run->instance;
    return run_tasks(run, (TaskSource){toy_next, toy_done, source});
}

#endif
