/* What the pictures share: the page, its colours and its lettering. */
#ifndef REPORT_SVG_H
#define REPORT_SVG_H

#include "report/report.h"

/* Blue and orange stay apart for colour-blind readers and in grey print. */
#define SVG_BLUE "#2b6cb0"
#define SVG_ORANGE "#dd6b20"
#define SVG_INK "#1a202c"
#define SVG_GREY "#5a6472"
#define SVG_PALE "#dde2e8"

enum { SVG_WIDTH = 800, SVG_MARGIN = 30, SVG_HEADING = 80 /* the height that the title takes */ };

/* Opens the page and heads it with the title, the input's name and the radius. */
void svg_open(const Report *report, const char *title, double height, FILE *stream);
void svg_close(FILE *stream);

/* `anchor` is start, middle or end. */
void svg_text(FILE *stream, double x, double y, const char *anchor, const char *text);
void svg_line(FILE *stream, double x1, double y1, double x2, double y2, const char *colour);

/* The least of 1, 2, 5, 10, 20, ... and 0.5, 0.2, ... that is at least `rough`, which is positive.
 */
double svg_round_step(double rough);

#endif
