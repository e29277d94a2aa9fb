#include "input/reader.h"

#include "base/memory.h"
#include "base/numbers.h"

void reader_start(Reader *reader, const LoadOptions *options) {
    *reader = (Reader){.sheet = {.scanner = &reader->scanner, .delimiter = ' '},
                       .options = options,
                       .header = header_by_position(LAYOUTS, NULL, 0)};
}

Status reader_open(Reader *reader, const char *path, const LoadOptions *options,
                   const Channel *channel) {
    reader_start(reader, options);
    TRY(columns_parse(options->columns, &reader->columns, channel->error));
    return scanner_open(&reader->scanner, path, channel);
}

static void move_side(SideDraft *draft, Side *side) {
    side->names = dictionary_release(&draft->names);
    if (side->names.count == 0)
        side->names.count = (int32_t)draft->count;
    side->weight = draft->weights.weight;
    side->decimals = draft->weights.decimals;
    side->cost = draft->costs.weight;
    side->cost_decimals = draft->costs.decimals;
}

static Dataset take_dataset(Draft *draft) {
    move_side(&draft->members, &draft->dataset.members);
    move_side(&draft->sets, &draft->dataset.sets);
    Dataset dataset = draft->dataset;
    *draft = (Draft){0};
    return dataset;
}

void reader_clear(Reader *reader) {
    Dataset dataset = take_dataset(&reader->draft);
    dataset_free(&dataset);
}

Status reader_close(Reader *reader, Status status, Dataset *dataset) {
    Draft *draft = &reader->draft;
    sheet_free(&reader->sheet);
    status = scanner_close(&reader->scanner, status);
    if (status == PCOVER_OK && draft->some_length && draft->some_without) {
        NOTE(reader, "%s", "the values on the edges are ignored; some are negative or no number");
        free(draft->dataset.length);
        draft->dataset.length = NULL;
    }
    if (status == PCOVER_OK && dataset)
        *dataset = take_dataset(draft);
    reader_clear(reader);
    return status;
}

Status reader_grow_pairs(Reader *reader) {
    Draft *draft = &reader->draft;
    Pairs *pairs = &draft->dataset.pairs;
    if (pairs->count >= MAX_PAIRS)
        return REFUSE_AS(&reader->scanner, PCOVER_TOO_LARGE,
                         "there are more than %d edges, members or rows", MAX_PAIRS);
    if (!RESERVE(pairs->ends, draft->end_capacity, 2 * pairs->count + 2))
        return PCOVER_NO_MEMORY;
    draft->end_capacity = MIN(draft->end_capacity, INT64_C(2) * MAX_PAIRS);
    return PCOVER_OK;
}

bool reader_number_lines(Reader *reader, LineShape shape, NumberLines *lines) {
    Draft *draft = &reader->draft;
    int64_t pairs = draft->dataset.pairs.count + MOST_LINE_NUMBERS;
    int64_t items = MAX(draft->members.names.names.count, draft->sets.count) + MOST_LINE_NUMBERS;
    if (pairs > MAX_PAIRS || items > MAX_ITEMS)
        return false;
    if (!RESERVE(draft->dataset.pairs.ends, draft->end_capacity, 2 * pairs))
        reader->scanner.status = PCOVER_NO_MEMORY;
    draft->end_capacity = MIN(draft->end_capacity, INT64_C(2) * MAX_PAIRS);
    return scanner_number_lines(&reader->scanner, shape, lines);
}

Status reader_name_numbers(Reader *reader, NumberLines *lines) {
    Dictionary *names = &reader->draft.members.names;
    for (int32_t i = 0, count = lines->start[lines->count]; i < count; i++)
        if ((lines->number[i] = dictionary_add_value(names, lines->number[i])) < 0)
            return PCOVER_NO_MEMORY;
    return PCOVER_OK;
}

void reader_pairs_of_numbers(Reader *reader, const NumberLines *lines, int32_t base) {
    Pairs *pairs = &reader->draft.dataset.pairs;
    int32_t *ends = pairs->ends + 2 * pairs->count, count = lines->start[lines->count];
    for (int32_t i = 0; i < count; i++)
        ends[i] = lines->number[i] - base;
    pairs->count += count / 2;
}

Status reader_distance(Reader *reader, double distance) {
    Dataset *dataset = &reader->draft.dataset;
    if (!RESERVE(dataset->length, reader->draft.length_capacity, dataset->pairs.count))
        return PCOVER_NO_MEMORY;
    dataset->length[dataset->pairs.count - 1] = distance;
    return PCOVER_OK;
}

Status reader_length(Reader *reader, const Decimal *value) {
    double length = value ? decimal_to_double(*value) : -1;
    bool usable = length >= 0 && length <= MAX_MAGNITUDE;
    if (!usable && reader->options->lengths) {
        DecimalBuffer buffer;
        return value ? REFUSE(&reader->scanner, "the length %s is %s",
                              decimal_print_double(length, &buffer),
                              length < 0 ? "negative" : "too large")
                     : REFUSE(&reader->scanner, "the edge has no length, which --lengths needs");
    }
    reader->draft.some_length |= value != NULL;
    reader->draft.some_without |= !usable;
    return reader->draft.some_without ? PCOVER_OK : reader_distance(reader, length);
}

