#include "cli/help.h"

static const char description[] =
    ".SH DESCRIPTION\n"
    ".B pcover\n"
    "chooses at most K centers so that the elements they cover weigh the most, or at least T, and\n"
    "proves its answer.\n"
    "It solves partial dominating set with any radius, partial vertex cover, set cover and "
    "hitting\n"
    "set, and maximal covering of points or of a distance table.\n"
    "INPUT is a file in any supported format, plain or gzipped, or \\- for standard input.\n"
    "Under\n.BR mpirun (1)\nor\n.BR srun (1)\nall ranks share the search.\n"
    ".PP\n"
    "The result goes to standard output; progress, notes and errors go to standard error.\n";

static const char closing[] =
    ".SH SIGNALS\n"
    "SIGUSR1, SIGTERM and SIGINT act like a time limit: pcover writes its checkpoint, reports the\n"
    "best set with a proven bound, and exits with 0.\n"
    ".SH EXIT STATUS\n"
    ".TP\n.B 0\nThere is a result: optimal, yes, no, infeasible or limit.\n"
    ".TP\n.B 1\nBad input, a failure, or a false claim found by check.\n"
    ".TP\n.B 2\nBad usage.\n"
    ".SH SEE ALSO\n"
    "The manual in share/doc/pcover and the examples in share/pcover, under the installation's\n"
    "prefix.\n";

/* One line of text. The \& keeps a leading dot from being a request. */
static void put(FILE *stream, const char *before, const char *text, const char *after) {
    fprintf(stream, "%s\\&", before);
    for (; *text; text++) {
        if (*text == '-')
            fputs("\\-", stream);
        else
            fputc(*text, stream);
    }
    fputs(after, stream);
}

static void put_option(const Option *option, FILE *stream) {
    if (option->heading)
        fprintf(stream, ".SS %s\n", option->heading);
    put(stream, ".TP\n\\fB", help_spelling(option, &(Phrase){{0}}), "\\fR\n");
    put(stream, "", help_meaning(option, &(Phrase){{0}}), "\n");
    if ((option->flags & FOR_ALL) == FOR_ALL)
        return;
    const char *separator = "[";
    for (const Command *command = commands; command->name; command++) {
        if (option->flags & command->flag) {
            fprintf(stream, "%s%s", separator, command->name);
            separator = ", ";
        }
    }
    fputs("]\n", stream);
}

void help_man_page(FILE *stream) {
    fprintf(stream,
            ".TH PCOVER 1 \"\" \"pcover %s\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\n"
            "pcover \\- exact parallel solver for partial cover problems\n.SH SYNOPSIS\n",
            pcover_version());
    for (const Command *command = commands; command->name; command++) {
        fprintf(stream, ".B pcover %s\n", command->name);
        put(stream, "", command->synopsis, "\n.br\n");
    }
    fprintf(stream, ".B pcover \\-\\-version\n%s.SH COMMANDS\n", description);
    for (const Command *command = commands; command->name; command++) {
        fprintf(stream, ".TP\n.B %s\n", command->name);
        put(stream, "", command->summary, ".\n");
    }
    fputs(".SH OPTIONS\n", stream);
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        put_option(option_at(id), stream);
    fputs(".SH EXAMPLES\n.nf\n", stream);
    for (const Command *command = commands; command->name; command++)
        put(stream, "", command->example, "\n");
    fprintf(stream, ".fi\n%s", closing);
}
