#include "tools/lab/studies/batch/batch_result.h"

#include "base/maths.h"

bool batch_counts_reading(const TestResult *result)
{
    return result->verdict != VERDICT_NOT_COVERED && !isnan(result->allowed.margin);
}

static void add_result(TestSummary *summary, const TestResult *result, const BatchSample *sample)
{
    summary->failed += result->verdict == VERDICT_FAIL;
    summary->not_covered += result->verdict == VERDICT_NOT_COVERED;
    const AllowedReading *reading = &result->allowed;
    statistics_add(&summary->min, reading->min);
    statistics_add(&summary->max, reading->max);
    if (!batch_counts_reading(result)) {
        return;
    }
    statistics_add(&summary->value, reading->value);
    statistics_add(&summary->above_min, reading->value - reading->min);
    statistics_add(&summary->below_max, reading->max - reading->value);
    if (!summary->worst || reading->margin < summary->least_margin) {
        summary->worst = sample;
        summary->least_margin = reading->margin;
    }
}

void batch_summarise(BatchResult *batch)
{
    size_t test_count = batch->scope->rules->test_count;
    for (size_t test = 0; test < test_count; test++) {
        batch->tests[test] = (TestSummary){.least_margin = NAN};
    }
    for (size_t i = 0; i < batch->samples.count; i++) {
        const BatchSample *sample = &batch->samples.items[i];
        batch->verdict = MAX(batch->verdict, sample->error ? VERDICT_NOT_COVERED : sample->verdict);
        if (sample->error) {
            continue;
        }
        batch->judged_count++;
        batch->counts[sample->verdict]++;
        for (size_t test = 0; test < test_count; test++) {
            add_result(&batch->tests[test], &sample->check.tests[test], sample);
        }
    }
}

double batch_pass_rate(const BatchResult *batch)
{
    if (batch->judged_count == 0) {
        return NAN;
    }
    return (double)batch->counts[VERDICT_PASS] / (double)batch->judged_count;
}

static double cpk_of_side(const Statistics *distance)
{
    double sd = statistics_sd(distance);
    return sd > 0 ? statistics_mean(distance) / (3 * sd) : NAN;
}

/* For a fixed limit, the distances have the readings' own spread, so this is the usual formula. A
 * limit such as 2 x 50R moves with each sample, and then only the distances tell how near a failure
 * is: a lamp that is brighter all over is no nearer. */
double test_summary_cpk(const TestSummary *summary)
{
    return fmin(cpk_of_side(&summary->above_min), cpk_of_side(&summary->below_max));
}

Sentence batch_sample_place(const BatchSample *sample)
{
    Sentence place;
    snprintf(place.text, sizeof place.text, sample->sheet ? "%s[%s]" : "%s%s", sample->path,
             sample->sheet ? sample->sheet : "");
    return place;
}

void batch_sample_free(BatchSample *sample)
{
    free(sample->path);
    free(sample->sheet);
    free(sample->name);
    free(sample->error);
    free(sample->beam);
    history_free(&sample->history);
    warnings_free(&sample->warnings);
}

void batch_free(BatchResult *batch)
{
    if (!batch) {
        return;
    }
    for (size_t i = 0; i < batch->samples.count; i++) {
        batch_sample_free(&batch->samples.items[i]);
    }
    free(batch->samples.items);
    free(batch->folder);
    warnings_free(&batch->warnings);
    lamp_free(&batch->inputs);
    findings_free(batch->scope);
    free(batch);
}
