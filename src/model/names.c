#include "model/names.h"

#include <stdio.h>

#include "base/memory.h"
#include "model/clone.h"

const char *names_get(const Names *names, int32_t i, NameBuffer *buffer) {
    if (names->text)
        return names->text + names->start[i];
    (void)snprintf(buffer->text, sizeof buffer->text, "%d", i + 1);
    return buffer->text;
}

Status names_copy(const Names *names, Names *copy) {
    *copy = (Names){.count = names->count};
    if (!names->text)
        return PCOVER_OK;
    if (CLONE(copy->start, names->start, (int64_t)names->count + 1) &&
        CLONE(copy->text, names->text, names->start[names->count]))
        return PCOVER_OK;
    names_free(copy);
    return PCOVER_NO_MEMORY;
}

void names_free(Names *names) {
    free(names->start);
    free(names->text);
    *names = (Names){0};
}
