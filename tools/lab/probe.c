/* The beam in some directions, as a report. */
#include "formats/base/c_locale.h"
#include "formats/base/number.h"
#include "formats/lamp/lamp_colour.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/report.h"
#include "tools/lab/requests.h"

#include <math.h>
#include <stdlib.h>

void add_probe_options(OptionSet *set, PairList *at)
{
    const Option rows[] = {
        {"at", "H,V", OPTION_ANGLE_LIST, at, "a direction, such as -3.43,0.57 or 3.43L,0.57U", -180,
         180},
    };
    OPTIONS_ADD(set, NULL, rows);
}

/* Each has a value for each direction. */
typedef struct Readings {
    double *h_deg, *v_deg, *cd, *x, *y;
    size_t count;
    bool has_colour;
} Readings;

static Report *report_of(const Readings *readings, lid_error *error)
{
    json_t *rows = json_array();
    Buffer text = {0};
    for (size_t i = 0; i < readings->count; i++) {
        json_t *row = json_pack("{sf sf sf}", "h", readings->h_deg[i], "v", readings->v_deg[i],
                                "cd", readings->cd[i]);
        if (readings->has_colour) {
            json_object_set_new(row, "x", json_number_or_null(readings->x[i]));
            json_object_set_new(row, "y", json_number_or_null(readings->y[i]));
        }
        json_array_append_new(rows, row);
        buffer_printf(&text, "%s\n", number_format_float((float)readings->cd[i]).text);
    }
    return report_create(true, rows, text, error);
}

static void add_table(ResultTables *tables, const Readings *readings, const LabBeam *beam,
                      const Histories *histories)
{
    result_table_add(tables, "Probe");
    result_note(tables, "%s", beams_title(beam, NULL).text);
    result_note_histories(tables, histories);
    RESULT_HEADINGS(tables, "H, °", "V, °", "Intensity, cd");
    if (readings->has_colour) {
        RESULT_HEADINGS(tables, "x", "y");
    }
    for (size_t i = 0; i < readings->count; i++) {
        result_row(tables);
        result_number(tables, readings->h_deg[i], 2);
        result_number(tables, readings->v_deg[i], 2);
        result_figure(tables, readings->cd[i]);
        if (readings->has_colour) {
            result_number(tables, readings->x[i], 4);
            result_number(tables, readings->y[i], 4);
        }
    }
}

static Report *probe(LabBeam *beam, PairList at, lid_error *error)
{
    size_t count = at.count;
    double *memory = calloc(5 * count, sizeof *memory);
    if (!memory) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    Readings own = {memory,
                    memory + count,
                    memory + 2 * count,
                    memory + 3 * count,
                    memory + 4 * count,
                    count,
                    lamp_has_colour(beam->lamp)};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        own.h_deg[i] = at.items[i].first;
        own.v_deg[i] = at.items[i].second;
        ok = fabs(own.v_deg[i]) <= 90 ||
             lid_fail(error, NULL, 0, "--at takes V from -90 to 90, not %g", own.v_deg[i]);
    }
    ok = ok && lid_lab_probe(beam, own.h_deg, own.v_deg, count, own.cd, error) &&
         lid_lab_probe_colour(beam, own.h_deg, own.v_deg, count, own.x, own.y, error);
    /* The lamp's history needs no table of the whole beam, which a few directions do not repay. */
    Histories histories = {0};
    ok = ok && histories_add_pair(&histories, lamp_history, beam, NULL, error);
    Report *report = ok ? report_of(&own, error) : NULL;
    if (report) {
        add_table(&report->tables, &own, beam, &histories);
        report_protect_inputs(report, beam->lamp);
    }
    histories_free(&histories);
    free(memory);
    return report;
}

Report *lid_lab_probe_report(LabBeam *beam, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    PairList at = {0};
    add_probe_options(&set, &at);
    bool ok = options_parse(&set, options, error) &&
              (at.count > 0 || lid_fail(error, NULL, 0, "give a direction with --at H,V"));
    Report *report = ok ? probe(beam, at, error) : NULL;
    options_free(&set);
    return report;
}
