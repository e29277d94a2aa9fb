/* Status codes and the message that goes with a failure. */
#ifndef BASE_STATUS_H
#define BASE_STATUS_H

#include "pcover/status.h"

typedef pcover_status Status;

/* One line, without a newline. Empty if the status says it all, as PCOVER_NO_MEMORY does. */
typedef struct Error {
    char message[1024];
} Error;

/* Writes the message, unless `error` is NULL. */
void error_write(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* return FAIL(error, PCOVER_BAD_INPUT, "%s:%d: ...", ...); */
#define FAIL(error, status, ...) (error_write(error, __VA_ARGS__), (status))

/* Passes a failure up. Only for functions that hold nothing but arena memory. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        Status try_status = (call);                                                                \
        if (try_status != PCOVER_OK)                                                               \
            return try_status;                                                                     \
    } while (0)

#endif
