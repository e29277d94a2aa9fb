#include "input/detect.h"

#include "base/numbers.h"
#include "input/formats/formats.h"

enum { OPENING_LINES = 100, OPENING_COMMENTS = 100000, SAMPLE_ROWS = 1000, WIDEST_EDGE = 4 };

static bool is_problem_line(Text line) {
    Text word[4];
    for (int i = 0; i < 4; i++)
        (void)text_word(&line, &word[i]);
    int64_t number = 0;
    return text_is(word[0], "p") && text_natural(word[2], &number) &&
           !text_natural(word[1], &number) &&
           (text_size(word[3]) > 0 || text_is_among(word[1], "ds tw hs edge col sp"));
}

static const char *foreign_format(Text line) {
    static const struct {
        const char *opening, *name;
    } foreign[] = {
        {"<?xml", "XML"},       {"<graphml", "XML"}, {"<!DOCTYPE", "HTML"},
        {"<html", "HTML"},      {"{\"", "JSON"},     {"[{", "JSON"},
        {"*Vertices", "Pajek"}, {"graph [", "GML"},  {"version https:", "a Git LFS pointer"}};
    for (size_t i = 0; i < sizeof foreign / sizeof *foreign; i++)
        if (text_begins(line, foreign[i].opening))
            return foreign[i].name;
    return text_is_among(text_trim(line), "{ [") ? "JSON" : NULL;
}

/* Formats that announce themselves. FORMAT_AUTO if this one does not. */
static Status find_signature(Scanner *scanner, Format *format) {
    int lines = 0;
    int comments = 0;
    scanner_mark(scanner);
    while (*format == FORMAT_AUTO && lines < OPENING_LINES && comments < OPENING_COMMENTS &&
           scanner_content_line(scanner, "")) {
        Text line = scanner->rest;
        if (lines + comments == 0 && foreign_format(line))
            return REFUSE(scanner, "this is %s, which is not read here; export it as CSV",
                          foreign_format(line));
        if (lines == 0 && is_mtx_banner(line))
            *format = FORMAT_MTX;
        else if (is_problem_line(line))
            *format = FORMAT_PACE;
        else if (strchr("c#%", *line.at))
            comments++;
        else
            lines++;
    }
    if (*format == FORMAT_AUTO && lines + comments == 0)
        return REFUSE(scanner, "the file is empty");
    scanner_rewind(scanner);
    return scanner->status;
}

/* The widths of the first rows. */
typedef struct Sample {
    int64_t rows;
    int32_t first_width, widest_later;
    int64_t with_width[WIDEST_EDGE + 1];
    int64_t first_number;
    bool first_is_counts; /* two to four whole numbers, as in a header */
} Sample;

static Sample take_sample(Sheet *sheet) {
    Sample sample = {0};
    scanner_mark(sheet->scanner);
    for (; sample.rows < SAMPLE_ROWS && sheet_row(sheet); sample.rows++) {
        int32_t width = 0;
        while (width < sheet->count && (width < 2 || !(text_begins(sheet->field[width], "{") ||
                                                       text_begins(sheet->field[width], "#"))))
            width++;
        sample.with_width[width <= WIDEST_EDGE ? width : 0]++;
        if (sample.rows > 0) {
            sample.widest_later = MAX(sample.widest_later, width);
            continue;
        }
        sample.first_width = width;
        sample.first_is_counts = width >= 2 && width <= 4 && sheet->delimiter != ',';
        for (int32_t i = width - 1; i >= 0 && sample.first_is_counts; i--)
            sample.first_is_counts = text_natural(sheet->field[i], &sample.first_number);
    }
    scanner_rewind(sheet->scanner);
    if (sample.rows == 1)
        sample.widest_later = sample.first_width;
    return sample;
}

/* How many rows have the commonest of the widths that an edge can have. */
static int64_t edge_like_rows(const Sample *sample) {
    return MAX(sample->with_width[2], MAX(sample->with_width[3], sample->with_width[4]));
}

/* The formats with counts are told apart by reading the file as each, silently. */
static bool reads_as(Reader *reader, Format format) {
    Scanner *scanner = &reader->scanner;
    if (scanner->status != PCOVER_OK)
        return false;
    const Channel *channel = scanner->channel;
    const LoadOptions *options = reader->options;
    scanner->channel = &(Channel){.pulse = channel->pulse};
    reader->options = &(LoadOptions){0};
    reader->guessed = true;
    scanner_mark(scanner);
    Status status = read_format(reader, format);
    scanner_rewind(scanner);
    bool fits = status == PCOVER_OK && scanner->status == PCOVER_OK &&
                (reader->draft.dataset.pairs.count > 0 || reader->draft.members.weights.count > 0);
    reader_clear(reader);
    reader->guessed = false;
    reader->options = options;
    scanner->channel = channel;
    /* A failure of the file itself comes again, with its message, when that place is read. */
    if (status == PCOVER_NO_MEMORY)
        scanner->status = status;
    else if (scanner->status != PCOVER_NO_MEMORY && scanner->status != PCOVER_STOPPED)
        scanner->status = PCOVER_OK;
    return fits;
}

