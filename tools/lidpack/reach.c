#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack reach LAMP [RIGHT]",
    .about = "Prints how far and how wide a pair of lamps gives 1, 3 and 5 lx on a plane that\n"
             "faces the car 0.25 m above the road, and the glare at an oncoming driver's eyes.",
    .examples = {"lidpack reach lamp.lid --mode high --mount 0.8,1.5"},
    .most_used = "mode mount json",
};

ExitStatus command_reach(int argc, char **argv, lid_error *error)
{
    Job job = {.line = {help, 1, 2}, .takes_pair = true};
    Pair mount;
    const Option options[] = {mount_option(&mount)};
    OPTIONS_ADD(&job.line.set, "Options", options);
    command_line_pass_on(&job.line, &job.words);
    job_add_json_option(&job);

    bool ok = job_parse(&job, argc, argv, error) && job_open(&job, error);
    return job_finish(&job,
                      ok ? lid_lab_reach(job.beams[0], job.beams[1], lab_options(&job.words), error)
                         : NULL);
}
