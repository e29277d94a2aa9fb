#include "model/params.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "base/spelling.h"

bool params_set(Params *params, ParamId id, double value) {
    ASSERT(value >= param_row(id)->least && value <= param_row(id)->most);
    int32_t i = 0;
    while (i < params->count && params->id[i] != id)
        i++;
    if (i == MAX_CHANGED_PARAMS)
        return false;
    params->count += i == params->count;
    params->id[i] = (uint16_t)id;
    params->value[i] = value;
    return true;
}

static Status find(const char *name, ParamId *found, Error *error) {
    for (*found = 0; *found < PARAM_COUNT; ++*found)
        if (strcmp(name, param_row(*found)->name) == 0)
            return PCOVER_OK;
    Guess guess = {.typed = name};
    for (ParamId id = 0; id < PARAM_COUNT; id++)
        guess_consider(&guess, param_row(id)->name, strlen(param_row(id)->name));
    const char *hint = guess_hint(&guess, "");
    return FAIL(error, PCOVER_BAD_USAGE, "--param: unknown parameter \"%s\"%s", name,
                *hint ? hint : "; pcover --params lists them");
}

static Status read_value(const ParamRow *row, const char *text, double *value, Error *error) {
    if (row->kind == PARAM_IS_SWITCH) {
        *value = !strcmp(text, "on") || !strcmp(text, "true") || !strcmp(text, "1");
        if (*value != 0 || !strcmp(text, "off") || !strcmp(text, "false") || !strcmp(text, "0"))
            return PCOVER_OK;
        return FAIL(error, PCOVER_BAD_USAGE, "--param %s takes on or off, not \"%s\"", row->name,
                    text);
    }
    char *end;
    *value = strtod(text, &end);
    bool whole = row->kind == PARAM_IS_INTEGER;
    if (*text && !*end && *value >= row->least && *value <= row->most &&
        (!whole || *value == floor(*value)))
        return PCOVER_OK;
    return FAIL(error, PCOVER_BAD_USAGE, "--param %s takes a %snumber from %g to %g, not \"%s\"",
                row->name, whole ? "whole " : "", row->least, row->most, text);
}

static Status parse_one(Params *params, const char *text, size_t size, Error *error) {
    char name[128];
    snprintf(name, sizeof name, "%.*s", (int)size, text);
    char *equals = strchr(name, '=');
    if (!equals || size >= sizeof name)
        return FAIL(error, PCOVER_BAD_USAGE, "--param takes NAME=VALUE, not \"%s\"", name);
    *equals = '\0';
    ParamId id;
    double value;
    TRY(find(name, &id, error));
    TRY(read_value(param_row(id), equals + 1, &value, error));
    if (!params_set(params, id, value))
        return FAIL(error, PCOVER_BAD_USAGE, "--param: at most %d parameters can be set",
                    MAX_CHANGED_PARAMS);
    return PCOVER_OK;
}

Status params_parse(Params *params, const char *text, Error *error) {
    Params changed = *params;
    do {
        size_t size = strcspn(text, ",");
        TRY(parse_one(&changed, text, size, error));
        text += size;
    } while (*text++);
    *params = changed;
    return PCOVER_OK;
}

void params_print(FILE *stream) {
    fprintf(stream, "%-32s %-8s %-16s %s\n", "name", "default", "range", "reason");
    for (ParamId id = 0; id < PARAM_COUNT; id++) {
        const ParamRow *row = param_row(id);
        char initial[32] = "on", range[64] = "off, on";
        if (row->kind != PARAM_IS_SWITCH) {
            snprintf(initial, sizeof initial, "%g", row->initial);
            snprintf(range, sizeof range, "%g..%g", row->least, row->most);
        }
        fprintf(stream, "%-32s %-8s %-16s %s\n", row->name, initial, range, row->reason);
    }
}
