#include "tools/lidview/picture/overlay.h"

#include "base/maths.h"
#include "photometry/cookie_expand.h"
#include "tools/lidview/picture/bench_marks.h"
#include "tools/lidview/picture/pin_marks.h"
#include "tools/lidview/picture/wall_overlay.h"
#include "tools/lidview/viewer/car_axes.h"
#include "tools/plot/plots.h"

/* `bar` has room below it for the grey of light that has no colour temperature. */
static void draw_temperature_bar(cairo_t *cr, Box bar, Decades range_k)
{
    static const double marks_k[] = {1500, 2000, 3000, 4000, 5000, 6500, 10000, 15000};
    TextStyle style = {.size = 12, .colour = COLOUR_WHITE};
    double right = bar.x + bar.width;
    canvas_colour_ramp(cr, bar);
    cairo_set_line_width(cr, 1);
    for (size_t i = 0; i < COUNT_OF(marks_k); i++) {
        double y = floor(bar.y + (bar.height - 1) * (1 - decades_share(range_k, marks_k[i]))) + 0.5;
        canvas_colour(cr, COLOUR_WHITE, 1);
        canvas_line(cr, right, y, right + 5, y);
        canvas_text(cr, right + 8, y, style, "%g", marks_k[i]);
    }
    Box none = {bar.x, bar.y + bar.height + 12, bar.width, 12};
    canvas_fill(cr, none, (Colour){0.45, 0.45, 0.45}, 1);
    canvas_text(cr, right + 8, none.y + 6, style, "none");
    style.bold = true;
    canvas_text(cr, bar.x, bar.y - 17, style, "CCT, K");
}

static Box legend_card(Box room)
{
    return (Box){room.width - 94, 12, 82, fmin(260, room.height - 24)};
}

static void draw_legend(cairo_t *cr, const Shot *shot, Box room)
{
    if (shot->display.kind == DISPLAY_REAL) {
        return;
    }
    Box card = legend_card(room);
    canvas_fill_rounded(cr, card, COLOUR_BLACK, 0.7);
    if (shot->display.kind == DISPLAY_CCT) {
        draw_temperature_bar(cr, (Box){card.x + 10, card.y + 32, 14, card.height - 66},
                             (Decades){shot->display.lowest, shot->display.highest});
        return;
    }
    canvas_colour_bar(cr, (Box){card.x + 10, card.y + 32, 14, card.height - 46},
                      (Decades){shot->display.lowest, shot->display.highest},
                      shot->display.kind == DISPLAY_LUX ? "lx" : "cd/m²",
                      (TextStyle){.size = 12, .colour = COLOUR_WHITE});
}

/* Light meets the road at a grazing angle, so lux there is far less than on the upright plane that
 * reports use. NULL if the picture shows no lux. */
static const char *plane_caption(const Settings *settings)
{
    bool has_lux_colours = settings->display == DISPLAY_LUX;
    if (!has_lux_colours && !settings->shows_isolux) {
        return NULL;
    }
    if (settings->scene.kind == SCENE_SPHERE) {
        return "lx on the sphere, facing the lamp";
    }
    if (settings->scene.kind == SCENE_WALL) {
        return settings->scene.has_no_floor ? "lx on the upright wall"
                                            : "lx on the upright wall, and on the floor";
    }
    return has_lux_colours ? "lx on the road's surface, and on each object's own"
                           : "Isolux lines: lx on the road's surface";
}

/* At the top, to the left of the legend. In a split view it is on
 * the second line, clear of the lamp's name. */
static void draw_plane_caption(cairo_t *cr, const Viewer *half, Box room, Boxes *taken)
{
    const char *text = plane_caption(half->settings);
    if (!text) {
        return;
    }
    TextStyle style = {12, COLOUR_WHITE};
    double right =
        half->settings->display == DISPLAY_REAL ? room.width - 12 : legend_card(room).x - 6;
    double width = ceil(canvas_text_width(cr, style, text)) + 16;
    Box card = {right - width, half->settings->compare_path ? 32 : 12, width, 22};
    if (card.x >= 0 && LIST_PUSH(*taken, card)) {
        canvas_fill_rounded(cr, card, COLOUR_BLACK, 0.7);
        canvas_text(cr, card.x + 8, card.y + card.height / 2, style, "%s", text);
    }
}

static void draw_isolux(cairo_t *cr, const Viewer *viewer, Boxes keep_clear)
{
    bool everywhere = !scene_has_road_ahead(&viewer->scene.settings);
    Field field = {viewer->lux_map.lux, viewer->lux_map.width, viewer->lux_map.height, keep_clear};
    if (!field.values) {
        return;
    }
    double levels[12];
    Decades range = {everywhere ? 0.5 : 0.05, 1e5};
    double scale = viewer->settings->ui_scale;
    Box picture = {0, 0, viewer->shot.width / scale, viewer->shot.height / scale};
    contours_draw(cr, field, picture, levels, contour_levels(range, levels, COUNT_OF(levels)), 12);
}

