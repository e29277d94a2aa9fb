/* The table that a long run prints as it goes. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "pcover/pcover.h"

/* Zero-initialise it and set the stream. */
typedef struct ProgressTable {
    FILE *stream;
    int64_t rows;
    pcover_progress shown; /* in the last row */
} ProgressTable;

/* A progress callback whose context is a ProgressTable. */
void progress_show(void *context, const pcover_progress *moment);

#endif
