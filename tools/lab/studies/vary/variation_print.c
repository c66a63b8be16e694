#include "tools/lab/studies/vary/variation_print.h"

#include "formats/results/results_text.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/check/check_words.h"

#include <stdio.h>

static const char *source_name(const Variation *variation, size_t source)
{
    return variation->beam->lamp->sources.items[source].name;
}

static double share_of_runs(const Variation *variation, size_t count)
{
    return (double)count / (double)variation->run_count;
}

static const char *cause_name(const Variation *variation, Cause cause)
{
    if (cause.kind == CAUSE_FLUX) {
        return source_name(variation, cause.source);
    }
    return cause.kind == CAUSE_AIM_H ? "aim H" : "aim V";
}

static const char *cause_direction(Cause cause)
{
    static const char *const words[][2] = {[CAUSE_FLUX] = {"dim", "bright"},
                                           [CAUSE_AIM_H] = {"left", "right"},
                                           [CAUSE_AIM_V] = {"down", "up"}};
    return words[cause.kind][cause.is_too_big];
}

Sentence variation_nominal_sentence(const Variation *variation)
{
    const JudgedBeam *judged = findings_worst(variation->nominal);
    Sentence words;
    snprintf(words.text, sizeof words.text, "The nominal lamp: %s. %.300s",
             verdict_name(judged->result.verdict),
             check_margin_sentence(judged->rules, &judged->result).text);
    return words;
}

Sentence variation_tolerances_sentence(const Variation *variation)
{
    Tolerances tolerances = variation->tolerances;
    Sentence words = {""};
    if (tolerances_vary(tolerances)) {
        snprintf(words.text, sizeof words.text,
                 "Standard deviations: %g %% for each source's flux, and H %g°, V %g° for the "
                 "aim.%s The seed is %d.",
                 100 * tolerances.flux_sd, tolerances.aim_sd.h_deg, tolerances.aim_sd.v_deg,
                 variation->auto_aim ? " Each lamp is then aimed as --auto-aim does." : "",
                 variation->seed);
    }
    return words;
}

/* Enough to show that one lamp of all the runs has failed. */
static int percent_decimals(const Variation *variation)
{
    return CLAMP((int)ceil(log10((double)variation->run_count)) - 2, 1, RESULT_MOST_DECIMALS);
}

Sentence variation_share_sentence(const Variation *variation)
{
    Interval interval = variation_pass_interval(variation);
    int decimals = percent_decimals(variation);
    Sentence words = {""};
    if (tolerances_vary(variation->tolerances)) {
        snprintf(words.text, sizeof words.text,
                 "%zu of %zu lamps pass: %.*f %%, and with 95 %% confidence %.*f to %.*f %%.",
                 variation->passed_count, variation->run_count, decimals,
                 100 * share_of_runs(variation, variation->passed_count), decimals,
                 100 * interval.low, decimals, 100 * interval.high);
    }
    if (words.text[0] && variation->uncovered_count > 0) {
        size_t used = strlen(words.text);
        snprintf(
            words.text + used, sizeof words.text - used,
            " Another %zu fail no test, but the scan does not cover all; --only judges the rest.",
            variation->uncovered_count);
    }
    return words;
}

Sentence variation_each_out_sentence(const Variation *variation)
{
    size_t needed_count = 0;
    for (size_t i = 0; i < variation->source_out_count; i++) {
        needed_count += variation->sources_out[i].verdict != VERDICT_PASS;
    }
    Sentence words = {""};
    if (variation->tries_each_out) {
        bool passes = findings_verdict(variation->nominal) == VERDICT_PASS;
        snprintf(words.text, sizeof words.text,
                 passes ? "The lamp cannot lose %zu of its %zu lit sources."
                        : "With one source off it does not pass either, for %zu of its %zu lit "
                          "sources.",
                 needed_count, variation->source_out_count);
    }
    return words;
}

/* Adds a cell with the text, and frees that. */
static void add_buffer(ResultTables *tables, Buffer *text)
{
    result_text(tables, buffer_text(text));
    tables->failed |= text->failed;
    buffer_free(text);
}

static void add_causes(ResultTables *tables, const Variation *variation, const VariedTest *test,
                       size_t most)
{
    Buffer text = {};
    for (size_t i = 0; i < MIN(test->cause_count, most); i++) {
        Cause cause = test->causes[i];
        buffer_printf(&text, "%s%s %s %.0f %%", i > 0 ? ", " : "", cause_name(variation, cause),
                      cause_direction(cause), 100 * cause.share);
    }
    add_buffer(tables, &text);
}

