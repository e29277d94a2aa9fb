/* Batches of tasks, on any number of ranks. */
#include "farm/ranks.h"

#include <sys/resource.h>

#include "farm/interruption.h"
#include "farm/toy_tasks.h"
#include "search/runtime/workers.h"

typedef struct TaskRun {
    Instance instance;
    Host host;
    Error error;
    Run run;
    Result result;
} TaskRun;

static Run *begin(TaskRun *toy, Workers *workers) {
    toy->host.workers = workers;
    toy->host.began = clock_now();
    toy->run = (Run){&toy->instance, toy_settings(), &toy->host, .error = &toy->error};
    assert_int_equal(run_open(&toy->run, &toy->result.resumed), PCOVER_OK);
    return &toy->run;
}

/* Returns how many tasks the workers ran. */
static int64_t end(TaskRun *toy) {
    assert_int_equal(run_finish(&toy->run, &toy->result), PCOVER_OK);
    run_close(&toy->run);
    int64_t farmed = farmed_subproblems(&toy->result);
    assert_int_equal(toy->result.stats.nodes, farmed + toy->result.by_rank[0].subproblems);
    result_free(&toy->result);
    return farmed;
}

static void assert_all_run(Run *run, ToySource source) {
    assert_int_equal(toy_tasks(run, &source), PCOVER_OK);
    assert_int_equal(source.received, source.count);
}

static Status each_task_runs_once(void *arena, Workers *workers) {
    (void)arena;
    TaskRun toy = {0};
    Run *run = begin(&toy, workers);
    assert_all_run(run, (ToySource){.kind = TOY_TASK});
    assert_all_run(run, (ToySource){MOST_TOY_TASKS, TOY_TASK, .beats = 30, .bytes = 3});
    assert_all_run(run, (ToySource){20, TOY_TASK, .window = 1});
    assert_all_run(run, (ToySource){20, TOY_TASK, .beats = 50, .window = 3});
    assert_all_run(run, (ToySource){6, TOY_TASK, .bytes = 150001});
    assert_int_equal(end(&toy) > 0, workers->ranks > 1);
    return PCOVER_OK;
}

static Status the_source_ends_a_batch(void *arena, Workers *workers) {
    (void)arena;
    TaskRun toy = {0};
    Run *run = begin(&toy, workers);
    ToySource endless = {MOST_TOY_TASKS, TOY_TASK, .beats = -1, .end_after = 1, .odd_one = 1};
    assert_int_equal(toy_tasks(run, &endless), PCOVER_OK);
    assert_true(endless.seen[1] && !run->poller.stopped);
    assert_all_run(run, (ToySource){30, TOY_TASK, .beats = 30});
    end(&toy);
    return PCOVER_OK;
}

static Status a_limit_halts_tasks_and_keeps_their_results(void *arena, Workers *workers) {
    (void)arena;
    Interruption stop = {20, STOP_POINTS, false};
    TaskRun toy = {.host = interrupted_host(&stop, workers, NULL)};
    ToySource endless = {MOST_TOY_TASKS, TOY_TASK, .beats = -1};
    assert_int_equal(toy_tasks(begin(&toy, workers), &endless), PCOVER_STOPPED);
    assert_in_range(endless.received, MAX(workers->ranks - 1, 1), workers->ranks);
    end(&toy);
    return PCOVER_OK;
}

static Status a_failed_task_leaves_the_run_usable(void *arena, Workers *workers) {
    (void)arena;
    TaskRun toy = {0};
    Run *run = begin(&toy, workers);
    for (int32_t odd = 1; odd <= MIN(workers->ranks, 2); odd++) {
        ToySource broken = {9, TOY_TASK, -1, .odd_one = odd, .odd_status = PCOVER_NO_MEMORY};
        toy.error.message[0] = '\0';
        assert_int_equal(toy_tasks(run, &broken), PCOVER_NO_MEMORY);
        assert_string_equal(toy.error.message, "the toy broke");
        assert_false(broken.seen[odd]);
        assert_all_run(run, (ToySource){30, TOY_TASK, .beats = 30});
    }
    end(&toy);
    return PCOVER_OK;
}

static int64_t farmed_graph_tasks(Problem problem, Arena *arena, Workers *workers) {
    TaskRun toy = {.instance = random_instance(&(Random){3}, problem, 20, arena)};
    Run *run = begin(&toy, workers);
    run_replicate_graph(run, 0);
    assert_all_run(run, (ToySource){30, TOY_GRAPH_TASK, .beats = 30});
    return end(&toy);
}

static Status workers_get_the_graph(void *arena, Workers *workers) {
    assert_int_equal(farmed_graph_tasks(PROBLEM_DOMINATING, arena, workers) > 0,
                     workers->ranks > 1);
    return PCOVER_OK;
}

static Status stored_balls_stay_with_the_master(void *arena, Workers *workers) {
    assert_int_equal(farmed_graph_tasks(PROBLEM_SET_COVER, arena, workers), 0);
    return PCOVER_OK;
}

/* Each replica is new in its contents, and every other one in its size too. */
static int64_t farmed_replica_tasks(int64_t memory_limit, Workers *workers) {
    TaskRun toy = {0};
    Run *run = begin(&toy, workers);
    run->settings.memory_limit = memory_limit;
    int64_t number[3000];
    for (int64_t version = 0; version < 5; version++) {
        int64_t sum = toy_replicate(run, number, 1000 * (1 + version / 2), version);
        assert_all_run(run, (ToySource){30, TOY_REPLICA_TASK, .beats = 30, .sum = sum});
    }
    return end(&toy);
}

static Status tasks_see_the_latest_replica(void *arena, Workers *workers) {
    (void)arena;
    assert_int_equal(farmed_replica_tasks(0, workers) > 0, workers->ranks > 1);
    return PCOVER_OK;
}

static Status the_master_does_without_room_for_replicas(void *arena, Workers *workers) {
    (void)arena;
    assert_int_equal(farmed_replica_tasks(1000, workers), 0);
    return PCOVER_OK;
}

static Status short_tasks_share_messages(void *arena, Workers *workers) {
    (void)arena;
    TaskRun toy = {0};
    Run *run = begin(&toy, workers);
    int64_t work = task_grain(&run->settings) / 10;
    assert_all_run(run, (ToySource){MOST_TOY_TASKS, TOY_TASK, .bytes = 3, .work = work});
    assert_int_equal(run_finish(run, &toy.result), PCOVER_OK);
    run_close(run);
    assert_true(toy.result.by_rank[0].messages < MOST_TOY_TASKS);
    assert_true(workers->ranks == 1 || farmed_subproblems(&toy.result) >= 10);
    result_free(&toy.result);
    return PCOVER_OK;
}

/* No rank can make a file in shared memory, so each worker keeps a copy of its own. */
static void pass_without_shared_memory(void) {
    struct rlimit old;
    getrlimit(RLIMIT_FSIZE, &old);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, old.rlim_max});
    ranks_pass("workers_do_without_shared_memory", tasks_see_the_latest_replica);
    setrlimit(RLIMIT_FSIZE, &old);
}

int main(void) {
    ranks_begin();
    PASS(each_task_runs_once);
    PASS(the_source_ends_a_batch);
    PASS(a_limit_halts_tasks_and_keeps_their_results);
    PASS(a_failed_task_leaves_the_run_usable);
    PASS(workers_get_the_graph);
    PASS(tasks_see_the_latest_replica);
    PASS(the_master_does_without_room_for_replicas);
    PASS(short_tasks_share_messages);
    pass_without_shared_memory();
    PASS(stored_balls_stay_with_the_master);
    return MPI_Finalize();
}
