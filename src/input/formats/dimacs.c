/* Files with a line "p KIND N M". */
#include "input/formats/formats.h"

#define COMMENTS "cC#%"

static Status read_problem_line(Reader *reader, int64_t *promised) {
    Scanner *scanner = &reader->scanner;
    Text word;
    if (!scanner_content_line(scanner, COMMENTS) || !scanner_word(scanner, &word) ||
        !text_is(word, "p"))
        return REFUSE(scanner, "expected a line such as 'p ds VERTICES EDGES' before any data");
    Dataset *dataset = &reader->draft.dataset;
    (void)scanner_word(scanner, &word);
    if (text_is(word, "hs"))
        *dataset = (Dataset){.shape = SHAPE_SETS, .format = FORMAT_HGR, .hitting = true};
    else if (text_is_among(word, "ds tw td tdp vc cep"))
        dataset->format = FORMAT_PACE;
    else if (text_is_among(word, "edge edges col sp band clq"))
        dataset->format = FORMAT_DIMACS;
    else
        return REFUSE(scanner, "'p %s' is no kind that is read here: ds, tw, hs, edge, col or sp",
                      SHOWN(word));
    TRY(reader_count(reader, "the number of vertices", MAX_ITEMS, &reader->draft.members.count));
    TRY(reader_count(reader, "the number of edges", dataset->hitting ? MAX_ITEMS : MAX_PAIRS,
                     promised));
    return scanner_end_line(scanner);
}

Status read_hyperedge(Reader *reader, int64_t hyperedge) {
    while (scanner_more(&reader->scanner)) {
        int64_t vertex = 0;
        TRY(scanner_integer(&reader->scanner, "a vertex", 1, reader->draft.members.count, &vertex));
        TRY(reader_pair(reader, hyperedge, vertex - 1));
    }
    return PCOVER_OK;
}

static Status read_hypergraph(Reader *reader, int64_t promised) {
    int64_t found = 0;
    while (found <= promised && scanner_content_line(&reader->scanner, COMMENTS))
        TRY(read_hyperedge(reader, found++));
    reader->draft.sets.count = promised;
    return reader_check_count(reader, "sets", promised, found);
}

static inline Status read_ends(Reader *reader) {
    int64_t u = 0;
    int64_t v = 0;
    TRY(scanner_integer(&reader->scanner, "a vertex", 1, reader->draft.members.count, &u));
    TRY(scanner_integer(&reader->scanner, "a vertex", 1, reader->draft.members.count, &v));
    return reader_pair(reader, u - 1, v - 1);
}

static inline Status read_bare_edge(Reader *reader) {
    TRY(read_ends(reader));
    TRY(scanner_end_line(&reader->scanner));
    return reader_no_length(reader);
}

typedef struct Extras {
    bool arcs, descriptors;
} Extras;

static Status read_tagged_line(Reader *reader, Extras *extras) {
    Scanner *scanner = &reader->scanner;
    Text tag;
    (void)scanner_word(scanner, &tag);
    int letter = text_size(tag) == 1 ? lower_case(*tag.at) : '?';
    if (letter == 'e' || letter == 'a') {
        extras->arcs |= letter == 'a';
        TRY(read_ends(reader));
        TRY(reader_length_word(reader));
        return scanner_end_line(scanner);
    }
    if (letter == 'p')
        return REFUSE(scanner, "a second 'p' line");
    if (!strchr("ndvx", letter))
        return REFUSE(scanner, "expected an edge, not '%s'", SHOWN(tag));
    extras->descriptors = true;
    return PCOVER_OK;
}

/* Once an edge has had no length, bare edges need nothing but their ends. */
static void read_bare_edges(Reader *reader, int64_t most) {
    const Draft *draft = &reader->draft;
    NumberLines lines;
    while (draft->some_without &&
           reader_number_lines(reader,
                               (LineShape){' ', 2, 1, (int32_t)draft->members.count,
                                           most - draft->dataset.pairs.count},
                               &lines))
        reader_pairs_of_numbers(reader, &lines, 1);
}

static Status read_graph(Reader *reader, int64_t promised) {
    Scanner *scanner = &reader->scanner;
    const Pairs *edges = &reader->draft.dataset.pairs;
    /* Some DIMACS files list each edge in both directions and count it once. */
    int64_t most = reader->draft.dataset.format == FORMAT_DIMACS ? 2 * promised : promised;
    Extras extras = {0};
    while (edges->count <= most && scanner_content_line(scanner, COMMENTS)) {
        bool bare = is_digit(*scanner->rest.at);
        TRY(bare ? read_bare_edge(reader) : read_tagged_line(reader, &extras));
        if (bare)
            read_bare_edges(reader, most);
    }
    if (edges->count != most)
        TRY(reader_check_count(reader, "edges", promised, edges->count));
    if (edges->count != promised)
        NOTE(reader, "it lists twice the %" PRId64 " edges that its header promises", promised);
    if (extras.arcs)
        reader->draft.dataset.orientation = ORIENTATION_ARCS;
    if (extras.descriptors)
        NOTE(reader, "%s", "'n', 'd', 'v' and 'x' lines are ignored; --weights gives weights");
    return PCOVER_OK;
}

Status read_dimacs(Reader *reader) {
    int64_t promised = 0;
    TRY(read_problem_line(reader, &promised));
    return reader->draft.dataset.hitting ? read_hypergraph(reader, promised)
                                         : read_graph(reader, promised);
}
