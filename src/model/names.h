/* The user's own names for vertices, sets, sites and points. */
#ifndef MODEL_NAMES_H
#define MODEL_NAMES_H

#include <stdbool.h>
#include <stdint.h>

#include "base/status.h"

enum { MAX_NAME = 1000 }; /* bytes */

/* Distinct, non-empty UTF-8 strings. Name i begins at text + start[i] and ends with a NUL; start
 * has count + 1 entries. Where both are NULL the names are the numbers 1..count. */
typedef struct Names {
    int32_t count;
    int64_t *start;
    char *text;
} Names;

/* Room for a name that is not stored: a number, or the two ends of an edge. */
typedef struct NameBuffer {
    char text[2 * MAX_NAME + 2];
} NameBuffer;

const char *names_get(const Names *names, int32_t i, NameBuffer *buffer);

Status names_copy(const Names *names, Names *copy);
void names_free(Names *names);

#endif
