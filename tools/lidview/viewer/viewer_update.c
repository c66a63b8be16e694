/* Advances time, and draws what has changed. */
#include "base/maths.h"
#include "scene/builders/build.h"
#include "simulation/dazzle.h"
#include "tools/lidview/viewer/car_axes.h"
#include "tools/lidview/viewer/eye.h"
#include "tools/lidview/viewer/viewer.h"

enum {
    MAX_CATCH_UP_CYCLES = 100
};

/* Compares bytes. A difference in a struct's padding costs one needless picture at worst. */
static bool differ(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) != 0;
}

static void end_pass(const Viewer *viewer, const char *name)
{
    if (viewer->stats) {
        stats_end_pass(viewer->stats, name);
    }
}

static bool is_upper_half(const Viewer *viewer)
{
    return viewer->top == 0;
}

static bool add_to_journal(Viewer *viewer, lid_error *error)
{
    bool has_log = viewer->settings->control.log != NULL;
    JournalEntry entry = {&viewer->control.stepper, has_log ? viewer_dazzle(viewer) : (Dazzle){0},
                          has_log};
    return journal_add(&viewer->journal, entry, error);
}

static bool step_control(Viewer *viewer, long cycle, lid_error *error)
{
    const SceneSettings *scene = &viewer->settings->scene;
    RigSettings *rig = &viewer->settings->control.rig;
    rig->mounting = scene->mounting;
    rig->ignores_signs = scene->kind != SCENE_ROAD || scene->is_bare;
    return control_step(&viewer->control, viewer->state.world, cycle, error);
}

/* The scene comes after the control, since a controller may have turned its lamps. */
static bool build_scene(Viewer *viewer, double time_s, Shot *shot, lid_error *error)
{
    Scene *scene = &viewer->scene;
    Angles turn_deg = viewer->control.stepper.rig.turn_deg;
    shot->changes |= differ(&turn_deg, &scene->turn_deg, sizeof turn_deg) ? CHANGE_SCENE : 0;
    scene->turn_deg = turn_deg;
    scene->time_s = time_s;
    return !(shot->changes & CHANGE_SCENE) ||
           scene_build(scene, &viewer->settings->scene, &viewer->state, error);
}

static bool step_to(Viewer *viewer, long cycle, Shot *shot, lid_error *error)
{
    const Settings *settings = viewer->settings;
    double time_s = (double)cycle * CYCLE_S;
    if (differ(&settings->scene, &viewer->scene.settings, sizeof settings->scene) ||
        (settings_are_moving(settings) && time_s != viewer->scene.time_s)) {
        shot->changes |= CHANGE_SCENE;
    }
    if (!settings_world_at(settings, time_s, &viewer->state, error)) {
        return false;
    }
    bool is_new = cycle != viewer->stepped_cycle;
    /* A paused picture must not change, so the controller runs only when the time, the scene or
     * the chosen weights do. */
    bool has_controller = settings->control.rig.adb || settings->control.program.command;
    bool is_held = !is_new && has_controller && !(shot->changes & CHANGE_SCENE) &&
                   control_is_up_to_date(&viewer->control);
    bool is_logged = is_new && is_upper_half(viewer) && !viewer->is_running_up;
    viewer->stepped_cycle = cycle;
    return (is_held || step_control(viewer, cycle, error)) &&
           build_scene(viewer, time_s, shot, error) &&
           (!is_logged || add_to_journal(viewer, error));
}

/* The controller remembers earlier cycles, so --run-up lets it see those before the first picture.
 */
static bool run_up(Viewer *viewer, Shot *shot, lid_error *error)
{
    const Settings *settings = viewer->settings;
    long count = settings->control.rig.adb ? lround(settings->batch.run_up_s / CYCLE_S) : 0;
    bool ok = true;
    viewer->is_running_up = true;
    for (long cycle = MAX(viewer->cycle - count, 0); ok && cycle < viewer->cycle; cycle++) {
        ok = step_to(viewer, cycle, shot, error);
    }
    viewer->is_running_up = false;
    return ok;
}

