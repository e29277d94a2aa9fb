/* Instances and results in HDF5. docs/hdf5.md has the layout. Files are written atomically. */
#ifndef STORE_STORE_H
#define STORE_STORE_H

#include "input/channel.h"
#include "input/dataset.h"
#include "model/question.h"
#include "model/result.h"

/* Whether this is a regular file that begins like HDF5. Does not start the HDF5 library. */
bool store_recognises(const char *path);

/* The dataset is validated. On failure nothing is left to free. */
Status store_read_dataset(const char *path, const Channel *channel, Dataset *dataset);
Status store_write_dataset(const char *path, const Dataset *dataset, Error *error);

/* An option as the user gave it, such as "input" or "r". */
typedef struct StoredOption {
    const char *name, *value;
} StoredOption;

typedef struct StoredResult {
    const Instance *instance;
    const Question *question;
    const Settings *settings;
    const Result *result;
    const StoredOption *options; /* whatever else the run depended on */
    int32_t option_count;
} StoredResult;

Status store_write_result(const char *path, const StoredResult *stored, Error *error);

#endif
