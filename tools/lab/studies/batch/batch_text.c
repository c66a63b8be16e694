#include "tools/lab/studies/batch/batch_text.h"

#include "base/maths.h"
#include "formats/base/text.h"
#include "tools/lab/check/check_words.h"
#include "tools/lab/studies/batch/batch_words.h"

enum {
    LINE_WIDTH = 120,
    LEAST_MARGIN_WIDTH = 7
};

static void add_left(Buffer *out, const char *text, int width)
{
    buffer_printf(out, "%s%*s", text, MAX(width - text_letter_count(text), 0), "");
}

static void add_right(Buffer *out, const char *text, int width)
{
    buffer_printf(out, " %*s%s", MAX(width - text_letter_count(text), 0), "", text);
}

static void end_line(Buffer *out)
{
    while (out->count > 0 && out->items[out->count - 1] == ' ') {
        buffer_truncate(out, out->count - 1);
    }
    buffer_add_text(out, "\n");
}

static int name_width(const BatchResult *batch)
{
    int width = text_letter_count("Sample");
    for (size_t i = 0; i < batch->samples.count; i++) {
        width = MAX(width, text_letter_count(batch->samples.items[i].name));
    }
    return width + 1;
}

static void add_fact(void *out, FactWeight weight, const char *key, const char *text)
{
    (void)weight;
    buffer_printf(out, "%-12s%s\n", key, text);
}

static void add_move(Buffer *out, Angles move)
{
    add_right(out, batch_move_figure(move).text, 14);
}

typedef struct SampleColumns {
    int name_width;
    bool has_aims, has_shifts;
} SampleColumns;

static void add_sample(Buffer *out, const BatchResult *batch, const BatchSample *sample,
                       SampleColumns columns)
{
    add_left(out, sample->name, columns.name_width);
    buffer_printf(out, " %-11s", batch_sample_verdict(sample));
    if (sample->error) {
        return;
    }
    if (columns.has_aims) {
        add_move(out, sample->aim);
    }
    if (columns.has_shifts) {
        add_move(out, sample->check.best_shift);
    }
    const RuleSet *rules = batch->scope->rules;
    const TestResult *tightest = check_tightest_test(&sample->check, rules);
    add_right(out, batch_percent(tightest ? tightest->allowed.margin : NAN, 1).text, 10);
    buffer_add_text(out, "  ");
    add_left(out, tightest ? rules->tests[tightest - sample->check.tests].name : "", 20);
    buffer_add_text(out, "  ");
    batch_say_misses(out, batch, sample);
}

static void add_samples(Buffer *out, const BatchResult *batch)
{
    SampleColumns columns = {name_width(batch), batch_has_aims(batch), batch_has_shifts(batch)};
    buffer_printf(out, "\n%-*s %-11s%s%s %10s  %-20s  Fails\n", columns.name_width, "Sample",
                  "Verdict", columns.has_aims ? "       Aim H, V" : "",
                  columns.has_shifts ? "     Shift H, V" : "", "Margin, %", "At");
    for (size_t i = 0; i < batch->samples.count; i++) {
        add_sample(out, batch, &batch->samples.items[i], columns);
        end_line(out);
    }
}

static int margin_width(const RuleTest *test)
{
    return MAX(text_letter_count(test->name), LEAST_MARGIN_WIDTH);
}

/* The tests from `first` up to `end`, for all samples. */
static void add_margin_block(Buffer *out, const BatchResult *batch, size_t first, size_t end)
{
    static const char *const marks[] = {
        [VERDICT_PASS] = " ", [VERDICT_NOT_COVERED] = "?", [VERDICT_FAIL] = "!"};
    const RuleTest *tests = batch->scope->rules->tests;
    int width = name_width(batch);
    buffer_printf(out, "\n%-*s", width, "Sample");
    for (size_t test = first; test < end; test++) {
        add_right(out, tests[test].name, margin_width(&tests[test]));
        buffer_add_text(out, " ");
    }
    end_line(out);
    for (size_t i = 0; i < batch->samples.count; i++) {
        const BatchSample *sample = &batch->samples.items[i];
        if (sample->error) {
            continue;
        }
        add_left(out, sample->name, width);
        for (size_t test = first; test < end; test++) {
            const TestResult *result = &sample->check.tests[test];
            add_right(out, batch_percent(result->allowed.margin, 1).text,
                      margin_width(&tests[test]));
            buffer_add_text(out, marks[result->verdict]);
        }
        end_line(out);
    }
}

static void add_margins(Buffer *out, const BatchResult *batch)
{
    const RuleSet *rules = batch->scope->rules;
    buffer_add_text(out,
                    "\nMargins in %, with ! for a failure and ? for a test that is not covered:\n");
    for (size_t first = 0, end = 0; first < rules->test_count; first = end) {
        int width = name_width(batch) + margin_width(&rules->tests[first]) + 2;
        for (end = first + 1; end < rules->test_count; end++) {
            width += margin_width(&rules->tests[end]) + 2;
            if (width > LINE_WIDTH) {
                break;
            }
        }
        add_margin_block(out, batch, first, end);
    }
}

static void add_summary(Buffer *out, const RuleTest *test, const TestSummary *summary)
{
    const Figure figures[] = {
        batch_limit_figure(&summary->min),
        batch_limit_figure(&summary->max),
        batch_figure(statistics_mean(&summary->value)),
        batch_figure(statistics_sd(&summary->value)),
        batch_figure(statistics_least(&summary->value)),
        batch_figure(statistics_most(&summary->value)),
    };
    add_left(out, check_test_label(test).text, 23);
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        add_right(out, figures[i].text, 8);
    }
    buffer_printf(out, " %6s %6zu  ", batch_cpk_figure(summary).text, summary->failed);
    if (summary->worst) {
        buffer_printf(out, "%s (%s %%)", summary->worst->name,
                      batch_percent(summary->least_margin, 1).text);
    }
    if (summary->not_covered > 0) {
        buffer_printf(out, "%s%zu not covered", summary->worst ? "; " : "", summary->not_covered);
    }
    end_line(out);
}

static void add_summaries(Buffer *out, const BatchResult *batch)
{
    const RuleSet *rules = batch->scope->rules;
    buffer_printf(out, "\n%-23s %8s %8s %8s %8s %8s %8s %6s %6s  Worst sample\n", "Test, cd", "Min",
                  "Max", "Mean", "SD", "Least", "Most", "Cpk", "Failed");
    for (size_t i = 0; i < rules->test_count; i++) {
        add_summary(out, &rules->tests[i], &batch->tests[i]);
    }
    buffer_add_text(out, BATCH_CPK_NOTE " " BATCH_LIMIT_NOTE "\n");
}

void batch_as_text(Buffer *out, const BatchResult *batch)
{
    const RuleSet *rules = batch->scope->rules;
    buffer_printf(out, "%s\n\n", rules->title);
    out->failed |= !batch_tell_facts(batch, (FactWriter){add_fact, out});
    if (batch->judged_count > 0) {
        add_margins(out, batch);
        add_samples(out, batch);
        add_summaries(out, batch);
    }
    buffer_printf(out, "\n%s\nVerdict: %s\n", batch_pass_sentence(batch).text,
                  verdict_name(batch->verdict));
    check_say_closing(out, rules);
}
