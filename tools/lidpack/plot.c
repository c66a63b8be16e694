#include "tools/lidpack/job.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const Help help = {
    .usage = "lidpack plot LAMP [LAMP...] -o OUT.{png,svg,pdf}",
    .about = "Draws the isocandela diagram, the isolux plot of a pair, cuts, the cut-off's\n"
             "gradient, the map of the sources, or the beam's colour. Cuts and the gradient\n"
             "compare several lamps or beams. See lidpack-plot(1).",
    .examples = {"lidpack plot lamp.lid --rules r112-b-low -o beam.png",
                 "lidpack plot lamp.lid --kind road --mode high -o road.pdf",
                 "lidpack plot lamp.lid --kind cut --mode low --mode high -o cuts.svg"},
    .most_used = "output kind mode rules h-range v-range",
};

/* Gives the number of beams, or 0 on failure. */
static size_t choose_beams(Job *job, lid_error *error)
{
    const char *kind = job_value(job, "kind");
    if (job->arguments.operand_count > 2 || (kind && is_listed(kind, "cut gradient"))) {
        return job_open_many(job, error);
    }
    if (!job_open(job, error)) {
        return 0;
    }
    if (arguments_count(&job->arguments, BEAM_NAMING_OPTIONS) > 1) {
        console_say("warning: only the last beam named is drawn; --kind cut draws several");
    }
    return job->lamp_count;
}

static bool plot(Job *job, lid_error *error)
{
    const char *output = job_value(job, "output");
    const char *kind = job_value(job, "kind");
    if (!output) {
        return console_fail(error, "name the picture with -o OUT.png, .svg or .pdf");
    }

    job_group_rule_options(job);
    bool ok = (!kind || strcmp(kind, "road") == 0 ||
               arguments_refuse(&job->arguments, "mirror-right", "--kind road", error)) &&
              job_aim_by_rules(job, error);
    size_t count = ok ? choose_beams(job, error) : 0;
    return count > 0 &&
           lid_plot_beams(job->beams, count, output, job_words(job, "plot rules"), error);
}

ExitStatus command_plot(int argc, char **argv, lid_error *error)
{
    Job job = {
        .arguments = {help, 1, LID_PLOT_MOST_BEAMS}, .takes_pair = true, .compares_beams = true};
    job_add_option(&job, "output", "FILE", "the picture to write");
    arguments_add_group(&job.arguments, lid_plot_option_at, "plot");
    return job_end(&job, job_parse(&job, argc, argv, error) && plot(&job, error));
}
