/* A method whose every move is known, linked in place of search/dispatch.c. It tries all subsets of
 * a part's candidates, so the number of nodes shows whether any was lost or searched twice. */
#ifndef FARM_TOY_H
#define FARM_TOY_H

#include <stdlib.h>
#include <string.h>

#include "farm/eager_settings.h"
#include "search/runtime/worker.h"
#include "support/brute.h"
#include "support/random_instance.h"

enum { TOY_CANDIDATES = 16, TOY_NODE_WORK = 100, TOY_INNER_NODES = 2000 };

/* A part's one word of detail. */
typedef enum ToyKind {
    TOY_PLAIN,
    TOY_NESTED,   /* the root holds a long search of its own, which a stop throws away */
    TOY_ENDLESS,  /* the node that leaves candidate 0 out never ends; it lowers its bound */
    TOY_BROKEN,   /* fails on every rank but 0 */
    TOY_EXCHANGE, /* ends only by advice */
    TOY_INVITING  /* the root waits for a heuristic job's set, and those never end by themselves */
} ToyKind;

static const int32_t toy_kinds[] = {TOY_PLAIN,  TOY_NESTED,   TOY_ENDLESS,
                                    TOY_BROKEN, TOY_EXCHANGE, TOY_INVITING};

/* The candidates below `depth` are decided. */
typedef struct ToyNode {
    int32_t depth, chosen;
} ToyNode;

static Status toy_give(Link *link, ToyNode node, int64_t bound) {
    Subproblem *subproblem = subproblem_new(node.depth, bound, node.depth > 0);
    if (subproblem && node.depth)
        subproblem->word[0] = node.chosen;
    return link->give(link, subproblem);
}

static int64_t toy_value(const Part *part, const int32_t *centers, int32_t count) {
    uint8_t seen[64] = {0};
    return cover_value(&part->cover, centers, count, seen) - budget_cost(part->budget, count);
}

static int64_t toy_total(const Part *part) {
    int32_t all[TOY_CANDIDATES];
    for (int32_t c = 0; c < part->cover.candidates; c++)
        all[c] = c;
    uint8_t seen[64] = {0};
    return cover_value(&part->cover, all, part->cover.candidates, seen);
}

static Status toy_leaf(const Part *part, ToyNode node, Link *link) {
    int32_t centers[TOY_CANDIDATES];
    int32_t count = 0;
    for (int32_t c = 0; c < node.depth; c++)
        if (node.chosen >> c & 1)
            centers[count++] = c;
    int64_t value = toy_value(part, centers, count);
    return value > link->best ? link->improve(link, value, centers, count) : PCOVER_OK;
}

/* False if it broke off, for a stop or to give another node away. */
static bool toy_labour(ToyKind kind, ToyNode node, Link *link, bool can_give) {
    bool endless = kind == TOY_ENDLESS && node.depth == 1 && !node.chosen;
    int32_t steps = kind == TOY_NESTED && !node.depth ? TOY_INNER_NODES : 0;
    for (; endless || steps > 0; steps -= !endless)
        if (poller_tick(&link->poller, endless ? STOP_DP : STOP_NODE, TOY_NODE_WORK) ||
            (can_give && link->wanted))
            return false;
    return true;
}

/* The root hands out three nodes. Ranks repeat their node's depth until one of them hears another
 * depth, and it then reports the empty set. */
static Status toy_exchange(const Subproblem *subproblem, Link *link) {
    for (int32_t depth = 1; !subproblem->depth && depth <= 3; depth++)
        TRY(toy_give(link, (ToyNode){depth, 0}, subproblem->bound));
    while (subproblem->depth && !poller_tick(&link->poller, STOP_DP, TOY_NODE_WORK)) {
        if (link->advice && link->advice->depth != subproblem->depth)
            return link->improve(link, 0, NULL, 0);
        if (link->advise && link->poller.work % (INT64_C(100) * TOY_NODE_WORK) == 0)
            link->advise(link, subproblem);
    }
    return PCOVER_OK;
}

static Status toy_heuristic(Link *link) {
    if (link->best < 0)
        TRY(link->improve(link, 0, NULL, 0));
    while (!poller_tick(&link->poller, STOP_DP, TOY_NODE_WORK))
        ;
    return PCOVER_OK;
}

static Status toy_invite(const Subproblem *root, Link *link) {
    TRY(link->give(link, heuristic_new(root->bound)));
    while (link->best < 0 && !poller_tick(&link->poller, STOP_DP, TOY_NODE_WORK))
        ;
    return PCOVER_OK;
}

Status worker_search(Worker *worker, const Part *part, int64_t serial, const Subproblem *subproblem,
                     Link *link, Error *error) {
    (void)serial;
    ToyKind kind = (ToyKind)part->detail[0];
    if (kind == TOY_BROKEN && link->rank)
        return FAIL(error, PCOVER_TOO_LARGE, "the toy broke");
    if (kind == TOY_EXCHANGE)
        return toy_exchange(subproblem, link);
    if (is_heuristic(subproblem))
        return toy_heuristic(link);
    if (kind == TOY_INVITING && !subproblem->depth)
        TRY(toy_invite(subproblem, link));
    if (kind == TOY_ENDLESS && !subproblem->depth)
        link->bound = toy_total(part);
    ToyNode open[2 * TOY_CANDIDATES + 2] = {
        {subproblem->depth, subproblem->size ? subproblem->word[0] : 0}};
    int32_t count = 1;
    while (count && !link->poller.stopped) {
        if (link->wanted && count > 1) {
            TRY(toy_give(link, open[0], subproblem->bound));
            memmove(open, open + 1, (size_t)--count * sizeof *open);
            continue;
        }
        ToyNode node = open[count - 1];
        if (!toy_labour(kind, node, link, count > 1))
            continue;
        count--;
        worker->stats.nodes++;
        if (node.depth == part->cover.candidates) {
            TRY(toy_leaf(part, node, link));
        } else {
            open[count++] = (ToyNode){node.depth + 1, node.chosen | 1 << node.depth};
            open[count++] = (ToyNode){node.depth + 1, node.chosen};
        }
        poller_tick(&link->poller, STOP_NODE, TOY_NODE_WORK);
    }
    while (count)
        TRY(toy_give(link, open[--count], subproblem->bound));
    return PCOVER_OK;
}

