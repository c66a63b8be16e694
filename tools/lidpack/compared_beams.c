#include "tools/lidpack/compared_beams.h"

#include "formats/base/text.h"

/* With no choice given, number 0 is the default beam. */
static bool parse_choice(const Job *job, size_t number, BeamChoice *choice, lid_error *error)
{
    const char *word = job_named_beam(job, number);
    OptionSet set = {0};
    *choice = (BeamChoice){.frames = job->lamp.beam.frames,
                           .dimming = job->lamp.beam.dimming,
                           .has_partner = job->line.operand_count > 1};
    add_beam_options(&set, choice);
    return options_parse(&set, (const char *const[]){word, NULL}, error);
}

static bool add_beam(ComparedBeams *compared, Lamp *lamp, const BeamChoice *choice,
                     lid_error *error)
{
    if (compared->count == MOST_PLOT_BEAMS) {
        return lid_fail(error, NULL, 0, "past the limit of %d beams in one plot", MOST_PLOT_BEAMS);
    }
    LabBeam *beam = beam_choose(lamp, choice, error);
    if (!beam) {
        return false;
    }
    compared->beams[compared->count++] = beam;
    if (beam->is_default && compared->count > 1) {
        beam_follow(beam, compared->beams[0]);
    }
    return beam_table(beam, error) != NULL;
}

/* A lamp with no modes is the same in every mode, and is drawn once. */
static bool add_lamp(ComparedBeams *compared, const Job *job, Lamp *lamp, lid_error *error)
{
    bool is_shown_whole = false;
    size_t count = job_named_beam_count(job);
    for (size_t i = 0; i == 0 || i < count; i++) {
        BeamChoice choice;
        if (!parse_choice(job, i, &choice, error)) {
            return false;
        }
        bool is_whole = choice.mode && choice.has_partner && lamp->modes.count == 0;
        if (!(is_whole && is_shown_whole) && !add_beam(compared, lamp, &choice, error)) {
            return false;
        }
        is_shown_whole |= is_whole;
    }
    return true;
}

static bool check_modes(const ComparedBeams *compared, const Job *job, lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < job_named_beam_count(job); i++) {
        BeamChoice choice;
        ok = parse_choice(job, i, &choice, error) &&
             beams_have_mode((const LabBeam *const *)compared->beams, compared->count, choice.mode,
                             error);
    }
    return ok;
}

/* Its path, where another lamp has the same name. */
static const char *telling_name(const Job *job, const Lamp *lamp)
{
    for (size_t i = 0; i < job->line.operand_count; i++) {
        if (job->lamps[i] != lamp && strcmp(job->lamps[i]->name, lamp->name) == 0) {
            return lamp->path;
        }
    }
    return lamp->name;
}

static void name_beams(ComparedBeams *compared, const Job *job)
{
    bool is_one_lamp = job->line.operand_count == 1;
    for (size_t i = 0; compared->count > 1 && i < compared->count; i++) {
        const LabBeam *beam = compared->beams[i];
        const Lamp *lamp = beam->lamp;
        bool has_choice = is_one_lamp || lamp->sources.count > 1 || lamp->modes.count > 0 ||
                          beam->kind != BEAM_OF_MODE;
        snprintf(compared->names[i].text, sizeof compared->names[i].text, "%.200s%s%s",
                 is_one_lamp ? "" : telling_name(job, lamp), has_choice && !is_one_lamp ? ", " : "",
                 has_choice ? beam->label : "");
    }
}

static Title title_of(const ComparedBeams *compared, const Job *job)
{
    if (compared->count == 1) {
        return beams_title(compared->beams[0], NULL);
    }
    Title title = {""};
    size_t count = job->line.operand_count;
    for (size_t i = 0; i < count; i++) {
        size_t used = strlen(title.text);
        const char *joint = i + 1 < count ? ", " : " and ";
        snprintf(title.text + used, sizeof title.text - used, "%s%s", i > 0 ? joint : "",
                 telling_name(job, job->lamps[i]));
    }
    return title;
}

bool compared_beams_choose(ComparedBeams *compared, const Job *job, lid_error *error)
{
    for (size_t i = 0; i < job->line.operand_count; i++) {
        if (!add_lamp(compared, job, job->lamps[i], error)) {
            return false;
        }
    }
    name_beams(compared, job);
    compared->title = title_of(compared, job);
    return check_modes(compared, job, error);
}

void compared_beams_free(ComparedBeams *compared)
{
    for (size_t i = 0; i < compared->count; i++) {
        beam_destroy(compared->beams[i]);
    }
}
