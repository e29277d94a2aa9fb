/* A row for each edge, with any names: CSV, SNAP, KONECT, NetworkX. */
#include <stdio.h>

#include "input/formats/formats.h"
#include "input/formats/preamble.h"

/* An edge list without a header: two names, then perhaps a length and more. */
typedef struct Bare {
    int32_t width; /* of the first row */
    bool surplus;  /* some row has more than is read */
    bool doubted;  /* some comment among the edges could be an edge */
} Bare;

/* Drops a comment at the end of the row, and the attributes that NetworkX writes in braces. */
static void drop_remarks(Sheet *sheet, Bare *bare) {
    for (int32_t i = 2; i < sheet->count; i++) {
        Text field = sheet->field[i];
        if (field.at < field.end && (*field.at == '#' || *field.at == '%' || *field.at == '{')) {
            bare->surplus |= *field.at == '{' && !text_is(field, "{}");
            sheet->count = i;
        }
    }
}

static Status check_bare_row(Reader *reader, Bare *bare) {
    Sheet *sheet = &reader->sheet;
    drop_remarks(sheet, bare);
    if (sheet->count < 2)
        return REFUSE(&reader->scanner, "an edge needs two vertices, but the line has only '%s'%s",
                      SHOWN(sheet->field[0]),
                      reader->guessed ? "; if each line is a set, say --format sets" : "");
    if (bare->width == 0) {
        bare->width = sheet->count;
        bool measured = sheet->count > 2 && numeral_is_number(sheet->field[2]);
        if (reader->guessed && sheet->count > 2 && !measured)
            return REFUSE(&reader->scanner, "%s", UNKNOWN_COLUMNS);
        reader->header.column[ROLE_LENGTH] = measured || reader->options->lengths ? 2 : -1;
    }
    if (reader->guessed && sheet->count != bare->width)
        return REFUSE(
            &reader->scanner,
            "the line has %d fields, but the first has %d; if that is right, say --format "
            "edges or --format sets",
            sheet->count, bare->width);
    bare->surplus |= sheet->count > (reader->header.column[ROLE_LENGTH] < 0 ? 2 : 3);
    return PCOVER_OK;
}

static Status read_length(Reader *reader) {
    Text field = reader_field(reader, ROLE_LENGTH);
    if (text_size(field) == 0)
        return reader_no_length(reader);
    if (!reader->options->lengths && !numeral_is_number(field)) { /* a date, say */
        reader->draft.some_length = true;
        return reader_no_length(reader);
    }
    Decimal length;
    TRY(reader_number(reader, ROLE_LENGTH, "length", &length));
    return reader_length(reader, &length);
}

static Status read_edge(Reader *reader, bool bipartite) {
    SideDraft *vertices = &reader->draft.members;
    Text second = reader_field(reader, ROLE_TO);
    NameBuffer renamed;
    if (bipartite && text_size(second) <= MAX_NAME) {
        (void)snprintf(renamed.text, sizeof renamed.text, "r%.*s", (int)text_size(second),
                       second.at);
        second = text_of(renamed.text);
    }
    int32_t u = 0;
    int32_t v = 0;
    TRY(reader_name(reader, vertices, reader_field(reader, ROLE_FROM), "first vertex", &u));
    TRY(reader_name(reader, vertices, second, "second vertex", &v));
    TRY(reader_pair(reader, u, v));
    return read_length(reader);
}

static void note_what_was_assumed(const Reader *reader, Preamble preamble, Bare bare) {
    if (preamble.bipartite)
        NOTE(reader, "%s", "the graph is bipartite, so the second column's names begin with r");
    if (bare.surplus)
        NOTE(reader, "%s", "what follows an edge's vertices and length is ignored");
    if (bare.width > 0 && preamble.promised == 0)
        preamble_note_first_row(reader);
}

/* Nearly all lines of large files are two numbers and nothing else. */
static Status read_plain_edges(Reader *reader) {
    NumberLines lines;
    LineShape shape = {reader->sheet.delimiter, 2, 0, INT32_MAX, INT64_MAX};
    while (reader_number_lines(reader, shape, &lines)) {
        TRY(reader_name_numbers(reader, &lines));
        reader_pairs_of_numbers(reader, &lines, 0);
    }
    return PCOVER_OK;
}

static void note_doubtful_comment(const Reader *reader, Bare *bare) {
    Text rest = reader->scanner.rest;
    Text word[2];
    if (bare->width == 0 || bare->doubted || reader->scanner.status != PCOVER_OK ||
        !text_word(&rest, &word[0]) || !text_word(&rest, &word[1]) || text_size(word[0]) == 1 ||
        word[0].at[1] == word[0].at[0])
        return;
    NOTE(reader, "line %" PRId64 " is taken for a comment; if '%s' is a name, put it in quotes",
         reader->scanner.line, SHOWN(word[0]));
    bare->doubted = true;
}

static Status read_rows(Reader *reader, bool headed, bool bipartite, Bare *bare) {
    const Header *header = &reader->header;
    while (scanner_line(&reader->scanner)) {
        if (!sheet_split(&reader->sheet) || reader->sheet.count == 0) {
            note_doubtful_comment(reader, bare);
            continue;
        }
        /* Between commas, "#tag" is a name. */
        reader->sheet.tight_comments &= is_blank(reader->sheet.delimiter);
        TRY(headed ? header_check_row(header, &reader->sheet) : check_bare_row(reader, bare));
        TRY(read_edge(reader, bipartite));
        if (!bipartite && header->column[ROLE_FROM] == 0 && header->column[ROLE_TO] == 1 &&
            header->column[ROLE_LENGTH] < 0 && (headed ? header->width : bare->width) == 2)
            TRY(read_plain_edges(reader));
    }
    return PCOVER_OK;
}

Status read_edges(Reader *reader) {
    static const Role roles[] = {ROLE_FROM, ROLE_TO, ROLE_LENGTH};
    Preamble preamble = {0};
    if (reader->header.line == 0)
        TRY(preamble_read(reader, &preamble));
    bool headed = reader->header.layout != LAYOUTS;
    if (!headed)
        reader->header = header_by_position(LAYOUT_EDGES, roles, 3);
    reader_survey_numbers(reader);
    Bare bare = {0};
    TRY(read_rows(reader, headed, preamble.bipartite, &bare));
    int64_t edges = reader->draft.dataset.pairs.count;
    if (edges < preamble.promised)
        return reader_check_count(reader, "edges", preamble.promised, edges);
    if (edges == 0)
        return REFUSE(&reader->scanner, "the file holds no edge");
    reader->draft.dataset.orientation = preamble.orientation;
    note_what_was_assumed(reader, preamble, bare);
    return PCOVER_OK;
}
