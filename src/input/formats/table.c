/* A sheet with a row for each pair of a site and a demand point. */
#include <math.h>

#include "input/formats/formats.h"

static Status read_distance(Reader *reader) {
    Text field = reader_field(reader, ROLE_DISTANCE);
    if (text_begins(field, "inf") && text_is_among(field, "inf infinity"))
        return reader_distance(reader, INFINITY);
    Decimal distance;
    TRY(reader_number(reader, ROLE_DISTANCE, "distance", &distance));
    if (distance.negative)
        return REFUSE(&reader->scanner, "the distance %s is negative", SHOWN(field));
    return reader_distance(reader, decimal_to_double(distance));
}

/* Every row of a demand point repeats its weight. */
static Status read_weight(Reader *reader, int32_t demand) {
    WeightList *weights = &reader->draft.members.weights;
    Decimal weight;
    TRY(reader_number(reader, ROLE_WEIGHT, "weight", &weight));
    if (demand == weights->count)
        return weight_list_add(weights, weight, &reader->scanner);
    if (weight_list_equals(weights, demand, weight))
        return PCOVER_OK;
    DecimalBuffer buffer;
    return REFUSE(&reader->scanner,
                  "'%s' weighs %s here and %s in an earlier row; if it is a site, say so with "
                  "--columns site=NAME,demand=NAME",
                  SHOWN(reader_field(reader, ROLE_DEMAND)),
                  SHOWN(reader_field(reader, ROLE_WEIGHT)),
                  decimal_print(weights->weight[demand], weights->decimals, &buffer));
}

static Status read_row(Reader *reader) {
    Draft *draft = &reader->draft;
    int32_t site = 0;
    int32_t demand = 0;
    TRY(header_check_row(&reader->header, &reader->sheet));
    TRY(reader_name(reader, &draft->sets, reader_field(reader, ROLE_SITE), "site", &site));
    TRY(reader_name(reader, &draft->members, reader_field(reader, ROLE_DEMAND), "demand point",
                    &demand));
    TRY(reader_pair(reader, site, demand));
    TRY(read_distance(reader));
    return reader->header.column[ROLE_WEIGHT] >= 0 ? read_weight(reader, demand) : PCOVER_OK;
}

static Status assume_positions(Reader *reader) {
    static const Role roles[] = {ROLE_SITE, ROLE_DEMAND, ROLE_DISTANCE};
    Sheet *sheet = &reader->sheet;
    scanner_mark(&reader->scanner);
    if (sheet_row(sheet) && (sheet->count != 3 || !numeral_is_number(sheet->field[2])))
        return REFUSE(&reader->scanner, "the columns are unclear; name or number them with "
                                        "--columns site=NAME,demand=NAME,distance=NAME");
    scanner_rewind(&reader->scanner);
    reader->header = header_by_position(LAYOUT_TABLE, roles, 3);
    reader->header.width = 3;
    NOTE(reader, "%s", "with no header, the columns are read as site, demand point and distance");
    return PCOVER_OK;
}

Status read_table(Reader *reader) {
    reader->draft.dataset.shape = SHAPE_TABLE;
    if (reader->header.layout == LAYOUTS)
        TRY(assume_positions(reader));
    reader_survey_numbers(reader);
    while (sheet_row(&reader->sheet))
        TRY(read_row(reader));
    return reader->draft.dataset.pairs.count ? PCOVER_OK
                                             : REFUSE(&reader->scanner, "the table has no row");
}
