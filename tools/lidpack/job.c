#include "tools/lidpack/job.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Whatever comes first opens the help's group "Options". */
static void open_usual_heading(Arguments *arguments)
{
    if (arguments->option_count > 0 && !arguments->options[0].heading) {
        arguments->options[0].heading = "Options";
    }
}

void job_add_option(Job *job, const char *name, const char *value, const char *help)
{
    arguments_add(&job->arguments, OWN, (lid_lab_option){name, value, help});
    open_usual_heading(&job->arguments);
}

void job_add_json_option(Job *job)
{
    job_add_option(job, "json", NULL, "report as JSON");
}

void job_add_group(Job *job, const char *group)
{
    arguments_add_group(&job->arguments, lid_lab_option_at, group);
    open_usual_heading(&job->arguments);
}

bool job_parse(Job *job, int argc, char **argv, lid_error *error)
{
    Arguments *arguments = &job->arguments;
    job_add_group(job, "beam");
    for (size_t i = 0; job->compares_beams && i < arguments->option_count; i++) {
        lid_lab_option *option = &arguments->options[i];
        option->is_repeatable |= is_listed(option->name, BEAM_NAMING_OPTIONS);
    }
    if (job->takes_pair) {
        job_add_option(job, "mirror-right", NULL, "the right lamp is the mirror image of the left");
    }
    if (job->takes_pair || arguments->most_operands == 2) {
        job_add_option(job, "right-sheet", "NAME", "the second lamp's sheet of a workbook");
    }
    job_add_group(job, "reading");
    job_add_group(job, "corrections");
    return arguments_parse(arguments, argc, argv, error) &&
           (!job_has(job, "mirror-right") || arguments->operand_count == 1 ||
            console_fail(error, "--mirror-right takes one lamp, and makes the right one of it"));
}

const char *job_value(const Job *job, const char *name)
{
    return arguments_value(&job->arguments, name);
}

bool job_has(const Job *job, const char *names)
{
    return arguments_count(&job->arguments, names) > 0;
}

lid_lab_options job_words(Job *job, const char *groups)
{
    return arguments_words(&job->arguments, groups);
}

bool job_check_output(const char *path, OutputKinds kinds, lid_error *error)
{
    if (!path) {
        return true;
    }
    if (kinds == OUTPUT_TABLE || lid_lab_path_is_table(path)) {
        return lid_lab_report_check_path(path, error);
    }
    const char *ending = strrchr(path, '.');
    bool takes_only_pdf = kinds == OUTPUT_TABLE_OR_PDF;
    bool is_right = takes_only_pdf ? ending && strcasecmp(ending, ".pdf") == 0
                                   : lid_plot_check_path(path, NULL);
    return is_right ||
           console_fail(error, "%s: %s, and a table's in .csv or .xlsx", path,
                        takes_only_pdf ? "a report's name must end in .pdf"
                                       : "a picture's name must end in .png, .svg or .pdf");
}

static bool save(Job *job, const lid_lab_report *report, const char *path, lid_error *error)
{
    return lid_lab_path_is_table(path)
               ? lid_lab_report_save(report, path, error)
               : lid_plot_report(report, path, job_words(job, "report"), error);
}

lid_lab_report *job_save(Job *job, lid_lab_report *report, const char *path, lid_error *error)
{
    if (report && path && !save(job, report, path, error)) {
        lid_lab_report_free(report);
        return NULL;
    }
    return report;
}

void job_add_table_option(Job *job)
{
    job_add_option(job, "output", "FILE", "write a table too, as CSV or XLSX");
}

bool job_check_table(const Job *job, lid_error *error)
{
    return job_check_output(job_value(job, "output"), OUTPUT_TABLE, error);
}

ExitStatus job_finish_table(Job *job, lid_lab_report *report, lid_error *error)
{
    return job_finish(job, job_save(job, report, job_value(job, "output"), error));
}

ExitStatus job_end(Job *job, bool ok)
{
    for (size_t i = 0; i < LID_PLOT_MOST_BEAMS; i++) {
        lid_lab_beam_destroy(job->beams[i]);
    }
    for (size_t i = 0; i < job->lamp_count; i++) {
        lid_lab_close(job->lamps[i]);
    }
    arguments_free(&job->arguments);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}

ExitStatus job_finish(Job *job, lid_lab_report *report)
{
    if (!report) {
        return job_end(job, false);
    }
    if (job_has(job, "json")) {
        puts(lid_lab_report_json(report));
    } else {
        fputs(lid_lab_report_text(report), stdout);
    }
    bool passed = lid_lab_report_passed(report);
    lid_lab_report_free(report);
    job_end(job, true);
    return passed ? EXIT_DONE : EXIT_LAMP_FAILS;
}
