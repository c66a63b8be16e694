#include "tools/lab/solve/repair/repair_report.h"

#include "formats/base/number.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/check/check_words.h"
#include "tools/lab/solve/repair/likeness.h"

#include <stdio.h>

#define NOTABLE_CHANGE 0.01 /* of a weight */

typedef struct TestChange {
    const RuleTest *test;
    const TestResult *before, *after;
    bool is_reached; /* it passes with the margin */
} TestChange;

typedef struct Account {
    const RepairJob *job;
    const Repair *repair;
    const Findings *proof;
    Title title;
    TestChange tests[MAX_TESTS];
    size_t test_count;
    bool is_solved;
    size_t changed_count, notable_count, most_changed; /* of the sources */
    size_t newly_lit_count, most_newly_lit;
    double flux_before_lm, flux_after_lm;
    BeamDifference difference;
} Account;

static float weight_change(const Account *account, size_t source)
{
    return account->repair->beam->weights[source] - account->job->start->weights[source];
}

static const char *source_name(const Account *account, size_t source)
{
    return account->job->start->lamp->sources.items[source].name;
}

static void count_newly_lit(Account *account)
{
    const LabBeam *start = account->job->start;
    float most = 0;
    for (size_t i = 0; i < start->lamp->sources.count; i++) {
        float weight = start->weights[i] == 0 ? weight_change(account, i) : 0;
        account->newly_lit_count += weight > 0;
        if (weight > most) {
            most = weight;
            account->most_newly_lit = i;
        }
    }
}

static bool draw_up(Account *account, lid_error *error)
{
    const RepairJob *job = account->job;
    const Distribution *after = account->proof->lamps[0].beam;
    account->title = beams_title(job->start, NULL);
    account->is_solved = findings_verdict(account->proof) == VERDICT_PASS;
    for (size_t i = 0; i < job->rules->test_count; i++) {
        if (!job->rules->tests[i].is_left_out) {
            const TestResult *result = &account->proof->judged[0].result.tests[account->test_count];
            bool is_reached = test_has_margin(result, job->margin);
            account->tests[account->test_count++] = (TestChange){
                &job->rules->tests[i], &account->repair->before.tests[i], result, is_reached};
            account->is_solved &= is_reached;
        }
    }
    for (size_t i = 0; i < job->start->lamp->sources.count; i++) {
        account->changed_count += weight_change(account, i) != 0;
        account->notable_count += fabsf(weight_change(account, i)) > NOTABLE_CHANGE;
        if (fabsf(weight_change(account, i)) >
            fabsf(weight_change(account, account->most_changed))) {
            account->most_changed = i;
        }
    }
    count_newly_lit(account);
    account->flux_before_lm = distribution_flux_lm(&job->start->table);
    account->flux_after_lm = distribution_flux_lm(after);
    return beam_difference(&account->difference, &job->start->table, after, error);
}

static const char *outcome_of(const TestChange *change)
{
    bool is_short = change->after->verdict == VERDICT_PASS && !change->is_reached;
    return is_short ? "short of the margin" : verdict_name(change->after->verdict);
}

static void say_changes(Buffer *out, const Account *account)
{
    const LabBeam *start = account->job->start;
    const Repair *repair = account->repair;
    const BeamDifference *difference = &account->difference;
    if (account->changed_count == 0) {
        buffer_printf(out, "The weights are left as they are%s.\n",
                      repair->trial_count > 0 ? ", since none were found that do better" : "");
        return;
    }
    size_t most = account->most_changed;
    buffer_printf(
        out, "Changed %zu of %zu sources, %zu by more than %g; %s most, from %.3g to %.3g.\n",
        account->changed_count, start->lamp->sources.count, account->notable_count, NOTABLE_CHANGE,
        source_name(account, most), start->weights[most], repair->beam->weights[most]);
    if (account->newly_lit_count > 0) {
        size_t brightest = account->most_newly_lit;
        buffer_printf(out, "Lit %zu that %s dark; %s most, to %.3g. --off keeps a source dark.\n",
                      account->newly_lit_count, account->newly_lit_count == 1 ? "was" : "were",
                      source_name(account, brightest), repair->beam->weights[brightest]);
    }
    buffer_printf(out, "The flux goes from %s to %s lm", figure_of(account->flux_before_lm).text,
                  figure_of(account->flux_after_lm).text);
    if (isfinite(difference->moved_share)) {
        buffer_printf(out, ", and %.3g %% of it is added or taken somewhere",
                      100 * difference->moved_share);
    }
    buffer_printf(out, ".\nThe beam differs most at H %.2f°, V %.2f°, by %s%s cd.\n",
                  difference->largest_at.h_deg, difference->largest_at.v_deg,
                  difference->largest_cd > 0 ? "+" : "", figure_of(difference->largest_cd).text);
}

