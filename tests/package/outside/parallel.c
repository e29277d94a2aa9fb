/* Splits the ranks in two; each half solves the file for its own k. */
#include <pcover/mpi.h>
#include <stdio.h>

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    int rank;
    MPI_Comm half;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);

    pcover_options *options = NULL;
    pcover_instance *instance = NULL;
    pcover_result *result = NULL;
    pcover_error error;
    int k = 1 + rank % 2, leads = rank < 2;
    /* A leader that fails here still calls the solve, so that its half is not left waiting. */
    if (leads && (pcover_options_new(&options, &error) ||
                  pcover_options_set_number(options, "k", k, &error) ||
                  pcover_instance_read(argv[1], options, &instance, &error)))
        fprintf(stderr, "%s\n", error.message);
    pcover_status status = pcover_solve_mpi(half, instance, options, &result, &error);
    if (result)
        printf("k %d covers %g on %g ranks\n", k, pcover_result_covered(result),
               pcover_result_statistic(result, "ranks"));

    pcover_result_free(result);
    pcover_instance_free(instance);
    pcover_options_free(options);
    MPI_Comm_free(&half);
    MPI_Finalize();
    return status != PCOVER_OK;
}
