#include "tools/lab/check/check_words.h"

#include "base/maths.h"
#include "formats/base/number.h"
#include "formats/base/text.h"

#include <stdio.h>

static double margin_percent(double margin)
{
    return CLAMP(100 * margin, -99999, 99999);
}

Figure margin_words(double margin)
{
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%+.1f %%", margin_percent(margin));
    return figure;
}

/* A thousandth of a degree is finer than any goniometer. */
static Figure reading_words(const RuleTest *test, double value)
{
    bool is_angle = test_is_of_cut_off(test) && test->kind != TEST_SHARPNESS;
    return figure_of(is_angle ? round(1000 * value) / 1000 : value);
}

static bool has_best_shift(const CheckResult *check)
{
    return check->best_shift.h_deg != 0 || check->best_shift.v_deg != 0;
}

bool check_uses_allowances(const RuleSet *rules, const CheckResult *check)
{
    return rules->point_tolerance_deg > 0 || has_best_shift(check);
}

TableRow check_heading(bool has_unmoved)
{
    TableRow row = {{"Test", "Value, cd", "Min", "Max", "Margin", "Verdict", "Unmoved", "At H, V"}};
    if (!has_unmoved) {
        row.cells[COLUMN_UNMOVED][0] = '\0';
    }
    return row;
}

/* The table is in candela, but for the rows that say otherwise. */
static const char *unit_in_name(const RuleTest *test)
{
    if (test->kind == TEST_SHARPNESS) {
        return " G";
    }
    return test_is_of_cut_off(test) ? ", °" : "";
}

TestLabel check_test_label(const RuleTest *test)
{
    TestLabel label;
    snprintf(label.text, sizeof label.text, "%s%s", test->name, unit_in_name(test));
    return label;
}

static Sentence allowance_note(const RuleTest *test, const TestResult *result)
{
    Sentence note = {""};
    if (result->allowance == ALLOWANCE_NONE) {
        return note;
    }
    bool is_shift = result->allowance == ALLOWANCE_SHIFT;
    TestReading before = is_shift ? result->strict : result->nominal;
    char place[64] = "";
    if (test->kind != TEST_SUM) {
        snprintf(place, sizeof place, " at %.2f, %.2f", before.at.h_deg, before.at.v_deg);
    }
    snprintf(note.text, sizeof note.text, "%s the %s: reads %s cd (%+.1f %%)%s",
             result->verdict == VERDICT_PASS ? "fails without" : "without",
             is_shift ? "shift" : "tolerance", figure_of(before.value).text,
             margin_percent(before.margin), place);
    if (result->remark) {
        size_t used = strlen(note.text);
        snprintf(note.text + used, sizeof note.text - used, "; %s", result->remark);
    }
    return note;
}

TableRow check_row(const RuleTest *test, const TestResult *result, bool has_unmoved)
{
    const AllowedReading *allowed = &result->allowed;
    TableRow row = {.note = allowance_note(test, result)};
    const char *remark = test_remark(result);
    const size_t size = sizeof row.cells[0];
    const double figures[] = {allowed->value, allowed->min, allowed->max};
    snprintf(row.cells[COLUMN_NAME], size, "%s", check_test_label(test).text);
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        snprintf(row.cells[COLUMN_VALUE + i], size, "%s",
                 isnan(figures[i]) ? "" : reading_words(test, figures[i]).text);
    }
    if (has_unmoved && !isnan(result->strict.value)) {
        snprintf(row.cells[COLUMN_UNMOVED], size, "%s",
                 reading_words(test, result->strict.value).text);
    }
    if (!isnan(allowed->margin)) {
        snprintf(row.cells[COLUMN_MARGIN], size, "%s", margin_words(allowed->margin).text);
    }
    snprintf(row.cells[COLUMN_VERDICT], size, "%s", verdict_name(result->verdict));
    int used = 0;
    if (!isnan(allowed->value) && test->kind != TEST_SUM) {
        used = snprintf(row.cells[COLUMN_PLACE], size, "%.2f, %.2f%s", allowed->at.h_deg,
                        allowed->at.v_deg, remark ? "; " : "");
    }
    snprintf(row.cells[COLUMN_PLACE] + used, size - (size_t)used, "%s", remark ? remark : "");
    return row;
}

