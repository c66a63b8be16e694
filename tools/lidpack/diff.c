#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack diff LAMP OTHER",
    .about = "Compares two lamps' beams, on any grids. Exits with 1 if they differ by more\n"
             "than the tolerance at any node of either.",
    .examples = {"lidpack diff lamp.lid low_beam.csv --mode low -o difference.png"},
    .most_used = "mode tolerance output json",
};

ExitStatus command_diff(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 2, 2, .alias = {"plot", "output"}}};
    job_add_group(&job, "diff");
    job_add_option(&job, "output", "FILE", "a picture: PNG, SVG or PDF; or a table: CSV or XLSX");
    job_add_json_option(&job);
    if (!job_parse(&job, argc, argv, error) ||
        !job_check_output(job_value(&job, "output"), OUTPUT_TABLE_OR_PICTURE, error) ||
        !job_open(&job, error)) {
        return job_end(&job, false);
    }
    lid_lab_report *report =
        lid_lab_diff(job.beams[0], job.beams[1], job_words(&job, "diff"), error);
    return job_finish(&job, job_save(&job, report, job_value(&job, "output"), error));
}
