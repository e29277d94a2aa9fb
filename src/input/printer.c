#include "input/printer.h"

#include <errno.h>

#include "input/decimal.h"
#include "input/format.h"

enum { GZIP_WINDOW = 16 + MAX_WBITS, GZIP_MEMORY_LEVEL = 8 };

void printer_start(Printer *printer, FILE *file, const char *path, const Channel *channel) {
    *printer = (Printer){.file = file, .path = path, .channel = channel};
    if (!path_is_gzip(path))
        return;
    if (!HAVE_GZIP) {
        printer->status = FAIL(channel->error, PCOVER_BAD_USAGE, "%s: " NO_GZIP, path);
        return;
    }
    printer->gzipped = deflateInit2(&printer->zip, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW,
                                    GZIP_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK;
    printer->status = printer->gzipped ? PCOVER_OK : PCOVER_NO_MEMORY;
}

static void fail_with_errno(Printer *printer) {
    char cause[128] = "cannot be written";
    (void)strerror_r(errno, cause, sizeof cause);
    printer->status =
        FAIL(printer->channel->error, PCOVER_IO_ERROR, "%s: %s", printer->path, cause);
}

static void write_bytes(Printer *printer, const void *bytes, size_t size) {
    if (printer->status == PCOVER_OK && fwrite(bytes, 1, size, printer->file) != size)
        fail_with_errno(printer);
}

static void flush(Printer *printer, bool last) {
    uInt size = (uInt)printer->filled;
    printer->filled = 0;
    if (printer->status == PCOVER_OK)
        printer->status = channel_beat(printer->channel, INT64_C(4) * size);
    if (!printer->gzipped || printer->status != PCOVER_OK) {
        write_bytes(printer, printer->buffer, size);
        return;
    }
    printer->zip.next_in = (unsigned char *)printer->buffer;
    printer->zip.avail_in = size;
    do {
        unsigned char packed[PRINTER_CHUNK];
        printer->zip.next_out = packed;
        printer->zip.avail_out = sizeof packed;
        (void)deflate(&printer->zip, last ? Z_FINISH : Z_NO_FLUSH);
        printer->zip.next_out = NULL;
        write_bytes(printer, packed, sizeof packed - printer->zip.avail_out);
    } while (printer->zip.avail_out == 0);
}

Status printer_finish(Printer *printer) {
    flush(printer, true);
    if (printer->gzipped)
        (void)deflateEnd(&printer->zip);
    if (printer->status == PCOVER_OK && fflush(printer->file) != 0)
        fail_with_errno(printer);
    return printer->status;
}

void print_char(Printer *printer, char c) {
    if (printer->filled == PRINTER_CHUNK)
        flush(printer, false);
    printer->buffer[printer->filled++] = c;
}

void print_text(Printer *printer, const char *text) {
    for (; *text; text++)
        print_char(printer, *text);
}

void print_decimal(Printer *printer, int64_t units, int32_t decimals, char after) {
    DecimalBuffer buffer;
    print_text(printer, decimal_print(units, decimals, &buffer));
    print_char(printer, after);
}

void print_integer(Printer *printer, int64_t value, char after) {
    print_decimal(printer, value, 0, after);
}

void print_double(Printer *printer, double value, char after) {
    DecimalBuffer buffer;
    print_text(printer, decimal_print_double(value, &buffer));
    print_char(printer, after);
}

/* A negative whole number is no formula, and is a common id. A name that itself looks guarded gets
 * a second apostrophe in every format. */
static bool needs_guard(const Printer *printer, const char *text) {
    int64_t number = 0;
    if (*text == '-' && text_natural(text_of(text + 1), &number))
        return false;
    return (printer->for_spreadsheets || *text == '\'') && text_is_formula(text_of(text));
}

void print_field(Printer *printer, const char *text, char after) {
    const char *guard = needs_guard(printer, text) ? "'" : "";
    if (!strpbrk(text, " \t\r\n\",;|#%{") && !(printer->lists_sets && strpbrk(text, ":["))) {
        print_text(printer, guard);
        print_text(printer, text);
    } else {
        print_char(printer, '"');
        print_text(printer, guard);
        for (; *text; text++) {
            if (*text == '"')
                print_char(printer, '"');
            print_char(printer, *text);
        }
        print_char(printer, '"');
    }
    print_char(printer, after);
}
