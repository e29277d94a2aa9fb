/* What every pcover function that can fail returns. */
#ifndef PCOVER_STATUS_H
#define PCOVER_STATUS_H

typedef enum pcover_status {
    PCOVER_OK = 0,
    PCOVER_BAD_INPUT = 1, /* a file or an array is malformed */
    PCOVER_BAD_USAGE = 2, /* an option is unknown, missing or contradicts another */
    PCOVER_NO_MEMORY = 3,
    PCOVER_IO_ERROR = 4,
    PCOVER_TOO_LARGE = 5, /* past a stated limit, or too wide for the memory limit */
    PCOVER_STOPPED = 6,   /* cancelled before there was a result */
    PCOVER_INTERNAL = 7   /* a self-check failed: a bug in pcover */
} pcover_status;

/* What went wrong, in one line without a newline; for a file, "file:line: what is wrong". */
typedef struct pcover_error {
    char message[1024];
} pcover_error;

#endif