static void add_test(ResultTables *tables, const Variation *variation, size_t number,
                     const TestResult *nominal, TablesUse use)
{
    const VariedTest *test = &variation->tests[number];
    const RuleTest *rule = &variation->rules.tests[number];
    result_row(tables);
    result_text(tables, use == TABLES_FOR_FILE
                            ? rule->name
                            : check_row(rule, nominal, false).cells[COLUMN_NAME]);
    result_figure(tables, statistics_mean(&test->values));
    result_figure(tables, statistics_sd(&test->values));
    result_figure(tables, nominal->allowed.min);
    result_figure(tables, nominal->allowed.max);
    result_number(tables, 100 * share_of_runs(variation, test->failed_count),
                  percent_decimals(variation));
    if (use == TABLES_FOR_FILE) {
        result_number(tables, 100 * share_of_runs(variation, test->uncovered_count),
                      percent_decimals(variation));
        add_causes(tables, variation, test, MOST_CAUSES);
    } else if (test->failed_count > 0) {
        add_causes(tables, variation, test, 2);
    } else if (test->uncovered_count > 0) {
        result_printf(tables, "not covered in %zu runs", test->uncovered_count);
    }
    if (test->failed_count + test->uncovered_count > 0) {
        result_mark_row(tables, test->failed_count > 0 ? MARK_FAILED : MARK_DOUBTFUL);
    }
}

static void note_study(ResultTables *tables, const Variation *variation, Sentence result)
{
    const Findings *nominal = variation->nominal;
    result_note(tables, "%s: %s", nominal->rules->title, nominal->title.text);
    result_note(tables, "%s", result.text);
    result_note_histories(tables, &nominal->histories);
}

static void note_details(ResultTables *tables, const Variation *variation)
{
    const Findings *nominal = variation->nominal;
    result_note(tables, "%s", variation_nominal_sentence(variation).text);
    result_note(tables, "%s", check_scope_sentence(nominal).text);
    for (size_t i = 0; i < nominal->warning_count; i++) {
        result_note(tables, "Warning: %s", nominal->warnings[i].text);
    }
    result_note(tables, "%s", check_source_sentence(nominal->rules).text);
    result_note(tables, CHECK_DISCLAIMER);
}

static void add_tests(ResultTables *tables, const Variation *variation, TablesUse use)
{
    result_table_add(tables, "Tests");
    note_study(tables, variation, variation_share_sentence(variation));
    RESULT_HEADINGS(tables, "Test", "Mean", "SD", "Min", "Max", "Fail, %");
    if (use == TABLES_FOR_FILE) {
        result_heading(tables, "Not covered, %%");
    }
    result_heading(tables, "Causes");
    const TestResult *nominal = findings_worst(variation->nominal)->result.tests;
    for (size_t i = 0; i < variation->rules.test_count; i++) {
        if (!variation->rules.tests[i].is_left_out) {
            add_test(tables, variation, i, nominal++, use);
        }
    }
    result_note(tables, "%s", variation_tolerances_sentence(variation).text);
    note_details(tables, variation);
}

static void add_source_out(ResultTables *tables, const Variation *variation, const SourceOut *out)
{
    result_row(tables);
    result_text(tables, source_name(variation, out->source));
    result_verdict(tables, out->verdict);
    result_number(tables, 100 * out->least_margin, 1);
    Buffer names = {};
    for (size_t i = 0; i < variation->rules.test_count; i++) {
        if (out->has_failed[i]) {
            buffer_printf(&names, "%s%s", names.count > 0 ? ", " : "",
                          variation->rules.tests[i].name);
        }
    }
    add_buffer(tables, &names);
    result_mark_row(tables, verdict_mark(out->verdict));
}

/* A reader sees the sources whose loss changes something. */
static bool changes_verdicts(const Variation *variation, const SourceOut *out)
{
    const CheckResult *nominal = &findings_worst(variation->nominal)->result;
    const TestResult *test = nominal->tests;
    bool differs = out->verdict != nominal->verdict;
    for (size_t i = 0; i < variation->rules.test_count; i++) {
        if (!variation->rules.tests[i].is_left_out) {
            differs |= out->has_failed[i] != (test++->verdict == VERDICT_FAIL);
        }
    }
    return differs;
}

static void add_sources_out(ResultTables *tables, const Variation *variation, TablesUse use)
{
    result_table_add(tables, "One source off");
    note_study(tables, variation, variation_each_out_sentence(variation));
    RESULT_HEADINGS(tables, "Source off", "Verdict", "Least margin, %", "Failed tests");
    for (size_t i = 0; i < variation->source_out_count; i++) {
        if (use == TABLES_FOR_FILE || changes_verdicts(variation, &variation->sources_out[i])) {
            add_source_out(tables, variation, &variation->sources_out[i]);
        }
    }
    note_details(tables, variation);
}

