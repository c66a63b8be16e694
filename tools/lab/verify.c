#include "formats/base/c_locale.h"
#include "formats/lamp/lamp_colour.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/lid_verify.h"
#include "tools/lab/report.h"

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
    return report_create(passes(worst.cookie, worst.beam) && worst.colour.share <= 1, json, text,
                         error);
}
