/* Opening lamps and choosing their beams. */
#include "tools/lidview/viewer/viewer.h"

#include "formats/lamp/beam_frames.h"
#include "photometry/colour_scale.h"
#include "tools/common/console.h"
#include "tools/lidview/viewer/own_beams.h"

static bool create_renderer(Viewer *viewer, lid_error *error)
{
    uint8_t palette[PALETTE_SIZE][4];
    for (size_t i = 0; i < PALETTE_SIZE; i++) {
        Colour colour = colour_scale((double)i / (PALETTE_SIZE - 1));
        const double parts[4] = {colour.red, colour.green, colour.blue, 1};
        for (size_t part = 0; part < 4; part++) {
            palette[i][part] = (uint8_t)lround(255 * parts[part]);
        }
    }
    viewer->renderer = renderer_create(&viewer->gl, palette[0]);
    return viewer->renderer || lid_fail_memory(error);
}

/* Imagers of the same name keep their frames. */
static bool keep_frames(LabBeam *beam, const LabBeam *before, lid_error *error)
{
    bool ok = true;
    FoundImager old;
    for (size_t i = 0; ok && lamp_imager_at(before->lamp, i, &old); i++) {
        Span name = span_of(before->lamp->sources.items[old.source].name);
        lid_frame values = frame_values(&before->frames[i], &old.imager->optics);
        FoundImager found;
        ok = !values.values || !lamp_find_imager(beam->lamp, name, &found, NULL) ||
             beam_set_frame(beam, found, &values, error);
    }
    return ok;
}

/* A lamp that replaces another keeps its frames and its mode. One that is read again keeps the
 * user's own weights too. */
static bool keep_beam(LabBeam *beam, const LabBeam *before, lid_error *error)
{
    size_t count = before->lamp->sources.count;
    beam->is_default = false;
    if (before->kind == BEAM_OF_MODE) {
        beam_set_mode(beam, beam_mode_name(before), NULL);
    } else if (strcmp(before->lamp->path, beam->lamp->path) == 0 &&
               count == beam->lamp->sources.count) {
        memcpy(beam->weights, before->weights, count * sizeof(float));
        memcpy(beam->label, before->label, sizeof before->label);
        beam->kind = before->kind;
        beam->source = before->source;
    }
    return keep_frames(beam, before, error);
}

static Headlamp *open_like(const Viewer *viewer, Side side, const char *path, lid_error *error)
{
    const Settings *settings = viewer->settings;
    const Headlamp *old = viewer->lamps[side % SIDE_COUNT];
    const LabWords *words = side == SIDE_RIGHT && settings->lamp.right_sheet
                                ? &settings->lamp.right_read_words
                                : &settings->lamp.read_words;
    HeadlampRequest request = {
        path, lab_options(words), old ? (BeamChoice){0} : settings->lamp.beam,
        side == SIDE_RIGHT && settings->lamp.mirror_right, side == SIDE_COUNT};
    /* A lamp that replaces another may lack a source of --set or --off, as a partner may. */
    request.choice.changes = settings->lamp.beam.changes;
    request.choice.has_partner = old || settings->paths[SIDE_RIGHT] || settings->compare_path;
    Headlamp *lamp = headlamp_open(&request, settings->combiner, error);
    for (Side each = 0; lamp && old && each < SIDE_COUNT; each++) {
        if ((side == each || side == SIDE_COUNT) &&
            !keep_beam(headlamp_beam(lamp, each), viewer_beam(viewer, each), error)) {
            headlamp_close(lamp);
            return NULL;
        }
    }
    return lamp;
}

static void close_lamps_but(Viewer *viewer, Headlamp *const *kept)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        Headlamp *old = viewer->lamps[side];
        bool is_kept = old == kept[SIDE_LEFT] || old == kept[SIDE_RIGHT];
        if (!is_kept && (side == SIDE_RIGHT || old != viewer->lamps[SIDE_RIGHT])) {
            headlamp_close(old);
        }
        viewer->lamps[side] = kept[side];
    }
}

/* A feed or a recording has a column for each source. */
static bool suits_columns(const Viewer *viewer, const Headlamp *old, const Headlamp *lamp,
                          lid_error *error)
{
    return !old || !control_options_use_columns(&viewer->settings->control) ||
           headlamp_source_count(lamp) == headlamp_source_count(old) ||
           lid_fail(error, headlamp_path(lamp), 0,
                    "--play, --listen, --controller and --record need a lamp of %zu sources",
                    headlamp_source_count(old));
}

