#include "search/runtime/task_batch.h"

#include <stddef.h>

static void halt_unless_ok(TaskBatch *batch, Status status) {
    batch->halted |= status != PCOVER_OK;
    if (batch->status == PCOVER_OK && status != PCOVER_STOPPED)
        batch->status = status;
}

const Task *task_batch_peek(TaskBatch *batch) {
    if (!batch->waiting && !batch->dry && !batch->halted) {
        halt_unless_ok(batch, batch->source.next(batch->source.context, &batch->waiting));
        batch->dry = !batch->waiting;
    }
    return batch->halted ? NULL : batch->waiting;
}

const Task *task_batch_peek_remote(TaskBatch *batch) {
    const Task *task = task_batch_peek(batch);
    return task && !(task_type(task->kind)->reads & ~batch->replicated) ? task : NULL;
}

Task *task_batch_take(TaskBatch *batch) {
    if (!task_batch_peek(batch))
        return NULL;
    Task *task = batch->waiting;
    batch->waiting = NULL;
    return task;
}

void task_batch_deliver(TaskBatch *batch, Status status, const Error *error, const Task *result) {
    batch->dry = false;
    if (status != PCOVER_OK && status != PCOVER_STOPPED) {
        if (batch->status == PCOVER_OK && error->message[0])
            error_write(batch->error, "%s", error->message);
        halt_unless_ok(batch, status);
    } else if (result) {
        halt_unless_ok(batch, batch->source.done(batch->source.context, result));
    }
}
