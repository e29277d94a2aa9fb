/* The commands that work on files and solve nothing. The rules of pcover/pcover.h hold. Outputs are
 * written atomically, in the format that the option "to" names or else their extension suggests. */
#ifndef PCOVER_FILES_H
#define PCOVER_FILES_H

#include "pcover/pcover.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Prints what was read: format, sizes, components and an upper bound on the width. */
PCOVER_API pcover_status pcover_describe(const char *input, const pcover_options *options,
                                         pcover_style style, FILE *stream, pcover_error *error);

/* What the output's format cannot hold gets a note. */
PCOVER_API pcover_status pcover_convert(const char *input, const char *output,
                                        const pcover_options *options, pcover_error *error);

/* Writes a PACE tree decomposition of the graph, or of the incidence graph where the input is no
 * graph. `width` may be NULL. */
PCOVER_API pcover_status pcover_decompose(const char *input, const char *output,
                                          const pcover_options *options, int32_t *width,
                                          pcover_error *error);

/* A random instance with "n" vertices. The same options give the same file on every machine. */
PCOVER_API pcover_status pcover_generate(const char *kind, const char *output,
                                         const pcover_options *options, pcover_error *error);

#ifdef __cplusplus
}
#endif

#endif
