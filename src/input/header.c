#include "input/header.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/numbers.h"
#include "input/wkt.h"

enum {
    SEARCHED_ROWS = 30,
    SEARCHED_COLUMNS = 2000,
    LAST_POSITION = 999 /* in --columns, 3 is the third column but 2020 is a title */
};

/* A row read as the header of one layout. */
typedef struct Match {
    Header header;
    char delimiter;
    int titled;    /* roles that were found by their title */
    int32_t rival; /* a column that fits `contested` as well as the chosen one, or -1 */
    Role contested;
    bool loose;
} Match;

Header header_by_position(Layout layout, const Role *roles, int32_t count) {
    Header header = {.layout = layout};
    for (int role = 0; role < ROLES; role++)
        header.column[role] = -1;
    for (int32_t i = 0; i < count; i++)
        header.column[roles[i]] = i;
    return header;
}

static bool is_taken(const Header *header, int32_t column) {
    for (int role = 0; role < ROLES; role++)
        if (header->column[role] == column)
            return true;
    return false;
}

static void assign(Match *match, const Sheet *sheet, Role role, int32_t column) {
    match->header.column[role] = column;
    (void)text_excerpt(sheet_field(sheet, column), &match->header.title[role]);
}

static bool is_position(Text name, int64_t *position) {
    return text_natural(name, position) && *position >= 1 && *position <= LAST_POSITION;
}

static int32_t column_called(const Sheet *sheet, Text name) {
    for (int32_t column = 0; name.at < name.end && column < sheet->count; column++)
        if (text_same(sheet->field[column], name))
            return column;
    return -1;
}

static bool take_named(Match *match, const Sheet *sheet, Role role, Text name) {
    int64_t position = 0;
    if (is_position(name, &position)) {
        assign(match, sheet, role, (int32_t)position - 1);
        return position <= sheet->cells;
    }
    int32_t column = column_called(sheet, name);
    if (column >= 0) {
        assign(match, sheet, role, column);
        match->titled++;
        return true;
    }
    return name.at == name.end;
}

static void take_by_title(Match *match, const Sheet *sheet, const Need *need) {
    int best = -1;
    int32_t rival = -1;
    int32_t chosen = -1;
    for (int32_t column = 0; column < MIN(sheet->count, SEARCHED_COLUMNS); column++) {
        int rank = title_rank(sheet->field[column], need->titles);
        if (rank < 0 || is_taken(&match->header, column))
            continue;
        /* Of "population" and "demand" neither is the evident weight, and the answer hangs on it.
         * Two names for one thing do no harm. */
        if (chosen >= 0 && need->role != ROLE_ID &&
            (rank == best || (need->role == ROLE_WEIGHT && rank > 0 && best > 0)))
            rival = rank < best ? chosen : column;
        else if (rank < best)
            rival = -1;
        if (chosen < 0 || rank < best) {
            chosen = column;
            best = rank;
        }
    }
    if (chosen < 0)
        return;
    assign(match, sheet, need->role, chosen);
    match->titled++;
    if (rival >= 0) {
        match->rival = rival;
        match->contested = need->role;
    }
}

static bool may_serve_another_file(HeaderSearch search, Role role) {
    bool of_side_files =
        (role >= ROLE_ID && role <= ROLE_WEIGHT) || role == ROLE_GEOMETRY || role == ROLE_COST;
    return search.side_file || (search.shared && of_side_files);
}

/* --columns x=lon,y=lat overrules those titles in every file that has them. */
static bool is_overruled(const Sheet *sheet, Layout layout, Role role, Text name) {
    bool coordinate = (role >= ROLE_X && role <= ROLE_LON) || role == ROLE_GEOMETRY;
    return coordinate && (POINT_LAYOUTS >> layout & 1) && column_called(sheet, name) >= 0;
}

/* A routing tool may give both the time and the length of each trip, and -r fits either. The titles
 * of pcover's own tables leave no doubt. */
