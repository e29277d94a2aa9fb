/* The covered weight against the number of centers. */
#include <math.h>

#include "base/numbers.h"
#include "report/svg.h"

enum {
    HEIGHT = 500,
    LEFT = 110,
    RIGHT = SVG_WIDTH - 80,
    TOP = SVG_HEADING + 20,
    BOTTOM = HEIGHT - 65,
    MOST_LABELS = 12,
    MOST_DOTS = 60
};

typedef struct Axes {
    int32_t last; /* k */
    double unit;  /* of weight, in the user's terms */
    double step, top;
} Axes;

static double across(const Axes *axes, int64_t k) {
    return LEFT + (RIGHT - LEFT) * ((double)k - 0.5) / axes->last;
}

static double up(const Axes *axes, double weight) {
    return BOTTOM - (BOTTOM - TOP) * weight / axes->top;
}

static Axes choose_axes(const Report *report) {
    const Result *result = &report->result;
    Axes axes = {.last = MAX(result->curve_count, 1), .unit = pow(10, -report->instance->decimals)};
    int64_t most = result->curve_count ? result->curve[result->curve_count - 1] : 0;
    /* The total belongs in the picture unless it would flatten the curve. */
    if (2 * most >= report->instance->total)
        most = report->instance->total;
    double highest = (double)MAX(most, 1) * axes.unit;
    axes.step = fmax(svg_round_step(highest / 8), axes.unit);
    axes.top = fmax(highest, axes.step * floor(highest / axes.step + 0.7));
    return axes;
}

static void draw_weight_axis(const Report *report, const Axes *axes, FILE *stream) {
    char label[64];
    for (int i = 0; i * axes->step <= axes->top * 1.0001; i++) {
        double y = up(axes, i * axes->step);
        snprintf(label, sizeof label, "%.10g", i * axes->step);
        svg_line(stream, LEFT, y, RIGHT, y, i ? SVG_PALE : SVG_GREY);
        svg_text(stream, LEFT - 8, y + 4, "end", label);
    }
    fprintf(stream, "<g transform=\"translate(%d %d) rotate(-90)\">", SVG_MARGIN,
            (TOP + BOTTOM) / 2);
    svg_text(stream, 0, 0, "middle", "covered weight");
    fputs("</g>\n", stream);

    double total = (double)report->instance->total * axes->unit;
    if (total <= 0)
        return;
    double top_share = fmin(100 * axes->top / total, 100), step = svg_round_step(top_share / 5);
    for (int i = 0; i * step <= top_share * 1.0001; i++) {
        double y = up(axes, total * i * step / 100);
        snprintf(label, sizeof label, "%.6g%%", i * step);
        svg_line(stream, RIGHT, y, RIGHT + 5, y, SVG_GREY);
        svg_text(stream, RIGHT + 9, y + 4, "start", label);
    }
    svg_line(stream, RIGHT, TOP, RIGHT, BOTTOM, SVG_GREY);
    if (total <= axes->top) {
        fputs("<g stroke-dasharray=\"5 4\">", stream);
        svg_line(stream, LEFT, up(axes, total), RIGHT, up(axes, total), SVG_ORANGE);
        fputs("</g>\n", stream);
    }
}

static void draw_count_axis(const Axes *axes, FILE *stream) {
    char label[24];
    int64_t step = (int64_t)fmax(1, svg_round_step(axes->last / 15.0));
    for (int64_t k = step; k <= axes->last; k += step) {
        snprintf(label, sizeof label, "%d", (int)k);
        svg_line(stream, across(axes, k), BOTTOM, across(axes, k), BOTTOM + 5, SVG_GREY);
        svg_text(stream, across(axes, k), BOTTOM + 21, "middle", label);
    }
    svg_text(stream, (LEFT + RIGHT) / 2.0, BOTTOM + 45, "middle", "centers");
}

static void draw_curve(const Report *report, const Axes *axes, FILE *stream) {
    const int64_t *curve = report->result.curve;
    int32_t count = report->result.curve_count, first = 0;
    while (first < count && curve[first] < 0)
        first++;
    fputs("<polyline fill=\"none\" stroke=\"" SVG_BLUE "\" stroke-width=\"2.5\" "
          "stroke-linejoin=\"round\" points=\"",
          stream);
    for (int32_t i = first; i < count; i++)
        fprintf(stream, "%.2f,%.2f ", across(axes, i + 1), up(axes, (double)curve[i] * axes->unit));
    fputs("\"/>\n<g fill=\"" SVG_BLUE "\" font-size=\"12\">\n", stream);
    for (int32_t i = first; i < count && count <= MOST_DOTS; i++) {
        double x = across(axes, i + 1), y = up(axes, (double)curve[i] * axes->unit);
        fprintf(stream, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"4\"/>\n", x, y);
        if (count <= MOST_LABELS)
            svg_text(stream, x, y + (y > BOTTOM - 30 ? -12 : 22), "middle",
                     WEIGHT_TEXT(report, curve[i]));
    }
    fputs("</g>\n", stream);
}

Status report_curve_plot(const Report *report, FILE *stream) {
    char title[128];
    snprintf(title, sizeof title, "The most that k centers cover, out of %s",
             WEIGHT_TEXT(report, report->instance->total));
    Axes axes = choose_axes(report);
    svg_open(report, title, HEIGHT, stream);
    draw_weight_axis(report, &axes, stream);
    draw_count_axis(&axes, stream);
    draw_curve(report, &axes, stream);
    svg_close(stream);
    return PCOVER_OK;
}
