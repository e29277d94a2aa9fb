/* The commands. Each runs on rank 0 and prints its result; the caller prints an error. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/request.h"

#define GENERATOR_KINDS "grid torus tree planar apex clique-sum geometric scale-free"

/* Ends with a NULL name. */
extern const Command commands[];

pcover_status command_find(const char *name, const Command **command, pcover_error *error);

#endif
