#include "search/runtime/worker.h"

#include "base/assert.h"
#include "base/memory.h"

Walker *worker_walker(Worker *worker) {
    ASSERT(worker->instance);
    if (!worker->walker) {
        arena_release(&worker->walker_arena, (ArenaMark){0});
        worker->walker = walker_new(worker->instance, &worker->walker_arena);
    }
    return worker->walker;
}

void *worker_zeros(Worker *worker, int64_t bytes) {
    if (!worker->zeros || bytes > worker->zero_bytes) {
        free(worker->zeros);
        worker->zeros = NEW_ZEROED(char, worker->zero_bytes = bytes);
    }
    return worker->zeros;
}

Status worker_run_task(Worker *worker, const Task *input, Poller *poller, Task **result,
                       Error *error) {
    *result = NULL;
    error->message[0] = '\0';
    ArenaMark mark = arena_mark(&worker->arena);
    Status status = task_type(input->kind)->handler(worker, input, poller, result, error);
    arena_release(&worker->arena, mark);
    arena_trim(&worker->arena);
    if (status != PCOVER_OK) {
        free(worker->zeros);
        worker->zeros = NULL;
    }
    if (status != PCOVER_OK && status != PCOVER_STOPPED) {
        free(*result);
        *result = NULL;
    } else if (*result) {
        (*result)->kind = input->kind;
        (*result)->id = input->id;
    }
    return status;
}
