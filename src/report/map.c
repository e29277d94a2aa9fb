/* A map of the demand points, the centers and their reach. */
#include <math.h>

#include "base/angle.h"
#include "base/numbers.h"
#include "model/nearby.h"
#include "report/escape.h"
#include "report/projection.h"
#include "report/svg.h"

enum {
    FRAME = SVG_WIDTH - 2 * SVG_MARGIN,
    LEGEND = 56,
    RIM_CORNERS = 48,
    MOST_LABELS = 25,
    LONGEST_LABEL = 30,
    CELL = 3, /* pixels: a dense map has one dot a cell, which bounds the file's size */
    CELLS = FRAME / CELL + 1,
    DENSE = 10000
};

typedef enum Symbol { COVERED, UNCOVERED, SITE, CENTER, FIXED } Symbol;

typedef struct Map {
    const Report *report;
    const Places *places;
    Projection projection;
    uint8_t *drawn; /* a bit for each symbol in each cell */
    FILE *stream;
} Map;

static void open_group(FILE *stream, Symbol symbol) {
    static const char *const styles[] = {
        [COVERED] = "class=\"covered\" fill=\"" SVG_BLUE "\" fill-opacity=\"0.75\"",
        [UNCOVERED] = "class=\"uncovered\" fill=\"" SVG_ORANGE "\" fill-opacity=\"0.75\"",
        [SITE] = "class=\"site\" fill=\"white\" stroke=\"" SVG_GREY "\"",
        [CENTER] = "class=\"center\" fill=\"" SVG_INK "\" stroke=\"white\"",
        [FIXED] = "class=\"fixed\" fill=\"" SVG_INK "\" stroke=\"white\""};
    fprintf(stream, "<g %s>\n", styles[symbol]);
}

/* `name` shows as a tooltip; it may be NULL. */
static void draw_symbol(FILE *stream, Symbol symbol, Spot at, double size, const char *name) {
    const char *element = symbol <= UNCOVERED ? "circle" : "path";
    if (symbol <= UNCOVERED)
        fprintf(stream, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"", at.x, at.y, size);
    else if (symbol == FIXED)
        fprintf(stream, "<path d=\"M%.1f %.1fh%.1fv%.1fh%.1fz\"", at.x - size, at.y - size,
                2 * size, 2 * size, -2 * size);
    else
        fprintf(stream, "<path d=\"M%.1f %.1fl%.1f %.1fh%.1fz\"", at.x, at.y - 1.4 * size,
                1.3 * size, 2.3 * size, -2.6 * size);
    if (!name) {
        fputs("/>\n", stream);
        return;
    }
    fputs("><title>", stream);
    escape_xml(stream, name);
    fprintf(stream, "</title></%s>\n", element);
}

static bool first_in_cell(const Map *map, Symbol symbol, Spot at) {
    int column = (int)fmax(0, fmin((at.x - SVG_MARGIN) / CELL, CELLS - 1));
    int row = (int)fmax(0, fmin((at.y - SVG_HEADING) / CELL, CELLS - 1));
    uint8_t *cell = &map->drawn[row * CELLS + column], before = *cell;
    *cell |= (uint8_t)(1 << symbol);
    return *cell != before;
}

/* A dot's area follows its weight. */
static void draw_demands(const Map *map, const Tally *tally, Symbol symbol) {
    const Instance *instance = map->report->instance;
    int32_t count = instance_demands(instance);
    double usual = fmax(1.5, fmin(4.5, 90 / sqrt(count + 1.0)));
    open_group(map->stream, symbol);
    for (int32_t demand = 0; demand < count; demand++) {
        Spot at = projection_spot(&map->projection, map->places->demand, demand);
        if ((tally->owner[demand] >= 0) != (symbol == COVERED) ||
            (count > DENSE && !first_in_cell(map, symbol, at)))
            continue;
        double relative = (double)instance_demand_weight(instance, demand) * count /
                          (double)MAX(instance->total, 1);
        double size = count > DENSE ? usual : usual * fmax(0.35, fmin(sqrt(relative), 3));
        draw_symbol(map->stream, symbol, at, size, NULL);
    }
    fputs("</g>\n", map->stream);
}

static bool has_own_sites(const Instance *instance) {
    return instance->allowed || instance->candidates != instance_demands(instance) ||
           memcmp(instance->places.candidate, instance->places.demand,
                  2 * (size_t)instance->candidates * sizeof(double)) != 0;
}

static void draw_sites(const Map *map) {
    const Instance *instance = map->report->instance;
    open_group(map->stream, SITE);
    for (int32_t site = 0; site < instance->candidates; site++) {
        Spot at = projection_spot(&map->projection, map->places->candidate, site);
        if (instance_allows(instance, site) && first_in_cell(map, SITE, at))
            draw_symbol(map->stream, SITE, at, instance->candidates > 300 ? 1.5 : 4, NULL);
    }
    fputs("</g>\n", map->stream);
}

static void draw_reach(const Map *map, int32_t center) {
    double radius = map->report->radius;
    if (!map->places->spherical) {
        Spot at = projection_spot(&map->projection, map->places->candidate, center);
        fprintf(map->stream, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>\n", at.x, at.y,
                fmin(radius * map->projection.pixels, 2 * FRAME));
        return;
    }
    /* A ball that holds a pole has no closed outline on this map. */
    if (fabs(map->places->candidate[2 * (int64_t)center + 1]) + radius / EARTH_RADIUS / RADIANS >=
        90)
        return;
    fputs("<polygon points=\"", map->stream);
    for (int corner = 0; corner < RIM_CORNERS; corner++) {
        Spot at = projection_rim(&map->projection, map->places->candidate, center, radius,
                                 corner * 360 * RADIANS / RIM_CORNERS);
        fprintf(map->stream, "%.1f,%.1f ", at.x, at.y);
    }
    fputs("\"/>\n", map->stream);
}