/* The control sees every cycle, even where the picture is too slow to show them all. */
static bool update_scene(Viewer *viewer, Shot *shot, lid_error *error)
{
    if (viewer->stepped_cycle < 0 && !run_up(viewer, shot, error)) {
        return false;
    }
    long missed = viewer->cycle - viewer->stepped_cycle;
    long cycle = viewer->stepped_cycle >= 0 && missed > 0 && missed <= MAX_CATCH_UP_CYCLES
                     ? viewer->stepped_cycle + 1
                     : viewer->cycle;
    bool ok = true;
    for (; ok && cycle <= viewer->cycle; cycle++) {
        ok = step_to(viewer, cycle, shot, error);
    }
    return ok;
}

typedef struct BeamRequest {
    Headlamp *lamp; /* NULL where the scene has no such light */
    const float *weights;
} BeamRequest;

static BeamRequest traffic_request(const Viewer *viewer)
{
    if (viewer->state.vehicle_count == 0) {
        return (BeamRequest){0};
    }
    if (viewer->traffic_lamp) {
        return (BeamRequest){viewer->traffic_lamp, viewer->traffic_lamp->chosen->weights};
    }
    Headlamp *ours = viewer->lamps[SIDE_LEFT];
    return (BeamRequest){ours, usual_traffic_weights(ours->chosen)};
}

static BeamRequest request_for(const Viewer *viewer, BeamSlot slot)
{
    Headlamp *street = viewer->street_lamp;
    const BeamRequest requests[BEAM_SLOT_COUNT] = {
        [BEAM_LEFT] = {viewer->lamps[SIDE_LEFT],
                       control_lamp(&viewer->control, SIDE_LEFT)->weights},
        [BEAM_RIGHT] = {viewer->lamps[SIDE_RIGHT],
                        control_lamp(&viewer->control, SIDE_RIGHT)->weights},
        [BEAM_TRAFFIC] = traffic_request(viewer),
        [BEAM_STREET] = {street, street ? street->chosen->weights : NULL},
    };
    return requests[slot];
}

/* NULL where the scene has no such light. Other cars and street lamps show white pictures. */
static Beam *set_beam(const Viewer *viewer, BeamSlot slot)
{
    BeamRequest request = request_for(viewer, slot);
    if (!request.lamp) {
        return NULL;
    }
    BeamPool *pool = &request.lamp->pool;
    BeamSetting setting = {.weights = request.weights};
    for (size_t i = 0; (Side)slot < SIDE_COUNT && i < lid_imager_count(pool->lamp); i++) {
        HeldFrame shown = control_lamp(&viewer->control, (Side)slot)->imagers[i].shown;
        setting.frames[i] = (ShownFrame){shown.frame, shown.serial};
    }
    return beam_pool_set(pool, slot, &setting);
}

static double dazzling_candela(void *beam, Angles at)
{
    return beam_candela(beam, at);
}

Dazzle viewer_dazzle(const Viewer *viewer)
{
    const Scene *scene = &viewer->scene;
    DriverView view = {&viewer->state, viewer->settings->traffic.age_years, scene->fog_per_m};
    DazzlingBeam traffic = {dazzling_candela, set_beam(viewer, BEAM_TRAFFIC)};
    DazzlingBeam street = {dazzling_candela, set_beam(viewer, BEAM_STREET)};
    Dazzle dazzle = dazzle_of_traffic(view, traffic);
    for (const Light *light = scene->lights; light < scene->lights + scene->light_count; light++) {
        if (light->beam == BEAM_STREET && street.context) {
            WorldPose pose = pose_in_world(&viewer->state, &light->pose);
            dazzle_add_lamp(&dazzle, view, &pose, street);
        }
    }
    return dazzle;
}

static bool update_beams(Viewer *viewer, Shot *shot, lid_error *error)
{
    for (Side side = 0; viewer->stats && side < SIDE_COUNT; side++) {
        beam_pool_forget_weights(&viewer->lamps[side]->pool);
    }
    bool has_changed = false;
    for (BeamSlot slot = 0; slot < BEAM_SLOT_COUNT; slot++) {
        Beam *beam = shot->beams[slot] = set_beam(viewer, slot);
        if (beam && !beam_draw(beam, &viewer->gl, &has_changed)) {
            return lid_fail_memory(error);
        }
        has_changed |= beam && beam != viewer->shot.beams[slot];
    }
    shot->changes |= has_changed ? CHANGE_LIGHT : 0;
    return true;
}

