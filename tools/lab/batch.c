/* A batch is one check for each sample. Each core opens a sample, judges it, keeps the readings and
 * closes it again, so only as many lamps are in memory as there are cores. */
#include "base/maths.h"
#include "formats/base/c_locale.h"
#include "formats/base/text.h"
#include "tools/lab/batch_request.h"
#include "tools/lab/check/whole_lamps.h"
#include "tools/lab/report.h"
#include "tools/lab/studies/batch/batch_json.h"
#include "tools/lab/studies/batch/batch_names.h"
#include "tools/lab/studies/batch/batch_tables.h"
#include "tools/lab/studies/batch/batch_text.h"

#include <pthread.h>
#include <string.h>

typedef struct Run {
    BatchResult *batch;
    const BatchRequest *request;
    RuleSet rules;
    /* One for each sample, if it was only a guess that their folder holds samples; or NULL. */
    BeamSpread *spreads;
    pthread_mutex_t inputs_lock;
} Run;

/* One sample while it is judged. */
typedef struct Visit {
    Run *run;
    BatchSample *sample;
    bool lost_warning;
} Visit;

static void keep_warning(void *context, const char *message)
{
    Visit *visit = context;
    Warning warning = {"", text_clean_copy(span_of(message))};
    if (!warning.text || !LIST_PUSH(visit->sample->warnings, warning)) {
        free(warning.text);
        visit->lost_warning = true;
    }
}

static bool keep_inputs(Run *run, const Lamp *lamp, lid_error *error)
{
    pthread_mutex_lock(&run->inputs_lock);
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->inputs.count; i++) {
        ok = LIST_PUSH(run->batch->inputs.inputs, lamp->inputs.items[i]);
    }
    pthread_mutex_unlock(&run->inputs_lock);
    return ok || lid_fail_memory(error);
}

static char *describe_beam(const LabBeam *beam)
{
    size_t sources = beam->lamp->sources.count;
    Buffer text = {0};
    buffer_printf(&text, "%s, %zu source%s%s", beam->label, sources, sources == 1 ? "" : "s",
                  beam->lamp->is_compact ? "; from cookies, not measurements" : "");
    char *clean = text.failed ? NULL : text_clean_copy(span_of(buffer_text(&text)));
    buffer_free(&text);
    return clean;
}

static Angles total_aim(const History *history, const CheckResult *check)
{
    Angles total = check->aim;
    for (size_t i = 0; i < history->corrections.count; i++) {
        Angles turn;
        if (correction_is_aim(history->corrections.items[i], &turn)) {
            total.h_deg += turn.h_deg;
            total.v_deg += turn.v_deg;
        }
    }
    return total;
}

/* Takes the lamp's history out of the findings. */
static bool keep_findings(BatchSample *sample, Findings *findings, lid_error *error)
{
    sample->verdict = findings_verdict(findings);
    sample->check = findings->judged[0].result;
    sample->colour = findings->lamps[0].colour;
    sample->history = findings->histories.items[0].history;
    findings->histories.items[0].history = (History){0};
    sample->aim = total_aim(&sample->history, &sample->check);
    sample->beam = describe_beam(findings->lamps[0].chosen);
    return sample->beam || lid_fail_memory(error);
}

/* The sum of thirty dim lamps could pass for one good one, so a warning would not be enough. */
static bool refuse_sum_of_lamps(const Visit *visit, LabBeam *beam, lid_error *error)
{
    const char *path = visit->sample->path;
    if (visit->run->request->folders == FOLDER_IS_LAMP) {
        return true;
    }
    Sentence doubt = {""};
    return doubt_of_whole_lamps(beam, &doubt, error) &&
           (!doubt.text[0] ||
            lid_fail(error, batch_sample_place(visit->sample).text, 0,
                     "its %s look alike, as whole lamps do; give --mode all if their sum is "
                     "meant, or name a folder or a workbook with --folder samples to judge each",
                     file_is_folder(path) ? "files" : "sources"));
}

