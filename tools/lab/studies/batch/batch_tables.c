#include "tools/lab/studies/batch/batch_tables.h"

#include "tools/lab/check/check_words.h"
#include "tools/lab/studies/batch/batch_words.h"

static ResultMark mark_of(Verdict verdict)
{
    static const ResultMark marks[] = {[VERDICT_PASS] = MARK_NONE,
                                       [VERDICT_NOT_COVERED] = MARK_DOUBTFUL,
                                       [VERDICT_FAIL] = MARK_FAILED};
    return marks[verdict];
}

/* "cd", "°" or nothing. */
static const char *unit_of(const RuleTest *test)
{
    const char *unit = test_unit(test);
    return unit + (unit[0] == ' ');
}

static void add_fact(void *tables, FactWeight weight, const char *key, const char *text)
{
    (void)weight;
    result_note(tables, "%s: %s", key, text);
}

static void begin_sample_row(ResultTables *tables, const BatchSample *sample)
{
    result_row(tables);
    result_text(tables, sample->name);
    result_text(tables, batch_sample_verdict(sample));
    result_mark(tables, sample->error ? MARK_DOUBTFUL : mark_of(sample->verdict));
}

static void add_readings(ResultTables *tables, const BatchResult *batch, const BatchSample *sample)
{
    const RuleSet *rules = batch->scope->rules;
    const CheckResult *check = &sample->check;
    const double angles_deg[] = {sample->aim.h_deg, sample->aim.v_deg, check->best_shift.h_deg,
                                 check->best_shift.v_deg};
    for (size_t i = 0; i < COUNT_OF(angles_deg); i++) {
        result_number(tables, sample->error ? NAN : angles_deg[i], 2);
    }
    for (size_t i = 0; i < rules->test_count; i++) {
        result_figure(tables, sample->error ? NAN : check->tests[i].allowed.value);
        result_mark(tables, mark_of(check->tests[i].verdict));
    }
    Buffer misses = {0};
    batch_say_misses(&misses, batch, sample);
    result_text(tables, sample->error ? sample->error : buffer_text(&misses));
    tables->failed |= misses.failed;
    buffer_free(&misses);
    result_text(tables, batch_sample_place(sample).text);
}

static void add_samples(ResultTables *tables, const BatchResult *batch)
{
    const RuleSet *rules = batch->scope->rules;
    result_table_add(tables, "Samples");
    result_note(tables, "%s", rules->title);
    tables->failed |= !batch_tell_facts(batch, (FactWriter){add_fact, tables});
    result_note(tables, "%s", check_source_sentence(rules).text);
    result_note(tables, CHECK_DISCLAIMER);
    RESULT_HEADINGS(tables, "Sample", "Verdict", "Aim H, °", "Aim V, °", "Shift H, °",
                    "Shift V, °");
    for (size_t i = 0; i < rules->test_count; i++) {
        const char *unit = unit_of(&rules->tests[i]);
        result_heading(tables, "%s%s%s", rules->tests[i].name, *unit ? ", " : "", unit);
    }
    RESULT_HEADINGS(tables, "Fails", "File");
    for (size_t i = 0; i < batch->samples.count; i++) {
        begin_sample_row(tables, &batch->samples.items[i]);
        add_readings(tables, batch, &batch->samples.items[i]);
    }
}

static void add_margins(ResultTables *tables, const BatchResult *batch)
{
    const RuleSet *rules = batch->scope->rules;
    result_table_add(tables, "Margins");
    result_note(tables, "Margins: how far each reading is inside its nearer limit");
    RESULT_HEADINGS(tables, "Sample", "Verdict");
    for (size_t i = 0; i < rules->test_count; i++) {
        result_heading(tables, "%s, %%", rules->tests[i].name);
    }
    for (size_t i = 0; i < batch->samples.count; i++) {
        const BatchSample *sample = &batch->samples.items[i];
        begin_sample_row(tables, sample);
        for (size_t test = 0; !sample->error && test < rules->test_count; test++) {
            result_number(tables, 100 * sample->check.tests[test].allowed.margin, 1);
            result_mark(tables, mark_of(sample->check.tests[test].verdict));
        }
    }
}

static void add_summary(ResultTables *tables, const RuleTest *test, const TestSummary *summary)
{
    const double figures[] = {
        statistics_mean(&summary->min),    statistics_mean(&summary->max),
        statistics_mean(&summary->value),  statistics_sd(&summary->value),
        statistics_least(&summary->value), statistics_most(&summary->value),
    };
    result_row(tables);
    result_text(tables, test->name);
    result_text(tables, unit_of(test));
    result_number(tables, (double)summary->value.count, 0);
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        result_figure(tables, figures[i]);
    }
    result_number(tables, test_summary_cpk(summary), 2);
    result_number(tables, (double)summary->failed, 0);
    result_mark(tables, summary->failed > 0 ? MARK_FAILED : MARK_NONE);
    result_number(tables, (double)summary->not_covered, 0);
    result_mark(tables, summary->not_covered > 0 ? MARK_DOUBTFUL : MARK_NONE);
    result_text(tables, summary->worst ? summary->worst->name : NULL);
    result_number(tables, 100 * summary->least_margin, 1);
}

static void add_summaries(ResultTables *tables, const BatchResult *batch)
{
    const RuleSet *rules = batch->scope->rules;
    result_table_add(tables, "Statistics");
    result_note(tables, "Statistics of each test");
    result_note(tables, BATCH_CPK_NOTE " A limit that differs by sample is given as its mean.");
    RESULT_HEADINGS(tables, "Test", "Unit", "Readings", "Min", "Max", "Mean", "SD", "Least", "Most",
                    "Cpk", "Failed", "Not covered", "Worst sample", "Its margin, %");
    for (size_t i = 0; i < rules->test_count; i++) {
        add_summary(tables, &rules->tests[i], &batch->tests[i]);
    }
}

void batch_as_tables(ResultTables *tables, const BatchResult *batch)
{
    add_samples(tables, batch);
    add_margins(tables, batch);
    add_summaries(tables, batch);
}
