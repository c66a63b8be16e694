#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack verify FILE.lid",
    .about = "Proves every byte against its checksum, and every cookie and mode against the\n"
             "measurements. Exits with 2 if the file is damaged, and 1 if one of them is off.",
    .examples = {"lidpack verify lamp.lid"},
    .most_used = "output json",
};

ExitStatus command_verify(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 1}};
    job_add_table_option(&job);
    job_add_json_option(&job);
    bool ok = arguments_parse(&job.arguments, argc, argv, error) && job_check_table(&job, error) &&
              job_open_lamps(&job, error);
    return job_finish_table(&job, ok ? lid_lab_verify(job.lamps[0], error) : NULL, error);
}