static void contest_distance(Match *match, const Sheet *sheet) {
    const Header *header = &match->header;
    Text title = sheet_field(sheet, header->column[ROLE_DISTANCE]);
    Measure measure = title_measure(title);
    if (measure == MEASURE_UNKNOWN ||
        (text_is(title, "distance") && text_is(text_of(header->title[ROLE_SITE].text), "site")))
        return;
    for (int32_t column = 0; column < MIN(sheet->count, SEARCHED_COLUMNS); column++) {
        Measure other = title_measure(sheet->field[column]);
        if (other != MEASURE_UNKNOWN && other != measure && !is_taken(header, column)) {
            match->rival = column;
            match->contested = ROLE_DISTANCE;
            return;
        }
    }
}

/* Beside South or West, the columns North and East are places and no coordinates. */
static bool names_compass_points(const Match *match, const Sheet *sheet) {
    return text_is(text_of(match->header.title[ROLE_Y].text), "north") &&
           (column_called(sheet, text_of("south")) >= 0 ||
            column_called(sheet, text_of("west")) >= 0);
}

static bool match_pattern(const Sheet *sheet, HeaderSearch search, const Pattern *pattern,
                          Match *match) {
    *match = (Match){header_by_position(pattern->layout, NULL, 0),
                     sheet->delimiter,
                     0,
                     -1,
                     ROLE_ID,
                     pattern->loose};
    bool settled[ROLES] = {false};
    for (const Need *need = pattern->needs; need->titles; need++) {
        Text name = search.columns->title[need->role];
        settled[need->role] = name.at && take_named(match, sheet, need->role, name);
        if (!settled[need->role])
            match->header.column[need->role] = -1;
        else if (need->required)
            match->loose = false;
    }
    for (int role = 0; role < ROLES; role++) {
        Text name = search.columns->title[role];
        if (name.at && !settled[role] &&
            (!may_serve_another_file(search, (Role)role) ||
             is_overruled(sheet, pattern->layout, (Role)role, name)))
            return false;
    }
    for (const Need *need = pattern->needs; need->titles; need++) {
        if (!settled[need->role])
            take_by_title(match, sheet, need);
        if (need->required && match->header.column[need->role] < 0)
            return false;
    }
    if (!settled[ROLE_DISTANCE])
        contest_distance(match, sheet);
    for (int32_t column = 0; column < MIN(sheet->count, SEARCHED_COLUMNS); column++)
        match->header.unused +=
            text_size(sheet->field[column]) && !is_taken(&match->header, column);
    match->header.width = sheet->cells;
    match->header.line = match->titled > 0 ? sheet->scanner->line : 0;
    return settled[ROLE_Y] || !names_compass_points(match, sheet);
}

typedef enum Naming { BY_TITLES = 1, BY_POSITIONS = 2 } Naming;

/* Every title has a letter, and so a byte from 'A' on. */
static bool may_hold_title(const Sheet *sheet) {
    for (int32_t column = 0; column < MIN(sheet->count, SEARCHED_COLUMNS); column++)
        for (const char *at = sheet->field[column].at; at < sheet->field[column].end; at++)
            if ((unsigned char)*at >= 'A')
                return true;
    return false;
}

/* The first pattern that fits the current row in one of these ways. */
static bool match_row(const Sheet *sheet, HeaderSearch search, unsigned namings, Match *match) {
    if (!search.columns->any && !may_hold_title(sheet))
        return false;
    for (const Pattern *pattern = layout_patterns(); pattern->layout != LAYOUTS; pattern++)
        if ((search.layouts >> pattern->layout & 1) &&
            match_pattern(sheet, search, pattern, match) &&
            (namings & (match->titled > 0 ? BY_TITLES : BY_POSITIONS)))
            return true;
    return false;
}

static bool has_digit(Text text) {
    while (text.at < text.end && !is_digit(*text.at))
        text.at++;
    return text.at < text.end;
}

/* NumPy writes its header as a comment; the mark is no column. */
static bool drop_comment_mark(Sheet *sheet) {
    Text first = sheet->field[0];
    if (sheet->delimiter == ' ' && (text_is(first, "#") || text_is(first, "%"))) {
        sheet->count = --sheet->cells;
        memmove(sheet->field, sheet->field + 1, (size_t)sheet->cells * sizeof *sheet->field);
    }
    return text_begins(first, "#") || text_begins(first, "%");
}