static void draw_centers(const Map *map, Symbol symbol) {
    const Result *result = &map->report->result;
    NameBuffer buffer;
    open_group(map->stream, symbol);
    for (int32_t i = 0; i < result->center_count; i++)
        if (report_is_fixed(map->report, i) == (symbol == FIXED))
            draw_symbol(
                map->stream, symbol,
                projection_spot(&map->projection, map->places->candidate, result->centers[i]),
                result->center_count > 100 ? 3 : 6, report_center_name(map->report, i, &buffer));
    fputs("</g>\n", map->stream);
}

/* Called twice: a white outline under the letters keeps them readable over the dots. */
static void draw_labels(const Map *map, const char *style) {
    const Result *result = &map->report->result;
    NameBuffer buffer;
    fprintf(map->stream, "<g font-weight=\"bold\" stroke-linejoin=\"round\" %s>\n", style);
    for (int32_t i = 0; i < result->center_count; i++) {
        Spot at = projection_spot(&map->projection, map->places->candidate, result->centers[i]);
        const char *name = report_center_name(map->report, i, &buffer);
        bool left = at.x + 10 + 8 * escape_width(name) > SVG_MARGIN + FRAME;
        if (escape_width(name) <= LONGEST_LABEL)
            svg_text(map->stream, at.x + (left ? -10 : 10), at.y + 4, left ? "end" : "start", name);
    }
    fputs("</g>\n", map->stream);
}

static void draw_legend(const Map *map, bool sites, double y) {
    static const char *const meanings[] = {"covered", "not covered", "other site", "center",
                                           "fixed center"};
    double x = SVG_MARGIN + 6;
    for (Symbol symbol = COVERED; symbol <= FIXED; symbol++) {
        if ((symbol == SITE && !sites) || (symbol == FIXED && !map->report->instance->fixed_count))
            continue;
        open_group(map->stream, symbol);
        draw_symbol(map->stream, symbol, (Spot){x, y - 4}, symbol == SITE ? 4 : 5.5, NULL);
        fputs("</g>\n", map->stream);
        svg_text(map->stream, x + 12, y, "start", meanings[symbol]);
        x += 34 + 7 * escape_width(meanings[symbol]);
    }
}

static void draw_scale(const Map *map, double y) {
    double length = svg_round_step(50 / map->projection.pixels), right = SVG_MARGIN + FRAME;
    double left = right - length * map->projection.pixels;
    bool metres = map->places->spherical, kilometres = metres && length >= 1000;
    char label[48];
    snprintf(label, sizeof label, "%.7g%s", kilometres ? length / 1000 : length,
             kilometres ? " km"
             : metres   ? " m"
                        : "");
    fprintf(map->stream,
            "<path d=\"M%.1f %.1fv6H%.1fv-6\" fill=\"none\" stroke=\"" SVG_INK "\"/>\n", left,
            y - 8, right);
    svg_text(map->stream, left - 6, y, "end", label);
}

static void draw(const Map *map, const Tally *tally) {
    const Report *report = map->report;
    FILE *stream = map->stream;
    double height = map->projection.height, legend = SVG_HEADING + height + LEGEND / 2.0;
    bool sites = has_own_sites(report->instance);
    svg_open(report, report_coverage(report, &(Sentence){{0}}), SVG_HEADING + height + LEGEND,
             stream);
    fprintf(
        stream,
        "<clipPath id=\"frame\"><rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%.0f\"/></clipPath>\n"
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%.0f\" fill=\"none\" stroke=\"" SVG_PALE
        "\"/>\n"
        "<g class=\"reach\" clip-path=\"url(#frame)\" fill=\"" SVG_BLUE "\" fill-opacity=\"0.07\" "
        "stroke=\"" SVG_BLUE "\" stroke-opacity=\"0.5\">\n",
        SVG_MARGIN, SVG_HEADING, FRAME, height, SVG_MARGIN, SVG_HEADING, FRAME, height);
    for (int32_t i = 0; i < report->result.center_count; i++)
        draw_reach(map, report->result.centers[i]);
    fputs("</g>\n", stream);
    draw_demands(map, tally, COVERED);
    draw_demands(map, tally, UNCOVERED);
    if (sites)
        draw_sites(map);
    draw_centers(map, FIXED);
    draw_centers(map, CENTER);
    if (report->result.center_count <= MOST_LABELS) {
        draw_labels(map, "fill=\"white\" stroke=\"white\" stroke-width=\"3\"");
        draw_labels(map, "fill=\"" SVG_INK "\"");
    }
    draw_legend(map, sites, legend);
    draw_scale(map, legend);
    svg_close(stream);
}

Status report_map(const Report *report, FILE *stream) {
    const Instance *instance = report->instance;
    const Result *result = &report->result;
    Tally tally;
    TRY(tally_centers(instance, result->centers, result->center_count, &tally));
    Map map = {report, &instance->places,
               projection_fit(instance, result->centers, result->center_count, report->radius,
                              (Spot){SVG_MARGIN, SVG_HEADING}, FRAME),
               TAKE_ZEROED(&tally.arena, uint8_t, CELLS * CELLS), stream};
    if (map.drawn)
        draw(&map, &tally);
    tally_free(&tally);
    return map.drawn ? PCOVER_OK : PCOVER_NO_MEMORY;
}