static void draw_metre_grid(cairo_t *cr, const Sight *sight)
{
    const Lens *lens = &sight->lens;
    vec3s eye_m = lens->pose.origin_m;
    double reach_m = eye_m.z * (float)MAX(lens->width, lens->height) / lens->focal_px / 2;
    double step_m = round_step(60 * eye_m.z / lens->focal_px);
    for (int axis = 0; axis < 2; axis++) {
        double middle_m = eye_m.raw[axis];
        for (long i = lround((middle_m - reach_m) / step_m);
             (double)i * step_m < middle_m + reach_m; i++) {
            double at_m = (double)i * step_m;
            vec3s end_m = vector(axis ? eye_m.x : at_m, axis ? at_m : eye_m.y, 0);
            vec3s along = vector(axis, !axis, 0);
            sight_line_to(cr, sight, vector_along(end_m, along, -reach_m));
            sight_line_to(cr, sight, vector_along(end_m, along, reach_m));
            stroke_grid_line(cr, i == 0);
            double x = 0;
            double y = 0;
            lens_project(lens, end_m, &x, &y);
            if (axis == 0 || (y > 44 && y < lens->height - 30)) {
                canvas_text(cr, axis ? 24 : x, axis ? y : lens->height - 12, GRID_LABEL, "%s m",
                            figure_of(at_m).text);
            }
        }
    }
}

static void draw_way_line(cairo_t *cr, const Sight *sight, const WorldState *state, double left_m)
{
    for (int ahead_m = -20; ahead_m <= 300; ahead_m += 2) {
        WorldPose pose;
        if (world_way_ahead(state, ahead_m, &pose)) {
            sight_line_to(cr, sight,
                          in_car_axes(state, vec3d_along(pose.origin_m, pose.left, left_m)));
        }
    }
    cairo_stroke(cr);
}

/* So that our way can be seen where it is unlit: the edges of the built-in road, or elsewhere the
 * line that our car follows. */
static void draw_way(cairo_t *cr, const Sight *sight, const Viewer *viewer)
{
    const WorldState *state = &viewer->state;
    canvas_colour(cr, COLOUR_WHITE, 0.35);
    if (world_is_built_in(state->world) && !viewer->settings->driving.log_path) {
        double side = state->is_left_hand ? -1 : 1;
        draw_way_line(cr, sight, state, side * RIGHT_EDGE_M);
        draw_way_line(cr, sight, state, side * LEFT_EDGE_M);
        return;
    }
    cairo_set_dash(cr, (const double[]){6}, 1, 0);
    draw_way_line(cr, sight, state, 0);
    cairo_set_dash(cr, NULL, 0, 0);
}

/* The nearest street lamp that the driver can see, or else our first lamp. */
static const Light *light_to_show(const Scene *scene)
{
    for (const Light *light = scene->lights; light < scene->lights + scene->light_count; light++) {
        if (light->beam == BEAM_STREET && light->pose.origin_m.x > 3 * light->pose.origin_m.z) {
            return light;
        }
    }
    return scene->light_count > 0 ? scene->lights : NULL;
}

static double peak_cd_of(Beam *beam)
{
    double peak_cd = 0;
    for (size_t each = 0; each < beam->pool->grid_count; each++) {
        const lid_grid *grid = beam->pool->grids[each];
        for (size_t i = 0; i < grid_node_count(grid); i++) {
            Angles node = grid_angles(grid, i % grid->width, i / grid->width);
            peak_cd = fmax(peak_cd, beam_candela(beam, node));
        }
    }
    return peak_cd;
}

/* The photometric solid: in each direction, its radius is in proportion to the candela. */
static void draw_solid(cairo_t *cr, const Shot *shot, const Sight *sight)
{
    enum {
        WIRES = 36,
        POINTS = 180
    };
    const Light *light = light_to_show(shot->scene);
    if (!light) {
        return;
    }
    Beam *beam = shot->beams[light->beam];
    Window window = grid_window(lid_lamp_grid(beam->pool->lamp));
    double peak_cd = fmax(peak_cd_of(beam), 1e-9);
    canvas_colour(cr, (Colour){0.4, 0.9, 1}, 0.55);
    cairo_set_line_width(cr, 0.8);
    for (int wire = 0; wire < 2 * WIRES; wire++) {
        for (int i = 0; i <= POINTS; i++) {
            double fixed = (wire % WIRES + 0.5) / WIRES;
            double h_deg =
                mix(window.left_deg, window.right_deg, wire < WIRES ? fixed : (double)i / POINTS);
            double v_deg =
                mix(window.bottom_deg, window.top_deg, wire < WIRES ? (double)i / POINTS : fixed);
            double radius_m = (light->shines_down ? 5.0 : 15.0) *
                              beam_candela(beam, (Angles){h_deg, v_deg}) / peak_cd;
            sight_line_to(
                cr, sight,
                vector_along(light->pose.origin_m,
                             pose_direction(&light->pose,
                                            pose_looking(vector(0, 0, 0), h_deg, v_deg).forward),
                             radius_m));
        }
        cairo_stroke(cr);
    }
}