static void say_miss(Buffer *out, const TestChange *change)
{
    const TestResult *after = change->after;
    const AllowedReading *best = &after->allowed;
    if (after->verdict == VERDICT_NOT_COVERED) {
        buffer_printf(out, "Not covered: %s (%s).\n", change->test->name,
                      after->remark ? after->remark : "the scan does not reach it");
        return;
    }
    bool is_max = isnan(best->min) || best->value > (best->min + best->max) / 2;
    const char *unit = test_unit(change->test);
    buffer_printf(out, "%s: %s reaches %s%s, against a %s of %s%s (%+.1f %%).\n",
                  after->verdict == VERDICT_FAIL ? "Out of reach" : "Short of the margin",
                  change->test->name, figure_of(best->value).text, unit,
                  is_max ? "maximum" : "minimum", figure_of(is_max ? best->max : best->min).text,
                  unit, 100 * best->margin);
}

/* What limited the search, for one that did not succeed. */
static void say_search_limits(Buffer *out, const Account *account)
{
    const Repair *repair = account->repair;
    const ColourResult *colour = &account->proof->lamps[0].colour;
    if (colour->verdict != VERDICT_PASS) {
        buffer_printf(out, "Colour, as %s: %s. It is judged, but not solved for.\n",
                      colour->region->title, verdict_name(colour->verdict));
    }
    if (repair->is_cut_short) {
        buffer_printf(out,
                      "The search had not settled after %d trials, so better weights may exist.\n",
                      repair->trial_count);
    }
    if (lamp_imager_count(repair->beam->lamp) > 0) {
        buffer_add_text(out, "An imager is dimmed as a whole, and keeps its frame.\n");
    }
}

static void say_outcome(Buffer *out, const Account *account)
{
    const Findings *proof = account->proof;
    const Repair *repair = account->repair;
    for (size_t i = 0; i < account->test_count; i++) {
        if (!account->tests[i].is_reached) {
            say_miss(out, &account->tests[i]);
        }
    }
    if (!account->is_solved) {
        say_search_limits(out, account);
    }
    if (repair->group_count < repair->live_source_count) {
        buffer_printf(out, "The %zu sources were dimmed in %zu groups of neighbours%s.\n",
                      repair->live_source_count, repair->group_count,
                      account->is_solved ? "" : "; one by one, they might do better");
    }
    const Sentence sentences[] = {check_aim_sentence(&proof->judged[0]),
                                  check_scope_sentence(proof)};
    for (size_t i = 0; i < COUNT_OF(sentences); i++) {
        buffer_printf(out, "%s%s", sentences[i].text, sentences[i].text[0] ? "\n" : "");
    }
    for (size_t i = 0; i < proof->warning_count; i++) {
        buffer_printf(out, "Warning: %s\n", proof->warnings[i].text);
    }
}

static Sentence verdict_sentence(const Account *account)
{
    Verdict verdict = findings_verdict(account->proof);
    Sentence sentence;
    int used = snprintf(sentence.text, sizeof sentence.text, "Verdict: %s", verdict_name(verdict));
    if (verdict == VERDICT_PASS && account->job->margin > 0) {
        snprintf(sentence.text + used, sizeof sentence.text - (size_t)used,
                 ", %s the margin of %g %%", account->is_solved ? "with" : "but short of",
                 100 * account->job->margin);
    }
    return sentence;
}

static void say_row(Buffer *out, const TableRow *before, const TableRow *after, const char *outcome)
{
    buffer_printf(out, "%-*s %8s %8s %9s %10s %9s %10s  %s\n", check_name_width(after),
                  after->cells[COLUMN_NAME], after->cells[COLUMN_MIN], after->cells[COLUMN_MAX],
                  before->cells[COLUMN_VALUE], before->cells[COLUMN_MARGIN],
                  after->cells[COLUMN_VALUE], after->cells[COLUMN_MARGIN], outcome);
}

static Buffer account_as_text(const Account *account)
{
    const Findings *proof = account->proof;
    Buffer out = {0};
    buffer_printf(&out, "%s: %s\n", proof->rules->title, account->title.text);
    histories_as_text(&out, &proof->histories);
    buffer_add_text(&out, "\n");

    TableRow headings[] = {check_heading(false), check_heading(false)};
    snprintf(headings[0].cells[COLUMN_VALUE], sizeof headings[0].cells[0], "Before");
    snprintf(headings[1].cells[COLUMN_VALUE], sizeof headings[1].cells[0], "After");
    snprintf(headings[1].cells[COLUMN_NAME], sizeof headings[1].cells[0], "Test, in cd");
    say_row(&out, &headings[0], &headings[1], "Verdict");
    for (size_t i = 0; i < account->test_count; i++) {
        const TestChange *change = &account->tests[i];
        TableRow before = check_row(change->test, change->before, false);
        TableRow after = check_row(change->test, change->after, false);
        say_row(&out, &before, &after, outcome_of(change));
    }

    buffer_add_text(&out, "\n");
    say_changes(&out, account);
    say_outcome(&out, account);
    buffer_printf(&out, "\n%s\n", verdict_sentence(account).text);
    check_say_closing(&out, proof->rules);
    return out;
}

static json_t *result_as_json(const TestResult *result)
{
    const AllowedReading *allowed = &result->allowed;
    return json_pack("{ss so so so so}", "verdict", verdict_name(result->verdict), "value",
                     json_number_or_null(allowed->value), "min", json_number_or_null(allowed->min),
                     "max", json_number_or_null(allowed->max), "margin",
                     json_number_or_null(allowed->margin));
}

