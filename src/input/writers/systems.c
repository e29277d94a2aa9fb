#include "input/writers/writers.h"

typedef void ListsPrinter(const Dataset *dataset, const Lists *lists, Printer *printer);

typedef enum Lines { OF_SETS, OF_SETS_OR_WEIGHTS, OF_MEMBERS } Lines;

static Status write_lists(const Dataset *dataset, Printer *printer, Lines lines,
                          ListsPrinter *print) {
    const int32_t counts[] = {dataset->sets.names.count, dataset->members.names.count};
    int by = lines == OF_MEMBERS;
    Lists lists;
    TRY(pairs_group(dataset->pairs, by, counts[by], counts[!by], printer->channel->poller, &lists));
    bool blank_if_empty =
        lines == OF_SETS || (lines == OF_SETS_OR_WEIGHTS && !dataset->sets.weight);
    Status status = PCOVER_OK;
    for (int32_t i = 0; blank_if_empty && i < lists.count && status == PCOVER_OK; i++)
        if (lists_size(&lists, i) == 0)
            status = FAIL(printer->channel->error, PCOVER_BAD_USAGE,
                          "%s: this format cannot hold set %d, which is empty; write .scp or .h5",
                          printer->path, i + 1);
    if (status == PCOVER_OK)
        print(dataset, &lists, printer);
    pairs_free_groups(&lists);
    return status;
}

static void print_line(const Lists *lists, int32_t i, const Side *named, Printer *printer) {
    EACH (item, lists, i)
        print_name(printer, named, *item, item + 1 < item_end ? ' ' : '\n');
    if (lists_size(lists, i) == 0)
        print_char(printer, '\n');
}

static void print_hgr(const Dataset *dataset, const Lists *lists, Printer *printer) {
    print_text(printer, "p hs ");
    print_integer(printer, dataset->members.names.count, ' ');
    print_integer(printer, lists->count, '\n');
    for (int32_t set = 0; set < lists->count; set++)
        print_line(lists, set, &(Side){0}, printer);
}

static void print_hmetis(const Dataset *dataset, const Lists *lists, Printer *printer) {
    const Side *members = &dataset->members;
    int code = 10 * (members->weight != NULL) + (dataset->sets.weight != NULL);
    print_integer(printer, lists->count, ' ');
    print_integer(printer, members->names.count, code ? ' ' : '\n');
    if (code)
        print_integer(printer, code, '\n');
    for (int32_t set = 0; set < lists->count; set++) {
        if (dataset->sets.weight)
            print_weight(printer, &dataset->sets, set, ' ');
        print_line(lists, set, &(Side){0}, printer);
    }
    for (int32_t member = 0; members->weight && member < members->names.count; member++)
        print_weight(printer, members, member, '\n');
}

static void print_scp(const Dataset *dataset, const Lists *lists, Printer *printer) {
    int32_t columns = dataset->sets.names.count;
    print_integer(printer, lists->count, ' ');
    print_integer(printer, columns, '\n');
    const Side *sets = &dataset->sets;
    for (int32_t column = 1; column <= columns; column++)
        print_decimal(printer, sets->cost ? sets->cost[column - 1] : 1, sets->cost_decimals,
                      column % 40 && column < columns ? ' ' : '\n');
    for (int32_t row = 0; row < lists->count; row++) {
        print_integer(printer, lists_size(lists, row), '\n');
        print_line(lists, row, &(Side){0}, printer);
    }
}

static void print_sets(const Dataset *dataset, const Lists *lists, Printer *printer) {
    for (int32_t set = 0; set < lists->count; set++)
        print_line(lists, set, &dataset->members, printer);
}

Status write_hgr(const Dataset *dataset, Printer *printer) {
    return write_lists(dataset, printer, OF_SETS, print_hgr);
}

Status write_hmetis(const Dataset *dataset, Printer *printer) {
    return write_lists(dataset, printer, OF_SETS_OR_WEIGHTS, print_hmetis);
}

Status write_scp(const Dataset *dataset, Printer *printer) {
    return write_lists(dataset, printer, OF_MEMBERS, print_scp);
}

Status write_sets(const Dataset *dataset, Printer *printer) {
    TRY(require_paired_members(dataset, printer, ".scp"));
    printer->lists_sets = true;
    return write_lists(dataset, printer, OF_SETS, print_sets);
}
