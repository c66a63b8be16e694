#include "tools/lab/check/check_table.h"

#include "tools/lab/check/check_words.h"

#include <math.h>

ResultMark verdict_mark(Verdict verdict)
{
    if (verdict == VERDICT_PASS) {
        return MARK_NONE;
    }
    return verdict == VERDICT_FAIL ? MARK_FAILED : MARK_DOUBTFUL;
}

void result_verdict(ResultTables *tables, Verdict verdict)
{
    result_text(tables, verdict_name(verdict));
    result_mark(tables, verdict_mark(verdict));
}

/* `whose` may be NULL. */
static void note_sentence(ResultTables *tables, const char *whose, Sentence sentence)
{
    if (sentence.text[0]) {
        result_note(tables, "%s%s%s", whose ? whose : "", whose ? ": " : "", sentence.text);
    }
}

void result_note_histories(ResultTables *tables, const Histories *histories)
{
    Buffer lines = {0};
    histories_as_text(&lines, histories);
    result_note_lines(tables, &lines);
    buffer_free(&lines);
}

static void note_details(ResultTables *tables, const Findings *findings)
{
    for (size_t i = 0; i < findings->lamp_count; i++) {
        const CheckedLamp *lamp = &findings->lamps[i];
        result_note(tables, "%s: %s; %s", lamp->heading, check_lamp_sentence(lamp).text,
                    check_light_sentence(lamp).text);
    }
    for (size_t i = 0; i < findings->judged_count; i++) {
        const JudgedBeam *judged = &findings->judged[i];
        const char *whose = findings->judged_count > 1 ? judged->heading : NULL;
        note_sentence(tables, whose, check_cut_off_sentence(judged));
        note_sentence(tables, whose, check_aim_sentence(judged));
        note_sentence(tables, whose, check_allowance_sentence(judged->rules, &judged->result));
    }
    note_sentence(tables, NULL, check_pair_sentence(findings));
    note_sentence(tables, NULL, check_scope_sentence(findings));
    for (size_t i = 0; i < findings->warning_count; i++) {
        note_sentence(tables, "Warning", findings->warnings[i]);
    }
    result_note(tables, "%s", check_source_sentence(findings->rules).text);
    result_note(tables, "Checked on %s. " CHECK_DISCLAIMER, findings->date.text);
}

static const char *unit_of(const RuleTest *test)
{
    if (test->kind == TEST_SHARPNESS) {
        return "G";
    }
    return test_is_of_cut_off(test) ? "°" : "cd";
}

static void add_test(ResultTables *tables, const RuleTest *test, const TestResult *result)
{
    const AllowedReading *allowed = &result->allowed;
    bool has_place = !isnan(allowed->value) && test->kind != TEST_SUM;
    result_text(tables, test->name);
    result_figure(tables, allowed->value);
    result_figure(tables, allowed->min);
    result_figure(tables, allowed->max);
    result_text(tables, unit_of(test));
    result_number(tables, 100 * allowed->margin, 1);
    result_verdict(tables, result->verdict);
    result_figure(tables, result->strict.value);
    result_number(tables, has_place ? allowed->at.h_deg : NAN, 2);
    result_number(tables, has_place ? allowed->at.v_deg : NAN, 2);
    result_text(tables, test_remark(result));
    result_mark_row(tables, verdict_mark(result->verdict));
}

static void add_tests(ResultTables *tables, const char *name, const Findings *findings)
{
    bool is_pair = findings->lamp_count > 1;
    result_table_add(tables, name);
    result_note(tables, "%s: %s", findings->rules->title, findings->title.text);
    result_note(tables, "Verdict: %s", verdict_name(findings_verdict(findings)));
    result_note_histories(tables, &findings->histories);
    if (is_pair) {
        result_heading(tables, "Lamp");
    }
    RESULT_HEADINGS(tables, "Test", "Value", "Min", "Max", "Unit", "Margin, %", "Verdict",
                    "Unmoved", "H, °", "V, °", "Remark");
    for (size_t k = 0; k < findings->judged_count; k++) {
        const JudgedBeam *judged = &findings->judged[k];
        for (size_t i = 0; i < findings->rules->test_count; i++) {
            result_row(tables);
            if (is_pair) {
                result_text(tables, judged->heading);
            }
            add_test(tables, &judged->rules->tests[i], &judged->result.tests[i]);
        }
    }
    note_details(tables, findings);
}

static void add_colour_reading(ResultTables *tables, const ColourReading *reading)
{
    result_text(tables, reading->place);
    result_number(tables, reading->xy.x, 4);
    result_number(tables, reading->xy.y, 4);
    result_number(tables, round(cct_k_of(reading->xy)), 0);
    result_number(tables, reading->margin, 4);
    result_verdict(tables, reading->verdict);
    result_number(tables, reading->at.h_deg, 2);
    result_number(tables, reading->at.v_deg, 2);
    result_text(tables, reading->remark);
    result_mark_row(tables, verdict_mark(reading->verdict));
}

static void add_colours(ResultTables *tables, const Findings *findings)
{
    result_table_add(tables, "Colour");
    result_note(tables, "Colour, as %s: %s", findings->lamps[0].colour.region->title,
                findings->title.text);
    RESULT_HEADINGS(tables, "Lamp", "Place", "x", "y", "CCT, K", "Margin in x, y", "Verdict",
                    "H, °", "V, °", "Remark");
    for (size_t k = 0; k < findings->lamp_count; k++) {
        const CheckedLamp *lamp = &findings->lamps[k];
        for (size_t i = 0; i < lamp->colour.reading_count; i++) {
            result_row(tables);
            result_text(tables, lamp->heading);
            add_colour_reading(tables, &lamp->colour.readings[i]);
        }
    }
}

void check_add_tables(ResultTables *tables, const char *name, const Findings *findings)
{
    add_tests(tables, name, findings);
    if (findings->lamps[0].colour.region) {
        add_colours(tables, findings);
    }
}
