/* Runs that mix every kind of message and end in every way, under random delays.
 * Usage: tool_delayed_toy RUNS [FIRST] */
#include "farm/ranks.h"

#include "farm/delays.h"
#include "farm/interruption.h"
#include "farm/toy_tasks.h"
#include "support/allocation.h"

typedef struct Script {
    Random random;
    Arena arena;
    bool may_fail;
    int64_t farmed;
    int64_t replicated[200];
} Script;

static Status run_some_tasks(Script *script, Run *run) {
    Random *random = &script->random;
    ToySource source = {
        1 + random_below(random, 12),        random_below(random, 2) ? TOY_TASK : TOY_GRAPH_TASK,
        .beats = random_below(random, 60),   .bytes = random_below(random, 4) ? 5 : 900,
        .window = random_below(random, 6),   .end_after = random_below(random, 24),
        .odd_one = random_below(random, 40), .odd_status = PCOVER_TOO_LARGE};
    source.work = random_below(random, 2) * task_grain(&run->settings) / 3;
    if (source.kind == TOY_GRAPH_TASK) {
        run_replicate_graph(run, 0);
    } else if (random_below(random, 3)) {
        source.kind = TOY_REPLICA_TASK;
        int64_t count = random_below(random, 4) ? 100 : 200;
        source.sum = toy_replicate(run, script->replicated, count, random_below(random, 1000));
    }
    Status status = toy_tasks(run, &source);
    assert_true(status != PCOVER_OK || source.received == source.count ||
                (source.end_after && source.received >= source.end_after));
    return status == PCOVER_TOO_LARGE || status == PCOVER_STOPPED ? PCOVER_OK : status;
}

/* The search of TOY_EXCHANGE leaves advice under way when it ends. */
static Status run_some_parts(Script *script, Run *run) {
    static const ToyKind kinds[] = {TOY_PLAIN, TOY_EXCHANGE, TOY_EXCHANGE, TOY_INVITING};
    ToyKind kind = kinds[random_below(&script->random, 4)];
    int32_t count = kind == TOY_PLAIN ? 1 + random_below(&script->random, 6) : 1;
    Part parts[6];
    Answer answers[6];
    for (int32_t i = 0; i < count; i++)
        parts[i] =
            toy_part(&script->random, 2 + random_below(&script->random, 6), kind, &script->arena);
    if (kind == TOY_EXCHANGE)
        parts[0].enough = 0;
    TRY(run_parts(run, parts, count, (Review){0}, answers));
    for (int32_t i = 0; i < count && !run->poller.stopped; i++)
        assert_true(kind == TOY_EXCHANGE ? answers[i].value == 0
                                         : toy_solved(&parts[i], &answers[i], &script->arena));
    return PCOVER_OK;
}

static Status ignore_save(void *context, const PartCache *cache, Error *error) {
    (void)context, (void)cache, (void)error;
    return PCOVER_OK;
}

static Status play(void *context, Workers *workers) {
    Script *script = context;
    Random *random = &script->random;
    Instance instance = random_instance(random, PROBLEM_DOMINATING, 20, &script->arena);
    /* A worker that has lost an allocation may leave the toy waiting for its advice. */
    bool stops = script->may_fail || !random_below(random, 3);
    Interruption stop = {stops ? random_below(random, 100) : INT64_MAX, STOP_POINTS, false};
    Host host = interrupted_host(&stop, workers, NULL);
    host.save = ignore_save;
    host.save_period = random_below(random, 4) ? 0 : 3e-3;
    Run run = {&instance, toy_settings(), .host = &host};
    Result result = {0};
    Status status = run_open(&run, &result.resumed);
    for (int step = 0; step < 3 && status == PCOVER_OK; step++)
        status =
            random_below(random, 2) ? run_some_tasks(script, &run) : run_some_parts(script, &run);
    assert_true(status == PCOVER_OK || (status == PCOVER_NO_MEMORY && script->may_fail));
    assert_int_equal(run_finish(&run, &result), PCOVER_OK);
    run_close(&run);
    script->farmed += farmed_subproblems(&result);
    result_free(&result);
    return PCOVER_OK;
}

int main(int count, char **words) {
    assert_in_range(count, 2, 3);
    ranks_begin();
    int32_t rank = own_rank();
    uint64_t runs = strtoull(words[1], NULL, 10);
    uint64_t first = count > 2 ? strtoull(words[2], NULL, 10) : 0;
    Script script = {0};
    for (uint64_t run = first; run < first + runs; run++) {
        delays_draw(run);
        dedicated_master = run % 2;
        script.random = (Random){run};
        script.may_fail = run % 5 == 4;
        /* The first two allocations are the transport's, without which there is no run. */
        if (script.may_fail && rank == 1)
            allocation_arm(2 + (int64_t)(run / 5 % 12), 1);
        assert_int_equal(ranks_run(&configs[run / 2 % 2], play, &script), PCOVER_OK);
        if (script.may_fail && rank == 1)
            assert_int_equal(allocation_disarm(), 0);
        arena_free(&script.arena);
    }
    if (rank == 0) {
        assert_true(script.farmed > (int64_t)runs);
        puts("ended");
    }
    return MPI_Finalize();
}
