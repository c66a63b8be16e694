#include "tools/lidview/viewer/own_beams.h"

#include "formats/drive/weights_read.h"
#include "formats/tables/csv_write.h"

#include <limits.h>

static const char *const option_names[OWN_BEAM_COUNT] = {[OWN_BEAM_LEFT] = "left-beam",
                                                         [OWN_BEAM_RIGHT] = "right-beam",
                                                         [OWN_BEAM_COMPARED] = "compare-beam"};

/* A set-up's table has that set-up's --set in it already, and what the user made of it since. */
static bool read_weights(LabBeam *beam, const Settings *settings, const char *path,
                         lid_error *error)
{
    const CommandLine *line = settings->line;
    bool has_new_changes =
        command_line_has_typed(line, "set") || command_line_has_typed(line, "off");
    return weights_read(beam->lamp, path, beam_edit_weights(beam, "own weights"), error) &&
           (!has_new_changes || beam_change_sources(beam, settings->lamp.beam.changes, error));
}

static bool choose(LabBeam *beam, const Settings *settings, OwnBeam which, lid_error *error)
{
    const char *text = settings->own_beams[which];
    if (!text) {
        return true;
    }
    Span value = span_of(text);
    lid_error cause = {0};
    bool ok = false;
    if (span_take_prefix(&value, "mode=")) {
        ok = beam_set_mode(beam, value.start, &cause);
    } else if (span_take_prefix(&value, "source=")) {
        ok = beam_set_source_named(beam, value.start, &cause);
    } else if (span_take_prefix(&value, "weights=")) {
        ok = read_weights(beam, settings, value.start, &cause);
    } else {
        return lid_fail(error, NULL, 0,
                        "--%s takes mode=NAME, source=NAME or weights=FILE, not \"%.60s\"",
                        option_names[which], text);
    }
    lamp_tell_warnings(beam->lamp);
    return ok || lid_fail_as(cause.status, error, NULL, 0, "--%s: %s", option_names[which],
                             cause.message);
}

bool own_beams_choose(Viewer *viewer, lid_error *error)
{
    const Settings *settings = viewer->settings;
    bool ok = viewer->other || !settings->own_beams[OWN_BEAM_COMPARED] ||
              lid_fail(error, NULL, 0, "--compare-beam is only for --compare");
    for (Side side = 0; ok && side < SIDE_COUNT; side++) {
        ok = choose(viewer_beam(viewer, side), settings, (OwnBeam)side, error) &&
             (!viewer->other ||
              choose(viewer_beam(viewer->other, side), settings, OWN_BEAM_COMPARED, error));
    }
    return ok;
}

/* Whether the beam is what --weights, --source or --mode makes it. */
static bool is_as_chosen(const LabBeam *beam, const BeamChoice *choice)
{
    if (choice->weights_path) {
        return beam->kind == BEAM_OF_WEIGHTS &&
               strncmp(beam->label, "weights ", strlen("weights ")) == 0;
    }
    if (choice->source) {
        return beam->kind == BEAM_OF_SOURCE &&
               strcmp(beam->lamp->sources.items[beam->source].name, choice->source) == 0;
    }
    return choice->mode && beam->kind == BEAM_OF_MODE &&
           strcmp(beam_mode_name(beam), choice->mode) == 0;
}

/* The user's --weights or --source while some lamp still shows it, and otherwise the left lamp's
 * mode. None if a lamp lacks that mode. */
static BeamChoice common_choice(const LabBeam *const *beams, size_t count, const BeamChoice *given)
{
    BeamChoice choice = {.source = given->source, .weights_path = given->weights_path};
    const char *mode = beam_mode_name(beams[0]);
    bool all_have_mode = true;
    for (size_t i = 0; i < count; i++) {
        if (is_as_chosen(beams[i], &choice)) {
            return choice;
        }
        const Lamp *lamp = beams[i]->lamp;
        all_have_mode &= lamp->modes.count == 0 || lamp_find_mode(lamp, mode);
    }
    return (BeamChoice){.mode = all_have_mode || strcmp(mode, MODE_ALL) == 0 ? mode : NULL};
}

static bool save_table(Buffer *value, const Lamp *lamp, const float *weights, const char *option,
                       const char *setup_path, lid_error *error)
{
    Span stem = path_stem(setup_path);
    int length = (int)(stem.start + stem.size - setup_path);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s-%s.csv", length, setup_path, option);
    FileId unused;
    for (int number = 2; file_identify(path, &unused); number++) {
        snprintf(path, sizeof path, "%.*s-%s-%d.csv", length, setup_path, option, number);
    }
    buffer_printf(value, "weights=%s", path);
    return weights_write(lamp, weights, "", path, error);
}

/* A set-up cannot reach a control unit, so it keeps the weights that the unit last gave. */
static const float *live_weights(const Viewer *viewer, OwnBeam which)
{
    const ControlOptions *control = &viewer->settings->control;
    bool is_live = control->program.command || control->listen ||
                   (control->play && setup_hazard("play", control->play));
    return is_live && which != OWN_BEAM_COMPARED
               ? control_lamp(&viewer->control, (Side)which)->commands
               : NULL;
}

bool own_beams_save(const Viewer *viewer, Setup *setup, const char *setup_path, lid_error *error)
{
    const LabBeam *beams[OWN_BEAM_COUNT] = {
        viewer_beam(viewer, SIDE_LEFT), viewer_beam(viewer, SIDE_RIGHT),
        viewer_beam(viewer->other ? viewer->other : viewer, SIDE_LEFT)};
    size_t count = viewer->other ? OWN_BEAM_COUNT : OWN_BEAM_COMPARED;
    BeamChoice common = common_choice(beams, count, &viewer->settings->lamp.beam);
    setup_drop(setup, "mode left-beam right-beam compare-beam");
    if (!common.weights_path && !common.source) {
        setup_drop(setup, "weights source");
    }
    if (common.mode && !beams[0]->is_default) {
        setup_add(setup, "mode", common.mode, 0);
    }
    bool ok = true;
    for (OwnBeam which = 0; ok && which < count; which++) {
        const LabBeam *beam = beams[which];
        const float *live = live_weights(viewer, which);
        if (!live && is_as_chosen(beam, &common)) {
            continue;
        }
        Buffer value = {0};
        if (live || beam->kind == BEAM_OF_WEIGHTS) {
            ok = save_table(&value, beam->lamp, live ? live : beam->weights, option_names[which],
                            setup_path, error);
        } else if (beam->kind == BEAM_OF_SOURCE) {
            buffer_printf(&value, "source=%s", beam->lamp->sources.items[beam->source].name);
        } else {
            buffer_printf(&value, "mode=%s", beam_mode_name(beam));
        }
        ok = ok && buffer_check(&value, error);
        setup_add(setup, option_names[which], buffer_text(&value), 0);
        buffer_free(&value);
    }
    return ok;
}