static json_t *changes_as_json(const Account *account)
{
    const BeamDifference *difference = &account->difference;
    size_t most = account->most_changed;
    const char *most_name = account->changed_count > 0 ? source_name(account, most) : NULL;
    return json_pack("{sI sI sf ss? s[ff] so s{sf so so}}", "newly_lit_sources",
                     (json_int_t)account->newly_lit_count, "changed_sources",
                     (json_int_t)account->changed_count, "largest_change",
                     (double)weight_change(account, most), "largest_change_source", most_name,
                     "flux_lm", account->flux_before_lm, account->flux_after_lm, "moved_share",
                     json_number_or_null(difference->moved_share), "largest_difference", "cd",
                     difference->largest_cd, "h", json_number_or_null(difference->largest_at.h_deg),
                     "v", json_number_or_null(difference->largest_at.v_deg));
}

static json_t *account_as_json(const Account *account)
{
    const Findings *proof = account->proof;
    json_t *tests = json_array();
    json_t *out_of_reach = json_array();
    json_t *warnings = json_array();
    for (size_t i = 0; i < account->test_count; i++) {
        const TestChange *change = &account->tests[i];
        json_array_append_new(tests, json_pack("{ss so so}", "name", change->test->name, "before",
                                               result_as_json(change->before), "after",
                                               result_as_json(change->after)));
        if (!change->is_reached) {
            json_array_append_new(out_of_reach, json_string(change->test->name));
        }
    }
    for (size_t i = 0; i < proof->warning_count; i++) {
        json_array_append_new(warnings, json_clean_string(proof->warnings[i].text));
    }
    json_t *json =
        json_pack("{sb ss ss sf so so sb so ss}", "solved", account->is_solved, "verdict",
                  verdict_name(findings_verdict(proof)), "rules", proof->rules->title, "margin",
                  account->job->margin, "out_of_reach", out_of_reach, "tests", tests, "settled",
                  !account->repair->is_cut_short, "warnings", warnings, "note", CHECK_DISCLAIMER);
    json_object_update_new(json, changes_as_json(account));
    histories_add_to_json(json, &proof->histories);
    return json;
}

static void add_test_table(ResultTables *tables, const Account *account)
{
    result_table_add(tables, "Tests");
    result_note(tables, "%s: %s", account->proof->rules->title, account->title.text);
    result_note(tables, "%s", verdict_sentence(account).text);
    result_note_histories(tables, &account->proof->histories);
    Buffer notes = {0};
    say_changes(&notes, account);
    say_outcome(&notes, account);
    check_say_closing(&notes, account->proof->rules);
    result_note_lines(tables, &notes);
    buffer_free(&notes);

    RESULT_HEADINGS(tables, "Test", "Min", "Max", "Before", "Margin before, %", "Verdict before",
                    "After", "Margin after, %", "Verdict after");
    for (size_t i = 0; i < account->test_count; i++) {
        const TestChange *change = &account->tests[i];
        result_row(tables);
        result_text(tables, change->test->name);
        result_figure(tables, change->after->allowed.min);
        result_figure(tables, change->after->allowed.max);
        result_figure(tables, change->before->allowed.value);
        result_number(tables, 100 * change->before->allowed.margin, 1);
        result_verdict(tables, change->before->verdict);
        result_figure(tables, change->after->allowed.value);
        result_number(tables, 100 * change->after->allowed.margin, 1);
        result_text(tables, outcome_of(change));
        if (!change->is_reached) {
            result_mark(tables,
                        change->after->verdict == VERDICT_FAIL ? MARK_FAILED : MARK_DOUBTFUL);
        }
    }
}

static void add_source_table(ResultTables *tables, const Account *account)
{
    const LabBeam *start = account->job->start;
    result_table_add(tables, "Weights");
    result_note(tables, "Weights: %s", account->title.text);
    RESULT_HEADINGS(tables, "Source", "Before", "After", "Change");
    for (size_t i = 0; i < start->lamp->sources.count; i++) {
        result_row(tables);
        result_text(tables, source_name(account, i));
        result_number(tables, start->weights[i], 4);
        result_number(tables, account->repair->beam->weights[i], 4);
        result_number(tables, weight_change(account, i), 4);
    }
}

bool repair_report(RepairReport *report, const RepairJob *job, const Repair *repair,
                   const Findings *proof, lid_error *error)
{
    Account account = {job, repair, proof};
    if (!draw_up(&account, error)) {
        return false;
    }
    if (!account.is_solved) {
        snprintf(repair->beam->caution, sizeof repair->beam->caution,
                 "NOT SOLVED: only the best weights found for %.120s. %.70s", proof->rules->title,
                 verdict_sentence(&account).text);
    }
    *report =
        (RepairReport){account.is_solved, account_as_json(&account), account_as_text(&account)};
    add_test_table(&report->tables, &account);
    add_source_table(&report->tables, &account);
    return true;
}
