#include "tools/lidview/overlay.h"

#include "core/maths.h"
#include "formats/plot/plots.h"
#include "formats/rules/check_words.h"
#include "photometry/cookies/cookie_expand.h"
#include "tools/lidview/car_axes.h"

#define LABEL ((TextStyle){11, {0.85, 0.9, 1}, ALIGN_MIDDLE, .halo = &COLOUR_BLACK})
#define GRID_COLOUR ((Colour){0.45, 0.7, 1})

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

static void draw_legend(cairo_t *cr, const Frame *frame)
{
    if (frame->display.kind == DISPLAY_REAL) {
        return;
    }
    Box card = {frame->width - 94, 12, 82, fmin(260, frame->height - 24)};
    canvas_fill_rounded(cr, card, COLOUR_BLACK, 0.7);
    if (frame->display.kind == DISPLAY_CCT) {
        draw_temperature_bar(cr, (Box){card.x + 10, card.y + 32, 14, card.height - 66},
                             (Decades){frame->display.lowest, frame->display.highest});
        return;
    }
    canvas_colour_bar(cr, (Box){card.x + 10, card.y + 32, 14, card.height - 46},
                      (Decades){frame->display.lowest, frame->display.highest},
                      frame->display.kind == DISPLAY_LUX ? "lx" : "cd/m²",
                      (TextStyle){.size = 12, .colour = COLOUR_WHITE});
}

static void draw_isolux(cairo_t *cr, const Viewer *viewer)
{
    bool everywhere = !scene_has_road_ahead(&viewer->scene.settings);
    Field field = {viewer->lux_map.lux, viewer->lux_map.width, viewer->lux_map.height};
    if (!field.values) {
        return;
    }
    double levels[12];
    Decades range = {everywhere ? 0.5 : 0.05, 1e5};
    contours_draw(cr, field, (Box){0, 0, viewer->frame.width, viewer->frame.height}, levels,
                  contour_levels(range, levels, COUNT_OF(levels)), 12);
}

/* The camera and the one lamp that grids and test points belong to. */
typedef struct Sight {
    Lens lens;
    const Scene *scene;
    Side side;
    vec3s lamp_m;
} Sight;

static void line_to(cairo_t *cr, const Sight *sight, vec3s point_m)
{
    double x = 0;
    double y = 0;
    if (lens_project(&sight->lens, point_m, &x, &y) && fabs(x) < 3e4 && fabs(y) < 3e4) {
        cairo_line_to(cr, x, y);
    } else {
        cairo_new_sub_path(cr);
    }
}

