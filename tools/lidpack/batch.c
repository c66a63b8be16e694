#include "tools/lidpack/job.h"

#include <stdint.h>

static const Help help = {
    .usage = "lidpack batch SAMPLE... --rules NAME|FILE",
    .about = "Judges many samples of a lamp, and gives the pass rate and each test's mean,\n"
             "spread and Cpk. A sample is a file, a .lid file or a folder; one folder alone\n"
             "stands for the samples in it. Exits with 1 unless all pass, and with 2 if one\n"
             "cannot be read. This is an engineering aid, and no type approval.",
    .examples = {"lidpack batch low_beam.csv lamp.lid --rules r112-b-low -o run.pdf"},
    .most_used = "rules production auto-aim output mode folder json",
};

ExitStatus command_batch(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, SIZE_MAX}};
    job_add_group(&job, "batch");
    job_add_option(&job, "output", "OUT.{csv,xlsx,pdf}", "write the tables, or a report");
    job_add_json_option(&job);
    if (!job_parse(&job, argc, argv, error) ||
        !job_check_output(job_value(&job, "output"), OUTPUT_TABLE_OR_PICTURE, error)) {
        return job_end(&job, false);
    }
    size_t count = job.arguments.operand_count;
    lid_lab_report *report =
        lid_lab_batch((const char *const *)job.arguments.operands, count, job_value(&job, "rules"),
                      job_words(&job, "batch beam reading corrections"), &console_listener, error);
    report = job_save(&job, report, job_value(&job, "output"), error);
    if (report && lid_lab_report_number(report, "unreadable") > 0) {
        console_fail(error, "%.0f of %.0f samples could not be judged",
                     lid_lab_report_number(report, "unreadable"),
                     lid_lab_report_number(report, "count"));
        job_finish(&job, report);
        return EXIT_BAD_INPUT;
    }
    return job_finish(&job, report);
}
