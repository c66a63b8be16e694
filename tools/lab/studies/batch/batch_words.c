#include "tools/lab/studies/batch/batch_words.h"

#include "base/maths.h"
#include "tools/lab/check/check_words.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_NAMES_IN_FACT = 8,
    MOST_FACTS_OF_KIND = 12
};

const char *batch_sample_verdict(const BatchSample *sample)
{
    return sample->error ? BATCH_UNREADABLE : verdict_name(sample->verdict);
}

Sentence batch_pass_sentence(const BatchResult *batch)
{
    const size_t *counts = batch->counts;
    size_t unreadable = batch->samples.count - batch->judged_count;
    Buffer text = {0};
    if (batch->judged_count > 0) {
        /* Rounded down, so that a run with a failure never shows as 100 %. */
        size_t per_mille = 1000 * counts[VERDICT_PASS] / batch->judged_count;
        buffer_printf(&text, "%zu of %zu %spass (%g %%)", counts[VERDICT_PASS], batch->judged_count,
                      unreadable > 0 ? "judged " : "", (double)per_mille / 10);
    } else {
        buffer_add_text(&text, "None was judged");
    }
    if (counts[VERDICT_FAIL] > 0) {
        buffer_printf(&text, "; %zu failed", counts[VERDICT_FAIL]);
    }
    if (counts[VERDICT_NOT_COVERED] > 0) {
        buffer_printf(&text, "; %zu not covered", counts[VERDICT_NOT_COVERED]);
    }
    if (unreadable > 0) {
        buffer_printf(&text, "; %zu " BATCH_UNREADABLE, unreadable);
    }
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%s.", buffer_text(&text));
    buffer_free(&text);
    return sentence;
}

static void say_tests_with(Buffer *out, const RuleSet *rules, const BatchSample *sample,
                           Verdict verdict, const char *lead)
{
    for (size_t i = 0; i < rules->test_count; i++) {
        if (sample->check.tests[i].verdict == verdict) {
            buffer_printf(out, "%s%s", lead, rules->tests[i].name);
            lead = ", ";
        }
    }
    if (sample->colour.region && sample->colour.verdict == verdict) {
        buffer_printf(out, "%scolour", lead);
    }
}

void batch_say_misses(Buffer *out, const BatchResult *batch, const BatchSample *sample)
{
    size_t start = out->count;
    say_tests_with(out, batch->scope->rules, sample, VERDICT_FAIL, "");
    say_tests_with(out, batch->scope->rules, sample, VERDICT_NOT_COVERED,
                   out->count > start ? "; not covered: " : "not covered: ");
}

static bool is_move(Angles move)
{
    return move.h_deg != 0 || move.v_deg != 0;
}

bool batch_has_aims(const BatchResult *batch)
{
    bool found = false;
    for (size_t i = 0; i < batch->samples.count; i++) {
        found |= is_move(batch->samples.items[i].aim);
    }
    return found;
}

bool batch_has_shifts(const BatchResult *batch)
{
    bool found = false;
    for (size_t i = 0; i < batch->samples.count; i++) {
        found |= is_move(batch->samples.items[i].check.best_shift);
    }
    return found;
}

/* Adding 0 turns the -0 of a tiny angle into 0. */
static double to_hundredths(double angle_deg)
{
    return round(100 * angle_deg) / 100 + 0.0;
}

Figure batch_move_figure(Angles move)
{
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%+.2f, %+.2f", to_hundredths(move.h_deg),
             to_hundredths(move.v_deg));
    return figure;
}

Figure batch_figure(double value)
{
    return isnan(value) ? (Figure){""} : figure_of(value);
}

Figure batch_percent(double share, int decimals)
{
    Figure figure = {""};
    if (!isnan(share)) {
        snprintf(figure.text, sizeof figure.text, "%+.*f", decimals,
                 CLAMP(100 * share, -99999, 99999));
    }
    return figure;
}

Figure batch_cpk_figure(const TestSummary *summary)
{
    double cpk = test_summary_cpk(summary);
    if (fabs(cpk) > 99) {
        return cpk > 0 ? (Figure){">99"} : (Figure){"<-99"};
    }
    Figure figure = {""};
    if (!isnan(cpk)) {
        snprintf(figure.text, sizeof figure.text, "%.2f", cpk);
    }
    return figure;
}

Figure batch_limit_figure(const Statistics *limit)
{
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%.40s%s", batch_figure(statistics_mean(limit)).text,
             limit->most > limit->least ? "*" : "");
    return figure;
}

/* What is said of some samples, and the first of their names. */
typedef struct Remark {
    char *text;
    const BatchSample *last;
    size_t sample_count;
    Buffer names;
} Remark;

/* Of one kind. Those past MOST_FACTS_OF_KIND are only counted. */
typedef struct Remarks {
    Remark items[MOST_FACTS_OF_KIND];
    size_t count, left_off;
    bool failed;
} Remarks;

static void add_remark(Remarks *remarks, const BatchSample *sample, const char *text)
{
    size_t i = 0;
    while (i < remarks->count && strcmp(remarks->items[i].text, text) != 0) {
        i++;
    }
    if (i == MOST_FACTS_OF_KIND) {
        remarks->left_off++;
        return;
    }
    Remark *remark = &remarks->items[i];
    if (i == remarks->count) {
        remark->text = strdup(text);
        if (!remark->text) {
            remarks->failed = true;
            return;
        }
        remarks->count++;
    }
    if (remark->last != sample && remark->sample_count++ < MOST_NAMES_IN_FACT) {
        buffer_printf(&remark->names, "%s%s", remark->last ? ", " : "", sample->name);
    }
    remark->last = sample;
}

