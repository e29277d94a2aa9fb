/* SIGUSR1, SIGTERM and SIGINT ask the work to stop. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

#include <stdbool.h>

/* A solve must live to write its checkpoint, however often the signal comes: SLURM sends some
 * twice. Other work is `impatient`: a second signal ends it at once. */
void signals_catch(bool impatient);

/* A cancel callback. */
int signals_received(void *context);

#endif
