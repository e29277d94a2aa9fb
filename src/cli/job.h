/* A job file: options as `name = value` lines. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "cli/request.h"

/* Sets each option but the `overridden` ones, and the operand from `input` or `kind`. */
pcover_status job_read(const char *path, const bool *overridden, Request *request,
                       pcover_error *error);

#endif