/* A column called "location" or "shape" need not hold a geometry. */
static bool has_geometry(const Header *header, const Sheet *next) {
    Text cell = sheet_field(next, header->column[ROLE_GEOMETRY]);
    bool evident =
        title_rank(text_of(header->title[ROLE_GEOMETRY].text), "geometry wkt *geom") >= 0;
    return wkt_is_geometry(cell) ||
           (evident && (text_size(cell) == 0 || has_digit(cell) || text_is(cell, "null")));
}

static bool has_numbers(const Header *header, const Sheet *next) {
    const Need *need = layout_needs(header->layout);
    return has_digit(sheet_field(next, header->column[ROLE_LENGTH])) ||
           (has_digit(sheet_field(next, header->column[need[0].role])) &&
            has_digit(sheet_field(next, header->column[need[1].role])));
}

/* Words that could be titles also occur in prose, and as the names in an edge list. The row after
 * the match tells which it is. */
static bool is_confirmed(const Match *match, const Sheet *next, bool comment, bool doubtful) {
    int32_t x = match->header.column[ROLE_X];
    int32_t y = match->header.column[ROLE_Y];
    if (x >= 0 && match->header.width <= 3 && !has_digit(sheet_field(next, x)) &&
        !has_digit(sheet_field(next, y)))
        return false;
    if (match->header.layout == LAYOUT_WKT && !has_geometry(&match->header, next))
        return false;
    if (match->loose && (match->header.layout == LAYOUT_PAIRS ? next->cells != match->header.width
                                                              : !has_numbers(&match->header, next)))
        return false;
    if (comment && (match->header.layout == LAYOUT_EDGES || text_begins(next->field[0], "#")))
        return false;
    return !(comment || doubtful) || next->cells == match->header.width;
}

/* The earliest wins; on one line, the one with most titles, and then with most columns. */
static bool is_better(const Match *match, const Match *best) {
    if (!best->titled || match->header.line != best->header.line)
        return !best->titled || match->header.line < best->header.line;
    if (match->titled != best->titled)
        return match->titled > best->titled;
    return match->delimiter != ' ' && match->header.width > best->header.width;
}

static void search_rows(Sheet *sheet, HeaderSearch search, Match *best) {
    int32_t count_above = 0;
    bool more = sheet_row(sheet);
    for (int row = 0; more && row < SEARCHED_ROWS; row++) {
        bool comment = drop_comment_mark(sheet);
        bool among_data = sheet->delimiter == ' ' && sheet->count == count_above;
        Match match;
        bool matched = !among_data && match_row(sheet, search, BY_TITLES, &match) &&
                       !(match.loose && row > 0 && count_above > 1 &&
                         (sheet->delimiter != ' ' || match.header.layout == LAYOUT_PAIRS));
        count_above = comment ? 0 : sheet->count;
        more = sheet_row(sheet);
        if (!matched ||
            (more ? !is_confirmed(&match, sheet, comment, sheet->delimiter == ' ')
                  : comment || row > 0 || (match.loose && match.header.layout != LAYOUT_PAIRS)))
            continue;
        if (is_better(&match, best))
            *best = match;
        return;
    }
}

static void append(Error *list, const char *before, Text item) {
    size_t size = strlen(list->message);
    if (size < 300)
        (void)snprintf(list->message + size, sizeof list->message - size, "%s%s'%s'",
                       size ? ", " : "", before, SHOWN(item));
    else if (list->message[size - 1] != '.')
        (void)snprintf(list->message + size, sizeof list->message - size, ", ...");
}

static void note_columns(const Sheet *sheet, HeaderSearch search, const Header *header) {
    Error used = {""};
    Error ignored = {""};
    bool evident = true;
    for (const Need *need = layout_needs(header->layout); need->titles; need++) {
        Text title = text_of(header->title[need->role].text);
        Text named = search.columns->title[need->role];
        char role[16];
        (void)snprintf(role, sizeof role, "%s=", role_name(need->role));
        if (header->column[need->role] >= 0)
            append(&used, role, title);
        /* Nothing but the title says which end of a table's row is the site. */
        if (named.at ? !text_same(named, title)
                     : need->role == ROLE_SITE && !text_is(title, role_name(ROLE_SITE)))
            evident = false;
    }
    for (int32_t column = 0; column < MIN(sheet->count, SEARCHED_COLUMNS); column++)
        if (!is_taken(header, column) && text_size(sheet->field[column]) > 0)
            append(&ignored, "", sheet->field[column]);
    if (ignored.message[0] || !evident)
        channel_note(sheet->scanner->channel, "%s: reading %s%s%s; --columns chooses otherwise",
                     sheet->scanner->path, used.message, ignored.message[0] ? " and ignoring " : "",
                     ignored.message);
}

