/* Tells a file's format from its content, with the extension as a hint. */
#ifndef INPUT_DETECT_H
#define INPUT_DETECT_H

#include "input/reader.h"

/* Checks and completes a format that the user named, too. Afterwards the reader is ready for
 * read_format. */
Status detect_format(Reader *reader, Format *format);

#endif