Sentence check_cut_off_sentence(const JudgedBeam *judged)
{
    const RuleSet *rules = judged->rules;
    const CheckResult *check = &judged->result;
    Sentence sentence = {""};
    if (check->cut_off.found) {
        snprintf(sentence.text, sizeof sentence.text,
                 "The cut-off at H %g° %s at V %.2f°, and belongs at %g°.", rules->cut_off.h_deg,
                 judged->was_corrected ? "lies, after the corrections," : "was measured",
                 check->cut_off.v_deg, rules->cut_off.v_deg);
    } else if (rules->has_cut_off) {
        snprintf(sentence.text, sizeof sentence.text, "No cut-off was found at H %g°.",
                 rules->cut_off.h_deg);
    }
    return sentence;
}

static void say_earlier_turns(Buffer *out, const History *history)
{
    size_t count = 0;
    for (size_t i = 0; history && i < history->corrections.count; i++) {
        Angles aim;
        if (correction_is_aim(history->corrections.items[i], &aim)) {
            buffer_printf(out, "%s by H %+.2f°, V %+.2f°",
                          count++ == 0 ? "Before the check, the lamp was turned" : ", then",
                          aim.h_deg, aim.v_deg);
        }
    }
    buffer_add_text(out, count > 0 ? ". " : "");
}

Sentence check_aim_sentence(const JudgedBeam *judged)
{
    const CheckResult *check = &judged->result;
    Buffer text = {0};
    say_earlier_turns(&text, judged->history);
    if (check->shift.h_deg != 0 || check->shift.v_deg != 0) {
        buffer_printf(&text,
                      "The beam was aimed by V %+.2f°, then shifted by H %+.2f°, V %+.2f° as the "
                      "rule allows.",
                      check->aim.v_deg, check->shift.h_deg, check->shift.v_deg);
    } else if (check->aim.v_deg != 0) {
        buffer_printf(&text, "The beam was aimed by V %+.2f°.", check->aim.v_deg);
    } else {
        buffer_add_text(&text, judged->was_corrected
                                   ? "The beam is judged with the corrections above."
                                   : "The beam is judged as measured.");
    }
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%s", buffer_text(&text));
    buffer_free(&text);
    return sentence;
}

int check_name_width(const TableRow *row)
{
    const int letters = 23;
    const char *name = row->cells[COLUMN_NAME];
    return letters + (int)strlen(name) - text_letter_count(name);
}

Sentence check_source_sentence(const RuleSet *rules)
{
    Sentence sentence = {""};
    if (rules->source[0]) {
        snprintf(sentence.text, sizeof sentence.text, "The limits are from %s.", rules->source);
    }
    return sentence;
}

void check_say_closing(Buffer *out, const RuleSet *rules)
{
    buffer_printf(out, "\n" CHECK_DISCLAIMER "\n%s%s", check_source_sentence(rules).text,
                  rules->source[0] ? "\n" : "");
}

Sentence check_pair_sentence(const Findings *findings)
{
    Sentence sentence = {""};
    if (findings->judged_count > 1) {
        snprintf(sentence.text, sizeof sentence.text,
                 "Each lamp is judged on its own. Left: %s. Right: %s.",
                 verdict_name(findings->judged[0].result.verdict),
                 verdict_name(findings->judged[1].result.verdict));
    } else if (findings->lamp_count > 1) {
        sentence = (Sentence){"The pair is judged by half the sum of both lamps."};
    } else if (findings->rules->pair == PAIR_HALF_SUM) {
        sentence =
            (Sentence){"The limits are for half the sum of a pair; this lamp stands for both."};
    }
    return sentence;
}

static const char *side_words(const Findings *findings)
{
    if (findings->rules->side == CAR_SIDE_UNSTATED) {
        return "";
    }
    if (findings->lamp_count > 1) {
        return " Outward is to the left for the left lamp, and to the right for the right one.";
    }
    return findings->rules->side == CAR_SIDE_LEFT
               ? " Judged as the car's left lamp: outward is to the left."
               : " Judged as the car's right lamp: outward is to the right.";
}

static void say_production(Buffer *out, const Production *production)
{
    if (!production->is_taken) {
        return;
    }
    buffer_add_text(out, " The limits are eased for production");
    if (production->allowance > 0) {
        buffer_printf(out, ", by %g %% of their candela", 100 * production->allowance);
    }
    buffer_printf(out, ".%s%s", production->note[0] ? " " : "", production->note);
}