static Status refuse_rival(const Sheet *sheet, const Match *match) {
    return REFUSE(
        sheet->scanner, "both '%s' and '%s' could be the %s; choose with --columns %s=NAME",
        match->header.title[match->contested].text, SHOWN(sheet_field(sheet, match->rival)),
        role_name(match->contested), role_name(match->contested));
}

static Status move_past(Sheet *sheet, HeaderSearch search, const Match *match) {
    Scanner *scanner = sheet->scanner;
    int64_t titles = 0;
    while (sheet_row(sheet) && scanner->line < match->header.line)
        titles += !drop_comment_mark(sheet) && !text_begins(sheet->field[0], "sep=");
    TRY(scanner->status);
    (void)drop_comment_mark(sheet);
    if (match->rival >= 0)
        return refuse_rival(sheet, match);
    if (titles > 0)
        channel_note(scanner->channel,
                     "%s:%" PRId64 ": this is the header; the text above it is skipped",
                     scanner->path, scanner->line);
    note_columns(sheet, search, &match->header);
    return PCOVER_OK;
}

/* --columns may give every required role by its position. */
static void match_positions(Sheet *sheet, HeaderSearch search, Header *header) {
    scanner_mark(sheet->scanner);
    Match match;
    if (search.columns->any && sheet_row(sheet) && match_row(sheet, search, BY_POSITIONS, &match))
        *header = match.header;
    scanner_rewind(sheet->scanner);
}

static Status probe(Sheet *sheet, HeaderSearch search, Match *best) {
    *best = (Match){.header = header_by_position(LAYOUTS, NULL, 0)};
    sheet->probing = sheet->no_comments = true;
    for (const char *delimiter = SHEET_DELIMITERS; *delimiter; delimiter++) {
        sheet->delimiter = *delimiter;
        scanner_mark(sheet->scanner);
        search_rows(sheet, search, best);
        scanner_rewind(sheet->scanner);
    }
    sheet->probing = sheet->no_comments = false;
    if (best->titled) {
        sheet->delimiter = best->delimiter;
    } else {
        sheet_guess_delimiter(sheet);
        match_positions(sheet, search, &best->header);
    }
    return sheet->scanner->status;
}

Status header_probe(Sheet *sheet, HeaderSearch search, Header *header) {
    Match best;
    Status status = probe(sheet, search, &best);
    *header = best.header;
    return status;
}

Status header_find(Sheet *sheet, HeaderSearch search, Header *header) {
    Match best;
    Status status = probe(sheet, search, &best);
    *header = best.header;
    if (status != PCOVER_OK || !best.titled)
        return status;
    sheet->probing = sheet->no_comments = true;
    status = move_past(sheet, search, &best);
    sheet->probing = sheet->no_comments = sheet->tight_comments = false;
    return status;
}

Status header_of_row(const Sheet *sheet, HeaderSearch search, Header *header) {
    Match match;
    *header = header_by_position(LAYOUTS, NULL, 0);
    if (!match_row(sheet, search, BY_TITLES | BY_POSITIONS, &match))
        return PCOVER_OK;
    if (match.rival >= 0)
        return refuse_rival(sheet, &match);
    *header = match.header;
    note_columns(sheet, search, header);
    return PCOVER_OK;
}

Status header_check_row(const Header *header, const Sheet *sheet) {
    bool shifted = sheet->delimiter == ' ' && sheet->count != header->width;
    if (header->width > 0 && (sheet->count > header->width || shifted))
        return REFUSE(sheet->scanner, "the row has %d fields, but %s has %d", sheet->count,
                      header->line ? "the header" : "the first", header->width);
    for (const Need *need = layout_needs(header->layout); need->titles && need->required; need++)
        if (!header->line || !text_is(sheet_field(sheet, header->column[need->role]),
                                      header->title[need->role].text))
            return PCOVER_OK;
    return REFUSE(sheet->scanner, "the header comes a second time");
}
