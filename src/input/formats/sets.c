/* One set a line, with or without a name and a colon before its members. */
#include "input/formats/formats.h"
#include "input/formats/set_names.h"

/* The fast path. It takes the numbers that the line begins with, and leaves the rest of it. */
static Status read_numbers(Reader *reader) {
    Draft *draft = &reader->draft;
    Text rest = reader->scanner.rest;
    char delimiter = reader->sheet.delimiter;
    while (rest.at < rest.end) {
        const char *at = rest.at;
        int32_t member = dictionary_add_number(&draft->members.names, &at, delimiter);
        if (member < 0)
            break;
        TRY(reader_pair(reader, draft->sets.count, member));
        rest.at = at + (at < rest.end);
    }
    reader->scanner.rest = rest;
    return PCOVER_OK;
}

/* In "[a] [b]" the brackets belong to the names. */
static Text unbracketed_list(Text line) {
    Text inner = text_unbracketed(line);
    bool wrapped = text_size(inner) < text_size(text_trim(line));
    return wrapped && !text_has(inner, ']') && !text_has(inner, '}') ? inner : line;
}

static Status read_members(Reader *reader, bool named) {
    Sheet *sheet = &reader->sheet;
    Draft *draft = &reader->draft;
    int64_t before = draft->dataset.pairs.count;
    if (!named)
        reader->scanner.rest = unbracketed_list(reader->scanner.rest);
    TRY(read_numbers(reader));
    sheet->no_comments = named || draft->dataset.pairs.count > before;
    if (!sheet_split(sheet))
        return reader->scanner.status;
    for (int32_t i = 0; i < sheet->count; i++) {
        int32_t member = 0;
        if (text_size(sheet->field[i]) == 0)
            continue;
        TRY(reader_name(reader, &draft->members, sheet->field[i], "member", &member));
        TRY(reader_pair(reader, draft->sets.count, member));
    }
    draft->sets.count += named || draft->dataset.pairs.count > before;
    if (draft->sets.count > MAX_ITEMS)
        return REFUSE_AS(&reader->scanner, PCOVER_TOO_LARGE, "there are more than %d sets",
                         MAX_ITEMS);
    return PCOVER_OK;
}

/* Reads on while the lines hold nothing but numbers. */
static Status read_plain_sets(Reader *reader) {
    NumberLines lines;
    LineShape shape = {reader->sheet.delimiter, 0, 0, INT32_MAX, INT64_MAX};
    while (reader_number_lines(reader, shape, &lines)) {
        TRY(reader_name_numbers(reader, &lines));
        for (int32_t i = 0; i < lines.count; i++)
            if (lines.start[i] < lines.start[i + 1])
                reader_pairs_of_line(reader, reader->draft.sets.count++, &lines, i, 0);
    }
    return PCOVER_OK;
}

static Status read_unnamed_sets(Reader *reader) {
    TRY(read_members(reader, false));
    return read_plain_sets(reader);
}

static Status read_named_set(Reader *reader, Colons colons) {
    SideDraft *sets = &reader->draft.sets;
    Text name;
    int32_t set = 0;
    if (!set_name_take(&reader->scanner.rest, colons, &name))
        return REFUSE(&reader->scanner, "expected a name and a colon, as on the lines above");
    TRY(reader_name(reader, sets, name, "set", &set));
    if (set < sets->count)
        return REFUSE(&reader->scanner, "a second set is called '%s'", SHOWN(name));
    return read_members(reader, true);
}

Status read_sets(Reader *reader) {
    Sheet *sheet = &reader->sheet;
    reader->draft.dataset.shape = SHAPE_SETS;
    sheet->tight_comments = false;
    Colons colons = set_names_survey(sheet);
    if (!colons)
        sheet_guess_delimiter(sheet);
    sheet->comments = 0;
    while (colons ? set_names_line(&reader->scanner) : scanner_line(&reader->scanner))
        TRY(colons ? read_named_set(reader, colons) : read_unnamed_sets(reader));
    if (colons == COLONS_TIGHT)
        NOTE(reader, "%s", "what stands before a line's colon is the name of its set");
    if (reader->draft.sets.count == 0)
        return REFUSE(&reader->scanner, "the file holds no set");
    if (sheet->comments > 0)
        NOTE(reader, "%s", "comment lines are no sets, and get no number");
    return PCOVER_OK;
}
