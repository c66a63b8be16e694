#include "tools/plot/studies/batch_report.h"

#include "base/maths.h"
#include "tools/lab/check/check_words.h"
#include "tools/lab/studies/batch/batch_words.h"
#include "tools/plot/drawing/document.h"
#include "tools/plot/plot_tests.h"
#include "tools/plot/studies/batch_plots.h"

#include <stdio.h>

#define PICTURE_WIDTH 800.0
#define PICTURE_BORDER 20.0
#define NAME_WIDTH 100.0

enum {
    MOST_TESTS_IN_DOTS = 44, /* as many as fit on a page */
    MOST_TESTS_IN_GRID = 25
};

static void write_fact(void *document, FactWeight weight, const char *key, const char *text)
{
    const Colour colours[] = {[FACT_PLAIN] = INK,
                              [FACT_WARNING] = verdict_colour(VERDICT_NOT_COVERED, false),
                              [FACT_ERROR] = verdict_colour(VERDICT_FAIL, false)};
    document_fact_in(document, colours[weight], key, text);
}

/* How many tests go in each picture, if they are shared evenly among the fewest pictures. */
static size_t tests_per_picture(size_t test_count, size_t most)
{
    size_t pictures = (test_count + most - 1) / most;
    return (test_count + pictures - 1) / pictures;
}

static void write_dots(Document *document, const BatchResult *batch)
{
    size_t test_count = batch->scope->rules->test_count;
    size_t step = tests_per_picture(test_count, MOST_TESTS_IN_DOTS);
    for (size_t first = 0; first < test_count; first += step) {
        size_t count = MIN(step, test_count - first);
        Box area = document_begin_plot(document, batch_dots_height(count));
        plot_batch_dots(document->page.cr, area, batch, first, count, "The margins of all samples");
        document_end_plot(document);
    }
}

static void write_grids(Document *document, const BatchResult *batch)
{
    size_t test_count = batch->scope->rules->test_count;
    size_t step = tests_per_picture(test_count, MOST_TESTS_IN_GRID);
    for (size_t first = 0; first < test_count; first += step) {
        Box area = document_begin_plot(document, batch_grid_height(batch));
        plot_batch_grid(document->page.cr, area, batch, first, MIN(step, test_count - first));
        document_end_plot(document);
    }
}

static Sentence name_for_table(Document *document, const BatchSample *sample, bool is_bold)
{
    TextStyle smallest = {7, .bold = is_bold, .widest = NAME_WIDTH};
    return sample_name_within(document->page.cr, smallest, sample);
}

static Figure limits_of(const TestSummary *summary)
{
    Figure min = batch_limit_figure(&summary->min);
    Figure max = batch_limit_figure(&summary->max);
    Figure limits = {""};
    if (min.text[0] && max.text[0]) {
        snprintf(limits.text, sizeof limits.text, "%.20s to %.20s", min.text, max.text);
    } else if (min.text[0] || max.text[0]) {
        snprintf(limits.text, sizeof limits.text, "%s %.40s", min.text[0] ? "≥" : "≤",
                 min.text[0] ? min.text : max.text);
    }
    return limits;
}

static void write_summary(Document *document, const DocumentTable *table, size_t test,
                          const void *content)
{
    const BatchResult *batch = content;
    const TestSummary *summary = &batch->tests[test];
    Verdict verdict = summary->not_covered > 0 ? VERDICT_NOT_COVERED : VERDICT_PASS;
    verdict = summary->failed > 0 ? VERDICT_FAIL : verdict;
    char failed[24];
    snprintf(failed, sizeof failed, "%zu", summary->failed);
    char note[80] = "";
    if (summary->not_covered > 0) {
        snprintf(note, sizeof note, "not covered in %zu of %zu", summary->not_covered,
                 batch->judged_count);
    }
    TestLabel label = check_test_label(&batch->scope->rules->tests[test]);
    Figure limits = limits_of(summary);
    Figure mean = batch_figure(statistics_mean(&summary->value));
    Figure sd = batch_figure(statistics_sd(&summary->value));
    Figure cpk = batch_cpk_figure(summary);
    Figure margin = batch_percent(summary->least_margin, 1);
    Sentence worst =
        summary->worst ? name_for_table(document, summary->worst, false) : (Sentence){""};
    DocumentRow row = {
        {label.text, limits.text, mean.text, sd.text, cpk.text, failed, margin.text, worst.text},
        note,
        verdict_colour(verdict, false),
        verdict != VERDICT_PASS};
    document_row(document, table, &row);
}

