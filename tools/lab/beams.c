#include "tools/lab/beams.h"

#include "formats/base/c_locale.h"
#include "formats/base/shell_words.h"
#include "formats/drive/weights_read.h"
#include "formats/lamp/beam_frames.h"
#include "formats/lamp/lamp_colour.h"
#include "formats/tables/csv_write.h"
#include "tools/lab/frames.h"
#include "tools/lab/lid_lab.h"

#include <math.h>
#include <stdio.h>

static void add_change_options(OptionSet *set, OrderedList *changes)
{
    const Option rows[] = {
        {"set", "NAME=WEIGHT", OPTION_ORDERED, changes,
         "change a source's weight; repeatable, takes *"},
        {"off", "NAME", OPTION_ORDERED, changes,
         "keep a source dark, as if dead; repeatable, takes *"},
    };
    OPTIONS_ADD(set, NULL, rows);
}

void add_beam_options(OptionSet *set, BeamChoice *choice)
{
    const Option rows[] = {
        {"mode", "NAME", OPTION_TEXT, &choice->mode,
         "a mode such as low, or all for every source (the first mode)"},
        {"source", "NAME", OPTION_TEXT, &choice->source, "one source at full current"},
        {"weights", "FILE", OPTION_TEXT, &choice->weights_path,
         "the beam's weights, as a table of source,weight"},
        {"frame", "[NAME=]PICTURE.png", OPTION_TEXTS, &choice->frames,
         "what an imager shows (white); repeatable"},
    };
    OPTIONS_ADD(set, "Choosing the beam", rows);
    add_change_options(set, &choice->changes);
    add_dimming_options(set, &choice->dimming);
}

bool beams_mount(LabBeam *left, LabBeam *right, Pair mount, LampPair *pair, lid_error *error)
{
    *pair = (LampPair){
        .left = beam_table(left, error), .height_m = mount.first, .spacing_m = mount.second};
    pair->right = pair->left && right ? beam_table(right, error) : pair->left;
    return pair->right != NULL;
}

static const char *mode_for(const Lamp *lamp, const BeamChoice *choice)
{
    if (lamp->modes.count == 0) {
        return choice->mode && !choice->has_partner ? choice->mode : MODE_ALL;
    }
    return choice->mode ? choice->mode : lamp->modes.items[0].name;
}

static bool apply_choice(LabBeam *beam, const BeamChoice *choice, lid_error *error)
{
    int choices = !!choice->mode + !!choice->source + !!choice->weights_path;
    if (choices > 1) {
        return lid_fail(error, NULL, 0, "give only one of --mode, --source and --weights");
    }
    beam->is_default = choices == 0;
    if (choice->source) {
        return beam_set_source_named(beam, choice->source, error);
    }
    if (choice->weights_path) {
        char label[sizeof beam->label];
        snprintf(label, sizeof label, "weights %.*s", SPAN_QUOTE(path_stem(choice->weights_path)));
        return weights_read(beam->lamp, choice->weights_path, beam_edit_weights(beam, label),
                            error);
    }
    return beam_set_mode(beam, mode_for(beam->lamp, choice), error);
}

static bool change_sources(LabBeam *beam, const BeamChoice *choice, lid_error *error)
{
    const Lamp *lamp = beam->lamp;
    return (choice->has_partner || source_changes_check(choice->changes, &lamp, 1, error)) &&
           beam_change_sources(beam, choice->changes, error);
}

static void add_to_origin(LabBeam *beam, const BeamChoice *choice)
{
    Buffer *options = &beam->origin.options;
    shell_add_option(options, "mode", choice->mode);
    shell_add_option(options, "source", choice->source);
    shell_add_option(options, "weights", choice->weights_path);
    for (size_t i = 0; i < choice->frames.count; i++) {
        shell_add_option(options, "frame", choice->frames.items[i]);
    }
    for (size_t i = 0; i < choice->changes.count; i++) {
        shell_add_option(options, choice->changes.items[i].option, choice->changes.items[i].text);
    }
    shell_add_option(options, "dimming", choice->dimming.curve);
    if (choice->dimming.bits > 0) {
        buffer_printf(options, " --bits %d", choice->dimming.bits);
    }
}

LabBeam *beam_choose(Lamp *lamp, const BeamChoice *choice, lid_error *error)
{
    LabBeam *beam = beam_create(lamp, error);
    if (beam && !(apply_choice(beam, choice, error) && change_sources(beam, choice, error) &&
                  beam_load_frames(beam, choice, error) &&
                  beam_read_dimming(beam, &choice->dimming, error))) {
        beam_destroy(beam);
        beam = NULL;
    }
    if (beam) {
        beam->origin.is_known = true;
        add_to_origin(beam, choice);
    }
    lamp_tell_warnings(lamp);
    return beam;
}

