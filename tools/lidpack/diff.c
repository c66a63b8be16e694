#include "tools/lab/requests.h"
#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack diff LAMP OTHER",
    .about = "Compares two lamps' beams, on any grids. Exits with 1 if they differ by more\n"
             "than the tolerance at any node of either.",
    .examples = {"lidpack diff lamp.lid low_beam.csv --mode low -o difference.png"},
    .most_used = "mode tolerance output json",
};

static bool draw(const Job *job, const char *path, lid_error *error)
{
    Title title = beams_title(job->beams[0], job->beams[1]);
    Histories histories = {0};
    Plot plot = {title.text, .draw = plot_difference, .histories = &histories};
    bool ok = beams_mount(job->beams[0], job->beams[1], (Pair){0}, &plot.lamps, error) &&
              histories_add_beam(&histories, "first", job->beams[0], error) &&
              histories_add_beam(&histories, "second", job->beams[1], error) &&
              job_write_plot(job, plot_with_footnote, &plot, path, error);
    histories_free(&histories);
    return ok;
}

ExitStatus command_diff(int argc, char **argv, lid_error *error)
{
    Job job = {.line = {help, 2, 2, .alias = {"plot", "output"}}};
    const char *tolerance = NULL;
    const char *output = NULL;
    const Option passed[] = {diff_tolerance_option(&tolerance)};
    const Option own[] = {
        {"output", "FILE", OPTION_TEXT, &output, "a picture of the difference: PNG, SVG or PDF"},
    };
    OPTIONS_ADD(&job.line.set, "Options", passed);
    command_line_pass_on(&job.line, &job.words);
    COMMAND_LINE_ADD(&job.line, NULL, own);
    job_add_json_option(&job);

    bool ok = job_parse(&job, argc, argv, error) &&
              parse_tolerance(tolerance, &(lid_tolerance){0}, error) && job_open(&job, error) &&
              (!output || draw(&job, output, error));
    return job_finish(
        &job, ok ? lid_lab_diff(job.beams[0], job.beams[1], lab_options(&job.words), error) : NULL);
}
