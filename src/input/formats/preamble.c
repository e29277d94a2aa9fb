#include "input/formats/preamble.h"

enum { SAMPLE_ROWS = 100, MAX_TITLE_ROWS = 5, MAX_COMMENTS = 1000 };

static void read_comments(Scanner *scanner, Preamble *preamble) {
    int64_t konect_line = -1;
    scanner_mark(scanner);
    for (int i = 0; i < MAX_COMMENTS && scanner_content_line(scanner, ""); i++) {
        char mark = *scanner->rest.at++;
        if (mark != '#' && mark != '%')
            break;
        Text word[4];
        for (int w = 0; w < 4; w++)
            (void)scanner_word(scanner, &word[w]);
        if (mark == '%' && i == 0 && text_is_among(word[0], "sym asym bip")) {
            konect_line = scanner->line;
            preamble->bipartite = text_is(word[0], "bip");
        }
        preamble->directed |= text_is_among(word[0], "asym directed");
        if (scanner->line == konect_line + 1)
            (void)text_natural(word[0], &preamble->promised);
        if (text_is(word[0], "Nodes:") && text_is(word[2], "Edges:"))
            (void)text_natural(word[3], &preamble->promised);
    }
    scanner_rewind(scanner);
}

/* Rows of words above nothing but numbered edges. */
typedef struct Titles {
    int rows, edges;
    int32_t last_width, edge_width;
} Titles;

static Titles count_titles(Sheet *sheet) {
    Titles titles = {0};
    int64_t number = 0;
    scanner_mark(sheet->scanner);
    for (int row = 0; row < SAMPLE_ROWS && sheet_row(sheet); row++) {
        int numbered = text_natural(sheet_field(sheet, 0), &number) +
                       text_natural(sheet_field(sheet, 1), &number);
        bool measured = sheet->count == 3 && numeral_is_number(sheet->field[2]);
        if (numbered == 2) {
            titles.edges++;
            titles.edge_width = sheet->count;
        } else if (numbered == 0 && !measured && titles.edges == 0 && row < MAX_TITLE_ROWS) {
            titles.rows++;
            titles.last_width = sheet->count;
        } else {
            titles.edges = 0;
            break;
        }
    }
    scanner_rewind(sheet->scanner);
    bool like_an_edge = sheet->delimiter == ' ' && titles.last_width == 2;
    return titles.edges > (like_an_edge ? titles.rows + 1 : 0) ? titles : (Titles){0};
}

Status preamble_read(Reader *reader, Preamble *preamble) {
    Scanner *scanner = &reader->scanner;
    read_comments(scanner, preamble);
    if (reader->header.layout != LAYOUTS)
        return PCOVER_OK;
    Titles titles = count_titles(&reader->sheet);
    if (titles.rows == 0)
        return PCOVER_OK;
    for (int row = 0; row < titles.rows; row++)
        (void)sheet_row(&reader->sheet);
    if (reader->guessed && titles.edge_width > 2 && titles.last_width == titles.edge_width)
        return REFUSE(scanner, "%s", UNKNOWN_COLUMNS);
    channel_note(scanner->channel,
                 "%s:%" PRId64 ": the text up to here is taken for a heading; if it is edges, say "
                 "--columns from=1,to=2",
                 scanner->path, scanner->line);
    return PCOVER_OK;
}