/* The listener has a place for each pixel. */
static bool suits_packets(const Viewer *viewer, const Headlamp *old, const Headlamp *lamp,
                          lid_error *error)
{
    if (!viewer->feed.listener && !viewer->feed.timeline.notes.has_frames) {
        return true;
    }
    bool is_alike = lid_imager_count(old->pool.lamp) == lid_imager_count(lamp->pool.lamp);
    for (size_t i = 0; is_alike && i < lid_imager_count(old->pool.lamp); i++) {
        const lid_imager *before = old->pool.imagers[i].imager;
        const lid_imager *after = lamp->pool.imagers[i].imager;
        is_alike = before->columns == after->columns && before->rows == after->rows;
    }
    return is_alike || lid_fail(error, headlamp_path(lamp), 0,
                                "%s needs a lamp whose imagers have the same sizes as before",
                                viewer->feed.listener ? "--listen" : "--play");
}

bool viewer_load(Viewer *viewer, Side side, const char *path, lid_error *error)
{
    Headlamp *lamp = open_like(viewer, side, path, error);
    if (!lamp) {
        return false;
    }
    Headlamp *lamps[SIDE_COUNT];
    bool ok = !viewer->footage || frame_feed_suits(viewer->footage, lamp->chosen->lamp, error);
    for (Side each = 0; each < SIDE_COUNT; each++) {
        lamps[each] =
            side == each || side == SIDE_COUNT || !viewer->lamps[each] ? lamp : viewer->lamps[each];
        ok = ok && suits_columns(viewer, viewer->lamps[each], lamps[each], error) &&
             suits_packets(viewer, viewer->lamps[each], lamps[each], error);
    }
    Control control = {0};
    if (!ok || !control_create(&control, lamps, &viewer->settings->control, error)) {
        control_free(&control);
        headlamp_close(lamp);
        return false;
    }
    control.stepper.rig.outside = viewer->control.stepper.rig.outside;
    control.stepper.rig.supply = viewer->control.stepper.rig.supply;
    control_free(&viewer->control);
    viewer->control = control;
    close_lamps_but(viewer, lamps);
    note_writer_doubt_serials(&viewer->journal.record.writer);
    for (Side each = 0; each < SIDE_COUNT; each++) {
        viewer->feed.timeline.lamps[each] = viewer->journal.record.timeline.lamps[each] =
            lamps[each]->chosen->lamp;
        beam_pool_forget_frames(&lamps[each]->pool);
    }
    viewer->shot = (Shot){0};
    return true;
}

static bool open_traffic_lamp(Viewer *viewer, lid_error *error)
{
    const Settings *settings = viewer->settings;
    if (!settings->traffic.lamp && !settings->traffic.mode) {
        return true;
    }
    HeadlampRequest request = {settings->traffic.lamp, .choice.mode = settings->traffic.mode};
    if (!request.path) {
        request.path = settings->paths[SIDE_LEFT];
        request.reading = lab_options(&settings->lamp.read_words);
    }
    viewer->traffic_lamp = headlamp_open(&request, settings->combiner, error);
    return viewer->traffic_lamp != NULL;
}

static bool open_street_lamp(Viewer *viewer, lid_error *error)
{
    const Settings *settings = viewer->settings;
    HeadlampRequest request = {settings->street_lamp, LID_LAB_OPTIONS("c-axis=level")};
    return !request.path ||
           (viewer->street_lamp = headlamp_open(&request, settings->combiner, error));
}

static bool open_half(Viewer *viewer, Settings *settings, const char *left, const char *right,
                      lid_error *error)
{
    *viewer = (Viewer){.settings = settings, .stepped_cycle = -1};
    if (!viewer_load(viewer, SIDE_COUNT, left, error)) {
        return false;
    }
    if (right) {
        viewer->lamps[SIDE_RIGHT] = NULL; /* so that it opens as the options say, not as a reload */
    }
    return (!right || viewer_load(viewer, SIDE_RIGHT, right, error)) &&
           open_traffic_lamp(viewer, error) && open_street_lamp(viewer, error) &&
           create_renderer(viewer, error);
}

