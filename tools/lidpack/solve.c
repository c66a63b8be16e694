#include "tools/lidpack/job.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static const Help help = {
    .usage = "lidpack solve LAMP --rules NAME|FILE -o WEIGHTS.csv\n"
             "       lidpack solve LAMP --target LAMP|PICTURE -o WEIGHTS.csv|FRAME.png",
    .about = "Finds the weights nearest to the chosen beam that pass the rules (exit 1 if\n"
             "none do), or those closest to a picture or to another lamp's chosen beam. With\n"
             "-o FRAME.png it finds the frame of an imager (which --source names).",
    .examples = {"lidpack solve lamp.lid --rules r112-b-low --margin 0.2 -o weights.csv",
                 "lidpack solve lamp.lid --target low_beam.csv -o weights.csv"},
    .most_used = "rules margin target output on width json",
};

static bool is_png(const char *path)
{
    static const char signature[] = "\x89PNG";
    char start[sizeof signature] = {0};
    struct stat about;
    /* A look into a pipe would eat its start. */
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) {
        return false;
    }
    bool is_read = fread(start, sizeof signature - 1, 1, file) == 1;
    fclose(file);
    return is_read && strcmp(start, signature) == 0;
}

static bool wants_frame(const Job *job)
{
    const char *ending = strrchr(job_value(job, "output"), '.');
    return ending && strcasecmp(ending, ".png") == 0;
}

/* The beam options choose the target's beam. Both lamps are read alike, but only ours is corrected,
 * and given --modes. */
static lid_lab_report *solve_for_lamp(Job *job, lid_error *error)
{
    arguments_regroup(&job->arguments, "modes", "corrections");
    lid_lab_lamp *target =
        lid_lab_open(job_value(job, "target"), job_words(job, "reading"), &console_listener, error);
    if (!target) {
        return NULL;
    }
    job->lamps[job->lamp_count++] = target;
    job->beams[1] = lid_lab_beam_choose(target, job_words(job, "beam"), error);
    bool ok = job->beams[1] && lid_lab_check_output(target, job_value(job, "output"), error);
    return ok ? lid_lab_solve(job->beams[0], job->beams[1], error) : NULL;
}

static lid_lab_report *solve_for_picture(Job *job, lid_error *error)
{
    const char *picture = job_value(job, "target");
    lid_lab_options options = job_words(job, "solve");
    lid_lab_report *report =
        wants_frame(job)
            ? lid_lab_solve_frame(job->beams[0], job_value(job, "source"), picture, options, error)
            : lid_lab_solve_picture(job->beams[0], picture, options, error);
    const char *side = job_has(job, "side") ? job_value(job, "side") : "left";
    if (report) {
        console_say("the picture is %.3g m wide, from %.3g m ahead, and white is %.3g lx; it is "
                    "for the %s lamp (lidview --lamps %s)",
                    lid_lab_report_number(report, "width_m"),
                    lid_lab_report_number(report, "near_m"),
                    lid_lab_report_number(report, "white_lx"), side, side);
    }
    return report;
}

static bool check_for_picture(const Job *job, lid_error *error)
{
    const Arguments *given = &job->arguments;
    return arguments_refuse(given, "mode frame weights set dimming bits", "a target that is a lamp",
                            error) &&
           (!wants_frame(job) || arguments_refuse(given, "off", "-o WEIGHTS.csv", error)) &&
           (wants_frame(job) ||
            arguments_refuse(given, "source", "a target that is a lamp, and -o FRAME.png", error));
}

static bool check_for_lamp(const Job *job, lid_error *error)
{
    const Arguments *given = &job->arguments;
    if (wants_frame(job)) {
        return console_fail(error, "%s: -o FRAME.png needs a target that is a PNG picture",
                            job_value(job, "target"));
    }
    return arguments_refuse(given, "on side width mount", "a target that is a PNG picture",
                            error) &&
           arguments_refuse(given, "road-range", "a picture on the road", error) &&
           arguments_refuse(given, "wall-distance", "a picture with --on wall", error);
}