static void find_beam(Remarks *remarks, const BatchSample *sample)
{
    add_remark(remarks, sample, sample->beam);
}

static void find_scan(Remarks *remarks, const BatchSample *sample)
{
    add_remark(remarks, sample, sample->history.measured);
}

/* The turns differ from sample to sample, and have their own columns. */
static void find_corrections(Remarks *remarks, const BatchSample *sample)
{
    for (size_t i = 0; i < sample->history.corrections.count; i++) {
        const char *correction = sample->history.corrections.items[i];
        Span rest = span_of(correction);
        if (!correction_is_aim(correction, &(Angles){0}) &&
            !span_take_prefix(&rest, "--auto-aim:")) {
            add_remark(remarks, sample, correction);
        }
    }
}

static void find_warnings(Remarks *remarks, const BatchSample *sample)
{
    for (size_t i = 0; i < sample->warnings.count; i++) {
        Span rest = span_of(sample->warnings.items[i].text);
        bool names_path = span_take_prefix(&rest, batch_sample_place(sample).text) &&
                          span_take_prefix(&rest, ": ");
        add_remark(remarks, sample, names_path ? rest.start : sample->warnings.items[i].text);
    }
}

typedef struct RemarkKind {
    const char *key;
    FactWeight weight;
    void (*find)(Remarks *remarks, const BatchSample *sample);
} RemarkKind;

static void say_remark(Buffer *out, const BatchResult *batch, const Remark *remark)
{
    if (remark->sample_count < batch->judged_count) {
        buffer_add_text(out, buffer_text(&remark->names));
        if (remark->sample_count > MOST_NAMES_IN_FACT) {
            buffer_printf(out, " and %zu more", remark->sample_count - MOST_NAMES_IN_FACT);
        }
        buffer_add_text(out, ": ");
    }
    buffer_add_text(out, remark->text);
}

static bool tell_remarks(const BatchResult *batch, RemarkKind kind, FactWriter writer)
{
    Remarks remarks = {0};
    for (size_t i = 0; i < batch->samples.count; i++) {
        if (!batch->samples.items[i].error) {
            kind.find(&remarks, &batch->samples.items[i]);
        }
    }
    Buffer text = {0};
    for (Remark *remark = remarks.items; remark < remarks.items + remarks.count; remark++) {
        buffer_truncate(&text, 0);
        say_remark(&text, batch, remark);
        writer.write(writer.context, kind.weight, kind.key, buffer_text(&text));
        remarks.failed |= remark->names.failed;
        free(remark->text);
        buffer_free(&remark->names);
    }
    if (remarks.left_off > 0) {
        buffer_truncate(&text, 0);
        buffer_printf(&text, "and %zu more, which the JSON lists by sample", remarks.left_off);
        writer.write(writer.context, kind.weight, kind.key, buffer_text(&text));
    }
    bool ok = !remarks.failed && !text.failed;
    buffer_free(&text);
    return ok;
}

static Sentence readings_sentence(const BatchResult *batch)
{
    char tolerance[80] = "";
    double tolerance_deg = batch->scope->rules->point_tolerance_deg;
    if (tolerance_deg > 0) {
        snprintf(tolerance, sizeof tolerance, "Each place takes its best reading within %g°. ",
                 tolerance_deg);
    }
    bool has_aims = batch_has_aims(batch);
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%s%s%s", tolerance,
             has_aims ? "Each sample is turned by its aim in the table." : "No sample is aimed.",
             batch_has_shifts(batch) ? " Each is read at its best allowed shift." : "");
    return sentence;
}

static void tell_sentence(FactWriter writer, const char *key, Sentence sentence)
{
    if (sentence.text[0]) {
        writer.write(writer.context, FACT_PLAIN, key, sentence.text);
    }
}

static Sentence samples_sentence(const BatchResult *batch)
{
    Sentence sentence;
    const char *where = batch->samples.items[0].sheet ? ", the sheets of " : ", in the folder ";
    snprintf(sentence.text, sizeof sentence.text, "%zu%s%s", batch->samples.count,
             batch->folder ? where : "", batch->folder ? batch->folder : "");
    return sentence;
}

bool batch_tell_facts(const BatchResult *batch, FactWriter writer)
{
    static const RemarkKind kinds[] = {
        {"Beam", FACT_PLAIN, find_beam},
        {"Scan", FACT_PLAIN, find_scan},
        {"Correction", FACT_PLAIN, find_corrections},
        {"Warning", FACT_WARNING, find_warnings},
    };
    writer.write(writer.context, FACT_PLAIN, "Checked on", batch->scope->date.text);
    tell_sentence(writer, "Samples", samples_sentence(batch));
    tell_sentence(writer, "Result", batch_pass_sentence(batch));
    tell_sentence(writer, "Tests", check_scope_sentence(batch->scope));
    tell_sentence(writer, "Pair", check_pair_sentence(batch->scope));
    tell_sentence(writer, "Readings", readings_sentence(batch));
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(kinds); i++) {
        ok = tell_remarks(batch, kinds[i], writer);
    }
    for (size_t i = 0; i < batch->warnings.count; i++) {
        writer.write(writer.context, FACT_WARNING, "Warning", batch->warnings.items[i].text);
    }
    for (size_t i = 0; i < batch->samples.count; i++) {
        if (batch->samples.items[i].error) {
            writer.write(writer.context, FACT_ERROR, "Unreadable", batch->samples.items[i].error);
        }
    }
    return ok;
}
