/* Weighing balls, on any rank. */
#ifndef SEARCH_RUNTIME_WEIGH_H
#define SEARCH_RUNTIME_WEIGH_H

#include "search/runtime/worker.h"

/* TASK_WEIGH: from int32_t candidates to their int64_t weights. */
Status weigh_task(Worker *worker, const Task *input, Poller *poller, Task **result, Error *error);

#endif
