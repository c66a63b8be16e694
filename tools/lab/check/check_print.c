#include "tools/lab/check/check_print.h"

#include "base/maths.h"
#include "formats/base/choice.h"
#include "formats/base/text.h"

static const char *side_name(size_t side)
{
    return side == 0 ? "left" : "right";
}

static void set_allowed(json_t *row, const AllowedReading *allowed)
{
    json_object_set_new(row, "allowed_margin", json_number_or_null(allowed->margin));
    json_object_set_new(row, "allowed_value", json_number_or_null(allowed->value));
    json_object_set_new(row, "allowed_min", json_number_or_null(allowed->min));
    json_object_set_new(row, "allowed_max", json_number_or_null(allowed->max));
    json_object_set_new(row, "allowed_h", json_number_or_null(allowed->at.h_deg));
    json_object_set_new(row, "allowed_v", json_number_or_null(allowed->at.v_deg));
}

static json_t *test_as_json(const RuleTest *test, const TestResult *result)
{
    bool in_cd = !test_is_of_cut_off(test);
    Span kind = choice_name(TEST_KIND_NAMES, (int)test->kind);
    json_t *row = json_pack("{ss ss% ss ss? sb}", "name", test->name, "kind", kind.start, kind.size,
                            "verdict", verdict_name(result->verdict), "remark", test_remark(result),
                            "passes_by_tolerance", test_passes_by_allowance(result));
    set_allowed(row, &result->allowed);
    const struct {
        const char *key;
        double value;
    } figures[] = {
        {"value_cd", in_cd ? result->value : NAN},
        {"nominal_cd", in_cd ? result->nominal.value : NAN},
        {"nominal_h", result->nominal.at.h_deg},
        {"nominal_v", result->nominal.at.v_deg},
        {"unshifted_cd", in_cd ? result->strict.value : NAN},
        {"value", result->value},
        {"min", result->min},
        {"max", result->max},
        {"margin", result->margin},
        {"h", result->at.h_deg},
        {"v", result->at.v_deg},
    };
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        json_object_set_new(row, figures[i].key, json_number_or_null(figures[i].value));
    }
    return row;
}

static double least_margin(const RuleSet *rules, const CheckResult *check)
{
    const TestResult *tightest = check_tightest_test(check, rules);
    return tightest ? tightest->allowed.margin : NAN;
}

json_t *check_result_as_json(const RuleSet *rules, const CheckResult *check)
{
    json_t *tests = json_array();
    for (size_t i = 0; i < rules->test_count; i++) {
        json_array_append_new(tests, test_as_json(&rules->tests[i], &check->tests[i]));
    }
    const CutOff *found = &check->cut_off;
    json_t *cut_off = found->found
                          ? json_pack("{sf sf sf sf sb}", "h", rules->cut_off.h_deg, "v",
                                      found->v_deg, "sharpness", found->sharpness, "step",
                                      found->step_deg, "in_doubt", found->doubt != CUT_OFF_CERTAIN)
                          : json_null();
    return json_pack("{ss so so s{sf sf} s{sf sf} s{sf sf} so}", "verdict",
                     verdict_name(check->verdict), "allowed_margin",
                     json_number_or_null(least_margin(rules, check)), "cut_off", cut_off, "aim",
                     "h", check->aim.h_deg, "v", check->aim.v_deg, "shift", "h", check->shift.h_deg,
                     "v", check->shift.v_deg, "best_shift", "h", check->best_shift.h_deg, "v",
                     check->best_shift.v_deg, "tests", tests);
}

/* Lists the worse lamp's result for each test, so that a script that reads only `tests` sees every
 * failure of either lamp. */
static json_t *worse_tests_as_json(const Findings *findings)
{
    json_t *tests = json_array();
    for (size_t i = 0; i < findings->rules->test_count; i++) {
        const TestResult *results[] = {&findings->judged[0].result.tests[i],
                                       &findings->judged[1].result.tests[i]};
        size_t side = test_is_worse(results[1], results[0]);
        json_t *test = test_as_json(&findings->rules->tests[i], results[side]);
        /* The lamp that is worse by its verdict may still have the larger allowed margin. */
        double other_margin = results[!side]->allowed.margin;
        set_allowed(test,
                    &results[other_margin < results[side]->allowed.margin ? !side : side]->allowed);
        json_object_set_new(test, "side", json_string(side_name(side)));
        json_array_append_new(tests, test);
    }
    return tests;
}

static json_t *lamp_as_json(const Findings *findings, size_t side)
{
    const CheckedLamp *checked = &findings->lamps[side];
    const char *named_side = findings->lamp_count > 1 ? side_name(side) : NULL;
    if (!named_side && findings->rules->side != CAR_SIDE_UNSTATED) {
        named_side = side_name(findings->rules->side == CAR_SIDE_RIGHT);
    }
    json_t *lamp = json_pack(
        "{ss? ss so so sf sf}", "side", named_side, "name", checked->chosen->lamp->name, "file",
        json_clean_string(checked->chosen->lamp->path), "beam",
        json_clean_string(checked->chosen->label), "flux_lm", distribution_flux_lm(checked->beam),
        "peak_cd", distribution_peak(checked->beam).cd);
    history_add_to_json(lamp, checked->history);
    if (findings->judged_count > 1) {
        json_object_update_new(
            lamp, check_result_as_json(findings->rules, &findings->judged[side].result));
    }
    if (checked->colour.region) {
        json_object_set_new(lamp, "colour", colour_result_as_json(&checked->colour));
    }
    if (findings->judged_count > 1) {
        Verdict verdict = MAX(findings->judged[side].result.verdict, checked->colour.verdict);
        json_object_set_new(lamp, "verdict", json_string(verdict_name(verdict)));
    }
    return lamp;
}