static Status take_decimal(Scanner *scanner, const char *what, Decimal *value) {
    Text word;
    if (!scanner_word(scanner, &word))
        return REFUSE(scanner, "the %s is missing", what);
    if (!decimal_parse(word, value))
        return REFUSE(scanner, "the %s '%s' is not a number", what, SHOWN(word));
    return PCOVER_OK;
}

Status reader_length_word(Reader *reader) {
    if (!scanner_more(&reader->scanner))
        return reader_length(reader, NULL);
    Decimal value;
    TRY(take_decimal(&reader->scanner, "length", &value));
    return reader_length(reader, &value);
}

Status reader_weight_word(Reader *reader, WeightList *weights) {
    Decimal weight;
    TRY(take_decimal(&reader->scanner, "weight", &weight));
    return weights ? weight_list_add(weights, weight, &reader->scanner) : PCOVER_OK;
}

Status reader_count(Reader *reader, const char *what, int64_t limit, int64_t *count) {
    Text rest = reader->scanner.rest;
    Text word;
    if (text_word(&rest, &word) && text_natural(word, count) && *count > limit)
        return REFUSE_AS(&reader->scanner, PCOVER_TOO_LARGE,
                         "%s, %s, is past the limit of %" PRId64, what, SHOWN(word), limit);
    return scanner_integer(&reader->scanner, what, 0, limit, count);
}

Status reader_check_count(Reader *reader, const char *plural, int64_t promised, int64_t found) {
    if (found < promised)
        return REFUSE(&reader->scanner,
                      "the file ends after %" PRId64 " of the %" PRId64
                      " %s that its header promises; is it cut off?",
                      found, promised, plural);
    if (found > promised)
        return REFUSE(&reader->scanner,
                      "there are more %s than the %" PRId64 " that the header promises", plural,
                      promised);
    return PCOVER_OK;
}

Status reader_name(Reader *reader, SideDraft *side, Text name, const char *what, int32_t *index) {
    if (name.at == name.end)
        return REFUSE(&reader->scanner, "the %s is missing", what);
    name = text_unguarded(name);
    if (text_size(name) > MAX_NAME)
        return REFUSE_AS(&reader->scanner, PCOVER_TOO_LARGE,
                         "the name '%s' is longer than %d bytes", SHOWN(name), MAX_NAME);
    *index = dictionary_add_name(&side->names, name);
    if (*index >= MAX_ITEMS)
        return REFUSE_AS(&reader->scanner, PCOVER_TOO_LARGE, "there are more than %d names",
                         MAX_ITEMS);
    return *index < 0 ? PCOVER_NO_MEMORY : PCOVER_OK;
}

bool reader_has_side_files(const Reader *reader) {
    const LoadOptions *options = reader->options;
    return options->weights_path || options->sites_path || options->fixed_path ||
           options->coordinates_path;
}

HeaderSearch reader_header_search(const Reader *reader, unsigned layouts) {
    return (HeaderSearch){layouts, &reader->columns, reader_has_side_files(reader),
                          reader->side_file};
}

Status reader_find_header(Reader *reader, unsigned layouts, bool side_file) {
    reader->side_file = side_file;
    if (side_file && !reader->json.format && json_is_next(&reader->scanner))
        TRY(json_transcribe(&reader->scanner, text_of(""), &reader->json));
    /* Properties called lat and lon may be out of date, so the geometry comes first. */
    const Text *named = reader->columns.title;
    bool features = reader->json.format == FORMAT_GEOJSON;
    if (features && !named[ROLE_X].at && !named[ROLE_LON].at)
        layouts &= ~(1U << LAYOUT_SPHERE | 1U << LAYOUT_PLANE);
    TRY(header_find(&reader->sheet, reader_header_search(reader, layouts), &reader->header));
    if (reader->json.format && reader->header.line != 1)
        return REFUSE(&reader->scanner, "%s",
                      features ? "the properties are unclear; name them with --columns, as in "
                                 "id=NAME,weight=NAME"
                               : "a routing table cannot serve as this file");
    return PCOVER_OK;
}

Excerpt reader_column_phrase(const Reader *reader, Role role) {
    const Header *header = &reader->header;
    Error phrase = {""};
    if (header->column[role] >= 0 && header->line)
        error_write(&phrase, "column '%s'", header->title[role].text);
    else if (header->column[role] >= 0)
        error_write(&phrase, "column %d", header->column[role] + 1);
    Excerpt excerpt;
    (void)text_excerpt(text_of(phrase.message), &excerpt);
    return excerpt;
}

void reader_name_origins(Reader *reader, Role sets, Role members) {
    Dataset *dataset = &reader->draft.dataset;
    dataset->sets.origin = reader_column_phrase(reader, sets);
    dataset->members.origin = reader_column_phrase(reader, members);
    dataset->members.weight_origin = reader_column_phrase(reader, ROLE_WEIGHT);
}

void reader_survey_numbers(Reader *reader) {
    const int32_t *column = reader->header.column;
    const int32_t numeric[] = {column[ROLE_LAT],      column[ROLE_LON],    column[ROLE_X],
                               column[ROLE_Y],        column[ROLE_LENGTH], column[ROLE_WEIGHT],
                               column[ROLE_DISTANCE], column[ROLE_COST]};
    reader->notation = notation_survey(&reader->sheet, numeric, sizeof numeric / sizeof *numeric, 2,
                                       reader->options->decimal_mark);
}
