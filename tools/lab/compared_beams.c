/* Each of several lamps, in each beam that the options name. */
#include "formats/base/c_locale.h"
#include "tools/lab/beams.h"
#include "tools/lab/lid_lab.h"

#include <string.h>

typedef struct Comparing {
    LabBeam **beams;
    size_t count, most;
    lid_lab_options options;
    BeamChoice common; /* the frames, the changed sources and the dimming */
} Comparing;

static bool names_a_beam(const char *word)
{
    return span_is_one_of((Span){word, strcspn(word, "=")}, "mode source weights");
}

/* False past the last. Where the options name no beam, number 0 is the default one. */
static bool nth_choice(const Comparing *job, size_t number, BeamChoice *choice)
{
    *choice = job->common;
    size_t passed = 0;
    for (lid_lab_options word = job->options; word && *word; word++) {
        if (names_a_beam(*word) && passed++ == number) {
            Span value = span_of(*word);
            Span name = span_take_until(&value, '=');
            choice->mode = span_is(name, "mode") ? value.start : NULL;
            choice->source = span_is(name, "source") ? value.start : NULL;
            choice->weights_path = span_is(name, "weights") ? value.start : NULL;
            return true;
        }
    }
    return number == 0;
}

static bool add_beam(Comparing *job, Lamp *lamp, const BeamChoice *choice, lid_error *error)
{
    if (job->count == job->most) {
        return lid_fail(error, NULL, 0, "past the limit of %zu beams in one plot", job->most);
    }
    LabBeam *beam = beam_choose(lamp, choice, error);
    if (!beam) {
        return false;
    }
    job->beams[job->count++] = beam;
    if (beam->is_default && job->count > 1) {
        beam_follow(beam, job->beams[0]);
    }
    return true;
}

/* A lamp with no modes is the same in every mode, so it is taken once. */
static bool add_lamp(Comparing *job, Lamp *lamp, lid_error *error)
{
    bool is_taken_whole = false;
    BeamChoice choice;
    for (size_t i = 0; nth_choice(job, i, &choice); i++) {
        bool is_whole = choice.mode && choice.has_partner && lamp->modes.count == 0;
        if (!(is_whole && is_taken_whole) && !add_beam(job, lamp, &choice, error)) {
            return false;
        }
        is_taken_whole |= is_whole;
    }
    return true;
}

size_t lid_lab_beam_choose_many(Lamp *const *lamps, size_t lamp_count, lid_lab_options options,
                                LabBeam **beams, size_t most_beams, lid_error *error)
{
    USE_C_LOCALE;
    Comparing job = {beams, 0, most_beams, options, {.has_partner = lamp_count > 1}};
    OptionSet set = {0};
    add_beam_options(&set, &job.common);
    bool ok =
        (lamp_count > 0 || lid_fail(error, NULL, 0, "there is no lamp to choose from")) &&
        options_parse(&set, options, error) &&
        source_changes_check(job.common.changes, (const Lamp *const *)lamps, lamp_count, error);
    for (size_t i = 0; ok && i < lamp_count; i++) {
        ok = add_lamp(&job, lamps[i], error);
    }
    BeamChoice choice;
    for (size_t i = 0; ok && nth_choice(&job, i, &choice); i++) {
        ok = beams_have_mode((const LabBeam *const *)beams, job.count, choice.mode, error);
    }
    options_free(&set);
    for (; !ok && job.count > 0; job.count--) {
        beam_destroy(beams[job.count - 1]);
        beams[job.count - 1] = NULL;
    }
    return job.count;
}