LabBeam *lid_lab_beam_choose(Lamp *lamp, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    BeamChoice choice = {0};
    add_beam_options(&set, &choice);
    LabBeam *beam = options_parse(&set, options, error) ? beam_choose(lamp, &choice, error) : NULL;
    options_free(&set);
    return beam;
}

bool lid_lab_beam_choose_pair(Lamp *const lamps[2], lid_lab_options options, LabBeam *beams[2],
                              lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    BeamChoice choice = {.has_partner = true};
    add_beam_options(&set, &choice);
    bool ok = options_parse(&set, options, error) &&
              source_changes_check(choice.changes, (const Lamp *const *)lamps, 2, error);
    beams[0] = ok ? beam_choose(lamps[0], &choice, error) : NULL;
    beams[1] = beams[0] ? beam_choose(lamps[1], &choice, error) : NULL;
    options_free(&set);
    if (beams[1] && beams_have_mode((const LabBeam *const *)beams, 2, choice.mode, error)) {
        beam_follow(beams[1], beams[0]);
        return true;
    }
    for (size_t i = 0; i < 2; i++) {
        beam_destroy(beams[i]);
        beams[i] = NULL;
    }
    return false;
}

LabBeam *lid_lab_beam_from_weights(Lamp *lamp, const float *weights, size_t weight_count,
                                   lid_error *error)
{
    USE_C_LOCALE;
    LabBeam *beam =
        lamp_check_weights(lamp, weights, weight_count, error) ? beam_create(lamp, error) : NULL;
    if (beam) {
        memcpy(beam_edit_weights(beam, "own weights"), weights, weight_count * sizeof *weights);
    }
    return beam;
}

void lid_lab_beam_destroy(LabBeam *beam)
{
    beam_destroy(beam);
}

bool lid_lab_beam_set_dimming(LabBeam *beam, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    DimmingOptions dimming = {0};
    add_dimming_options(&set, &dimming);
    bool had_dimming = beam->dimming_words[0] != '\0';
    if (!options_parse(&set, options, error) || !beam_read_dimming(beam, &dimming, error)) {
        return false;
    }
    /* On a command line, the options of two curves would mix. */
    beam->origin.is_known &= !had_dimming;
    add_to_origin(beam, &(BeamChoice){.dimming = dimming});
    return true;
}

bool lid_lab_beam_change_sources(LabBeam *beam, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    BeamChoice choice = {0};
    add_change_options(&set, &choice.changes);
    bool ok = options_parse(&set, options, error) && change_sources(beam, &choice, error);
    if (ok) {
        add_to_origin(beam, &choice);
    }
    options_free(&set);
    return ok;
}

const char *lid_lab_beam_label(const LabBeam *beam)
{
    return beam->label;
}

const float *lid_lab_beam_weights(const LabBeam *beam)
{
    return beam->weights;
}

bool lid_lab_beam_save_weights(const LabBeam *beam, const char *path, lid_error *error)
{
    USE_C_LOCALE;
    return weights_write(beam->lamp, beam->weights, beam->caution, path, error);
}

static bool check_directions(Directions at, lid_error *error)
{
    for (size_t i = 0; i < at.count; i++) {
        if (!(fabs(at.h_deg[i]) <= 180 && fabs(at.v_deg[i]) <= 90)) {
            return lid_fail(error, NULL, 0,
                            "a direction has H from -180 to 180 and V from -90 to 90, not %g,%g",
                            at.h_deg[i], at.v_deg[i]);
        }
    }
    return true;
}

bool lid_lab_probe(LabBeam *beam, const double *h_deg, const double *v_deg, size_t count,
                   double *cd, lid_error *error)
{
    USE_C_LOCALE;
    Directions at = {h_deg, v_deg, count};
    return check_directions(at, error) && beam_probe(beam, at, cd, error);
}

bool lid_lab_probe_colour(LabBeam *beam, const double *h_deg, const double *v_deg, size_t count,
                          double *x, double *y, lid_error *error)
{
    USE_C_LOCALE;
    Directions at = {h_deg, v_deg, count};
    lid_xyz *light = calloc(count + 1, sizeof *light);
    bool ok = (light || lid_fail_memory(error)) && check_directions(at, error) &&
              (!lamp_has_colour(beam->lamp) || beam_probe_colour(beam, at, light, error));
    for (size_t i = 0; ok && i < count; i++) {
        lid_xy xy = {NAN, NAN};
        lid_xyz_chromaticity(light[i], &xy);
        x[i] = xy.x;
        y[i] = xy.y;
    }
    free(light);
    return ok;
}
