#include "tools/lidpack/job.h"

#define BEAM_NAMING_OPTIONS "mode source weights"

void job_add_json_option(Job *job)
{
    Option json = {"json", NULL, OPTION_FLAG, &job->json, "report as JSON"};
    command_line_add(&job->line, job->line.set.count == 0 ? "Options" : NULL, &json, 1);
}

bool job_parse(Job *job, int argc, char **argv, lid_error *error)
{
    OptionSet *set = &job->line.set;
    size_t first_beam_option = set->count;
    command_line_add_beam(&job->line, &job->lamp);
    for (size_t i = first_beam_option; job->compares_beams && i < set->count; i++) {
        if (span_is_one_of(span_of(set->options[i].name), BEAM_NAMING_OPTIONS)) {
            set->options[i].kind = OPTION_TEXTS;
            set->options[i].target = &job->repeated[i];
        }
    }

    if (job->takes_pair) {
        command_line_add_mirror(&job->line, &job->lamp);
    }
    command_line_add_reading(&job->line, &job->lamp);
    return command_line_parse(&job->line, argc, argv, error) &&
           lamp_options_check_mirror(&job->lamp, &job->line, error);
}

const char *job_named_beam(const Job *job, size_t number)
{
    for (lid_lab_options word = lab_options(&job->lamp.beam_words); word && *word; word++) {
        Span text = span_of(*word);
        if (span_is_one_of(span_take_until(&text, '='), BEAM_NAMING_OPTIONS) && number-- == 0) {
            return *word;
        }
    }
    return NULL;
}

size_t job_named_beam_count(const Job *job)
{
    size_t count = 0;
    while (job_named_beam(job, count)) {
        count++;
    }
    return count;
}

bool job_open_lamps(Job *job, lid_error *error)
{
    for (size_t i = 0; i < job->line.operand_count && i < COUNT_OF(job->lamps); i++) {
        job->lamps[i] = lid_lab_open(job->line.operands[i], lab_options(&job->lamp.read_words),
                                     &console_listener, error);
        if (!job->lamps[i]) {
            return false;
        }
    }
    if (job->lamp.mirror_right) {
        job->lamps[1] = lid_lab_correct(job->lamps[0], LID_LAB_OPTIONS("flip-h"), error);
        return job->lamps[1] && lamp_set_name(job->lamps[1], span_of("its mirror image"), error);
    }
    return true;
}

bool job_open(Job *job, lid_error *error)
{
    if (!job_open_lamps(job, error)) {
        return false;
    }
    lid_lab_options choice = lab_options(&job->lamp.beam_words);
    return job->lamps[1]
               ? lid_lab_beam_choose_pair(job->lamps, choice, job->beams, error)
               : (job->beams[0] = lid_lab_beam_choose(job->lamps[0], choice, error)) != NULL;
}

bool job_protect_inputs(const Job *job, const char *path, lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(job->lamps) && job->lamps[i]; i++) {
        ok = lamp_protect_inputs(job->lamps[i], path, error);
    }
    return ok;
}

bool job_write_plot(const Job *job, PlotFunction draw, const Plot *plot, const char *path,
                    lid_error *error)
{
    Page page = {0};
    bool ok = job_protect_inputs(job, path, error) &&
              page_begin(&page, path, PLOT_WIDTH, PLOT_HEIGHT, error) &&
              (draw(page.cr, (Box){0, 0, PLOT_WIDTH, PLOT_HEIGHT}, plot) || lid_fail_memory(error));
    return page_finish(&page, ok, error);
}

void job_free(Job *job)
{
    for (size_t i = 0; i < COUNT_OF(job->beams); i++) {
        lid_lab_beam_destroy(job->beams[i]);
    }
    for (size_t i = 0; i < COUNT_OF(job->lamps); i++) {
        lid_lab_close(job->lamps[i]);
    }
    command_line_free(&job->line);
}

ExitStatus job_finish(Job *job, lid_lab_report *report)
{
    ExitStatus status = EXIT_BAD_INPUT;
    if (report) {
        if (job->json) {
            puts(lid_lab_report_json(report));
        } else {
            fputs(lid_lab_report_text(report), stdout);
        }
        status = lid_lab_report_passed(report) ? EXIT_DONE : EXIT_LAMP_FAILS;
    }
    lid_lab_report_free(report);
    job_free(job);
    return status;
}
