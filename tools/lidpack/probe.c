#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack probe LAMP --at H,V ...",
    .about = "Prints the beam's candela in each direction, one number a line.",
    .examples = {"lidpack probe lamp.lid --mode low --at 0,0 3.43L,0.57U"},
    .most_used = "at mode output json",
};

ExitStatus command_probe(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 1}};
    job_add_group(&job, "probe");
    job_add_table_option(&job);
    job_add_json_option(&job);
    if (!job_parse(&job, argc, argv, error) || !job_check_table(&job, error) ||
        !job_open(&job, error)) {
        return job_end(&job, false);
    }
    return job_finish_table(
        &job, lid_lab_probe_report(job.beams[0], job_words(&job, "probe"), error), error);
}
