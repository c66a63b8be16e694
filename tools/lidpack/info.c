#include "tools/lidpack/job.h"

ExitStatus command_info(int argc, char **argv, lid_error *error)
{
    Job job = {.line = {"lidpack info LAMP", "Describes a lamp and one of its beams.", 1, 1},
               .takes_dimming = true};
    job_add_json_option(&job);
    bool ok = job_parse(&job, argc, argv, error) && job_open(&job, error);
    return job_finish(&job, ok ? lid_lab_info(job.beams[0], error) : NULL);
}
