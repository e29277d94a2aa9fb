/* The pcover program. Rank 0 does all the reading and printing; the other ranks only search. */
#include "base/status.h"
#include "cli/allocator.h"
#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/signals.h"
#include "store/at_exit.h"

enum { EXIT_RESULT = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

static void print_note(void *context, const char *message) {
    (void)context;
    fprintf(stderr, "%s\n", message);
}

static void print_version(FILE *stream) {
    fprintf(stream, "pcover %s\n", pcover_version());
}

/* False unless the word asks about the program itself. */
static bool print_about(const char *word) {
    static const struct {
        const char *word;
        void (*print)(FILE *stream);
    } pages[] = {{"--help", help_overview},        {"-h", help_overview},
                 {"help", help_overview},          {"--version", print_version},
                 {"--man", help_man_page},         {"--completion", help_completion},
                 {"--params", pcover_params_print}};
    for (size_t i = 0; i < sizeof pages / sizeof *pages; i++) {
        if (strcmp(word, pages[i].word) == 0) {
            pages[i].print(stdout);
            return true;
        }
    }
    return false;
}

static pcover_status obey(Request *request, int argc, char **argv, pcover_error *error) {
    if (argc < 2)
        return COMPLAIN(
            error, PCOVER_BAD_USAGE,
            "usage: pcover solve INPUT [-k K] [-t T] [options]; pcover --help says more");
    bool help = argc > 2 && strcmp(argv[1], "help") == 0;
    if (!help && print_about(argv[1]))
        return PCOVER_OK;
    TRY(command_find(argv[1 + help], &request->command, error));
    if (!help)
        TRY(arguments_parse(request, argc - 2, argv + 2, error));
    if (help || request->given[OPTION_HELP]) {
        help_command(request->command, stdout);
        return PCOVER_OK;
    }
    if (!request->given[OPTION_QUIET])
        pcover_options_on_note(request->options, print_note, NULL);
    if (request->command->flag != FOR_SOLVE)
        signals_catch(true);
    return request->command->run(request, error);
}

/* An error about a file begins with its name; any other with the program's. */
static void print_error(pcover_status status, const pcover_error *error) {
    const char *message = *error->message ? error->message : pcover_status_message(status);
    const char *colon = strstr(message, ": ");
    bool located = colon && (status == PCOVER_BAD_INPUT || status == PCOVER_IO_ERROR ||
                             !memchr(message, ' ', (size_t)(colon - message)));
    fprintf(stderr, "%s%s\n", located ? "" : "pcover: ", message);
}

typedef struct Program {
    int argc;
    char **argv;
    Request request;
    pcover_status status;
} Program;

/* It prints everything before MPI ends, after which a launcher may drop the output. */
static pcover_status lead(void *context, pcover_team *team, pcover_error *error) {
    Program *program = context;
    program->request.team = team;
    program->status = obey(&program->request, program->argc, program->argv, error);
    if (fflush(stdout) != 0 && program->status == PCOVER_OK)
        program->status = COMPLAIN(error, PCOVER_IO_ERROR, "cannot write to standard output");
    if (program->status != PCOVER_OK)
        print_error(program->status, error);
    return PCOVER_OK;
}

static pcover_status run(Program *program, pcover_error *error) {
    TRY(pcover_options_new(&program->request.options, error));
    pcover_options_start_clock(program->request.options);
    pcover_options_on_cancel(program->request.options, signals_received, NULL);
    /* A launched process can start MPI only once, and may be a script that converts and then
     * solves. So the other commands do without. */
    if (program->argc > 1 && strcmp(program->argv[1], "solve") == 0)
        return pcover_launch(lead, program, error);
    return pcover_launch_rank() == 0 ? lead(program, NULL, error) : PCOVER_OK;
}

int main(int argc, char **argv) {
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ); /* mpirun forwards each write by itself */
    allocator_tune();
    signals_catch(false);
    store_skip_clean_up();
    Program program = {argc, argv, .status = PCOVER_OK};
    pcover_error error = {""};
    pcover_status status = run(&program, &error);
    if (status != PCOVER_OK)
        print_error(status, &error);
    else
        status = program.status;
    request_free(&program.request);
    return status == PCOVER_OK          ? EXIT_RESULT
           : status == PCOVER_BAD_USAGE ? EXIT_USAGE
                                        : EXIT_FAILED;
}
