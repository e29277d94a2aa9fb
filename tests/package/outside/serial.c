/* The most that two centers cover on a path of ten vertices. */
#include <pcover/pcover.h>
#include <stdio.h>

int main(void) {
    const int32_t ends[] = {0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9};
    pcover_options *options = NULL;
    pcover_instance *instance = NULL;
    pcover_result *result = NULL;
    pcover_error error;

    int failed = pcover_options_new(&options, &error) ||
                 pcover_options_set(options, "k", "2", &error) ||
                 pcover_options_set(options, "radius", "2", &error) ||
                 pcover_instance_from_graph(10, 9, ends, NULL, NULL, options, &instance, &error) ||
                 pcover_solve(instance, options, &result, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        printf("covered %g with", pcover_result_covered(result));
        for (int32_t i = 0; i < pcover_result_center_count(result); i++)
            printf(" %d", pcover_result_center(result, i));
        printf("\n");
    }
    pcover_result_free(result);
    pcover_instance_free(instance);
    pcover_options_free(options);
    return failed;
}