json_t *check_as_json(const Findings *findings)
{
    json_t *whole = check_result_as_json(findings->rules, &findings_worst(findings)->result);
    if (findings->judged_count > 1) {
        json_object_set_new(whole, "tests", worse_tests_as_json(findings));
        double least = fmin(least_margin(findings->rules, &findings->judged[0].result),
                            least_margin(findings->rules, &findings->judged[1].result));
        json_object_set_new(whole, "allowed_margin", json_number_or_null(least));
    }
    json_object_set_new(whole, "verdict", json_string(verdict_name(findings_verdict(findings))));
    json_t *lamps = json_array();
    for (size_t side = 0; side < findings->lamp_count; side++) {
        json_array_append_new(lamps, lamp_as_json(findings, side));
    }
    json_t *warnings = json_array();
    for (size_t i = 0; i < findings->warning_count; i++) {
        json_array_append_new(warnings, json_clean_string(findings->warnings[i].text));
    }
    const char *pair = findings->judged_count > 1 ? "each" : "half-sum";
    json_object_update_new(whole, json_pack("{ss ss? so so ss}", "rules", findings->rules->title,
                                            "pair", findings->lamp_count > 1 ? pair : NULL, "lamps",
                                            lamps, "warnings", warnings, "note", CHECK_DISCLAIMER));
    json_object_set_new(whole, "production", json_boolean(findings->rules->production.is_taken));
    histories_add_to_json(whole, &findings->histories);
    return whole;
}

/* Prints nothing if the sentence is empty. */
static void describe_sentence(Buffer *out, const char *lead, Sentence sentence)
{
    char *clean = text_clean_copy(span_of(sentence.text));
    if (clean && *clean) {
        buffer_printf(out, "%s%s\n", lead, clean);
    }
    free(clean);
}

static void describe_row(Buffer *out, TableRow row, bool has_unmoved)
{
    buffer_printf(out, "%-*s %9s %8s %8s %10s  %-11s%*s  %s\n", check_name_width(&row),
                  row.cells[COLUMN_NAME], row.cells[COLUMN_VALUE], row.cells[COLUMN_MIN],
                  row.cells[COLUMN_MAX], row.cells[COLUMN_MARGIN], row.cells[COLUMN_VERDICT],
                  has_unmoved ? 12 : 0, row.cells[COLUMN_UNMOVED], row.cells[COLUMN_PLACE]);
    describe_sentence(out, "    ", row.note);
}

static void describe_results(Buffer *out, const Findings *findings, const JudgedBeam *judged)
{
    const RuleSet *rules = findings->rules;
    const CheckResult *check = &judged->result;
    buffer_add_text(out, "\n");
    if (findings->lamp_count > 1) {
        buffer_printf(out, "%s: %s\n", judged->heading, verdict_name(check->verdict));
    }
    bool has_unmoved = check_uses_allowances(rules, check);
    describe_row(out, check_heading(has_unmoved), has_unmoved);
    for (size_t i = 0; i < rules->test_count; i++) {
        describe_row(out, check_row(&rules->tests[i], &check->tests[i], has_unmoved), has_unmoved);
    }
    buffer_add_text(out, "\n");
    describe_sentence(out, "", check_margin_sentence(rules, check));
    describe_sentence(out, "", check_cut_off_sentence(judged));
    describe_sentence(out, "", check_aim_sentence(judged));
    describe_sentence(out, "", check_allowance_sentence(rules, check));
}

static void describe_colour(Buffer *out, const CheckedLamp *lamp)
{
    const ColourResult *colour = &lamp->colour;
    if (colour->region) {
        buffer_printf(out, "\n%s's colour, as %s: %s\n", lamp->heading, colour->region->title,
                      verdict_name(colour->verdict));
    }
    for (size_t i = 0; i < colour->reading_count; i++) {
        buffer_printf(out, "    %-17s %s\n", colour->readings[i].place,
                      colour_reading_words(&colour->readings[i]).text);
    }
}

void check_as_text(Buffer *out, const Findings *findings)
{
    buffer_printf(out, "%s: %s\nChecked on %s.\n\n", findings->rules->title, findings->title.text,
                  findings->date.text);
    for (size_t i = 0; i < findings->lamp_count; i++) {
        const CheckedLamp *lamp = &findings->lamps[i];
        buffer_printf(out, "%s: ", lamp->heading);
        describe_sentence(out, "", check_lamp_sentence(lamp));
        describe_sentence(out, "    ", check_light_sentence(lamp));
        describe_sentence(out, "    scanned over ", check_scan_sentence(lamp));
        buffer_add_text(out, "    corrections: ");
        history_list_corrections(out, lamp->history);
        buffer_add_text(out, "\n");
    }
    for (size_t i = 0; i < findings->judged_count; i++) {
        describe_results(out, findings, &findings->judged[i]);
    }
    for (size_t i = 0; i < findings->lamp_count; i++) {
        describe_colour(out, &findings->lamps[i]);
    }
    buffer_add_text(out, "\n");
    describe_sentence(out, "", check_pair_sentence(findings));
    describe_sentence(out, "", check_scope_sentence(findings));
    for (size_t i = 0; i < findings->warning_count; i++) {
        describe_sentence(out, "Warning: ", findings->warnings[i]);
    }
    buffer_printf(out, "Verdict: %s\n", verdict_name(findings_verdict(findings)));
    check_say_closing(out, findings->rules);
}
