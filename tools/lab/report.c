#include "tools/lab/report.h"

#include <math.h>

Report *report_create(bool passed, json_t *json, Buffer text, lid_error *error)
{
    Report *report = malloc(sizeof *report);
    char *json_text = json ? json_dumps(json, JSON_INDENT(2) | JSON_FLOAT_DIGITS) : NULL;
    if (report && json_text && !text.failed) {
        *report = (Report){passed, json, json_text, text};
        return report;
    }
    free(report);
    free(json_text);
    json_decref(json);
    buffer_free(&text);
    (void)lid_fail_memory(error);
    return NULL;
}

bool lid_lab_report_passed(const Report *report)
{
    return report->passed;
}

const char *lid_lab_report_json(const Report *report)
{
    return report->json_text;
}

const char *lid_lab_report_text(const Report *report)
{
    return buffer_text(&report->text);
}

static json_t *child_of(const json_t *parent, Span name)
{
    if (!json_is_array(parent)) {
        return json_object_getn(parent, name.start, name.size);
    }
    char *end = NULL;
    size_t index = strtoul(name.start, &end, 10);
    return name.size > 0 && end == name.start + name.size ? json_array_get(parent, index) : NULL;
}

double lid_lab_report_number(const Report *report, const char *path)
{
    const json_t *value = report->json;
    for (Span rest = span_of(path); value && rest.size > 0;) {
        value = child_of(value, span_take_until(&rest, '/'));
    }
    return json_is_number(value) ? json_number_value(value) : NAN;
}

void lid_lab_report_free(Report *report)
{
    if (report) {
        findings_free(report->findings);
        rating_free(report->rating);
        if (report->trip) {
            trip_free(report->trip);
            free(report->trip);
        }
        histories_free(&report->histories);
        json_decref(report->json);
        free(report->json_text);
        buffer_free(&report->text);
        free(report);
    }
}
