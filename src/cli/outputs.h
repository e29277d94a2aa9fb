/* The files that a request writes. */
#ifndef CLI_OUTPUTS_H
#define CLI_OUTPUTS_H

#include "cli/request.h"

/* Finds a mistake before any time is spent. `instance` is NULL before reading. */
pcover_status outputs_check(const Request *request, const pcover_instance *instance,
                            pcover_error *error);

/* For a command that writes exactly one file. */
pcover_status outputs_check_single(const Request *request, pcover_error *error);

/* Writes every file and prints the result, even if one of them fails; returns the first failure. */
pcover_status outputs_write(const Request *request, const pcover_result *result,
                            pcover_error *error);

static inline pcover_style outputs_style(const Request *request) {
    return request->given[OPTION_JSON] ? PCOVER_JSON : PCOVER_TEXT;
}

#endif
