/* Opens a job's lamps: its operands, and the right lamp of a pair that options make. */
#include "tools/lidpack/job.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool add_lamp(Job *job, lid_lab_lamp *lamp)
{
    if (lamp) {
        job->lamps[job->lamp_count++] = lamp;
    }
    return lamp != NULL;
}

/* The sheet is given after the other options, so it overrules --sheet. */
static lid_lab_lamp *open_sheet(const char *path, lid_lab_options options, const char *sheet,
                                lid_error *error)
{
    size_t count = 0;
    while (options[count]) {
        count++;
    }
    size_t size = sizeof "sheet=" + strlen(sheet);
    char *word = malloc(size);
    const char **words = calloc(count + 2, sizeof *words);
    lid_lab_lamp *lamp = NULL;
    if (word && words) {
        snprintf(word, size, "sheet=%s", sheet);
        memcpy(words, options, count * sizeof *words);
        words[count] = word;
        lamp = lid_lab_open(path, words, &console_listener, error);
    } else {
        console_fail(error, "out of memory");
    }
    free(words);
    free(word);
    return lamp;
}

static bool open_pair_of_sheets(Job *job, lid_lab_options options, lid_error *error)
{
    char *const *paths = job->arguments.operands;
    size_t count = job->arguments.operand_count;
    if (count > 2 || job_has(job, "mirror-right")) {
        return console_fail(error, "--right-sheet is only for a pair, and not for --mirror-right");
    }
    if (count == 1 && !job_has(job, "sheet")) {
        return console_fail(error, "name the left lamp's sheet too, with --sheet");
    }
    return add_lamp(job, lid_lab_open(paths[0], options, &console_listener, error)) &&
           add_lamp(job,
                    open_sheet(paths[count - 1], options, job_value(job, "right-sheet"), error));
}

bool job_open_lamps(Job *job, lid_error *error)
{
    lid_lab_options options = job_words(job, "reading corrections");
    if (job_has(job, "right-sheet")) {
        return open_pair_of_sheets(job, options, error);
    }
    if (job->takes_pair && arguments_count(&job->arguments, "sheet") > 1) {
        console_say("warning: for a pair, name the right lamp's sheet with --right-sheet");
    }
    bool ok = true;
    for (size_t i = 0; ok && i < job->arguments.operand_count; i++) {
        ok = add_lamp(job,
                      lid_lab_open(job->arguments.operands[i], options, &console_listener, error));
    }
    return ok &&
           (!job_has(job, "mirror-right") || add_lamp(job, lid_lab_mirror(job->lamps[0], error)));
}

size_t job_open_many(Job *job, lid_error *error)
{
    return job_open_lamps(job, error)
               ? lid_lab_beam_choose_many(job->lamps, job->lamp_count, job_words(job, "beam"),
                                          job->beams, LID_PLOT_MOST_BEAMS, error)
               : 0;
}

void job_group_rule_options(Job *job)
{
    arguments_regroup(&job->arguments, "left-hand led side low-mounted production", "rules");
}

bool job_aim_by_rules(Job *job, lid_error *error)
{
    if (!job_has(job, "rules") || !job_has(job, "auto-aim aim-sideways") ||
        job_has(job, "cut-off")) {
        return true;
    }

    lid_lab_report *about =
        lid_lab_rule_set_info(job_value(job, "rules"), job_words(job, "rules"), error);
    if (!about) {
        return false;
    }
    double h_deg = lid_lab_report_number(about, "cut_off/h");
    char place[64];
    snprintf(place, sizeof place, "%.10g,%.10g", h_deg, lid_lab_report_number(about, "cut_off/v"));
    lid_lab_report_free(about);
    return isnan(h_deg) || arguments_give(&job->arguments, "cut-off", place, error);
}

bool job_open(Job *job, lid_error *error)
{
    if (!job_open_lamps(job, error)) {
        return false;
    }
    lid_lab_options choice = job_words(job, "beam");
    if (job->lamp_count > 1) {
        return lid_lab_beam_choose_pair(job->lamps, choice, job->beams, error);
    }
    job->beams[0] = lid_lab_beam_choose(job->lamps[0], choice, error);
    return job->beams[0] != NULL;
}
