#include "input/write.h"

#include "base/memory.h"
#include "input/text.h"
#include "input/writers/writers.h"

/* What a format can hold. */
enum {
    MEMBER_NAMES = 1,
    SET_NAMES = 2,
    MEMBER_WEIGHTS = 4,
    SET_WEIGHTS = 8,
    LENGTHS = 16,
    HITTING = 32
};

static const struct {
    Writer *write;
    Shape shape;
    unsigned holds;
} outputs[FORMATS] = {
    [FORMAT_PACE] = {write_pace, SHAPE_GRAPH, 0},
    [FORMAT_DIMACS] = {write_dimacs, SHAPE_GRAPH, LENGTHS},
    [FORMAT_METIS] = {write_metis, SHAPE_GRAPH, LENGTHS | MEMBER_WEIGHTS},
    [FORMAT_MTX] = {write_mtx, SHAPE_GRAPH, LENGTHS},
    [FORMAT_EDGES] = {write_edges, SHAPE_GRAPH, LENGTHS | MEMBER_NAMES},
    [FORMAT_HGR] = {write_hgr, SHAPE_SETS, HITTING},
    [FORMAT_HMETIS] = {write_hmetis, SHAPE_SETS, HITTING | MEMBER_WEIGHTS | SET_WEIGHTS},
    [FORMAT_SCP] = {write_scp, SHAPE_SETS, 0},
    [FORMAT_SETS] = {write_sets, SHAPE_SETS, MEMBER_NAMES},
    [FORMAT_POINTS] = {write_points, SHAPE_POINTS, MEMBER_NAMES | MEMBER_WEIGHTS},
    [FORMAT_TABLE] = {write_table, SHAPE_TABLE,
                      MEMBER_NAMES | SET_NAMES | MEMBER_WEIGHTS | LENGTHS},
};

void print_name(Printer *printer, const Side *side, int32_t i, char after) {
    if (side->names.text)
        print_field(printer, side->names.text + side->names.start[i], after);
    else
        print_integer(printer, i + 1, after);
}

void print_weight(Printer *printer, const Side *side, int32_t i, char after) {
    print_decimal(printer, side->weight[i], side->decimals, after);
}

char sheet_separator(const Printer *printer, char usual) {
    if (path_has_extension(printer->path, ".csv"))
        return ',';
    return (char)(path_has_extension(printer->path, ".tsv") ? '\t' : usual);
}

Status require_paired_members(const Dataset *dataset, const Printer *printer, const char *instead) {
    const Names *names = &dataset->members.names;
    uint8_t *paired = NEW_ZEROED(uint8_t, names->count);
    if (!paired)
        return PCOVER_NO_MEMORY;
    int step = dataset->shape == SHAPE_GRAPH ? 1 : 2;
    for (int64_t i = step - 1; i < 2 * dataset->pairs.count; i += step)
        paired[dataset->pairs.ends[i]] = 1;
    int32_t lone = 0;
    while (lone < names->count && paired[lone])
        lone++;
    free(paired);
    NameBuffer buffer;
    if (lone < names->count)
        return FAIL(printer->channel->error, PCOVER_BAD_USAGE,
                    "%s: this format cannot hold the isolated %s '%s'; write %s%s.h5",
                    printer->path, member_noun(dataset->shape),
                    SHOWN(text_of(names_get(names, lone, &buffer))), instead ? instead : "",
                    instead ? " or " : "");
    return PCOVER_OK;
}

static unsigned contents_of(const Dataset *dataset) {
    return (dataset->members.names.text ? MEMBER_NAMES : 0U) |
           (dataset->sets.names.text ? SET_NAMES : 0U) |
           (dataset->members.weight ? MEMBER_WEIGHTS : 0U) |
           (dataset->sets.weight ? SET_WEIGHTS : 0U) | (dataset->length ? LENGTHS : 0U) |
           (dataset->hitting ? HITTING : 0U);
}

/* The first of those that differ least from what there is to hold. */
static Format fittest_format(const Dataset *dataset) {
    unsigned contents = contents_of(dataset);
    Format fittest = FORMAT_AUTO;
    int least = INT32_MAX;
    for (int format = 0; format < FORMATS; format++) {
        unsigned holds = outputs[format].holds;
        int loss = __builtin_popcount((contents & ~holds) | ((contents ^ holds) & HITTING));
        if (outputs[format].write && outputs[format].shape == dataset->shape && loss < least) {
            fittest = (Format)format;
            least = loss;
        }
    }
    return fittest;
}

static Format format_for(const Dataset *dataset, const char *path) {
    Format format = format_of_path(path);
    /* Two extensions are each shared by a plain format and one that holds more. */
    if (format == FORMAT_PACE && dataset->length)
        return FORMAT_DIMACS;
    if (format == FORMAT_HGR && (dataset->members.weight || dataset->sets.weight))
        return FORMAT_HMETIS;
    if (dataset->shape == SHAPE_GRAPH && path_has_extension(path, ".csv .tsv"))
        return FORMAT_EDGES;
    if (dataset->shape == SHAPE_SETS && path_has_extension(path, ".dat"))
        return FORMAT_SETS;
    return format == FORMAT_AUTO ? fittest_format(dataset) : format;
}

static void note_losses(const Dataset *dataset, Format format, const char *path,
                        const Channel *channel) {
    unsigned lost = contents_of(dataset) & ~outputs[format].holds;
    if (lost & (MEMBER_NAMES | SET_NAMES))
        channel_note(channel,
                     "%s: the format has no names, so they become numbers from 1, in the "
                     "order in which they first came",
                     path);
    if (lost & (MEMBER_WEIGHTS | SET_WEIGHTS))
        channel_note(channel, "%s: the format has no weights, so they are left out", path);
    if (lost & LENGTHS)
        channel_note(channel, "%s: the format has no lengths, so they are left out", path);
    if ((contents_of(dataset) ^ outputs[format].holds) & HITTING)
        channel_note(channel, "%s: in this format the same problem needs --problem %s", path,
                     problem_name(dataset_problem(dataset)));
}

Status dataset_write(const Dataset *dataset, Format format, FILE *file, const char *path,
                     const Channel *channel) {
    if (format == FORMAT_AUTO)
        format = format_for(dataset, path);
    if (!outputs[format].write || outputs[format].shape != dataset->shape)
        return FAIL(channel->error, PCOVER_BAD_USAGE,
                    "%s: the format '%s' cannot hold %s%s as text", path, format_name(format),
                    dataset->shape == SHAPE_GRAPH || dataset->shape == SHAPE_TABLE ? "a " : "",
                    shape_name(dataset->shape));
    Printer printer;
    printer_start(&printer, file, path, channel);
    Status status = outputs[format].write(dataset, &printer);
    if (printer.status == PCOVER_OK)
        printer.status = status;
    TRY(printer_finish(&printer));
    note_losses(dataset, format, path, channel);
    return PCOVER_OK;
}