static void stroke_grid_line(cairo_t *cr, bool is_axis)
{
    canvas_colour(cr, GRID_COLOUR, is_axis ? 0.6 : 0.28);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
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
            line_to(cr, sight, vector_along(end_m, along, -reach_m));
            line_to(cr, sight, vector_along(end_m, along, reach_m));
            stroke_grid_line(cr, i == 0);
            double x = 0;
            double y = 0;
            lens_project(lens, end_m, &x, &y);
            if (axis == 0 || (y > 44 && y < lens->height - 30)) {
                canvas_text(cr, axis ? 24 : x, axis ? y : lens->height - 12, LABEL, "%s m",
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
            line_to(cr, sight, in_car_axes(state, vec3d_along(pose.origin_m, pose.left, left_m)));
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

/* Where the lamp's ray meets the wall or the sphere. */
static vec3s point_at(const Sight *sight, Angles at)
{
    const SceneSettings *settings = &sight->scene->settings;
    vec3s way = pose_looking(sight->lamp_m, at.h_deg, at.v_deg).forward;
    return vector_along(sight->lamp_m, way,
                        settings->kind == SCENE_SPHERE ? SPHERE_RADIUS_M
                                                       : settings->wall_distance_m / way.x);
}

static void place_angles(const void *context, Angles at, double *x, double *y)
{
    const Sight *sight = context;
    if (!lens_project(&sight->lens, point_at(sight, at), x, y)) {
        *x = *y = -1e4;
    }
    *x = CLAMP(*x, -1e4, 1e4);
    *y = CLAMP(*y, -1e4, 1e4);
}

static void draw_degree_line(cairo_t *cr, const Sight *sight, Window window, bool is_h,
                             double at_deg)
{
    enum {
        PIECES = 48
    };
    for (int i = 0; i <= PIECES; i++) {
        double share = (double)i / PIECES;
        line_to(cr, sight,
                point_at(sight,
                         is_h ? (Angles){at_deg, mix(window.bottom_deg, window.top_deg, share)}
                              : (Angles){mix(window.left_deg, window.right_deg, share), at_deg}));
    }
    stroke_grid_line(cr, at_deg == 0);
    double x = 0;
    double y = 0;
    double label_v_deg =
        fmin(window.top_deg, 0.72 * degrees(atanf(sight->lens.middle_y / sight->lens.focal_px)) +
                                 degrees(asinf(sight->lens.pose.forward.z)));
    double label_h_deg =
        fmax(window.left_deg, -0.72 * degrees(atanf(sight->lens.middle_x / sight->lens.focal_px)));
    place_angles(sight, is_h ? (Angles){at_deg, label_v_deg} : (Angles){label_h_deg, at_deg}, &x,
                 &y);
    if (is_h || at_deg < label_v_deg - 0.5) {
        canvas_text(cr, x, y, LABEL, "%s°", figure_of(at_deg).text);
    }
}

static void draw_degree_grid(cairo_t *cr, const Sight *sight)
{
    const SceneSettings *settings = &sight->scene->settings;
    double step_deg = round_step(degrees(44 / sight->lens.focal_px));
    double foot_deg = -degrees(atan(settings->mounting.height_m / settings->wall_distance_m));
    Window window = {-50, 50, settings->kind == SCENE_SPHERE ? -30 : foot_deg, 20};
    for (long i = lround(ceil(window.left_deg / step_deg));
         (double)i * step_deg <= window.right_deg; i++) {
        double at_deg = (double)i * step_deg;
        draw_degree_line(cr, sight, window, true, at_deg);
        if (at_deg >= window.bottom_deg && at_deg <= window.top_deg) {
            draw_degree_line(cr, sight, window, false, at_deg);
        }
    }
}

/* The test points stay fixed when the lamp is turned. */
static void draw_tests(cairo_t *cr, const Viewer *viewer, const Sight *sight)
{
    RuleSet for_side = viewer->settings->rules;
    rules_take_side(&for_side, sight->side == SIDE_LEFT ? CAR_SIDE_LEFT : CAR_SIDE_RIGHT);
    const RuleSet *rules = &for_side;
    const SceneSettings *settings = &viewer->scene.settings;
    Distribution beam = {0};
    CheckResult check;
    if (control_shown_table(&viewer->control, sight->side, &beam)) {
        beam.orientation = orientation_aimed(
            (Angles){settings->mounting.aim_h_deg, settings->mounting.aim_v_deg}, 0);
        if (check_beam(&beam, rules, false, &check, NULL)) {
            plot_tests(cr, rules, &check, place_angles, sight);
            canvas_text(cr, 14, sight->lens.height - 18,
                        (TextStyle){13, verdict_colour(check.verdict, true), .halo = &COLOUR_BLACK},
                        "%s, %s lamp: %s. %s", rules->title,
                        sight->side == SIDE_LEFT ? "left" : "right", verdict_name(check.verdict),
                        check_allowance_sentence(rules, &check).text);
        }
    }
    distribution_free(&beam);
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

/* The photometric solid: in each direction, its radius is in proportion to the candela. */
static void draw_solid(cairo_t *cr, const Frame *frame, const Sight *sight)
{
    enum {
        WIRES = 36,
        POINTS = 180
    };
    const Light *light = light_to_show(frame->scene);
    if (!light) {
        return;
    }
    const lid_grid *grid = lid_lamp_grid(frame->beams[light->beam]->pool->lamp);
    Window window = grid_window(grid);
    double peak_cd = 1e-9;
    for (size_t i = 0; i < (size_t)grid->width * grid->height; i++) {
        peak_cd = fmax(peak_cd, frame_candela(frame, light->beam,
                                              grid_angles(grid, i % grid->width, i / grid->width)));
    }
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
                              frame_candela(frame, light->beam, (Angles){h_deg, v_deg}) / peak_cd;
            line_to(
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
    const Frame *frame = &viewer->frame;
    Sight sight = {camera_lens_in(&viewer->scene, &frame->camera, frame->width, frame->height),
                   &viewer->scene,
                   settings->scene.mounting.lamp_off[SIDE_LEFT] ? SIDE_RIGHT : SIDE_LEFT};
    sight.lamp_m = scene_lamp_pose(&viewer->scene, sight.side).origin_m;
    bool has_screen = settings->scene.kind == SCENE_WALL || settings->scene.kind == SCENE_SPHERE;
    if (!settings->hides_grid && camera_looks_down(&frame->camera)) {
        /* The grid lies in the camera's own axes, which stay level while the car tilts. */
        Sight map = {camera_lens(&frame->camera, frame->width, frame->height)};
        draw_metre_grid(cr, &map);
        draw_way(cr, &sight, viewer);
    } else if (!settings->hides_grid && has_screen && settings->view == VIEW_WALL) {
        draw_degree_grid(cr, &sight);
    }
    if (settings->shows_solid) {
        draw_solid(cr, frame, &sight);
    }
    if (settings->shows_isolux) {
        draw_isolux(cr, viewer);
    }
    if (settings->rules.test_count > 0 && has_screen) {
        draw_tests(cr, viewer, &sight);
    }
    draw_legend(cr, frame);
}

static void draw_name(cairo_t *cr, const Viewer *half)
{
    const Headlamp *lamp = half->lamps[SIDE_LEFT];
    canvas_fill(cr, (Box){0, 0, half->frame.width, half->top > 0}, COLOUR_WHITE, 0.8);
    canvas_text(cr, 14, 20, (TextStyle){13, COLOUR_WHITE, .bold = true, .halo = &COLOUR_BLACK},
                "%.*s, %s", SPAN_QUOTE(path_name(headlamp_path(lamp))), lamp->chosen->label);
}

static void draw_status(cairo_t *cr, const Viewer *viewer)
{
    TextStyle style = {13, COLOUR_WHITE, .halo = &COLOUR_BLACK};
    PacketCounts counts = viewer->feed.counts;
    double y = viewer->other ? 42 : 20;
    if (viewer->feed.listener) {
        canvas_text(cr, 14, y, style, "%s: " PACKET_COUNTS, listener_address(viewer->feed.listener),
                    counts.frames, counts.bad, counts.late, counts.missing);
    } else if (counts.bad > 0) {
        canvas_text(cr, 14, y, style, "%zu bad rows in the pipe", counts.bad);
    } else if (viewer->state.time_s > world_end_s(viewer->state.world)) {
        canvas_text(cr, 14, y, style, "The drive ended at %.1f s",
                    world_end_s(viewer->state.world));
    }
    if (rig_suffers_from_stray_light(&viewer->control.rig)) {
        style.colour = verdict_colour(VERDICT_FAIL, true);
        canvas_text(cr, 14, y + 20, style, "Here " STRAY_LIGHT_WARNING,
                    100 * viewer->control.rig.planned_flux);
    }
}

void overlay_draw(cairo_t *cr, const Viewer *viewer)
{
    for (const Viewer *half = viewer; half; half = half->other) {
        cairo_save(cr);
        cairo_translate(cr, 0, half->top);
        canvas_clip(cr, (Box){0, 0, half->frame.width, half->frame.height});
        draw_half(cr, half);
        draw_status(cr, half);
        if (viewer->other) {
            draw_name(cr, half);
        }
        cairo_restore(cr);
    }
}