/* A toy task's input. */
typedef struct ToyTask {
    int64_t beats;        /* that it lasts; negative for no end */
    int64_t result_bytes; /* at least 16 */
    Status status;        /* to return */
    unsigned char filler[];
} ToyTask;

typedef struct ToyReplica {
    int64_t count;
    int64_t *number;
} ToyReplica;

#define TOY_TASK TASK_KINDS
#define TOY_GRAPH_TASK TASK_WEIGH
#define TOY_REPLICA_TASK TASK_REGION

/* The result holds the sum of the filler; the graph's size or the replica's sum; and bytes of 7. */
static Status toy_task(Worker *worker, const Task *input, Poller *poller, Task **result,
                       Error *error) {
    const ToyTask *task = (const ToyTask *)input->byte;
    for (int64_t i = 0; i != task->beats && !poller_tick(poller, STOP_DP, TOY_NODE_WORK); i++)
        ;
    if (!(*result = task_new(input->kind, -1, task->result_bytes)))
        return PCOVER_NO_MEMORY;
    memset((*result)->byte, 7, (size_t)task->result_bytes);
    int64_t *word = (int64_t *)(*result)->byte;
    word[0] = 0;
    for (const unsigned char *at = task->filler; at < input->byte + input->size; at++)
        word[0] += *at;
    word[1] = input->kind == TOY_GRAPH_TASK ? worker->instance->candidates : 0;
    const ToyReplica *replica = worker_replica(worker, REPLICA_MATRIX);
    for (int64_t i = 0; input->kind == TOY_REPLICA_TASK && i < replica->count; i++)
        word[1] += replica->number[i];
    worker->stats.nodes++;
    if (task->status != PCOVER_OK)
        return FAIL(error, task->status, "the toy broke");
    return poller->stopped ? PCOVER_STOPPED : PCOVER_OK;
}

const TaskType *task_type(TaskKind kind) {
    static const TaskType types[] = {[TOY_TASK] = {toy_task, 0},
                                     [TOY_GRAPH_TASK] = {toy_task, REPLICA_BIT(REPLICA_GRAPH)},
                                     [TOY_REPLICA_TASK] = {toy_task, REPLICA_BIT(REPLICA_MATRIX)}};
    return &types[kind];
}

static inline Settings toy_settings(void) {
    return eager_settings(INT64_C(10) * TOY_NODE_WORK);
}

void worker_free(Worker *worker) {
    (void)worker;
}

static inline Part toy_part(Random *random, int32_t candidates, ToyKind kind, Arena *arena) {
    return (Part){.cover = random_cover(random, candidates, 3 * candidates, arena),
                  .budget = budget_limit(candidates / 2),
                  .floor = -1,
                  .enough = INT64_MAX,
                  .ceiling = PROHIBITIVE,
                  .detail = &toy_kinds[kind],
                  .detail_size = 1};
}

static inline int64_t toy_nodes(const Part *part) {
    return (INT64_C(2) << part->cover.candidates) - 1;
}

/* Whether the answer is settled, and its set is a best one. */
static inline bool toy_solved(const Part *part, const Answer *answer, Arena *arena) {
    int64_t best = brute_cover_best(&part->cover, part->budget, arena);
    if (best <= part->floor)
        return answer->value == part->floor && answer->bound == part->floor &&
               answer->center_count == -1;
    return answer->value == best && answer->bound == best &&
           toy_value(part, answer->centers, answer->center_count) == best;
}

/* One run of one batch. The answers' centers are copied into the arena, if there is one. */
typedef struct ToyRun {
    Status status;
    Error error;
    bool stopped;
    Result result; /* the caller frees it */
} ToyRun;

static inline ToyRun toy_run(const Host *host, const Part *parts, int32_t count, Answer *answers,
                             Arena *arena) {
    ToyRun toy = {0};
    memset(answers, 0, (size_t)count * sizeof *answers);
    Instance instance = {0};
    Run run = {&instance, toy_settings(), host, .error = &toy.error};
    toy.status = run_open(&run, &toy.result.resumed);
    if (toy.status == PCOVER_OK)
        toy.status = run_parts(&run, parts, count, (Review){0}, answers);
    for (int32_t i = 0; arena && toy.status == PCOVER_OK && i < count; i++)
        answers[i].centers =
            TAKE_COPY(arena, int32_t, answers[i].centers, MAX(answers[i].center_count, 0));
    toy.stopped = run.poller.stopped;
    if (toy.status == PCOVER_OK)
        toy.status = run_finish(&run, &toy.result);
    run_close(&run);
    return toy;
}

#endif
