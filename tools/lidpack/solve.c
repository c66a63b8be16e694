#include "formats/images/png_file.h"
#include "tools/lab/requests.h"
#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack solve LAMP --target LAMP|PICTURE -o WEIGHTS.csv|FRAME.png",
    .about = "Finds the weights, each from 0 to 1, that come closest to another lamp's beam\n"
             "(which --mode, --source or --weights choose), or to a PNG picture. With\n"
             "-o FRAME.png it finds the frame of an imager (which --source names) instead.",
    .examples = {"lidpack solve lamp.lid --target low_beam.csv -o weights.csv"},
    .most_used = "target output on width json",
};

typedef struct SolveJob {
    Job job;
    Placing placing;
    const char *target, *output;
} SolveJob;

/* The beam options choose the target's beam. Both are read alike, but only the lamp is corrected,
 * and given --modes. */
static lid_lab_report *solve_for_lamp(SolveJob *solve, lid_error *error)
{
    Job *job = &solve->job;
    OptionSet own = {0};
    add_correction_options(&own, &(Corrections){0});
    add_handling_options(&own, &(Handling){0});
    LabWords words = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < job->lamp.read_words.count; i++) {
        const char *word = job->lamp.read_words.items[i];
        Span name = {word, strcspn(word, "=")};
        ok = span_is(name, "modes") || options_find(&own, name, NULL) ||
             lab_words_add(&words, word, NULL, error);
    }
    job->lamps[1] =
        ok ? lid_lab_open(solve->target, lab_options(&words), &console_listener, error) : NULL;
    lab_words_free(&words);
    job->beams[1] = job->lamps[1] ? lid_lab_beam_choose(job->lamps[1],
                                                        lab_options(&job->lamp.beam_words), error)
                                  : NULL;
    ok = job->beams[1] && job_protect_inputs(job, solve->output, error);
    return ok ? lid_lab_solve(job->beams[0], job->beams[1], error) : NULL;
}

static bool wants_frame(const SolveJob *solve)
{
    return span_is(path_ending(solve->output), "png");
}

static lid_lab_report *solve_for_picture(SolveJob *solve, lid_error *error)
{
    Job *job = &solve->job;
    lid_lab_options options = lab_options(&job->words);
    lid_lab_report *report =
        wants_frame(solve) ? lid_lab_solve_frame(job->beams[0], job->lamp.beam.source,
                                                 solve->target, options, error)
                           : lid_lab_solve_picture(job->beams[0], solve->target, options, error);
    const char *side = solve->placing.side == BY_LEFT_LAMP ? "left" : "right";
    if (report) {
        console_say("the picture is %.3g m wide, from %.3g m ahead, and white is %.3g lx; it is "
                    "for the %s lamp (lidview --lamps %s)",
                    lid_lab_report_number(report, "width_m"),
                    lid_lab_report_number(report, "near_m"),
                    lid_lab_report_number(report, "white_lx"), side, side);
    }
    return report;
}

static bool check_scopes(const SolveJob *solve, bool is_picture, lid_error *error)
{
    const char *picture = "a target that is a PNG picture";
    const char *lamp = "a target that is a lamp";
    const OptionScope scopes[] = {
        {"on", is_picture, picture},
        {"side", is_picture, picture},
        {"width", is_picture, picture},
        {"mount", is_picture, picture},
        {"road-range", is_picture, "a picture on the road"},
        {"wall-distance", is_picture, "a picture with --on wall"},
        {"mode", !is_picture, lamp},
        {"source", !is_picture || wants_frame(solve), "a target that is a lamp, and -o FRAME.png"},
        {"frame", !is_picture, lamp},
        {"weights", !is_picture, lamp},
    };
    if (wants_frame(solve) && !is_picture) {
        return lid_fail(error, solve->target, 0,
                        "-o FRAME.png needs a target that is a PNG picture");
    }
    return options_check_scopes(&solve->job.line.set, scopes, COUNT_OF(scopes), error);
}

static bool save(const SolveJob *solve, lid_error *error)
{
    const Job *job = &solve->job;
    return wants_frame(solve)
               ? lid_lab_beam_save_frame(job->beams[0], job->lamp.beam.source, solve->output, error)
               : lid_lab_beam_save_weights(job->beams[0], solve->output, error);
}

static lid_lab_report *run(SolveJob *solve, lid_error *error)
{
    Job *job = &solve->job;
    bool is_picture = file_is_png(solve->target);
    if (!check_scopes(solve, is_picture, error)) {
        return NULL;
    }
    job->lamps[0] = lid_lab_open(job->line.operands[0], lab_options(&job->lamp.read_words),
                                 &console_listener, error);
    job->beams[0] = job->lamps[0] ? lid_lab_beam_choose(job->lamps[0], NULL, error) : NULL;
    if (!job->beams[0]) {
        return NULL;
    }
    lid_lab_report *report = (is_picture ? solve_for_picture : solve_for_lamp)(solve, error);
    if (report && !save(solve, error)) {
        lid_lab_report_free(report);
        return NULL;
    }
    return report;
}

ExitStatus command_solve(int argc, char **argv, lid_error *error)
{
    SolveJob solve = {.job.line = {help, 1, 1}};
    Job *job = &solve.job;
    const Option own[] = {
        {"target", "LAMP|PICTURE", OPTION_TEXT, &solve.target, "what to come close to"},
        {"output", "FILE", OPTION_TEXT, &solve.output, "the table or the frame to write"},
    };
    COMMAND_LINE_ADD(&job->line, "Options", own);
    job_add_json_option(job);
    add_placing_options(&job->line.set, &solve.placing);
    command_line_pass_on(&job->line, &job->words);

    bool ok = job_parse(job, argc, argv, error) &&
              ((solve.target && solve.output) || lid_fail(error, NULL, 0, "usage: %s", help.usage));
    return job_finish(job, ok ? run(&solve, error) : NULL);
}
