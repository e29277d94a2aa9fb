/* METIS graphs and hMETIS hypergraphs. */
#include "base/memory.h"
#include "base/numbers.h"
#include "input/formats/formats.h"

/* The header's format code: three digits that say what the lines hold besides vertices. */
typedef struct Code {
    bool sizes, vertex_weights, edge_weights;
    int64_t weights_each;
} Code;

static Status read_code(Scanner *scanner, int64_t highest, Code *code) {
    int64_t digits = 0;
    if (scanner_more(scanner))
        TRY(scanner_integer(scanner, "a format code", 0, highest, &digits));
    if (digits % 10 > 1 || digits / 10 % 10 > 1)
        return REFUSE(scanner, "the format code %" PRId64 " has a digit other than 0 and 1",
                      digits);
    *code = (Code){digits / 100 == 1, digits / 10 % 10 == 1, digits % 10 == 1, digits / 10 % 10};
    return PCOVER_OK;
}

static Status read_metis_header(Reader *reader, int64_t *edges, Code *code) {
    Scanner *scanner = &reader->scanner;
    if (!scanner_content_line(scanner, "%#"))
        return REFUSE(scanner, "expected the METIS header 'VERTICES EDGES'");
    TRY(reader_count(reader, "the number of vertices", MAX_ITEMS, &reader->draft.members.count));
    TRY(reader_count(reader, "the number of edges", MAX_PAIRS / 2, edges));
    TRY(read_code(scanner, 111, code));
    if (scanner_more(scanner))
        TRY(scanner_integer(scanner, "a number of vertex weights", code->vertex_weights,
                            code->vertex_weights ? MAX_FIELDS : 0, &code->weights_each));
    return scanner_end_line(scanner);
}

static Status read_vertex(Reader *reader, int64_t vertex, Code code) {
    Scanner *scanner = &reader->scanner;
    if (code.sizes)
        TRY(reader_weight_word(reader, NULL));
    for (int64_t i = 0; i < code.weights_each; i++)
        TRY(reader_weight_word(reader, i == 0 ? &reader->draft.members.weights : NULL));
    while (scanner_more(scanner)) {
        int64_t neighbour = 0;
        TRY(scanner_integer(scanner, "a vertex", 1, reader->draft.members.count, &neighbour));
        TRY(reader_pair(reader, vertex, neighbour - 1));
        if (code.edge_weights && !scanner_more(scanner))
            return REFUSE(scanner, "the edge to %" PRId64 " lacks its weight", neighbour);
        TRY(code.edge_weights ? reader_length_word(reader) : reader_no_length(reader));
    }
    return PCOVER_OK;
}

/* Reads on while the lines hold nothing but neighbours. Returns the next vertex. */
static int64_t read_plain_vertices(Reader *reader, int64_t vertex) {
    int64_t vertices = reader->draft.members.count;
    NumberLines lines;
    while (reader_number_lines(reader, (LineShape){' ', 0, 1, (int32_t)vertices, vertices - vertex},
                               &lines))
        for (int32_t i = 0; i < lines.count; i++)
            reader_pairs_of_line(reader, vertex++, &lines, i, 1);
    return vertex;
}

static int64_t count_loops(Pairs arcs) {
    int64_t loops = 0;
    for (int64_t i = 0; i < arcs.count; i++)
        loops += arcs.ends[2 * i] == arcs.ends[2 * i + 1];
    return loops;
}

/* An edge that is listed from both ends adds a hash to its higher end and takes it away again. */
static Status check_symmetry(Reader *reader) {
    Pairs arcs = reader->draft.dataset.pairs;
    int64_t vertices = reader->draft.members.count;
    uint32_t *balance = NEW_ZEROED(uint32_t, vertices);
    if (!balance)
        return PCOVER_NO_MEMORY;
    for (int64_t i = 0; i < arcs.count; i++) {
        int32_t u = arcs.ends[2 * i];
        int32_t v = arcs.ends[2 * i + 1];
        uint32_t sign = (uint32_t)((u < v) - (u > v));
        balance[MAX(u, v)] += sign * (uint32_t)hash_mix((uint64_t)MIN(u, v) + 1);
    }
    int64_t vertex = 0;
    while (vertex < vertices && balance[vertex] == 0)
        vertex++;
    free(balance);
    if (vertex < vertices)
        return REFUSE(&reader->scanner, "an edge at vertex %" PRId64 " is listed from one end only",
                      vertex + 1);
    return PCOVER_OK;
}

