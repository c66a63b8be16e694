#include "formats/base/c_locale.h"
#include "formats/lamp/beam.h"
#include "tools/lab/assess/beam_diff.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/report.h"
#include "tools/lab/requests.h"

#include <math.h>
#include <stdio.h>

static json_t *difference_as_json(Difference difference)
{
    return json_pack("{sf sf sf sf}", "h", difference.at.h_deg, "v", difference.at.v_deg,
                     "first_cd", difference.first_cd, "second_cd", difference.second_cd);
}

static json_t *as_json(const BeamDiff *result, lid_tolerance tolerance)
{
    json_t *largest = json_array();
    for (size_t i = 0; i < result->largest_count; i++) {
        json_array_append_new(largest, difference_as_json(result->largest[i]));
    }
    const Peak *peak = result->peak;
    return json_pack("{ss s[ff] s[ff] s[ff] s[ff] sf sf so so sf sf}", "verdict",
                     result->worst_share <= 1 ? "same" : "differs", "flux_lm", result->flux_lm[0],
                     result->flux_lm[1], "peak_cd", peak[0].cd, peak[1].cd, "peak_h",
                     peak[0].at.h_deg, peak[1].at.h_deg, "peak_v", peak[0].at.v_deg,
                     peak[1].at.v_deg, "shift_h", result->shift.h_deg, "shift_v",
                     result->shift.v_deg, "largest", largest, "worst",
                     difference_as_json(result->worst), "tolerance_relative", tolerance.relative,
                     "tolerance_cd", tolerance.absolute_cd);
}

static void describe_change(Buffer *out, const char *what, double first, double second)
{
    buffer_printf(out, "%-24s %10.6g %10.6g", what, first, second);
    if (first > 0) {
        buffer_printf(out, " %+9.2f %%", 100 * (second / first - 1));
    }
    buffer_add_text(out, "\n");
}

static void describe_difference(Buffer *out, Difference difference)
{
    char place[64];
    snprintf(place, sizeof place, "  at H %.4g, V %.4g", difference.at.h_deg, difference.at.v_deg);
    describe_change(out, place, difference.first_cd, difference.second_cd);
}

static void describe_text(Buffer *out, const BeamDiff *result, lid_tolerance tolerance)
{
    buffer_printf(out, "%-24s %10s %10s %11s\n", "", "First", "Second", "Change");
    describe_change(out, "Flux, lm", result->flux_lm[0], result->flux_lm[1]);
    describe_change(out, "Peak, cd", result->peak[0].cd, result->peak[1].cd);
    buffer_printf(out, "Aim shift: H %+.2f°, V %+.2f°\n", result->shift.h_deg, result->shift.v_deg);
    if (result->largest_count > 0) {
        buffer_add_text(out, "Largest differences, cd\n");
        for (size_t i = 0; i < result->largest_count; i++) {
            describe_difference(out, result->largest[i]);
        }
        buffer_add_text(out, "Worst against the tolerance, cd\n");
        describe_difference(out, result->worst);
    }
    buffer_printf(out, "The beams %s %g %% + %g cd.\n",
                  result->worst_share <= 1 ? "agree within" : "differ by more than",
                  100 * tolerance.relative, tolerance.absolute_cd);
}

static void add_change(ResultTables *tables, const char *what, double first, double second)
{
    result_row(tables);
    result_text(tables, what);
    result_figure(tables, first);
    result_figure(tables, second);
    result_number(tables, first > 0 ? 100 * (second / first - 1) : NAN, 2);
}

static void add_place(ResultTables *tables, Angles at)
{
    result_number(tables, at.h_deg, 2);
    result_number(tables, at.v_deg, 2);
}

/* Adds to a table that has its notes already. */
static void add_rows(ResultTables *tables, const BeamDiff *result)
{
    RESULT_HEADINGS(tables, "Figure", "First", "Second", "Change, %", "H, °", "V, °", "Verdict");
    add_change(tables, "Flux, lm", result->flux_lm[0], result->flux_lm[1]);
    add_change(tables, "Peak, cd", result->peak[0].cd, result->peak[1].cd);
    add_change(tables, "Aim shift", NAN, NAN);
    add_place(tables, result->shift);
    for (size_t i = 0; i < result->largest_count; i++) {
        Difference difference = result->largest[i];
        add_change(tables, "Large difference, cd", difference.first_cd, difference.second_cd);
        add_place(tables, difference.at);
    }
    bool has_worst = result->largest_count > 0;
    Difference worst = has_worst ? result->worst : (Difference){{NAN, NAN}, NAN, NAN};
    add_change(tables, "Worst against the tolerance, cd", worst.first_cd, worst.second_cd);
    add_place(tables, worst.at);
    result_text(tables, result->worst_share <= 1 ? "same" : "differs");
    result_mark_row(tables, result->worst_share <= 1 ? MARK_NONE : MARK_FAILED);
}

static void add_table(Report *report, const BeamDiff *result, lid_tolerance tolerance,
                      const Histories *histories)
{
    ResultTables *tables = &report->tables;
    result_table_add(tables, "Difference");
    result_note(tables, "Difference: %s",
                beams_title(report->compared[0], report->compared[1]).text);
    result_note(tables, "The beams %s %g %% + %g cd.",
                report->passed ? "agree within" : "differ by more than", 100 * tolerance.relative,
                tolerance.absolute_cd);
    result_note_histories(tables, histories);
    add_rows(tables, result);
}

Option diff_tolerance_option(const char **tolerance)
{
    return (Option){
        "tolerance", "PERCENT[,CD]", OPTION_TEXT, tolerance,
        "how far apart they may be, as a percentage of the first beam plus candela (2,10)"};
}

Report *lid_lab_diff(LabBeam *first, LabBeam *second, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    const char *tolerance_text = NULL;
    const Option rows[] = {diff_tolerance_option(&tolerance_text)};
    OPTIONS_ADD(&set, NULL, rows);
    lid_tolerance tolerance = {0.02, 10};
    if (!options_parse(&set, options, error) ||
        !parse_tolerance(tolerance_text, &tolerance, error) || !beam_table(first, error) ||
        !beam_table(second, error)) {
        return NULL;
    }
    Histories histories = {0};
    Report *report = NULL;
    if (histories_add_beam(&histories, "first", first, error) &&
        histories_add_beam(&histories, "second", second, error)) {
        BeamDiff result = compare_beams(&first->table, &second->table, tolerance);
        json_t *json = as_json(&result, tolerance);
        Buffer text = {0};
        histories_add_to_json(json, &histories);
        histories_as_text(&text, &histories);
        buffer_add_text(&text, "\n");
        describe_text(&text, &result, tolerance);
        report = report_create(result.worst_share <= 1, json, text, error);
        if (report) {
            report->compared[0] = first;
            report->compared[1] = second;
            add_table(report, &result, tolerance, &histories);
            report_protect_beams(report, first, second);
        }
    }
    histories_free(&histories);
    return report;
}
