/* A writer for each text format. */
#ifndef INPUT_WRITERS_WRITERS_H
#define INPUT_WRITERS_WRITERS_H

#include "input/dataset.h"
#include "input/printer.h"

typedef Status Writer(const Dataset *dataset, Printer *printer);

Writer write_pace, write_dimacs, write_mtx, write_metis, write_edges;
Writer write_hgr, write_hmetis, write_scp, write_sets;
Writer write_points, write_table;

void print_name(Printer *printer, const Side *side, int32_t i, char after);
void print_weight(Printer *printer, const Side *side, int32_t i, char after);

/* Fails if some member stands in no pair, for formats that know members only by their pairs. */
Status require_paired_members(const Dataset *dataset, const Printer *printer, const char *instead);

/* What separates the fields of a sheet with this printer's path. */
char sheet_separator(const Printer *printer, char usual);

#endif