static void close_half(Viewer *viewer)
{
    feed_close(&viewer->feed);
    journal_free(&viewer->journal);
    control_free(&viewer->control);
    close_lamps_but(viewer, (Headlamp *[SIDE_COUNT]){NULL});
    headlamp_close(viewer->traffic_lamp);
    headlamp_close(viewer->street_lamp);
    readback_cancel(&viewer->stops_to_lock);
    lux_map_free(&viewer->lux_map);
    pin_meters_cancel(&viewer->pins);
    renderer_destroy(viewer->renderer);
    scene_free(&viewer->scene);
    gl_free(&viewer->gl);
}

static bool protect_inputs(const void *viewer, const char *path, lid_error *error)
{
    return viewer_protect_inputs(viewer, path, error);
}

static bool get_lower_frame(void *context, const FrameRequest *request, FrameVersion *frame,
                            lid_error *error)
{
    const Viewer *lower = context;
    const Lamp *lamp = lower->lamps[request->side]->chosen->lamp;
    return frame_feed_get(lower->footage, lamp, request, frame, error);
}

/* Both halves of a split view show a series or a video, as they do a single picture. */
static bool share_footage(Viewer *viewer, lid_error *error)
{
    viewer->footage = &viewer->feed.frames;
    Viewer *lower = viewer->other;
    if (!lower) {
        return true;
    }
    lower->footage = viewer->footage;
    lower->control.stepper.rig.supply = (FrameSupply){get_lower_frame, lower};
    return frame_feed_suits(viewer->footage, lower->lamps[SIDE_LEFT]->chosen->lamp, error);
}

static bool choose_high_beams(Viewer *viewer, lid_error *error)
{
    const AdbOptions *controller = &viewer->settings->control.controller;
    for (Viewer *half = viewer; half; half = half->other) {
        for (Side side = 0; side < SIDE_COUNT; side++) {
            if (!beam_set_high(viewer_beam(half, side), controller, error)) {
                return false;
            }
            viewer_beam(half, side)->is_default = false;
        }
    }
    return true;
}

static bool open_control(Viewer *viewer, lid_error *error)
{
    const Settings *settings = viewer->settings;
    const ControlOptions *control = &settings->control;
    const BeamChoice *beam = &settings->lamp.beam;
    bool in_window = settings_want_window(settings);
    if (control_options_start_high(control, settings->track.number > 0) && !beam->mode &&
        !beam->source && !beam->weights_path && !choose_high_beams(viewer, error)) {
        return false;
    }
    if (!own_beams_choose(viewer, error)) {
        return false;
    }
    if (settings->rules.test_count > 0) {
        lamp_add_input(viewer->lamps[SIDE_LEFT]->chosen->lamp, settings->rule_options.name);
        rules_warn_of_reading(&settings->rules, viewer->lamps[SIDE_LEFT]->chosen->lamp);
        rules_warn_of_mode(&settings->rules, viewer->lamps[SIDE_LEFT]->chosen);
    }
    if (!feed_open(&viewer->feed, control, &viewer->control.stepper.rig, viewer->control.beams,
                   in_window, error) ||
        !share_footage(viewer, error)) {
        return false;
    }
    if (viewer->feed.listener) {
        console_say("listening on %s", listener_address(viewer->feed.listener));
    }
    journal_start(&viewer->journal, control, viewer->control.beams, in_window);
    /* The file names of an image sequence are known only as each frame is saved. */
    const char *picture = settings->batch.screenshot;
    const char *const outputs[] = {control->log, control->record, settings->batch.video,
                                   settings->batch.saved_setup,
                                   picture && !strchr(picture, '%') ? picture : NULL};
    return outputs_check(outputs, COUNT_OF(outputs), protect_inputs, viewer, error);
}

static bool some_lamp_has_choice(const Viewer *viewer, lid_error *error)
{
    const Settings *settings = viewer->settings;
    const Viewer *lower = viewer->other ? viewer->other : viewer;
    const LabBeam *beams[] = {viewer->lamps[SIDE_LEFT]->chosen, viewer->lamps[SIDE_RIGHT]->chosen,
                              lower->lamps[SIDE_LEFT]->chosen};
    const Lamp *lamps[] = {beams[0]->lamp, beams[1]->lamp, beams[2]->lamp};
    return beams_have_mode(beams, COUNT_OF(beams), settings->lamp.beam.mode, error) &&
           source_changes_check(settings->lamp.beam.changes, lamps, COUNT_OF(lamps), error);
}

