/* What stands behind the opaque handles. */
#ifndef API_HANDLES_H
#define API_HANDLES_H

#include "input/amounts.h"
#include "input/generate.h"
#include "input/load.h"
#include "pcover/pcover.h"
#include "report/report.h"

/* Zero-initialised, they serve for NULL options. */
struct pcover_options {
    bool has_k, has_target, has_time_limit, curve;
    int32_t k;
    Target target;
    LoadOptions load;
    Settings settings; /* a memory limit of 0 is yet to be found out */
    Recipe recipe;
    Format to;
    const char *td, *checkpoint;
    double time_limit, checkpoint_every;
    double began; /* 0 until the clock is started */

    void (*progress)(void *context, const pcover_progress *moment);
    void (*note)(void *context, const char *message);
    int (*cancelled)(void *context);
    void *progress_context, *note_context, *cancel_context;

    Arena arena; /* holds the strings and arrays */
};

struct pcover_instance {
    Instance instance;
    double radius; /* as in Report */
    char origin[];
};

struct pcover_result {
    Report report;
    const char **names; /* of the centers */
    Arena arena;
};

#endif