static bool judge_beam(Visit *visit, LabBeam *beam, lid_error *error)
{
    Run *run = visit->run;
    if (!refuse_sum_of_lamps(visit, beam, error)) {
        return false;
    }
    Findings *findings = check_request_run(&run->request->check, &run->rules, beam, NULL, error);
    size_t number = (size_t)(visit->sample - run->batch->samples.items);
    bool ok = findings && keep_findings(visit->sample, findings, error) &&
              (!run->spreads || beam_measure_spread(beam, &run->spreads[number], error));
    findings_free(findings);
    return ok;
}

static Lamp *open_sample(Visit *visit, lid_error *error)
{
    const BatchSample *sample = visit->sample;
    TextList common = visit->run->request->open_words;
    TextList words = {0};
    Buffer sheet_word = {0};
    bool ok = true;
    if (sample->sheet) {
        buffer_printf(&sheet_word, "sheet=%s", sample->sheet);
        ok = !sheet_word.failed && LIST_PUSH(words, sheet_word.items);
    }
    for (size_t i = 0; ok && i < common.count; i++) {
        ok = LIST_PUSH(words, common.items[i]);
    }
    lid_lab_listener listener = {keep_warning, NULL, visit};
    Lamp *lamp = NULL;
    if (ok || lid_fail_memory(error)) {
        lamp = lid_lab_open(sample->path, words.items, &listener, error);
    }
    free((void *)words.items);
    buffer_free(&sheet_word);
    return lamp;
}

static bool open_and_judge(Visit *visit, lid_error *error)
{
    const BatchRequest *request = visit->run->request;
    Lamp *lamp = open_sample(visit, error);
    if (!lamp) {
        return false;
    }
    LabBeam *beam = lid_lab_beam_choose(lamp, request->beam_words.items, error);
    bool ok = beam && judge_beam(visit, beam, error);
    lamp_tell_warnings(lamp);
    ok = keep_inputs(visit->run, lamp, error) && ok;
    beam_destroy(beam);
    lid_lab_close(lamp);
    return ok;
}

/* The message, led by the sample's path unless it starts with that already. */
static char *message_naming(const BatchSample *sample, const char *message)
{
    Sentence place = batch_sample_place(sample);
    bool is_named = strncmp(message, place.text, strlen(place.text)) == 0;
    Buffer text = {0};
    buffer_printf(&text, "%s%s%s", is_named ? "" : place.text, is_named ? "" : ": ", message);
    char *clean = text.failed ? NULL : text_clean_copy(span_of(buffer_text(&text)));
    buffer_free(&text);
    return clean;
}

/* Fails only for want of memory. Any other trouble stays with the sample. */
static bool judge_sample(void *context, size_t number, int worker, lid_error *error)
{
    (void)worker;
    Run *run = context;
    BatchSample *sample = &run->batch->samples.items[number];
    Visit visit = {run, sample};
    lid_error why = {0};
    bool is_judged = open_and_judge(&visit, &why);
    if (!is_judged && why.status != LID_ERROR_MEMORY) {
        sample->error = message_naming(sample, why.message);
    }
    return ((is_judged || sample->error) && !visit.lost_warning) || lid_fail_memory(error);
}

/* The opposite mistake to that of refuse_sum_of_lamps. It makes every sample fail, so a warning
 * will do. */
static bool warn_of_sources(const Run *run, lid_error *error)
{
    BatchResult *batch = run->batch;
    if (!run->spreads || batch->judged_count < 2 ||
        batch->counts[VERDICT_PASS] == batch->judged_count ||
        2 * count_alike_spreads(run->spreads, batch->samples.count) > batch->judged_count) {
        return true;
    }
    return warnings_add(&batch->warnings, batch->folder, 0,
                        "each %s is judged as a lamp, but they do not look alike; if they are "
                        "the sources of one lamp, give --folder lamp",
                        batch->samples.items[0].sheet ? "sheet" : "file") ||
           lid_fail_memory(error);
}