static void draw_half(cairo_t *cr, const Viewer *viewer)
{
    const Settings *settings = viewer->settings;
    const Shot *shot = &viewer->shot;
    Lens lens = camera_lens_in(&viewer->scene, &shot->camera, shot->width, shot->height);
    Sight sight = {lens_in_points(lens, settings->ui_scale), &viewer->scene,
                   wall_judged_side(settings)};
    sight.lamp_m = scene_lamp_pose(&viewer->scene, sight.side).origin_m;
    if (!settings->hides_grid && camera_looks_down(&shot->camera)) {
        /* The grid lies in the camera's own axes, which stay level while the car tilts. */
        Lens level = camera_lens(&shot->camera, shot->width, shot->height);
        draw_metre_grid(cr, &(Sight){lens_in_points(level, settings->ui_scale)});
        draw_way(cr, &sight, viewer);
    }
    WallOverlay wall = {0};
    if (!scene_has_road_ahead(&settings->scene)) {
        wall_overlay_begin(&wall, cr, viewer, &sight);
    }
    if (settings->shows_solid) {
        draw_solid(cr, shot, &sight);
    }
    Box room = wall.is_judged ? wall.tests.box : sight_box(&sight);
    if (settings->display != DISPLAY_REAL) {
        (void)LIST_PUSH(wall.taken, legend_card(room));
    }
    draw_plane_caption(cr, viewer, room, &wall.taken);
    PinMarks pins;
    pin_marks_place(&pins, cr, viewer, room, &wall.taken);
    bench_marks_draw(cr, viewer, &sight, room, &wall.taken);
    if (settings->shows_isolux) {
        draw_isolux(cr, viewer, wall.taken);
    }
    draw_legend(cr, shot, room);
    wall_overlay_end(&wall, cr, viewer, &sight);
    pin_marks_draw(&pins, cr, viewer);
}

static void draw_name(cairo_t *cr, const Viewer *half)
{
    const Headlamp *lamp = half->lamps[SIDE_LEFT];
    canvas_fill(cr, (Box){0, 0, half->shot.width, half->top > 0}, COLOUR_WHITE, 0.8);
    canvas_text(cr, 14, 20, (TextStyle){13, COLOUR_WHITE, .bold = true, .halo = &COLOUR_BLACK},
                "%.*s, %s", SPAN_QUOTE(path_name(headlamp_path(lamp))), viewer_label(half).text);
}

static void draw_status(cairo_t *cr, const Viewer *viewer)
{
    TextStyle style = {13, COLOUR_WHITE, .halo = &COLOUR_BLACK};
    PacketCounts counts = viewer->feed.counts;
    double y = viewer->other ? 42 : 20;
    if (viewer->feed.listener) {
        canvas_text(cr, 14, y, style, "%s: " PACKET_COUNTS, listener_address(viewer->feed.listener),
                    counts.messages, counts.bad, counts.late, counts.missing);
    } else if (counts.bad > 0) {
        canvas_text(cr, 14, y, style, "%zu bad rows in the pipe", counts.bad);
    } else if (viewer->state.time_s > world_end_s(viewer->state.world)) {
        canvas_text(cr, 14, y, style, "The drive ended at %.1f s",
                    world_end_s(viewer->state.world));
    }
    if (world_test_track(viewer->state.world)) {
        const TrackRun *run = &viewer->settings->track.run;
        double above_grid_labels = viewer->shot.height / viewer->settings->ui_scale - 34;
        canvas_text(cr, 14, above_grid_labels, style, "Track run %d at %.2f s: %s", run->number,
                    viewer->state.time_s, track_run_words(run).text);
    }
    const char *cause = rig_cause_of_darkness(&viewer->control.stepper.rig);
    if (cause) {
        style.colour = verdict_colour(VERDICT_FAIL, true);
        canvas_text(cr, 14, y + 20, style, "Here " DARKNESS_WARNING, cause,
                    100 * viewer->control.stepper.rig.planned_flux);
    }
}

void overlay_draw(cairo_t *cr, const Viewer *viewer)
{
    for (const Viewer *half = viewer; half; half = half->other) {
        cairo_save(cr);
        cairo_translate(cr, 0, half->top);
        canvas_clip(cr, (Box){0, 0, half->shot.width, half->shot.height});
        cairo_scale(cr, viewer->settings->ui_scale, viewer->settings->ui_scale);
        draw_half(cr, half);
        draw_status(cr, half);
        if (viewer->other) {
            draw_name(cr, half);
        }
        cairo_restore(cr);
    }
}