static void write_summaries(Document *document, const void *content)
{
    static const DocumentTable table = {{
        {"Test, cd", 4, ALIGN_LEFT, 98},
        {"Limits", 172, ALIGN_RIGHT, 70},
        {"Mean", 214, ALIGN_RIGHT},
        {"SD", 254, ALIGN_RIGHT},
        {"Cpk", 288, ALIGN_RIGHT},
        {"Failed", 326, ALIGN_RIGHT, .is_tinted = true},
        {"Margin, %", 385, ALIGN_RIGHT},
        {"Worst sample", 395, ALIGN_LEFT, NAME_WIDTH},
    }};
    const BatchResult *batch = content;
    document_heading(document, 11, "The tests", NULL, INK);
    document_table(document, &table, batch->scope->rules->test_count, write_summary, batch);
    document_skip(document, 0.3);
    document_fact_in(document, FAINT_INK, "",
                     BATCH_CPK_NOTE " " BATCH_LIMIT_NOTE " The margin is the worst sample's.");
}

static void write_sample(Document *document, const DocumentTable *table, size_t number,
                         const void *content)
{
    const BatchResult *batch = content;
    const RuleSet *rules = batch->scope->rules;
    const BatchSample *sample = &batch->samples.items[number];
    Verdict verdict = sample->error ? VERDICT_NOT_COVERED : sample->verdict;
    Sentence name = name_for_table(document, sample, false);
    DocumentRow row = {{name.text, batch_sample_verdict(sample)},
                       .colour = verdict_colour(verdict, false),
                       .is_shaded = verdict != VERDICT_PASS};
    if (sample->error) {
        document_row(document, table, &row);
        return;
    }
    const TestResult *tightest = check_tightest_test(&sample->check, rules);
    Figure aim = batch_move_figure(sample->aim);
    Figure shift = batch_move_figure(sample->check.best_shift);
    Figure margin = batch_percent(tightest ? tightest->allowed.margin : NAN, 1);
    Buffer misses = {0};
    buffer_add_text(&misses, verdict == VERDICT_FAIL ? "fails: " : "");
    batch_say_misses(&misses, batch, sample);
    row.cells[2] = aim.text;
    row.cells[3] = shift.text;
    row.cells[4] = margin.text;
    row.cells[5] = tightest ? rules->tests[tightest - sample->check.tests].name : NULL;
    row.note = buffer_text(&misses);
    document_row(document, table, &row);
    document->is_out_of_memory |= misses.failed;
    buffer_free(&misses);
}

static void write_samples(Document *document, const void *content)
{
    static const DocumentTable table = {{
        {"Sample", 4, ALIGN_LEFT, NAME_WIDTH},
        {"Verdict", 108, ALIGN_LEFT, .is_tinted = true},
        {"Aim H, V", 236, ALIGN_RIGHT},
        {"Shift H, V", 314, ALIGN_RIGHT},
        {"Margin, %", 385, ALIGN_RIGHT},
        {"At", 395, ALIGN_LEFT, 100},
    }};
    const BatchResult *batch = content;
    document_keep_together(document, 8);
    document_heading(document, 11, "The samples, each with its least margin", NULL, INK);
    document_table(document, &table, batch->samples.count, write_sample, batch);
}

static bool write_document(const char *path, const BatchResult *batch, lid_error *error)
{
    const RuleSet *rules = batch->scope->rules;
    Sentence source = check_source_sentence(rules);
    Document document;
    Footer footer = {{CHECK_DISCLAIMER, source.text}, batch->scope->date.text};
    bool ok = document_begin(&document, path, footer, error);
    if (ok) {
        document_heading(&document, 16, rules->title, verdict_name(batch->verdict),
                         verdict_colour(batch->verdict, false));
        ok = batch_tell_facts(batch, (FactWriter){write_fact, &document}) || lid_fail_memory(error);
        document_skip(&document, 0.7);
    }
    if (ok && batch->judged_count > 0) {
        write_dots(&document, batch);
        document_keep_whole(&document, write_summaries, batch);
        document_skip(&document, 1);
        write_grids(&document, batch);
        document_keep_whole(&document, write_samples, batch);
    }
    return document_finish(&document, ok, error);
}

static bool write_picture(const char *path, const BatchResult *batch, lid_error *error)
{
    const RuleSet *rules = batch->scope->rules;
    Box area = {0, PICTURE_BORDER, PICTURE_WIDTH, batch_dots_height(rules->test_count)};
    Page page;
    bool ok = page_begin(&page, path, area.width, area.height + 1.5 * PICTURE_BORDER, error);
    if (ok) {
        plot_batch_dots(page.cr, area, batch, 0, rules->test_count, rules->title);
    }
    return page_finish(&page, ok, error);
}

bool batch_report_write(const char *path, const BatchResult *batch, lid_error *error)
{
    if (!lamp_protect_inputs(&batch->inputs, path, error)) {
        return false;
    }
    return span_is(path_ending(path), "pdf") ? write_document(path, batch, error)
                                             : write_picture(path, batch, error);
}
