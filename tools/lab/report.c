#include "tools/lab/report.h"

#include "formats/base/c_locale.h"
#include "formats/results/result_files.h"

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

static void protect(Report *report, FileId input)
{
    report->tables.failed |= !LIST_PUSH(report->inputs, input);
}

void report_protect_inputs(Report *report, const Lamp *lamp)
{
    for (size_t i = 0; i < lamp->inputs.count; i++) {
        protect(report, lamp->inputs.items[i]);
    }
}

void report_protect_beams(Report *report, const LabBeam *first, const LabBeam *second_or_null)
{
    report_protect_inputs(report, first->lamp);
    if (second_or_null) {
        report_protect_inputs(report, second_or_null->lamp);
    }
}

void report_protect_file(Report *report, const char *path)
{
    FileId input;
    if (file_identify(path, &input)) {
        protect(report, input);
    }
}

static bool is_input(const Report *report, const char *path)
{
    FileId output;
    bool is_found = false;
    bool exists = file_identify(path, &output);
    for (size_t i = 0; exists && !is_found && i < report->inputs.count; i++) {
        is_found = file_is_same(output, report->inputs.items[i]);
    }
    return is_found;
}

bool lid_lab_path_is_table(const char *path)
{
    return span_is_one_of(path_ending(path), "csv xlsx");
}

bool lid_lab_report_check_path(const char *path, lid_error *error)
{
    return (lid_lab_path_is_table(path) ||
            lid_fail(error, path, 0, "a table's name must end in .csv or .xlsx")) &&
           file_check_writable(path, error);
}

bool lid_lab_report_save(const Report *report, const char *path, lid_error *error)
{
    USE_C_LOCALE;
    if (!lid_lab_report_check_path(path, error) || !buffer_check(&report->tables, error)) {
        return false;
    }
    if (report->tables.count == 0) {
        return lid_fail(error, path, 0, "this report has no table");
    }
    if (is_input(report, path)) {
        return lid_fail(error, path, 0, "this is one of the inputs; choose another output");
    }
    Buffer bytes = {0};
    bool ok = true;
    if (span_is(path_ending(path), "csv")) {
        results_as_csv(&bytes, &report->tables);
    } else {
        ok = results_as_xlsx(&bytes, &report->tables, path, error);
    }
    ok = ok && file_write_buffer(path, &bytes, error);
    buffer_free(&bytes);
    return ok;
}

Report *lid_lab_report_detach(const Report *report, lid_error *error)
{
    USE_C_LOCALE;
    Buffer text = {0};
    buffer_add_text(&text, buffer_text(&report->text));
    Report *copy = report_create(report->passed, json_deep_copy(report->json), text, error);
    if (!copy) {
        return NULL;
    }
    result_tables_append(&copy->tables, &report->tables);
    for (size_t i = 0; i < report->inputs.count; i++) {
        protect(copy, report->inputs.items[i]);
    }
    return copy;
}

void lid_lab_report_free(Report *report)
{
    if (report) {
        findings_free(report->findings);
        rating_free(report->rating);
        batch_free(report->batch);
        variation_free(report->variation);
        comparison_free(report->comparison);
        dossier_free(report->dossier);
        if (report->trip) {
            trip_free(report->trip);
            free(report->trip);
        }
        histories_free(&report->histories);
        result_tables_free(&report->tables);
        free(report->inputs.items);
        json_decref(report->json);
        free(report->json_text);
        buffer_free(&report->text);
        free(report);
    }
}