bool viewer_open(Viewer *viewer, Settings *settings, lid_error *error)
{
    bool ok =
        open_half(viewer, settings, settings->paths[SIDE_LEFT], settings->paths[SIDE_RIGHT], error);
    if (ok && settings->compare_path) {
        viewer->other = calloc(1, sizeof *viewer->other);
        ok = (viewer->other || lid_fail_memory(error)) &&
             open_half(viewer->other, settings, settings->compare_path,
                       settings->lamp.mirror_right ? settings->compare_path : NULL, error);
    }
    if (ok) {
        const LabBeam *left = viewer->lamps[SIDE_LEFT]->chosen;
        beam_follow(viewer_beam(viewer, SIDE_RIGHT), left);
        if (viewer->other) {
            viewer->other->upper = viewer;
            beam_follow(viewer_beam(viewer->other, SIDE_LEFT), left);
            beam_follow(viewer_beam(viewer->other, SIDE_RIGHT),
                        viewer_beam(viewer->other, SIDE_LEFT));
        }
    }
    viewer->cycle = lround(settings->batch.start_s / CYCLE_S);
    return ok && some_lamp_has_choice(viewer, error) && open_control(viewer, error);
}

void viewer_close(Viewer *viewer)
{
    if (viewer->other) {
        close_half(viewer->other);
        free(viewer->other);
    }
    if (viewer->settings) {
        close_half(viewer);
    }
    *viewer = (Viewer){0};
}

Title viewer_label(const Viewer *viewer)
{
    const char *left = viewer_beam(viewer, SIDE_LEFT)->label;
    const char *right = viewer_beam(viewer, SIDE_RIGHT)->label;
    Title label;
    if (strcmp(left, right) == 0) {
        snprintf(label.text, sizeof label.text, "%s", left);
    } else {
        snprintf(label.text, sizeof label.text, "%s (right lamp: %s)", left, right);
    }
    return label;
}

void viewer_set_mode(Viewer *viewer, size_t mode)
{
    const Lamp *left = viewer->lamps[SIDE_LEFT]->chosen->lamp;
    const char *name = mode < left->modes.count ? left->modes.items[mode].name : MODE_ALL;
    for (Viewer *half = viewer; half; half = half->other) {
        for (Side side = 0; side < SIDE_COUNT; side++) {
            /* A lamp that lacks the mode stays as it is. */
            beam_set_mode(viewer_beam(half, side), name, NULL);
            viewer_beam(half, side)->is_default = false;
        }
    }
}

/* The controller only dims, so it starts from the high beam. */
bool viewer_set_adb(Viewer *viewer, bool is_on, lid_error *error)
{
    ControlOptions *control = &viewer->settings->control;
    if (control->program.command) {
        return lid_fail(error, NULL, 0, "your own controller is running");
    }
    if (is_on && !choose_high_beams(viewer, error)) {
        return false;
    }
    control->rig.adb = is_on;
    return true;
}

bool viewer_is_moving(const Viewer *viewer)
{
    return settings_are_moving(viewer->settings) || feed_is_live(&viewer->feed) ||
           (double)viewer->cycle * CYCLE_S < feed_length_s(&viewer->feed) ||
           viewer->settings->control.record;
}

bool viewer_protect_inputs(const Viewer *viewer, const char *path, lid_error *error)
{
    const char *setup_path = viewer->settings->line->setup_path;
    if (setup_path && file_outputs_collide(setup_path, path)) {
        return lid_fail(error, path, 0, "this is an input, and will not be overwritten");
    }
    bool ok = drive_options_protect_inputs(&viewer->settings->driving, path, error);
    for (const Viewer *half = viewer; half; half = half->other) {
        const Headlamp *const lamps[] = {half->lamps[SIDE_LEFT], half->lamps[SIDE_RIGHT],
                                         half->traffic_lamp, half->street_lamp};
        for (size_t i = 0; ok && i < COUNT_OF(lamps); i++) {
            ok = !lamps[i] || lamp_protect_inputs(lamps[i]->chosen->lamp, path, error);
        }
    }
    return ok;
}
