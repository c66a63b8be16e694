#include "tools/lab/export/page_findings.h"

#include "base/maths.h"
#include "formats/base/choice.h"
#include "tools/lab/check/check_words.h"

#include <stdio.h>

static json_t *add_sentence(json_t *list, Sentence sentence)
{
    return sentence.text[0] ? json_append(list, json_clean_string(sentence.text)) : list;
}

/* The check moved the beam, and the page shows it unmoved. So the tests' places move the other way.
 * JSON has no infinity, for a place that is "as far as the scan goes". */
static json_t *place_in_beam(Angles place, const CheckResult *check)
{
    double h_deg = place.h_deg - check->aim.h_deg - check->best_shift.h_deg;
    double v_deg = place.v_deg - check->aim.v_deg - check->best_shift.v_deg;
    return json_pack("{sf sf}", "x", CLAMP(h_deg, -180, 180), "y", CLAMP(v_deg, -90, 90));
}

static json_t *describe_row(TableRow row)
{
    json_t *cells = json_array();
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        cells = json_append(cells, json_clean_string(row.cells[i]));
    }
    return cells;
}

static json_t *describe_test(const JudgedBeam *judged, size_t number)
{
    const CheckResult *check = &judged->result;
    const RuleTest *test = &judged->rules->tests[number];
    const TestResult *result = &check->tests[number];
    json_t *points = json_array();
    for (size_t i = 0; i < test->point_count; i++) {
        points = json_append(points, place_in_beam(test->points[i], check));
    }
    Angles at = result->allowed.at;
    bool has_place = !isnan(result->allowed.value) && isfinite(at.h_deg + at.v_deg) &&
                     test->kind != TEST_SUM && !test_is_of_cut_off(test);
    TableRow row = check_row(test, result, check_uses_allowances(judged->rules, check));
    Span kind = choice_name(TEST_KIND_NAMES, (int)test->kind);
    return json_pack("{so ss% ss so so so so}", "name", json_clean_string(test->name), "kind",
                     kind.start, kind.size, "verdict", verdict_name(result->verdict), "points",
                     points, "readAt", has_place ? place_in_beam(at, check) : json_null(), "cells",
                     describe_row(row), "note", json_clean_string(row.note.text));
}

static Sentence movement_sentence(const CheckResult *check)
{
    Angles moved = {check->aim.h_deg + check->best_shift.h_deg,
                    check->aim.v_deg + check->best_shift.v_deg};
    Sentence sentence = {""};
    if (moved.h_deg != 0 || moved.v_deg != 0) {
        snprintf(sentence.text, sizeof sentence.text,
                 "Judged after moving the beam by H %+.2f°, V %+.2f°. The picture shows it "
                 "unmoved, with the test points moved the other way.",
                 moved.h_deg, moved.v_deg);
    }
    return sentence;
}

static json_t *describe_judged(const JudgedBeam *judged)
{
    const RuleSet *rules = judged->rules;
    const CheckResult *check = &judged->result;
    json_t *tests = json_array();
    for (size_t i = 0; i < rules->test_count; i++) {
        tests = json_append(tests, describe_test(judged, i));
    }
    json_t *notes = add_sentence(json_array(), check_margin_sentence(rules, check));
    notes = add_sentence(notes, check_cut_off_sentence(judged));
    notes = add_sentence(notes, check_aim_sentence(judged));
    notes = add_sentence(notes, check_allowance_sentence(rules, check));
    return json_pack("{ss ss so so so ss}", "heading", judged->heading, "verdict",
                     verdict_name(check->verdict), "columns",
                     describe_row(check_heading(check_uses_allowances(rules, check))), "tests",
                     tests, "notes", notes, "movement", movement_sentence(check).text);
}

static json_t *add_lamp_notes(json_t *notes, const CheckedLamp *lamp)
{
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%s: scanned over %.360s.", lamp->heading,
             check_scan_sentence(lamp).text);
    notes = add_sentence(notes, sentence);
    const ColourResult *colour = &lamp->colour;
    for (size_t i = 0; i < colour->reading_count; i++) {
        snprintf(sentence.text, sizeof sentence.text, "%s's colour as %s, %s: %s", lamp->heading,
                 colour->region->title, colour->readings[i].place,
                 colour_reading_words(&colour->readings[i]).text);
        notes = add_sentence(notes, sentence);
    }
    return notes;
}

static json_t *describe_notes(const Findings *findings)
{
    json_t *notes = add_sentence(json_array(), check_pair_sentence(findings));
    notes = add_sentence(notes, check_scope_sentence(findings));
    for (size_t i = 0; i < findings->lamp_count; i++) {
        notes = add_lamp_notes(notes, &findings->lamps[i]);
    }
    return add_sentence(notes, check_source_sentence(findings->rules));
}

/* The left lamp's, then the right one's. The page shows a verdict for just these weights. */
static json_t *describe_weights(const Findings *findings)
{
    json_t *weights = json_array();
    for (size_t side = 0; side < findings->lamp_count; side++) {
        const LabBeam *beam = findings->lamps[side].chosen;
        const float *shares = beam_flux_weights(beam);
        for (size_t i = 0; i < beam->lamp->sources.count; i++) {
            weights = json_append(weights, json_real(shares[i]));
        }
    }
    return weights;
}

json_t *page_findings(const Findings *findings)
{
    json_t *judged = json_array();
    for (size_t i = 0; i < findings->judged_count; i++) {
        judged = json_append(judged, describe_judged(&findings->judged[i]));
    }
    json_t *warnings = json_array();
    for (size_t i = 0; i < findings->warning_count; i++) {
        warnings = add_sentence(warnings, findings->warnings[i]);
    }
    return json_pack("{so so ss so so so so ss}", "title",
                     json_clean_string(findings->rules->title), "beam",
                     json_clean_string(findings->lamps[0].chosen->label), "verdict",
                     verdict_name(findings_verdict(findings)), "weights",
                     describe_weights(findings), "judged", judged, "warnings", warnings, "notes",
                     describe_notes(findings), "disclaimer", CHECK_DISCLAIMER);
}
