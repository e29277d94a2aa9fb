/* Nothing recurses with the size of the input: these run on a stack of one megabyte. */
#include <pthread.h>
#include <stdlib.h>

#include "base/memory.h"
#include "pcover/pcover.h"
#include "support/unit.h"

/* A tenth is as deep for the sanitizers' larger frames, and much faster. */
#ifdef PCOVER_SANITIZED
enum { SCALE = 10 };
#else
enum { SCALE = 1 };
#endif

typedef struct Trial {
    int32_t vertices, k;
    const char *problem, *method;
    int64_t expected, found;
    pcover_error error;
} Trial;

static void *run_trial(void *argument) {
    Trial *trial = argument;
    pcover_error *error = &trial->error;
    int32_t *ends = NEW(int32_t, 2 * (int64_t)trial->vertices);
    for (int32_t i = 0; ends && i < 2 * trial->vertices; i++)
        ends[i] = (i + 1) / 2;
    pcover_options *options = NULL;
    pcover_instance *instance = NULL;
    pcover_result *result = NULL;
    if (!pcover_options_new(&options, error) &&
        !pcover_options_set_number(options, "k", trial->k, error) &&
        !pcover_options_set(options, "problem", trial->problem, error) &&
        !pcover_options_set(options, "method", trial->method, error) &&
        !pcover_instance_from_graph(trial->vertices, trial->vertices - 1, ends, NULL, NULL, options,
                                    &instance, error) &&
        !pcover_solve(instance, options, &result, error) &&
        pcover_result_outcome(result) == PCOVER_OPTIMAL)
        trial->found = (int64_t)pcover_result_objective(result);
    pcover_result_free(result);
    pcover_instance_free(instance);
    pcover_options_free(options);
    free(ends);
    return NULL;
}

static void on_a_small_stack(void **state) {
    Trial *trial = *state;
    pthread_attr_t attributes;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstacksize(&attributes, 1 << 20), 0);
    assert_int_equal(pthread_create(&thread, &attributes, run_trial, trial), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
    assert_string_equal(trial->error.message, "");
    assert_int_equal(trial->found, trial->expected);
}

#define PATH(n, centers, ...)                                                                      \
    {                                                                                              \
#n " " #centers " " #__VA_ARGS__, on_a_small_stack, NULL, NULL, &(Trial) {                 \
            (n) / SCALE, (centers) / SCALE, __VA_ARGS__                                            \
        }                                                                                          \
    }

int main(void) {
    const struct CMUnitTest tests[] = {
        PATH(10000000, 100000, "dominating", "auto", .expected = 300000 / SCALE),
        PATH(1000000, 100000, "dominating", "implicit", .expected = 300000 / SCALE),
        PATH(1000000, 100000, "vertex-cover", "explicit", .expected = 200000 / SCALE),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