static Format by_extension(Reader *reader, const Sample *sample) {
    Format hint = format_of_path(reader->scanner.path);
    bool all_pairs = sample->with_width[2] == sample->rows;
    switch (hint) {
    case FORMAT_METIS: /* edge lists are called .graph too */
        return all_pairs && (!sample->first_is_counts || sample->rows - 2 > sample->first_number)
                   ? FORMAT_AUTO
                   : hint;
    case FORMAT_HGR:
        return FORMAT_HMETIS;
    case FORMAT_MTX:
        return reads_as(reader, hint) ? hint : FORMAT_AUTO;
    case FORMAT_HMETIS:
    case FORMAT_SCP:
    case FORMAT_SETS:
    case FORMAT_EDGES:
        return hint;
    default:
        return FORMAT_AUTO;
    }
}

static Format by_counts(Reader *reader, const Sample *sample, bool sets_wanted) {
    bool uniform = edge_like_rows(sample) == sample->rows;
    if (!sample->first_is_counts || (uniform && sample->rows == SAMPLE_ROWS))
        return FORMAT_AUTO;
    if (!sets_wanted && reads_as(reader, FORMAT_METIS))
        return FORMAT_METIS;
    /* An edge list fits the counts of the other two by chance too easily. */
    if (uniform && !sets_wanted)
        return FORMAT_AUTO;
    if (reads_as(reader, FORMAT_SCP))
        return FORMAT_SCP;
    return reads_as(reader, FORMAT_HMETIS) ? FORMAT_HMETIS : FORMAT_AUTO;
}

static Status by_shape(Reader *reader, const Sample *sample, Format *format) {
    const LoadOptions *options = reader->options;
    bool sets_wanted = options->has_problem && (options->problem == PROBLEM_SET_COVER ||
                                                options->problem == PROBLEM_HITTING_SET);
    *format = by_counts(reader, sample, sets_wanted);
    if (*format == FORMAT_AUTO) {
        bool uniform = edge_like_rows(sample) == sample->rows;
        bool sets_hinted =
            sets_wanted || (!uniform && path_has_extension(reader->scanner.path, ".dat"));
        /* A damaged edge list must get its error, and not pass for sets. */
        bool edges = sample->widest_later <= 3 || 4 * edge_like_rows(sample) >= 3 * sample->rows;
        bool sheet = sample->with_width[0] == sample->rows &&
                     sample->first_width == sample->widest_later && reader->sheet.delimiter != ' ';
        *format = (edges || sheet) && !sets_hinted ? FORMAT_EDGES : FORMAT_SETS;
        if (*format == FORMAT_SETS && !sets_hinted && sample->first_is_counts)
            return REFUSE(&reader->scanner,
                          "the first line looks like counts, but the rest does not fit them; "
                          "--format metis, hmetis or scp shows where, and --format sets reads each "
                          "line as a set");
    }
    reader->guessed = *format == FORMAT_EDGES;
    bool misnamed = format_of_path(reader->scanner.path) != FORMAT_AUTO;
    if (reader->scanner.status == PCOVER_OK && (*format != FORMAT_EDGES || misnamed))
        NOTE(reader, "read as '%s', by the look of it; --format says otherwise",
             format_name(*format));
    return reader->scanner.status;
}

static unsigned layouts_of(Format format) {
    switch (format) {
    case FORMAT_AUTO:
        return POINT_LAYOUTS | TABLE_LAYOUTS | EDGE_LAYOUTS;
    case FORMAT_POINTS:
        return POINT_LAYOUTS;
    case FORMAT_TABLE:
        return TABLE_LAYOUTS;
    case FORMAT_EDGES:
        return EDGE_LAYOUTS;
    default:
        return 0;
    }
}

static Status refuse_columns(Reader *reader) {
    (void)scanner_content_line(&reader->scanner, "#%");
    return REFUSE(&reader->scanner,
                  "--columns %s does not fit the columns '%s': every name must be there, and with "
                  "the others make from and to, x and y, lat and lon, or site, demand and distance",
                  SHOWN(text_of(reader->options->columns)), SHOWN(reader->scanner.rest));
}

static Status by_header(Reader *reader, Format *format) {
    static const Format sheets[] = {FORMAT_POINTS, FORMAT_TABLE, FORMAT_EDGES};
    reader->sheet.tight_comments = true;
    TRY(reader_find_header(reader, layouts_of(*format), false));
    for (int i = 0; i < 3; i++)
        if (layouts_of(sheets[i]) >> reader->header.layout & 1)
            *format = sheets[i];
    if (reader->header.layout == LAYOUTS && reader->columns.any && !reader_has_side_files(reader))
        return refuse_columns(reader);
    return PCOVER_OK;
}

Status detect_format(Reader *reader, Format *format) {
    if (*format == FORMAT_AUTO)
        TRY(find_signature(&reader->scanner, format));
    if (layouts_of(*format))
        TRY(by_header(reader, format));
    else if (reader->columns.any && !reader_has_side_files(reader))
        NOTE(reader, "%s", "--columns is ignored: this format has no columns");
    if (*format != FORMAT_AUTO)
        return PCOVER_OK;
    Sample sample = take_sample(&reader->sheet);
    *format = by_extension(reader, &sample);
    return *format == FORMAT_AUTO ? by_shape(reader, &sample, format) : reader->scanner.status;
}
