#include "tools/lab/check/colour_check.h"

#include "base/maths.h"
#include "formats/lamp/lamp_colour.h"

#include <stdio.h>

static ColourReading reading_of(const ColourRegion *region, const char *place, Angles at,
                                lid_xyz light)
{
    ColourReading reading = {place, at, {NAN, NAN}, NAN, VERDICT_NOT_COVERED};
    if (lid_xyz_chromaticity(light, &reading.xy)) {
        reading.margin = colour_region_margin(region, reading.xy);
        reading.verdict = reading.margin >= 0 ? VERDICT_PASS : VERDICT_FAIL;
    } else {
        reading.remark = light.unknown_cd > 0 ? "the light's colour is unknown" : "no light";
    }
    return reading;
}

static void add_reading(ColourResult *result, ColourReading reading)
{
    result->readings[result->reading_count++] = reading;
    result->verdict = MAX(result->verdict, reading.verdict);
}

/* A test point with no light is skipped. It has no colour, and the rules judge its candela
 * anyway. */
static void add_worst_test_point(ColourResult *result, const ColourTable *table,
                                 const RuleSet *rules, const CheckResult *check, Angles origin)
{
    ColourReading worst = {.margin = INFINITY};
    for (size_t i = 0; i < rules->test_count; i++) {
        Angles at = check->tests[i].nominal.at;
        if (rules->tests[i].is_left_out || isnan(at.h_deg)) {
            continue;
        }
        at = (Angles){at.h_deg + origin.h_deg, at.v_deg + origin.v_deg};
        lid_xyz light = colour_table_at(table, at);
        ColourReading reading = reading_of(result->region, "worst test point", at, light);
        bool is_worse = reading.verdict > worst.verdict ||
                        (reading.verdict == worst.verdict && !(reading.margin >= worst.margin));
        if (is_worse && light.y_cd + light.unknown_cd > 0) {
            worst = reading;
        }
    }
    if (worst.place) {
        add_reading(result, worst);
    }
}

bool colour_check(LabBeam *beam, const ColourRegion *region, const RuleSet *rules,
                  const CheckResult *check, ColourResult *result, lid_error *error)
{
    *result = (ColourResult){.region = region};
    const Distribution *candela = beam_table(beam, error);
    ColourTable table = {0};
    bool ok = candela && beam_colour_table(beam, &table, error);
    if (ok) {
        Angles peak = distribution_peak(candela).at;
        /* Where H-V lies in the scan, once the check has aimed the beam. */
        Angles origin = {0.0 - check->aim.h_deg - check->shift.h_deg,
                         0.0 - check->aim.v_deg - check->shift.v_deg};
        add_reading(result, reading_of(region, "whole flux", (Angles){NAN, NAN},
                                       colour_table_flux(&table)));
        add_reading(result, reading_of(region, "peak", peak, colour_table_at(&table, peak)));
        if (region->is_judged_on_axis) {
            add_reading(result, reading_of(region, "H-V", origin, colour_table_at(&table, origin)));
        }
        if (rules_are_for_signal(rules)) {
            add_worst_test_point(result, &table, rules, check, origin);
        }
    }
    colour_table_free(&table);
    return ok;
}

json_t *colour_result_as_json(const ColourResult *result)
{
    json_t *readings = json_array();
    for (size_t i = 0; i < result->reading_count; i++) {
        const ColourReading *reading = &result->readings[i];
        json_array_append_new(readings,
                              json_pack("{ss so so so so so so ss ss?}", "place", reading->place,
                                        "h", json_number_or_null(reading->at.h_deg), "v",
                                        json_number_or_null(reading->at.v_deg), "x",
                                        json_number_or_null(reading->xy.x), "y",
                                        json_number_or_null(reading->xy.y), "cct_k",
                                        json_number_or_null(round(cct_k_of(reading->xy))), "margin",
                                        json_number_or_null(reading->margin), "verdict",
                                        verdict_name(reading->verdict), "remark", reading->remark));
    }
    return json_pack("{ss ss so}", "region", result->region->name, "verdict",
                     verdict_name(result->verdict), "readings", readings);
}

ColourWords colour_reading_words(const ColourReading *reading)
{
    char place[48] = "";
    if (!isnan(reading->at.h_deg)) {
        snprintf(place, sizeof place, ", at H %.2f°, V %.2f°", reading->at.h_deg,
                 reading->at.v_deg);
    }
    ColourWords words;
    const char *verdict = verdict_name(reading->verdict);
    if (reading->remark) {
        snprintf(words.text, sizeof words.text, "%s: %s%s", verdict, reading->remark, place);
    } else {
        snprintf(words.text, sizeof words.text, "%s: x %.4f, y %.4f, which is %.4f %s%s", verdict,
                 reading->xy.x, reading->xy.y, fabs(reading->margin),
                 reading->margin < 0 ? "outside" : "inside", place);
    }
    return words;
}
