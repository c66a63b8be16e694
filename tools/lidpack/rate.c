#include "tools/lidpack/job.h"

#define SCHEMES "hspr|iihs|fmvss108-adb"

static const Help help = {
    .usage = "lidpack rate LAMP [RIGHT] --by " SCHEMES,
    .about = "Rates how well a pair of lamps lights the road, with its modes low and "
             "high.\nThis is an engineering aid, and no official rating. See lidpack-rate(1).",
    .examples = {"lidpack rate lamp.lid --by iihs --report iihs.pdf",
                 "lidpack rate low_beam.csv --by hspr --as low"},
    .most_used = "by report low high as mount json",
};

ExitStatus command_rate(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 2, .alias = {"output", "report"}}, .takes_pair = true};
    job_add_option(&job, "by", SCHEMES, "the rating scheme");
    job_add_option(&job, "report", "FILE", "the tables and the zones as PDF; or CSV or XLSX");
    job_add_json_option(&job);
    job_add_group(&job, "rate");
    if (!job_parse(&job, argc, argv, error) ||
        !(job_has(&job, "by") || console_fail(error, "name the scheme with --by " SCHEMES)) ||
        !job_check_output(job_value(&job, "report"), OUTPUT_TABLE_OR_PDF, error) ||
        !job_open(&job, error)) {
        return job_end(&job, false);
    }
    lid_lab_report *report = lid_lab_rate(job.beams[0], job.beams[1], job_value(&job, "by"),
                                          job_words(&job, "rate"), error);
    return job_finish(&job, job_save(&job, report, job_value(&job, "report"), error));
}
