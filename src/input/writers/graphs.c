#include "input/writers/writers.h"
#include "model/clone.h"

/* The counts that end a header, then a line for each edge. A lower triangle is what Matrix Market
 * asks of a symmetric matrix. */
static void print_numbered_edges(const Dataset *dataset, Printer *printer, const char *tag,
                                 const double *length, bool lower_triangle) {
    print_integer(printer, dataset->members.names.count, ' ');
    print_integer(printer, dataset->pairs.count, '\n');
    for (int64_t i = 0; i < dataset->pairs.count && printer->status == PCOVER_OK; i++) {
        const int32_t *ends = dataset->pairs.ends + 2 * i;
        bool swap = lower_triangle && ends[0] < ends[1];
        print_text(printer, tag);
        print_integer(printer, ends[swap] + 1, ' ');
        print_integer(printer, ends[!swap] + 1, length ? ' ' : '\n');
        if (length)
            print_double(printer, length[i], '\n');
    }
}

Status write_pace(const Dataset *dataset, Printer *printer) {
    print_text(printer, "p ds ");
    print_numbered_edges(dataset, printer, "", NULL, false);
    return PCOVER_OK;
}

Status write_dimacs(const Dataset *dataset, Printer *printer) {
    print_text(printer, dataset->length ? "p sp " : "p edge ");
    print_numbered_edges(dataset, printer, dataset->length ? "a " : "e ", dataset->length, false);
    return PCOVER_OK;
}

Status write_mtx(const Dataset *dataset, Printer *printer) {
    print_text(printer, "%%MatrixMarket matrix coordinate ");
    print_text(printer, dataset->length ? "real symmetric\n" : "pattern symmetric\n");
    print_integer(printer, dataset->members.names.count, ' ');
    print_numbered_edges(dataset, printer, "", dataset->length, true);
    return PCOVER_OK;
}

static void print_metis(const Dataset *dataset, const Graph *graph, Printer *printer) {
    const Lists *lists = &graph->neighbours;
    bool weighted = dataset->members.weight != NULL;
    print_integer(printer, lists->count, ' ');
    print_integer(printer, lists_total(lists) / 2, ' ');
    print_integer(printer, 10 * weighted + (graph->length != NULL), '\n');
    for (int32_t v = 0; v < lists->count && printer->status == PCOVER_OK; v++) {
        if (weighted)
            print_weight(printer, &dataset->members, v, ' ');
        for (int64_t at = lists->start[v]; at < lists->start[v + 1]; at++) {
            print_integer(printer, lists->item[at] + 1, ' ');
            if (graph->length) {
                double length;
                memcpy(&length, &graph->length[at], sizeof length);
                print_double(printer, length, ' ');
            }
        }
        print_char(printer, '\n');
    }
}

Status write_metis(const Dataset *dataset, Printer *printer) {
    Pairs edges = dataset->pairs;
    /* The bits of doubles that are not negative are ordered as the doubles are, so graph_build
     * keeps the shortest of repeated edges. */
    int64_t *bits = NULL;
    if (!CLONE(bits, dataset->length, edges.count))
        return PCOVER_NO_MEMORY;
    Graph graph;
    Status status =
        graph_build(dataset->members.names.count, edges, bits, printer->channel->pulse, &graph);
    free(bits);
    TRY(status);
    print_metis(dataset, &graph, printer);
    graph_free(&graph);
    bool loops = false;
    for (int64_t i = 0; i < edges.count; i++)
        loops |= edges.ends[2 * i] == edges.ends[2 * i + 1];
    if (loops)
        channel_note(printer->channel, "%s: the format has no loops, so they are left out",
                     printer->path);
    return PCOVER_OK;
}

Status write_edges(const Dataset *dataset, Printer *printer) {
    TRY(require_paired_members(dataset, printer, ".gr"));
    char separator = sheet_separator(printer, ' ');
    /* Numbers between blanks are what other tools expect; names could be taken for a header. */
    if (separator != ' ' || dataset->members.names.text) {
        print_field(printer, "from", separator);
        print_field(printer, "to", dataset->length ? separator : '\n');
        print_text(printer, dataset->length ? "length\n" : "");
    }
    for (int64_t i = 0; i < dataset->pairs.count && printer->status == PCOVER_OK; i++) {
        print_name(printer, &dataset->members, dataset->pairs.ends[2 * i], separator);
        print_name(printer, &dataset->members, dataset->pairs.ends[2 * i + 1],
                   dataset->length ? separator : '\n');
        if (dataset->length)
            print_double(printer, dataset->length[i], '\n');
    }
    return PCOVER_OK;
}
