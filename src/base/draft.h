/* Writes a file atomically: into a draft beside it, which takes its name once it is on disk.
 * A reader, a crash or a full disk leaves the old file or the new one, never a part. */
#ifndef BASE_DRAFT_H
#define BASE_DRAFT_H

#include <stdio.h>

#include "base/status.h"

typedef struct Draft {
    FILE *stream;     /* write here, or let a library write to `temporary` by name */
    char *temporary;  /* NULL for a device or a pipe, which is written directly */
    char *target;     /* `path`, or where that links to */
    const char *path; /* as the user gave it */
} Draft;

/* After PCOVER_OK, call exactly one of draft_commit and draft_discard. */
Status draft_open(Draft *draft, const char *path, Error *error);

/* Any earlier failure of the stream is reported here, so single writes need no check. */
Status draft_commit(Draft *draft, Error *error);
void draft_discard(Draft *draft);

/* Commits if `status` is PCOVER_OK; otherwise discards and passes it on. */
Status draft_close(Draft *draft, Status status, Error *error);

/* Finds out whether the path could be written, and leaves nothing behind. */
Status draft_probe(const char *path, Error *error);

#endif