static Bounce bounce_in_haste(Bounce bounce, Shortcuts shortcuts)
{
    bounce.kind =
        shortcuts.skips_sensors && bounce.kind == BOUNCE_SENSOR ? BOUNCE_RSM : bounce.kind;
    return bounce;
}

/* Pins and isolux lines measure each picture. */
static Shortcuts allowed_shortcuts(const Viewer *viewer)
{
    const Settings *settings = viewer->settings;
    Shortcuts shortcuts = viewer->shortcuts;
    shortcuts.is_fleeting &= settings->pins.count == 0 && !settings->shows_isolux;
    return shortcuts;
}

static bool update_half(Viewer *viewer, bool *drew, lid_error *error)
{
    const Settings *settings = viewer->settings;
    const Shot *last = &viewer->shot;
    Shot shot = {
        .scene = &viewer->scene,
        .camera = framed_camera(settings),
        .display = settings_display(settings),
        .bounce = bounce_in_haste(settings->bounce, viewer->shortcuts),
        .width = settings->width,
        .height = viewer->height,
        .shortcuts = allowed_shortcuts(viewer),
        .changes = viewer->stats || !last->scene ? CHANGE_ALL : 0,
    };
    if (differ(&shot.camera, &last->camera, sizeof shot.camera) || shot.width != last->width ||
        shot.height != last->height || shot.shortcuts.draft_scale != last->shortcuts.draft_scale) {
        shot.changes |= CHANGE_CAMERA;
    }
    shot.changes |= differ(&shot.display, &last->display, sizeof shot.display) ? CHANGE_DISPLAY : 0;
    shot.changes |= differ(&shot.bounce, &last->bounce, sizeof shot.bounce) ? CHANGE_ALL : 0;
    shot.changes |= last->shortcuts.is_fleeting && !shot.shortcuts.is_fleeting ? CHANGE_ALL : 0;
    long elapsed_cycles = viewer->cycle - viewer->stepped_cycle;
    if (!update_scene(viewer, &shot, error)) {
        return false;
    }
    if (settings->shows_boxes || settings->shows_photometers) {
        control_read_bench(&viewer->control);
    }
    end_pass(viewer, "scene");
    if (!update_beams(viewer, &shot, error)) {
        return false;
    }
    end_pass(viewer, "combine");
    shot.measures_colour = shot.display.kind == DISPLAY_CCT ||
                           (settings->batch.picks.count > 0 && shot_has_colour(&shot));
    eye_update(viewer, &shot, elapsed_cycles);
    viewer->has_drawn = shot.changes != 0;
    *drew |= viewer->has_drawn;
    if (!shot.changes) {
        return true;
    }
    viewer->shot = shot;
    return renderer_draw(viewer->renderer, &shot, viewer->stats ? stats_end_pass : NULL,
                         viewer->stats, error);
}

bool viewer_follow_poses(Viewer *viewer, long cycle, PoseState *state, lid_error *error)
{
    Settings *settings = viewer->settings;
    *state = drive_options_advance(&settings->driving, cycle, &settings->control.rig.camera,
                                   !settings_want_window(settings), error);
    return *state != POSES_FAILED;
}

/* A live drive cannot go back, nor beyond the poses that have come. */
static bool keep_to_live_drive(Viewer *viewer, lid_error *error)
{
    long wanted = viewer->cycle;
    bool has_begun = viewer->stepped_cycle >= 0;
    viewer->cycle = has_begun ? viewer->stepped_cycle : 0;
    PoseState state = POSES_READY;
    while (viewer->cycle < wanted && state == POSES_READY) {
        if (!viewer_follow_poses(viewer, viewer->cycle + 1, &state, error)) {
            return false;
        }
        viewer->cycle += state == POSES_READY;
    }
    return true;
}