static bool refuse_group(const Job *job, const char *group, const char *use, lid_error *error)
{
    const Arguments *arguments = &job->arguments;
    for (size_t i = 0; i < arguments->given_count; i++) {
        if (strcmp(arguments->given[i].group, group) == 0) {
            return arguments_refuse(arguments, arguments->given[i].option->name, use, error);
        }
    }
    return true;
}

static bool check_for_rules(const Job *job, lid_error *error)
{
    const char *output = job_value(job, "output");
    const char *report = job_value(job, "report");
    if (wants_frame(job)) {
        return console_fail(error, "%s: --rules finds weights, and no frame", output);
    }
    if (report && strcmp(report, output) == 0) {
        return console_fail(error, "%s: the weights and the report need a file each", output);
    }
    return refuse_group(job, "solve", "a --target that is a PNG picture", error) &&
           job_check_output(report, OUTPUT_TABLE, error);
}

static lid_lab_report *solve_for_rules(Job *job, lid_error *error)
{
    const char *output = job_value(job, "output");
    if (!check_for_rules(job, error) || !job_open(job, error) ||
        !lid_lab_check_output(job->lamps[0], output, error)) {
        return NULL;
    }
    lid_lab_report *report =
        lid_lab_solve_rules(job->beams[0], job_value(job, "rules"), job_words(job, "solve-rules"),
                            &job->beams[1], error);
    if (report && !lid_lab_beam_save_weights(job->beams[1], output, error)) {
        lid_lab_report_free(report);
        return NULL;
    }
    if (report && !lid_lab_report_passed(report)) {
        console_say("not solved; %s has the best weights that were found, and says so", output);
    }
    return job_save(job, report, job_value(job, "report"), error);
}

static bool save(const Job *job, lid_error *error)
{
    const char *output = job_value(job, "output");
    return wants_frame(job)
               ? lid_lab_beam_save_frame(job->beams[0], job_value(job, "source"), output, error)
               : lid_lab_beam_save_weights(job->beams[0], output, error);
}

static lid_lab_report *solve_for_target(Job *job, lid_error *error)
{
    /* These two mean something else than with --rules. */
    arguments_regroup(&job->arguments, "auto-aim", "corrections");
    arguments_regroup(&job->arguments, "side", "solve");
    if (!refuse_group(job, "solve-rules", "--rules", error) ||
        !arguments_refuse(&job->arguments, "report", "--rules", error)) {
        return NULL;
    }
    bool is_picture = is_png(job_value(job, "target"));
    if (!(is_picture ? check_for_picture : check_for_lamp)(job, error) ||
        !job_open_lamps(job, error)) {
        return NULL;
    }
    /* A dead source is our lamp's, and not the target's. */
    arguments_regroup(&job->arguments, "off", "dead");
    job->beams[0] = lid_lab_beam_choose(job->lamps[0], job_words(job, "dead"), error);
    lid_lab_report *report =
        job->beams[0] ? (is_picture ? solve_for_picture : solve_for_lamp)(job, error) : NULL;
    if (report && !save(job, error)) {
        lid_lab_report_free(report);
        return NULL;
    }
    return report;
}

ExitStatus command_solve(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 1}};
    job_add_group(&job, "solve-rules");
    job_add_option(&job, "target", "LAMP|PICTURE", "what to come close to");
    job_add_option(&job, "output", "FILE", "the table or the frame to write");
    job_add_option(&job, "report", "OUT.csv|xlsx", "with --rules: the tests, before and after");
    job_add_json_option(&job);
    job_add_group(&job, "solve");
    if (!job_parse(&job, argc, argv, error)) {
        return job_end(&job, false);
    }
    bool has_rules = job_has(&job, "rules");
    if (has_rules == job_has(&job, "target") || !job_has(&job, "output")) {
        return job_end(&job, console_fail(error, "usage: %s", help.usage));
    }
    return job_finish(&job, (has_rules ? solve_for_rules : solve_for_target)(&job, error));
}
