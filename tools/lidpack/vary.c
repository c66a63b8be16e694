#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack vary LAMP --rules NAME|FILE [--flux-sd SHARE] [--aim-sd H,V]",
    .about = "Tells what share of a production would pass, which tests would fail, and why.\n"
             "Exits with 1 if the lamp does not pass even with no tolerances.",
    .examples = {"lidpack vary lamp.lid --rules r112-b-low --aim-sd 0.2,0.1 --runs 500",
                 "lidpack vary lamp.lid --rules r112-b-low --each-out -o each-out.xlsx"},
    .most_used = "rules mode flux-sd aim-sd each-out runs output json",
};

ExitStatus command_vary(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 1}};
    job_add_group(&job, "vary");
    job_add_option(&job, "output", "OUT",
                   "write .pdf, .xlsx or .csv; or one picture, .png or .svg");
    job_add_json_option(&job);
    if (!job_parse(&job, argc, argv, error) ||
        !job_check_output(job_value(&job, "output"), OUTPUT_TABLE_OR_PICTURE, error) ||
        !job_open(&job, error)) {
        return job_end(&job, false);
    }
    lid_lab_report *report =
        lid_lab_vary(job.beams[0], job_value(&job, "rules"), job_words(&job, "vary"), error);
    return job_finish(&job, job_save(&job, report, job_value(&job, "output"), error));
}
