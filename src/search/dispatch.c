#include "search/runtime/worker.h"

#include "search/branch_cut/branch_cut.h"
#include "search/plain/plain.h"
#include "search/regions/columns.h"
#include "search/regions/lp_task.h"
#include "search/regions/partition_task.h"
#include "search/regions/region_task.h"
#include "search/regions/tile_graph_task.h"
#include "search/regions/window_task.h"
#include "search/runtime/weigh.h"

const TaskType *task_type(TaskKind kind) {
    enum {
        GRAPH = REPLICA_BIT(REPLICA_GRAPH),
        MATRIX = REPLICA_BIT(REPLICA_MATRIX),
        SOLVED_MATRIX = MATRIX | REPLICA_BIT(REPLICA_SOLUTION)
    };
    static const TaskType types[TASK_KINDS] = {
        [TASK_WEIGH] = {weigh_task, GRAPH},
        [TASK_COLUMNS] = {columns_task, GRAPH | REPLICA_BIT(REPLICA_ORDER)},
        [TASK_LP_BLOCK] = {lp_task, MATRIX | REPLICA_BIT(REPLICA_ITERATE)},
        [TASK_TILE_GRAPH] = {tile_graph_task, SOLVED_MATRIX},
        [TASK_PARTITION] = {partition_task, 0},
        [TASK_REGION] = {region_task, SOLVED_MATRIX},
        [TASK_WINDOW] = {window_task, SOLVED_MATRIX},
    };
    return &types[kind];
}

Status worker_search(Worker *worker, const Part *part, int64_t serial, const Subproblem *subproblem,
                     Link *link, Error *error) {
    ArenaMark mark = arena_mark(&worker->arena);
    Status status;
    switch (part->method) {
    case METHOD_IMPLICIT:
        status = search_implicit(worker, part, subproblem, link, error);
        break;
    case METHOD_EXPLICIT:
        status = search_explicit(worker, part, subproblem, link, error);
        break;
    case METHOD_DP:
        status = search_dp(worker, part, subproblem, link, error);
        break;
    default:
        status = search_branch_cut(worker, part, serial, subproblem, link, error);
    }
    arena_release(&worker->arena, mark);
    arena_trim(&worker->arena);
    return status;
}

void worker_free(Worker *worker) {
    part_state_free(worker->part_state);
    worker->part_state = NULL;
    arena_free(&worker->arena);
}
