/* The result as rows: CSV, and PACE's solution format. */
#include "report/escape.h"
#include "report/report.h"

static void end_header(const Places *places, FILE *stream) {
    fputs(!places->demand ? "\n" : places->spherical ? ",lon,lat\n" : ",x,y\n", stream);
}

static void end_row(const double *places, int64_t i, FILE *stream) {
    if (places)
        fprintf(stream, ",%s,%s", REAL_TEXT(places[2 * i]), REAL_TEXT(places[2 * i + 1]));
    fputc('\n', stream);
}

static void write_centers(const Report *report, const Tally *tally, FILE *stream) {
    const Places *places = &report->instance->places;
    NameBuffer buffer;
    fputs("center,fixed,alone,assigned", stream);
    end_header(places, stream);
    for (int32_t i = 0; i < report->result.center_count; i++) {
        escape_csv(stream, report_center_name(report, i, &buffer));
        fprintf(stream, ",%s,%s,%s", report_is_fixed(report, i) ? "true" : "false",
                WEIGHT_TEXT(report, tally->alone[i]), WEIGHT_TEXT(report, tally->assigned[i]));
        end_row(places->candidate, report->result.centers[i], stream);
    }
}

static void write_assignments(const Report *report, const Tally *tally, FILE *stream) {
    const Instance *instance = report->instance;
    NameBuffer buffer;
    fputs("element,center,weight", stream);
    end_header(&instance->places, stream);
    for (int32_t demand = 0; demand < instance_demands(instance); demand++) {
        escape_csv(stream, instance_demand_name(instance, demand, &buffer));
        fputc(',', stream);
        if (tally->owner[demand] >= 0)
            escape_csv(stream, report_center_name(report, tally->owner[demand], &buffer));
        fprintf(stream, ",%s", WEIGHT_TEXT(report, instance_demand_weight(instance, demand)));
        end_row(instance->places.demand, demand, stream);
    }
}

Status report_csv(const Report *report, FILE *stream) {
    if (report->question.ask != ASK_CURVE)
        return report_with_tally(report, stream, write_centers);
    const int64_t *curve = report->result.curve;
    fputs("k,covered,percent,gain\n", stream);
    for (int32_t i = 0; i < report->result.curve_count; i++)
        if (curve[i] >= 0)
            fprintf(stream, "%d,%s,%s,%s\n", i + 1, WEIGHT_TEXT(report, curve[i]),
                    SHARE_TEXT(curve[i], report->instance->total),
                    WEIGHT_TEXT(report, report_curve_gain(report, i)));
    return PCOVER_OK;
}

Status report_assignments_csv(const Report *report, FILE *stream) {
    return report_with_tally(report, stream, write_assignments);
}

Status report_sol(const Report *report, FILE *stream) {
    NameBuffer buffer;
    fprintf(stream, "%d\n", report->result.center_count);
    for (int32_t i = 0; i < report->result.center_count; i++) {
        escape_plain(stream, report_center_name(report, i, &buffer));
        fputc('\n', stream);
    }
    return PCOVER_OK;
}
