#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack reach LAMP [RIGHT]",
    .about = "Prints how far and how wide a pair of lamps gives 1, 3 and 5 lx on a plane that\n"
             "faces the car 0.25 m above the road, and the glare at an oncoming driver's eyes.\n"
             "It also estimates where our driver first sees a pedestrian at each edge.",
    .examples = {"lidpack reach lamp.lid --mode high --mount 0.8,1.5"},
    .most_used = "mode mount age visibility-level output json",
};

ExitStatus command_reach(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 2}, .takes_pair = true};
    job_add_group(&job, "reach");
    job_add_table_option(&job);
    job_add_json_option(&job);
    if (!job_parse(&job, argc, argv, error) || !job_check_table(&job, error) ||
        !job_open(&job, error)) {
        return job_end(&job, false);
    }
    return job_finish_table(
        &job, lid_lab_reach(job.beams[0], job.beams[1], job_words(&job, "reach"), error), error);
}
