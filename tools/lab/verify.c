#include "formats/base/c_locale.h"
#include "formats/lamp/lamp_colour.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/lid_verify.h"
#include "tools/lab/report.h"

#include <math.h>

static bool passes(WorstNode worst, BeamMiss worst_beam)
{
    return worst.share <= 1 && worst_beam.share <= 1;
}

static json_t *as_json(const Lamp *lamp, WorstNode worst, BeamMiss worst_beam)
{
    size_t patch_count = 0;
    for (size_t i = 0; i < lid_layer_count(lamp->cookies); i++) {
        patch_count += lid_lamp_cookies(lid_layer_at(lamp->cookies, i))->patch_count;
    }
    json_t *report =
        json_pack("{ss sI sI sb sf sf so}", "verdict", passes(worst, worst_beam) ? "pass" : "fail",
                  "sources", (json_int_t)lamp->sources.count, "patches", (json_int_t)patch_count,
                  "compact", lamp->is_compact, "tolerance_relative", lamp->tolerance.relative,
                  "tolerance_cd", lamp->tolerance.absolute_cd, "worst_share_of_tolerance",
                  lamp->is_compact ? json_null() : json_number_or_null(worst.share));
    json_object_set_new(report, "beam_tolerance_cd",
                        json_real(beam_tolerance(lamp->tolerance).absolute_cd));
    json_object_set_new(report, "worst_beam",
                        lamp->is_compact
                            ? json_null()
                            : json_pack("{ss so sf sf sf sf}", "mode", worst_beam.beam_name,
                                        "share_of_tolerance", json_number_or_null(worst_beam.share),
                                        "h", worst_beam.at.h_deg, "v", worst_beam.at.v_deg,
                                        "measured_cd", worst_beam.measured_cd, "cookie_cd",
                                        worst_beam.cookie_cd));
    return report;
}

static void describe_worst(Buffer *out, const char *name, Angles at, double cookie_cd,
                           double measured_cd, double share)
{
    if (share > 0) {
        buffer_printf(out,
                      "Worst      %s at H %g°, V %g°: %g cd for %g cd, %.0f %% of the tolerance\n",
                      name, at.h_deg, at.v_deg, cookie_cd, measured_cd, 100 * share);
    }
}

static void describe_text(Buffer *out, const Lamp *lamp, WorstNode worst, BeamMiss beam)
{
    buffer_printf(out, "Checksums  good\n");
    if (lamp->is_compact) {
        buffer_printf(
            out, "Cookies    readable; a compact file has no measurements to compare them with\n");
        return;
    }
    buffer_printf(out, "Cookies    %s %g %% + %g cd of their %zu source%s at every node\n",
                  worst.share <= 1 ? "within" : "NOT within", 100 * lamp->tolerance.relative,
                  lamp->tolerance.absolute_cd, lamp->sources.count,
                  lamp->sources.count == 1 ? "" : "s");
    describe_worst(out, lamp->sources.items[worst.source].name, worst.at, worst.cookie_cd,
                   worst.measured_cd, worst.share);
    buffer_printf(out, "Beams      %s %g %% + %g cd at every node, in %s\n",
                  beam.share <= 1 ? "within" : "NOT within", 100 * lamp->tolerance.relative,
                  beam_tolerance(lamp->tolerance).absolute_cd,
                  lamp->modes.count > 0 ? "the modes and all" : "the mode all");
    describe_worst(out, beam.beam_name, beam.at, beam.cookie_cd, beam.measured_cd, beam.share);
    if (beam.share > 1) {
        buffer_printf(
            out,
            "Remedy     pack this file again; pack says so if the lamp's noise is the cause\n");
    }
}

static void add_colours(json_t *json, Buffer *text, const Lamp *lamp, WorstNode worst)
{
    if (lamp->is_compact || lamp_count_colours(lamp, LID_COLOUR_OVER_ANGLE) == 0) {
        return;
    }
    lid_tolerance tolerance = excess_tolerance(lamp->tolerance);
    buffer_printf(text, "Colour     cookies of X and Z %s %g %% + %g cd at every node\n",
                  worst.share <= 1 ? "within" : "NOT within", 100 * tolerance.relative,
                  tolerance.absolute_cd);
    json_object_set_new(json, "colour_share_of_tolerance", json_number_or_null(worst.share));
    if (worst.share > 1) {
        json_object_set_new(json, "verdict", json_string("fail"));
    }
}

/* `worst_of` names the source or the mode in which that node lies. */
static void add_row(ResultTables *tables, const char *what, lid_tolerance tolerance,
                    const char *worst_of, WorstNode worst)
{
    Verdict verdict = worst.share <= 1 ? VERDICT_PASS : VERDICT_FAIL;
    result_row(tables);
    result_text(tables, what);
    result_verdict(tables, verdict);
    result_number(tables, 100 * tolerance.relative, 2);
    result_figure(tables, tolerance.absolute_cd);
    result_number(tables, 100 * worst.share, 0);
    if (worst.share > 0) {
        result_text(tables, worst_of);
        result_number(tables, worst.at.h_deg, 2);
        result_number(tables, worst.at.v_deg, 2);
        result_figure(tables, worst.measured_cd);
        result_figure(tables, worst.cookie_cd);
    }
    result_mark_row(tables, verdict_mark(verdict));
}

static void add_table(ResultTables *tables, const Lamp *lamp, const Verification *worst)
{
    result_table_add(tables, "Verification");
    result_note(tables, "Verification of %s", lamp->path);
    RESULT_HEADINGS(tables, "Part", "Verdict", "Tolerance, %", "Plus, cd", "Used of it, %",
                    "Worst in", "H, °", "V, °", "Measured, cd", "Cookie, cd");
    result_row(tables);
    result_text(tables, "Checksums");
    result_verdict(tables, VERDICT_PASS); /* a damaged file has no report */
    if (lamp->is_compact) {
        result_note(tables, "A compact file has no measurements to compare its cookies with.");
        return;
    }
    const LampSource *sources = lamp->sources.items;
    BeamMiss beam = worst->beam;
    add_row(tables, "Cookies", lamp->tolerance, sources[worst->cookie.source].name, worst->cookie);
    add_row(tables, "Beams", beam_tolerance(lamp->tolerance), beam.beam_name,
            (WorstNode){beam.share, 0, beam.at, beam.measured_cd, beam.cookie_cd});
    if (lamp_count_colours(lamp, LID_COLOUR_OVER_ANGLE) > 0) {
        add_row(tables, "Colour", excess_tolerance(lamp->tolerance),
                sources[worst->colour.source].name, worst->colour);
    }
}

Report *lid_lab_verify(Lamp *lamp, lid_error *error)
{
    USE_C_LOCALE;
    Verification worst;
    bool ok = (lamp->container ||
               lid_fail(error, lamp->path, 0,
                        "not a .lid file as it stands; only such a file can be verified")) &&
              lid_verify(lamp, &worst, error);
    lamp_tell_warnings(lamp);
    if (!ok) {
        return NULL;
    }
    Buffer text = {0};
    describe_text(&text, lamp, worst.cookie, worst.beam);
    json_t *json = as_json(lamp, worst.cookie, worst.beam);
    add_colours(json, &text, lamp, worst.colour);
    bool passed = passes(worst.cookie, worst.beam) && worst.colour.share <= 1;
    Report *report = report_create(passed, json, text, error);
    if (report) {
        add_table(&report->tables, lamp, &worst);
        report_protect_inputs(report, lamp);
    }
    return report;
}
