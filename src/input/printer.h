/* Buffered text output, plain or gzipped. A failure is kept, and later output dropped. */
#ifndef INPUT_PRINTER_H
#define INPUT_PRINTER_H

#include <stdio.h>

#include "input/channel.h"
#include "input/gzip.h"

enum { PRINTER_CHUNK = 1 << 14 };

typedef struct Printer {
    FILE *file;
    const char *path;
    const Channel *channel;
    bool lists_sets; /* where a colon ends a set's name, and brackets may enclose its members */
    Status status;
    bool gzipped;
    bool for_spreadsheets; /* so no name may look like a formula */
    z_stream zip;
    int32_t filled;
    char buffer[PRINTER_CHUNK];
} Printer;

/* A path that ends in ".gz" asks for gzip. Always finish the printer. */
void printer_start(Printer *printer, FILE *file, const char *path, const Channel *channel);
Status printer_finish(Printer *printer);

void print_char(Printer *printer, char c);
void print_text(Printer *printer, const char *text);

/* Each of these is followed by the character `after`. */
void print_decimal(Printer *printer, int64_t units, int32_t decimals, char after);
void print_integer(Printer *printer, int64_t value, char after);
void print_double(Printer *printer, double value, char after);

/* In quotes, if it would not be read back as one field otherwise. An apostrophe guards a
 * formula, and reader_name takes it off again. */
void print_field(Printer *printer, const char *text, char after);

#endif
