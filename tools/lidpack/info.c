#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack info LAMP",
    .about = "Describes a lamp and one of its beams.",
    .examples = {"lidpack info lamp.lid --mode high"},
    .most_used = "mode source output json",
};

ExitStatus command_info(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 1}};
    job_add_table_option(&job);
    job_add_json_option(&job);
    bool ok =
        job_parse(&job, argc, argv, error) && job_check_table(&job, error) && job_open(&job, error);
    return job_finish_table(&job, ok ? lid_lab_info(job.beams[0], error) : NULL, error);
}