static bool judge_samples(Run *run, const lid_lab_listener *listener, lid_error *error)
{
    BatchResult *batch = run->batch;
    size_t count = batch->samples.count;
    if (batch->folder && run->request->folders == FOLDER_UNSTATED) {
        run->spreads = calloc(count, sizeof *run->spreads);
        if (!run->spreads) {
            return lid_fail_memory(error);
        }
    }
    Workers workers = {run->request->read.workers.count, listener->progress, listener->context};
    bool ok = parallel_for(workers, "judging", count, judge_sample, run, error);
    for (size_t i = 0; ok && i < count; i++) {
        const BatchSample *sample = &batch->samples.items[i];
        ok = !sample->error || batch_protect_sample(batch, sample, error);
    }
    if (ok) {
        batch_summarise(batch);
    }
    return ok && warn_of_sources(run, error) &&
           (!batch->inputs.out_of_memory || lid_fail_memory(error));
}

/* The workers only collect their warnings. They are told here, on the caller's thread, in the order
 * of the samples. */
static bool tell_warnings(const BatchResult *batch, const lid_lab_listener *listener,
                          lid_error *error)
{
    for (size_t i = 0; listener->warn && i < batch->samples.count; i++) {
        const BatchSample *sample = &batch->samples.items[i];
        for (size_t k = 0; k < sample->warnings.count; k++) {
            char *message = message_naming(sample, sample->warnings.items[k].text);
            if (!message) {
                return lid_fail_memory(error);
            }
            listener->warn(listener->context, message);
            free(message);
        }
        if (sample->error) {
            listener->warn(listener->context, sample->error);
        }
    }
    for (size_t i = 0; listener->warn && i < batch->warnings.count; i++) {
        listener->warn(listener->context, batch->warnings.items[i].text);
    }
    return true;
}

static bool run_batch(Run *run, BatchRequest *request, const char *const *paths, size_t path_count,
                      const lid_lab_listener *listener, lid_error *error)
{
    BatchResult *batch = run->batch;
    if (!check_request_read_rules(&request->check, false, &run->rules, error)) {
        return false;
    }
    batch->inputs = (Lamp){.warn = listener->warn, .workers.context = listener->context};
    rules_warn_of_idle_options(&run->rules, &request->set, &batch->inputs);
    batch->inputs.warn = NULL; /* the report may outlive the listener */
    batch->scope = check_request_scope(&request->check, &run->rules, error);
    SampleSearch search = {request->folders, request->side_files, &request->read};
    return batch->scope && batch_find_samples(batch, paths, path_count, &search, error) &&
           batch_name_samples(batch, error) &&
           batch_request_share_cores(request, batch->samples.count, error) &&
           judge_samples(run, listener, error) && tell_warnings(batch, listener, error);
}

/* The report takes the batch, if it can be made. */
static Report *report_of_batch(BatchResult *batch, lid_error *error)
{
    Buffer text = {0};
    batch_as_text(&text, batch);
    Report *report =
        report_create(batch->verdict == VERDICT_PASS, batch_as_json(batch), text, error);
    if (report) {
        report->batch = batch;
        batch_as_tables(&report->tables, batch);
        report_protect_inputs(report, &batch->inputs);
    }
    return report;
}

Report *lid_lab_batch(const char *const *paths, size_t path_count, const char *rules,
                      lid_lab_options options, const lid_lab_listener *listener, lid_error *error)
{
    USE_C_LOCALE;
    static const lid_lab_listener nobody = {0};
    BatchRequest request = {.check.rules.name = rules};
    Run run = {calloc(1, sizeof(BatchResult)), &request, .inputs_lock = PTHREAD_MUTEX_INITIALIZER};
    bool ok = (run.batch || lid_fail_memory(error)) &&
              batch_request_parse(&request, options, error) &&
              run_batch(&run, &request, paths, path_count, listener ? listener : &nobody, error);
    Report *report = ok ? report_of_batch(run.batch, error) : NULL;
    if (!report) {
        batch_free(run.batch);
    }
    free(run.spreads);
    batch_request_free(&request);
    return report;
}