static void keep_one_direction(Pairs *arcs) {
    int64_t kept = 0;
    for (int64_t i = 0; i < arcs->count; i++) {
        int32_t u = arcs->ends[2 * kept] = arcs->ends[2 * i];
        int32_t v = arcs->ends[2 * kept + 1] = arcs->ends[2 * i + 1];
        kept += u <= v;
    }
    arcs->count = kept;
}

static Status check_totals(Reader *reader, int64_t edges, Code code, int64_t lines) {
    int64_t vertices = reader->draft.members.count;
    int64_t arcs = reader->draft.dataset.pairs.count;
    /* Writers differ on whether a loop counts as a whole edge or as half of one. */
    bool complete =
        arcs == 2 * edges || arcs + count_loops(reader->draft.dataset.pairs) == 2 * edges;
    /* Editors strip the blank lines of the last vertices, if those are isolated. */
    bool stripped = complete && !code.vertex_weights && vertices <= 2 * lines + 1;
    if (!stripped || reader->guessed)
        TRY(reader_check_count(reader, "vertices", vertices, lines));
    if (!complete)
        return REFUSE(&reader->scanner,
                      "the header's %" PRId64 " edges need %" PRId64
                      " neighbours in all, but there are %" PRId64,
                      edges, 2 * edges, arcs);
    TRY(check_symmetry(reader));
    if (lines < vertices)
        NOTE(reader, "vertices from %" PRId64 " on have no line, and are taken as isolated",
             lines + 1);
    return PCOVER_OK;
}

Status read_metis(Reader *reader) {
    Scanner *scanner = &reader->scanner;
    int64_t edges = 0;
    Code code = {0};
    TRY(read_metis_header(reader, &edges, &code));
    int64_t vertices = reader->draft.members.count;
    int64_t lines = 0;
    bool plain = !code.sizes && !code.weights_each && !code.edge_weights;
    while (scanner_line(scanner)) {
        bool blank = !scanner_more(scanner);
        if (blank ? lines == vertices || code.vertex_weights
                  : strchr("%#", *scanner->rest.at) != NULL)
            continue;
        if (lines == vertices)
            return reader_check_count(reader, "vertices", vertices, lines + 1);
        TRY(read_vertex(reader, lines++, code));
        if (plain && reader->draft.some_without)
            lines = read_plain_vertices(reader, lines);
    }
    TRY(check_totals(reader, edges, code, lines));
    /* With weights the two directions may differ, so both are kept. */
    reader->draft.dataset.orientation = code.edge_weights ? ORIENTATION_ARCS : ORIENTATION_EDGES;
    if (!code.edge_weights)
        keep_one_direction(&reader->draft.dataset.pairs);
    if (code.sizes)
        NOTE(reader, "%s", "the vertex sizes are ignored");
    if (code.weights_each > 1)
        NOTE(reader, "of the %" PRId64 " weights of each vertex, the first is read",
             code.weights_each);
    return PCOVER_OK;
}

static Status read_hmetis_weights(Reader *reader) {
    SideDraft *vertices = &reader->draft.members;
    while (vertices->weights.count < vertices->count &&
           scanner_content_line(&reader->scanner, "%#")) {
        TRY(reader_weight_word(reader, &vertices->weights));
        TRY(scanner_end_line(&reader->scanner));
    }
    return reader_check_count(reader, "vertex weights", vertices->count, vertices->weights.count);
}

Status read_hmetis(Reader *reader) {
    Scanner *scanner = &reader->scanner;
    Draft *draft = &reader->draft;
    draft->dataset.shape = SHAPE_SETS;
    draft->dataset.hitting = true;
    Code code = {0};
    if (!scanner_content_line(scanner, "%#"))
        return REFUSE(scanner, "expected the hMETIS header 'HYPEREDGES VERTICES'");
    TRY(reader_count(reader, "the number of hyperedges", MAX_ITEMS, &draft->sets.count));
    TRY(reader_count(reader, "the number of vertices", MAX_ITEMS, &draft->members.count));
    TRY(read_code(scanner, 11, &code));
    TRY(scanner_end_line(scanner));
    int64_t found = 0;
    while (found < draft->sets.count && scanner_content_line(scanner, "%#")) {
        if (code.edge_weights)
            TRY(reader_weight_word(reader, &draft->sets.weights));
        TRY(read_hyperedge(reader, found++));
    }
    TRY(reader_check_count(reader, "hyperedges", draft->sets.count, found));
    if (code.vertex_weights)
        TRY(read_hmetis_weights(reader));
    if (scanner_content_line(scanner, "%#"))
        return REFUSE(scanner, "there are more lines than the header promises");
    return PCOVER_OK;
}