void variation_add_tables(ResultTables *tables, const Variation *variation, TablesUse use)
{
    if (tolerances_vary(variation->tolerances) || !variation->tries_each_out) {
        add_tests(tables, variation, use);
    }
    if (variation->tries_each_out) {
        add_sources_out(tables, variation, use);
    }
}

static void add_line(Buffer *out, Sentence sentence)
{
    buffer_printf(out, "%s%s", sentence.text, sentence.text[0] ? "\n" : "");
}

void variation_as_text(Buffer *out, const Variation *variation)
{
    const Findings *nominal = variation->nominal;
    buffer_printf(out, "%s: %s\n", nominal->rules->title, nominal->title.text);
    histories_as_text(out, &nominal->histories);
    add_line(out, check_scope_sentence(nominal));
    add_line(out, variation_tolerances_sentence(variation));
    ResultTables tables = {};
    variation_add_tables(&tables, variation, TABLES_FOR_READER);
    out->failed |= tables.failed;
    for (size_t i = 0; i < tables.count; i++) {
        if (tables.items[i].rows.count > 0) {
            buffer_add_text(out, "\n");
            result_table_as_text(out, &tables.items[i]);
        }
    }
    result_tables_free(&tables);
    buffer_add_text(out, "\n");
    add_line(out, variation_nominal_sentence(variation));
    add_line(out, variation_share_sentence(variation));
    add_line(out, variation_each_out_sentence(variation));
    check_say_closing(out, nominal->rules);
}

static json_t *test_as_json(const Variation *variation, size_t number)
{
    const VariedTest *test = &variation->tests[number];
    json_t *causes = json_array();
    for (size_t i = 0; i < test->cause_count; i++) {
        Cause cause = test->causes[i];
        json_array_append_new(causes,
                              json_pack("{ss ss ss sf}", "name", cause_name(variation, cause),
                                        "kind", cause.kind == CAUSE_FLUX ? "source" : "aim", "when",
                                        cause_direction(cause), "share", cause.share));
    }
    return json_pack("{ss sf sf so so so so so}", "name", variation->rules.tests[number].name,
                     "fail_share", share_of_runs(variation, test->failed_count),
                     "not_covered_share", share_of_runs(variation, test->uncovered_count), "mean",
                     json_number_or_null(statistics_mean(&test->values)), "sd",
                     json_number_or_null(statistics_sd(&test->values)), "least",
                     json_number_or_null(statistics_least(&test->values)), "most",
                     json_number_or_null(statistics_most(&test->values)), "causes", causes);
}

static json_t *sources_out_as_json(const Variation *variation)
{
    json_t *list = json_array();
    for (size_t k = 0; k < variation->source_out_count; k++) {
        const SourceOut *out = &variation->sources_out[k];
        json_t *failed = json_array();
        for (size_t i = 0; i < variation->rules.test_count; i++) {
            if (out->has_failed[i]) {
                json_array_append_new(failed, json_string(variation->rules.tests[i].name));
            }
        }
        json_array_append_new(
            list, json_pack("{ss ss so so}", "source", source_name(variation, out->source),
                            "verdict", verdict_name(out->verdict), "failed", failed,
                            "allowed_margin", json_number_or_null(out->least_margin)));
    }
    return list;
}

json_t *variation_as_json(const Variation *variation)
{
    const Findings *nominal = variation->nominal;
    json_t *tests = json_array();
    for (size_t i = 0; i < variation->rules.test_count; i++) {
        if (!variation->rules.tests[i].is_left_out) {
            json_array_append_new(tests, test_as_json(variation, i));
        }
    }
    json_t *warnings = json_array();
    for (size_t i = 0; i < nominal->warning_count; i++) {
        json_array_append_new(warnings, json_clean_string(nominal->warnings[i].text));
    }
    Interval interval = variation_pass_interval(variation);
    json_t *whole =
        json_pack("{ss ss sI si sf s[ff] so so ss}", "rules", nominal->rules->title,
                  "nominal_verdict", verdict_name(findings_verdict(nominal)), "runs",
                  (json_int_t)variation->run_count, "seed", variation->seed, "pass_share",
                  share_of_runs(variation, variation->passed_count), "pass_interval", interval.low,
                  interval.high, "tests", tests, "warnings", warnings, "note", CHECK_DISCLAIMER);
    json_object_set_new(whole, "not_covered_share",
                        json_real(share_of_runs(variation, variation->uncovered_count)));
    if (variation->tries_each_out) {
        json_object_set_new(whole, "sources_out", sources_out_as_json(variation));
    }
    histories_add_to_json(whole, &nominal->histories);
    return whole;
}
