/* A dataset as text that dataset_read takes back. */
#ifndef INPUT_WRITE_H
#define INPUT_WRITE_H

#include <stdio.h>

#include "input/channel.h"
#include "input/dataset.h"

/* Writes to `file`, which the caller opens and closes. `path` names it in messages, asks for gzip
 * with ".gz" and, under FORMAT_AUTO, picks the format; where its extension says nothing, the
 * format is the one that keeps most. Names, weights or lengths that the format cannot hold get a
 * note. A format for another shape is PCOVER_BAD_USAGE. */
Status dataset_write(const Dataset *dataset, Format format, FILE *file, const char *path,
                     const Channel *channel);

#endif
