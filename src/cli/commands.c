#include "cli/commands.h"

#include "base/status.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "pcover/files.h"

static pcover_status solve(const Request *request, pcover_error *error) {
    const pcover_options *options = request->options;
    TRY(pcover_options_check(options, error));
    TRY(outputs_check(request, NULL, error));
    ProgressTable table = {.stream = stderr};
    if (!request->given[OPTION_QUIET])
        pcover_options_on_progress(request->options, progress_show, &table);
    pcover_instance *instance;
    pcover_result *result = NULL;
    pcover_status status = pcover_instance_read(request->operand, options, &instance, error);
    if (status == PCOVER_OK)
        status = outputs_check(request, instance, error);
    if (status == PCOVER_OK)
        status = pcover_team_solve(request->team, instance, options, &result, error);
    else if (status == PCOVER_STOPPED)
        status = pcover_team_unread(request->team, request->operand, options, &result, error);
    if (status == PCOVER_OK)
        status = outputs_write(request, result, error);
    if (status == PCOVER_OK)
        status = pcover_result_checkpoint(result, error);
    pcover_options_on_progress(request->options, NULL, NULL);
    pcover_result_free(result);
    pcover_instance_free(instance);
    return status;
}

static pcover_status check(const Request *request, pcover_error *error) {
    const char *centers = request->given[OPTION_CENTERS];
    if (!centers)
        return COMPLAIN(error, PCOVER_BAD_USAGE, "check needs --centers FILE");
    TRY(outputs_check(request, NULL, error));
    pcover_instance *instance;
    TRY(pcover_instance_read(request->operand, request->options, &instance, error));
    pcover_result *result = NULL;
    pcover_status status = outputs_check(request, instance, error);
    if (status == PCOVER_OK)
        status = pcover_check_file(instance, centers, request->options, &result, error);
    if (status == PCOVER_OK)
        status = outputs_write(request, result, error);
    if (status == PCOVER_OK && pcover_result_objection(result))
        status = COMPLAIN(error, PCOVER_BAD_INPUT, "%.500s: %.500s", centers,
                          pcover_result_objection(result));
    pcover_result_free(result);
    pcover_instance_free(instance);
    return status;
}

static pcover_status info(const Request *request, pcover_error *error) {
    return pcover_describe(request->operand, request->options, outputs_style(request), stdout,
                           error);
}

static pcover_status convert(const Request *request, pcover_error *error) {
    TRY(outputs_check_single(request, error));
    return pcover_convert(request->operand, request->given[OPTION_OUTPUT], request->options, error);
}

static pcover_status decompose(const Request *request, pcover_error *error) {
    const char *output = request->given[OPTION_OUTPUT];
    int32_t width;
    TRY(outputs_check_single(request, error));
    TRY(pcover_decompose(request->operand, output, request->options, &width, error));
    if (!request->given[OPTION_QUIET])
        fprintf(stderr, "%s: width %d\n", output, width);
    return PCOVER_OK;
}

static pcover_status generate(const Request *request, pcover_error *error) {
    TRY(outputs_check_single(request, error));
    return pcover_generate(request->operand, request->given[OPTION_OUTPUT], request->options,
                           error);
}

const Command commands[] = {
    {"solve", FOR_SOLVE, "INPUT", "INPUT [-k K] [-t T] [options]",
     "Find the most that K centers cover, the fewest that cover T, or whether K can cover T",
     "mpirun -np 4 pcover solve roads.gr -r 2 -k 50 -o result.json", solve},
    {"check", FOR_CHECK, "INPUT", "INPUT --centers FILE [options]",
     "Recount a list of centers or a JSON result",
     "pcover check roads.gr -r 2 --centers result.json", check},
    {"info", FOR_INFO, "INPUT", "INPUT [options]",
     "Show what was read: sizes, components, width estimate", "pcover info towns.csv -r 5000",
     info},
    {"convert", FOR_CONVERT, "INPUT", "INPUT OUTPUT [options]",
     "Convert an input to HDF5 or to a text format", "pcover convert roads.gr roads.h5", convert},
    {"decompose", FOR_DECOMPOSE, "INPUT", "INPUT -o FILE.td [options]",
     "Write a PACE tree decomposition", "pcover decompose roads.gr -o roads.td", decompose},
    {"generate", FOR_GENERATE, "KIND", "KIND -n N -o FILE [--seed S] [options]",
     "Make a random instance: " GENERATOR_KINDS,
     "pcover generate planar -n 10000 --seed 1 -o roads.gr", generate},
    {0}};

pcover_status command_find(const char *name, const Command **command, pcover_error *error) {
    Guess guess = {.typed = name};
    for (*command = commands; (*command)->name; ++*command) {
        if (strcmp(name, (*command)->name) == 0)
            return PCOVER_OK;
        guess_consider(&guess, (*command)->name, strlen((*command)->name));
    }
    guess_consider(&guess, "--help", strlen("--help"));
    guess_consider(&guess, "--version", strlen("--version"));
    const char *hint = guess_hint(&guess, "");
    return COMPLAIN(error, PCOVER_BAD_USAGE, "unknown command \"%.200s\"%s", name,
                    *hint ? hint : "; a command such as solve comes first, see pcover --help");
}