bool viewer_update(Viewer *viewer, bool *drew, lid_error *error)
{
    if (drive_options_are_live(&viewer->settings->driving) && !keep_to_live_drive(viewer, error)) {
        return false;
    }
    int height = viewer->settings->height;
    *drew = false;
    wall_fit_scene(viewer->settings);
    viewer->height = viewer->other ? height / 2 : height;
    if (viewer->other) {
        viewer->other->top = viewer->height;
        viewer->other->height = height - viewer->height;
        viewer->other->cycle = viewer->cycle;
        viewer->other->shortcuts = viewer->shortcuts;
    }
    if (!update_half(viewer, drew, error)) {
        return false;
    }
    eye_start_locking(viewer);
    return !viewer->other || update_half(viewer->other, drew, error);
}

static bool half_is_smooth(const Viewer *half)
{
    return half->shot.sample + 1 >= ANTIALIAS_SAMPLES;
}

bool viewer_is_smooth(const Viewer *viewer)
{
    return half_is_smooth(viewer) && (!viewer->other || half_is_smooth(viewer->other));
}

bool viewer_measure(Viewer *viewer, double *share, lid_error *error)
{
    *share = 1;
    for (Viewer *half = viewer; half; half = half->other) {
        if (renderer_bounce_progress(half->renderer, &half->shot).share < 1) {
            half->shot.changes = CHANGE_SENSORS;
            if (!renderer_draw(half->renderer, &half->shot, NULL, NULL, error)) {
                return false;
            }
        }
        *share = fmin(*share, renderer_bounce_progress(half->renderer, &half->shot).share);
    }
    return true;
}

bool viewer_smooth(Viewer *viewer, lid_error *error)
{
    double measured = 1;
    bool ok = viewer_measure(viewer, &measured, error);
    for (Viewer *half = viewer; ok && measured == 1 && half; half = half->other) {
        if (!half_is_smooth(half)) {
            half->shot.sample++;
            half->shot.changes = 0;
            ok = renderer_draw(half->renderer, &half->shot, NULL, NULL, error);
        }
    }
    return ok;
}

void viewer_start_lux_maps(Viewer *viewer)
{
    for (Viewer *half = viewer; half; half = half->other) {
        renderer_start_lux_map(half->renderer, &half->shot, &half->lux_map,
                               !scene_has_road_ahead(&half->scene.settings));
    }
}

void viewer_start_pins(Viewer *viewer)
{
    for (Viewer *half = viewer; half; half = half->other) {
        pin_meters_start(&half->pins, &viewer->settings->pins, half->renderer, &half->shot);
    }
}

void viewer_read_pins(Viewer *viewer)
{
    viewer_start_pins(viewer);
    for (Viewer *half = viewer; half; half = half->other) {
        pin_meters_finish(&half->pins);
    }
}

/* At rest, a window's picture is exact but for BOUNCE_RSM, whose VPLs are a picture late. While it
 * is being smoothed, its light is shifted by part of a pixel. */
static bool is_exact(const Viewer *viewer)
{
    const Shot *shot = &viewer->shot;
    if (shot->shortcuts.is_fleeting) {
        return false;
    }
    if (!viewer_is_smooth(viewer)) {
        return !shot->shortcuts.never_waits && shot->sample == 0;
    }
    return !shot->shortcuts.never_waits || shot->bounce.kind != BOUNCE_RSM;
}

static bool draw_without_haste(Viewer *viewer, lid_error *error)
{
    viewer->shortcuts = (Shortcuts){0};
    for (Viewer *half = viewer; half; half = half->other) {
        half->shot.width = 0; /* so that the update draws it, as for a new size */
    }
    bool drew = false;
    bool ok = viewer_update(viewer, &drew, error);
    for (double share = 0; ok && share < 1;) {
        ok = viewer_measure(viewer, &share, error);
    }
    return ok;
}

void viewer_read_for_overlay(Viewer *viewer)
{
    viewer_read_pins(viewer);
    if (viewer->settings->shows_isolux) {
        viewer_start_lux_maps(viewer);
        for (Viewer *half = viewer; half; half = half->other) {
            lux_map_finish(&half->lux_map);
        }
    }
}

bool viewer_make_exact(Viewer *viewer, lid_error *error)
{
    if (!is_exact(viewer) && !draw_without_haste(viewer, error)) {
        return false;
    }
    viewer_read_for_overlay(viewer);
    return true;
}

const Viewer *viewer_at_row(const Viewer *viewer, int y)
{
    return viewer->other && y >= viewer->other->top ? viewer->other : viewer;
}
