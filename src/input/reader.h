/* What the readers of all formats share: an open file and the dataset that grows from it. The
 * reader owns every array, so a format's code may return at any point. */
#ifndef INPUT_READER_H
#define INPUT_READER_H

#include <inttypes.h>

#include "input/dictionary.h"
#include "input/header.h"
#include "input/json_sheet.h"
#include "input/limits.h"
#include "input/load.h"
#include "input/number_lines.h"
#include "input/numeral.h"
#include "input/weight_list.h"

/* A side of the dataset. It is named if `names` gets entries, and else has `count` numbers. */
typedef struct SideDraft {
    int64_t count;
    Dictionary names;
    WeightList weights, costs;
} SideDraft;

typedef struct Draft {
    Dataset dataset;
    SideDraft members, sets;
    int64_t end_capacity, length_capacity, place_capacity;
    bool some_length, some_without; /* edges with a value, and edges without a usable length */
    int64_t no_routes;              /* in a table, other than by "inf" */
} Draft;

typedef struct Reader {
    Scanner scanner;
    Sheet sheet;
    const LoadOptions *options;
    Columns columns;
    Header header;
    Notation notation;
    bool guessed; /* the format rests on the shape of the rows alone */
    bool side_file;
    JsonContent json; /* if the scanner's lines were transcribed from JSON */
    Draft draft;
} Reader;

/* For a caller that brings the scanner, and frees the sheet. */
void reader_start(Reader *reader, const LoadOptions *options);

/* On failure there is nothing to close. The reader must not move while it is open. */
Status reader_open(Reader *reader, const char *path, const LoadOptions *options,
                   const Channel *channel);

/* Returns the first failure, as scanner_close does. If there is none and `dataset` is not NULL,
 * hands over what was read. */
Status reader_close(Reader *reader, Status status, Dataset *dataset);

/* Forgets what was read. */
void reader_clear(Reader *reader);

/* "file: ...". */
#define NOTE(reader, format, ...)                                                                  \
    channel_note((reader)->scanner.channel, "%s: " format, (reader)->scanner.path, __VA_ARGS__)

Status reader_grow_pairs(Reader *reader);

static inline Status reader_pair(Reader *reader, int64_t first, int64_t second) {
    Pairs *pairs = &reader->draft.dataset.pairs;
    if (2 * pairs->count + 2 > reader->draft.end_capacity)
        TRY(reader_grow_pairs(reader));
    pairs->ends[2 * pairs->count] = (int32_t)first;
    pairs->ends[2 * pairs->count++ + 1] = (int32_t)second;
    return PCOVER_OK;
}

/* As scanner_number_lines, and makes room for a pair for each number. Near a limit it leaves the
 * lines to the general path, which names the one that passes it. */
bool reader_number_lines(Reader *reader, LineShape shape, NumberLines *lines);

/* After that call: the numbers as names of members, whose indices replace them. */
Status reader_name_numbers(Reader *reader, NumberLines *lines);

/* After that call: a pair for each two numbers, less `base`. */
void reader_pairs_of_numbers(Reader *reader, const NumberLines *lines, int32_t base);

/* After that call: a pair of `first` and each number of one line, less `base`. */
static inline void reader_pairs_of_line(Reader *reader, int64_t first, const NumberLines *lines,
                                        int32_t line, int32_t base) {
    Pairs *pairs = &reader->draft.dataset.pairs;
    int32_t *ends = pairs->ends + 2 * pairs->count;
    for (int32_t i = lines->start[line], end = lines->start[line + 1]; i < end; i++) {
        *ends++ = (int32_t)first;
        *ends++ = lines->number[i] - base;
    }
    pairs->count += lines->start[line + 1] - lines->start[line];
}

/* Of the last pair. */
Status reader_distance(Reader *reader, double distance);

/* The value beside the last edge, or NULL. Only under --lengths must it be a length. */
Status reader_length(Reader *reader, const Decimal *value);

static inline Status reader_no_length(Reader *reader) {
    return reader->draft.some_without ? PCOVER_OK : reader_length(reader, NULL);
}

/* The same, from the next word of the line, if there is one. */
Status reader_length_word(Reader *reader);

/* Appends the next word of the line; only checks it if `weights` is NULL. */
Status reader_weight_word(Reader *reader, WeightList *weights);

/* A count in a header line, such as "the number of edges". */
Status reader_count(Reader *reader, const char *what, int64_t limit, int64_t *count);

/* At the end of the file, or at one too many. `plural` is what was counted. */
Status reader_check_count(Reader *reader, const char *plural, int64_t promised, int64_t found);

/* The index of the name, which is added if it is new. `what` is a bare noun. */
Status reader_name(Reader *reader, SideDraft *side, Text name, const char *what, int32_t *index);

bool reader_has_side_files(const Reader *reader);

HeaderSearch reader_header_search(const Reader *reader, unsigned layouts);

/* Looks for a header of one of the layouts. A side file may be GeoJSON, which becomes a sheet. */
Status reader_find_header(Reader *reader, unsigned layouts, bool side_file);

/* "column 'title'" or "column 3"; empty if no column has the role. */
Excerpt reader_column_phrase(const Reader *reader, Role role);

/* Records the columns of the sets, the members and the weight, for the summary. */
void reader_name_origins(Reader *reader, Role sets, Role members);

/* Settles the notation of numbers, once the columns are known. */
void reader_survey_numbers(Reader *reader);

static inline Text reader_field(const Reader *reader, Role role) {
    return sheet_field(&reader->sheet, reader->header.column[role]);
}

static inline Status reader_number(Reader *reader, Role role, const char *what, Decimal *number) {
    return numeral_read(&reader->sheet, &reader->notation, reader_field(reader, role), what,
                        number);
}

#endif