Sentence check_scope_sentence(const Findings *findings)
{
    Buffer text = {0};
    size_t count = findings->rules->test_count;
    if (findings->left_out_count > 0) {
        buffer_printf(&text, " Only %zu of the set's %zu tests %s judged.", count,
                      count + findings->left_out_count, count == 1 ? "is" : "are");
    }
    if (findings->is_low_mounted) {
        buffer_printf(&text, " Mounted low, so judged only to %g° down.",
                      findings->rules->low_mounted_down_deg);
    }
    buffer_printf(&text, "%s%s%s", side_words(findings),
                  findings->is_left_hand ? " Mirrored for left-hand traffic." : "",
                  findings->takes_led_limits ? " With the limits for LED modules." : "");
    say_production(&text, &findings->rules->production);
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%s", buffer_text(&text) + (text.count > 0));
    buffer_free(&text);
    return sentence;
}

Sentence check_margin_sentence(const RuleSet *rules, const CheckResult *check)
{
    const TestResult *tightest = check_tightest_test(check, rules);
    Sentence sentence = {""};
    if (!tightest) {
        return sentence;
    }
    char shift[80] = "";
    if (has_best_shift(check)) {
        snprintf(shift, sizeof shift,
                 " The table is for the best allowed shift, H %+.2f°, V %+.2f°.",
                 check->best_shift.h_deg, check->best_shift.v_deg);
    }
    char tolerance[80] = "";
    if (rules->point_tolerance_deg > 0) {
        snprintf(tolerance, sizeof tolerance, " Each place takes its best reading within %g°.",
                 rules->point_tolerance_deg);
    }
    snprintf(sentence.text, sizeof sentence.text, "The least margin is %+.1f %%, at %s.%s%s",
             margin_percent(tightest->allowed.margin), rules->tests[tightest - check->tests].name,
             shift, tolerance);
    return sentence;
}

Sentence check_allowance_sentence(const RuleSet *rules, const CheckResult *check)
{
    size_t counts[ALLOWANCE_SHIFT + 1] = {0};
    for (size_t i = 0; i < rules->test_count; i++) {
        counts[check->tests[i].allowance] += test_passes_by_allowance(&check->tests[i]);
    }
    size_t count = counts[ALLOWANCE_TOLERANCE] + counts[ALLOWANCE_SHIFT];
    char tolerance[64] = "";
    if (counts[ALLOWANCE_TOLERANCE] > 0) {
        snprintf(tolerance, sizeof tolerance, "the tolerance of %g°%s", rules->point_tolerance_deg,
                 counts[ALLOWANCE_SHIFT] > 0 ? " or " : "");
    }
    Sentence sentence = {""};
    if (count > 0) {
        snprintf(sentence.text, sizeof sentence.text, "%zu %s only by %s%s.", count,
                 count == 1 ? "test passes" : "tests pass", tolerance,
                 counts[ALLOWANCE_SHIFT] > 0 ? "the shift" : "");
    }
    return sentence;
}

Sentence check_lamp_sentence(const CheckedLamp *lamp)
{
    bool has_choice = lamp->chosen->lamp->sources.count > 1 || lamp->chosen->lamp->modes.count > 0;
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%.100s%s%s, from %s", lamp->chosen->lamp->name,
             has_choice ? ", " : "", has_choice ? lamp->chosen->label : "",
             lamp->chosen->lamp->path);
    return sentence;
}

Sentence check_light_sentence(const CheckedLamp *lamp)
{
    size_t sources = lamp->chosen->lamp->sources.count;
    Peak peak = distribution_peak(lamp->beam);
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text,
             "%s lm from %zu source%s; peak %s cd at H %.2f°, V %.2f°",
             figure_of(distribution_flux_lm(lamp->beam)).text, sources, sources == 1 ? "" : "s",
             figure_of(peak.cd).text, peak.at.h_deg, peak.at.v_deg);
    return sentence;
}

Sentence check_scan_sentence(const CheckedLamp *lamp)
{
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%s%s", lamp->history->measured,
             lamp->chosen->lamp->is_compact ? "; from cookies, not measurements" : "");
    return sentence;
}
