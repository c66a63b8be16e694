#include "tools/lab/studies/batch/batch_json.h"

#include "tools/lab/check/check_print.h"
#include "tools/lab/studies/batch/batch_words.h"

static json_t *warnings_as_json(const Warnings *warnings)
{
    json_t *texts = json_array();
    for (size_t i = 0; i < warnings->count; i++) {
        json_array_append_new(texts, json_string(warnings->items[i].text));
    }
    return texts;
}

static json_t *sample_as_json(const RuleSet *rules, const BatchSample *sample)
{
    json_t *json =
        json_pack("{ss so ss ss? so s[]}", "name", sample->name, "file",
                  json_clean_string(sample->path), "verdict", batch_sample_verdict(sample), "error",
                  sample->error, "warnings", warnings_as_json(&sample->warnings), "tests");
    if (sample->sheet) {
        json_object_set_new(json, "sheet", json_clean_string(sample->sheet));
    }
    if (sample->error) {
        return json;
    }
    json_object_update_new(json, check_result_as_json(rules, &sample->check));
    json_object_update_new(
        json, json_pack("{ss ss s{sf sf}}", "verdict", batch_sample_verdict(sample), "beam",
                        sample->beam, "total_aim", "h", sample->aim.h_deg, "v", sample->aim.v_deg));
    history_add_to_json(json, &sample->history);
    if (sample->colour.region) {
        json_object_set_new(json, "colour", colour_result_as_json(&sample->colour));
    }
    return json;
}

static json_t *summary_as_json(const RuleTest *test, const TestSummary *summary)
{
    json_t *json = json_pack(
        "{ss sI sI sI ss?}", "name", test->name, "count", (json_int_t)summary->value.count,
        "failed", (json_int_t)summary->failed, "not_covered", (json_int_t)summary->not_covered,
        "worst_sample", summary->worst ? summary->worst->name : NULL);
    const struct {
        const char *key;
        double value;
    } figures[] = {
        {"mean", statistics_mean(&summary->value)},   {"sd", statistics_sd(&summary->value)},
        {"least", statistics_least(&summary->value)}, {"most", statistics_most(&summary->value)},
        {"min", statistics_mean(&summary->min)},      {"max", statistics_mean(&summary->max)},
        {"cpk", test_summary_cpk(summary)},           {"least_margin", summary->least_margin},
    };
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        json_object_set_new(json, figures[i].key, json_number_or_null(figures[i].value));
    }
    return json;
}

json_t *batch_as_json(const BatchResult *batch)
{
    const RuleSet *rules = batch->scope->rules;
    json_t *samples = json_array();
    for (size_t i = 0; i < batch->samples.count; i++) {
        json_array_append_new(samples, sample_as_json(rules, &batch->samples.items[i]));
    }
    json_t *tests = json_array();
    for (size_t i = 0; i < rules->test_count; i++) {
        json_array_append_new(tests, summary_as_json(&rules->tests[i], &batch->tests[i]));
    }
    size_t count = batch->samples.count;
    return json_pack(
        "{ss sb ss sI sI sI sI sI so so so so ss}", "rules", rules->title, "production",
        rules->production.is_taken, "verdict", verdict_name(batch->verdict), "count",
        (json_int_t)count, "passed", (json_int_t)batch->counts[VERDICT_PASS], "failed",
        (json_int_t)batch->counts[VERDICT_FAIL], "not_covered",
        (json_int_t)batch->counts[VERDICT_NOT_COVERED], "unreadable",
        (json_int_t)(count - batch->judged_count), "pass_rate",
        json_number_or_null(batch_pass_rate(batch)), "tests", tests, "samples", samples, "warnings",
        warnings_as_json(&batch->warnings), "note", CHECK_DISCLAIMER);
}
