/* The tables of commands and options, printed for people, for man and for bash. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/commands.h"

void help_overview(FILE *stream);
void help_command(const Command *command, FILE *stream);
void help_man_page(FILE *stream);
void help_completion(FILE *stream);

typedef struct Phrase {
    char text[320];
} Phrase;

/* Such as "-r, --radius R". */
const char *help_spelling(const Option *option, Phrase *phrase);

/* The help, with the choices and the default. */
const char *help_meaning(const Option *option, Phrase *phrase);

#endif
