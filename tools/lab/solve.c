#include "tools/lab/solve/solve.h"
#include "base/maths.h"
#include "formats/base/c_locale.h"
#include "formats/images/png_file.h"
#include "formats/lamp/beam_frames.h"
#include "tools/lab/beams.h"
#include "tools/lab/pack/lid_write.h"
#include "tools/lab/report.h"
#include "tools/lab/requests.h"

#include "photometry/imager/lens.h"
#include "photometry/resample.h"
#include "tools/lab/solve/frame_solve.h"

#define UNREACHED_PICTURE                                                                          \
    "the picture is black, or a part of it lies where the lamp does not shine; "                   \
    "move it, or make it smaller"

void add_placing_options(OptionSet *set, Placing *placing)
{
    placing->wall_m = 10;
    const Option rows[] = {
        {"on", "road|wall", OPTION_CHOICE, &placing->surface,
         "where the picture is to appear (road)"},
        {"side", "left|right", OPTION_CHOICE, &placing->side, "the lamp that shows it (left)"},
        {"road-range", "FROM,TO", OPTION_RANGE, &placing->road_m,
         "metres ahead (as near as the lamp reaches)", 1, 200},
        {"wall-distance", "METRES", OPTION_NUMBER, &placing->wall_m, "ahead of the lamp (10)", 1,
         100},
        {"width", "METRES", OPTION_NUMBER, &placing->width_m,
         "of the picture (2.5, or a tenth of the wall's distance; for an imager 1.8, or a "
         "fifteenth)",
         0.01, 100},
        mount_option(&placing->mount),
    };
    OPTIONS_ADD(set, "Placing a picture", rows);
}

/* A dark table on the nodes of the lamp's cookies. */
static bool create_target(Lamp *lamp, Distribution *target, lid_error *error)
{
    bool ok = lamp_open_cookies(lamp, lamp->workers, error) &&
              solve_create_target(target, lamp->cookies, error);
    if (ok && lamp_imager_count(lamp) == lamp->sources.count) {
        return lid_fail(error, lamp->path, 0,
                        "the lamp has only imagers; solve for a frame, with -o FRAME.png");
    }
    if (lamp_imager_count(lamp) > 0) {
        lamp_warn(lamp, NULL, 0,
                  "the weights leave the imagers off; -o FRAME.png shows a picture with one");
    }
    lamp_tell_warnings(lamp);
    return ok;
}

/* Takes `json`, which may hold more to report. */
static Report *solve(LabBeam *beam, const Distribution *target, json_t *json, lid_error *error)
{
    Solution solution;
    if (!solve_weights(beam->lamp->cookies, target, beam->changes.is_off,
                       beam_edit_weights(beam, "solved weights"), &solution, error)) {
        json_decref(json);
        return NULL;
    }
    lid_dimming_to_commands(beam->dimming, beam->weights, beam->lamp->sources.count);
    json_t *all = json_pack("{sf sf sf sf si}", "error", solution.error_share, "worst_cd",
                            solution.worst_cd, "worst_h", solution.worst_at.h_deg, "worst_v",
                            solution.worst_at.v_deg, "steps", solution.steps);
    json_object_update_new(all, json);
    Buffer text = {0};
    buffer_printf(&text,
                  "The error left is %.3g %% (root mean square), and at worst %+.4g cd at H %g°, V "
                  "%g°.\n",
                  100 * solution.error_share, solution.worst_cd, solution.worst_at.h_deg,
                  solution.worst_at.v_deg);
    return report_create(true, all, text, error);
}

static void warn_of_lost_flux(Lamp *lamp, const Distribution *wanted, const Distribution *on_grid)
{
    const double least_share = 0.98; /* resampling alone stays within this */
    double share = distribution_flux_lm(on_grid) / fmax(distribution_flux_lm(wanted), 1e-30);
    if (share < least_share) {
        lamp_warn(lamp, NULL, 0,
                  "%.0f %% of the target's flux lies outside the lamp's angles, and is left out",
                  100 * (1 - share));
        lamp_tell_warnings(lamp);
    }
}

Report *lid_lab_solve(LabBeam *beam, LabBeam *target, lid_error *error)
{
    USE_C_LOCALE;
    Distribution on_grid = {0};
    const Distribution *wanted = beam_table(target, error);
    Report *report = NULL;
    if (wanted && create_target(beam->lamp, &on_grid, error) &&
        distribution_add(&on_grid, wanted, 1, error)) {
        warn_of_lost_flux(beam->lamp, wanted, &on_grid);
        report = solve(beam, &on_grid, json_object(), error);
    }
    distribution_free(&on_grid);
    return report;
}

/* By default a picture on the road starts a tenth beyond the nearest place that the lamp reaches,
 * and is long enough to look about square to the driver. */
static Screen screen_for(const Placing *placing, const lid_grid *grid)
{
    Screen screen = {placing->surface == ON_ROAD,
                     placing->mount.first,
                     (placing->side == BY_LEFT_LAMP ? 0.5 : -0.5) * placing->mount.second,
                     placing->road_m.first,
                     placing->road_m.second,
                     placing->width_m};
    if (!screen.is_road) {
        screen.near_m = placing->wall_m;
    } else if (screen.far_m == 0) {
        screen.near_m =
            1.1 * screen.lamp_height_m / tan(radians(CLAMP(-grid->v_first_deg, 0.5, 5)));
        screen.far_m = 1.8 * screen.near_m;
    }
    if (screen.width_m == 0) {
        screen.width_m = screen.is_road ? 2.5 : screen.near_m / 10;
    }
    return screen;
}

/* Adds the beam with every source on, but for the imagers and those that are dead. */
static bool add_full_beam(Distribution *table, const LabBeam *chosen, lid_error *error)
{
    Lamp *lamp = chosen->lamp;
    LabBeam *beam = beam_create(lamp, error);
    if (!beam) {
        return false;
    }
    beam->uses_cookies = true;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        beam->weights[i] = lamp->sources.items[i].imager || beam_source_is_off(chosen, i) ? 0 : 1;
    }
    bool ok = beam_table(beam, error) && distribution_add(table, &beam->table, 1, error);
    beam_destroy(beam);
    return ok;
}

/* Gives the lux that white stands for, or 0 on failure. */
static double project_picture(LabBeam *beam, const char *path, Screen screen, Distribution *target,
                              lid_error *error)
{
    Picture picture = {0};
    Distribution full = {0};
    lamp_add_input(beam->lamp, path);
    bool ok = png_read_picture(&picture, path, error) &&
              distribution_create_like(&full, target, error) && add_full_beam(&full, beam, error);
    double white_lx = ok ? picture_to_target(picture, screen, &full, target) : 0;
    free(picture.shades);
    distribution_free(&full);
    if (ok && white_lx <= 0) {
        (void)lid_fail(error, path, 0, UNREACHED_PICTURE);
    }
    return white_lx;
}

static bool parse_placing(Placing *placing, lid_lab_options options, lid_error *error)
{
    OptionSet set = {0};
    add_placing_options(&set, placing);
    bool ok = options_parse(&set, options, error);
    const OptionScope scopes[] = {
        {"road-range", placing->surface == ON_ROAD, "a picture on the road"},
        {"wall-distance", placing->surface == ON_WALL, "a picture with --on wall"},
    };
    return ok && options_check_scopes(&set, scopes, COUNT_OF(scopes), error);
}

Report *lid_lab_solve_picture(LabBeam *beam, const char *path, lid_lab_options options,
                              lid_error *error)
{
    USE_C_LOCALE;
    Placing placing = {0};
    Distribution target = {0};
    if (!parse_placing(&placing, options, error) || !create_target(beam->lamp, &target, error)) {
        return NULL;
    }
    Screen screen = screen_for(&placing, lid_lamp_grid(beam->lamp->cookies));
    double white_lx = project_picture(beam, path, screen, &target, error);
    Report *report = NULL;
    if (white_lx > 0) {
        report = solve(beam, &target,
                       json_pack("{sf sf sf}", "width_m", screen.width_m, "near_m", screen.near_m,
                                 "white_lx", white_lx),
                       error);
    }
    distribution_free(&target);
    return report;
}

/* An imager is narrow, so by default its picture also starts far enough away to fit across. */
static Screen screen_for_imager(Placing placing, const lid_imager *optics)
{
    Window field = lens_field(optics);
    if (placing.width_m == 0) {
        placing.width_m = placing.surface == ON_ROAD ? 1.8 : placing.wall_m / 15;
    }
    Screen screen = screen_for(&placing, &(lid_grid){.v_first_deg = field.bottom_deg});
    if (screen.is_road && placing.road_m.second == 0) {
        double left_m = screen.width_m / 2 - screen.lamp_left_m;
        double right_m = screen.width_m / 2 + screen.lamp_left_m;
        double fitting_m = fmax(left_m / tan(radians(fmax(-field.left_deg, 1))),
                                right_m / tan(radians(fmax(field.right_deg, 1))));
        screen.near_m = fmax(screen.near_m, 1.15 * fitting_m);
        screen.far_m = 1.8 * screen.near_m;
    }
    return screen;
}

static Report *report_frame(Screen screen, const FrameSolution *solution, lid_error *error)
{
    json_t *json = json_pack("{sf sf sf sf sb}", "width_m", screen.width_m, "near_m", screen.near_m,
                             "far_m", screen.is_road ? screen.far_m : screen.near_m, "white_lx",
                             solution->white_lx, "cut_off", solution->is_cut_off);
    return report_create(true, json, (Buffer){0}, error);
}

Report *lid_lab_solve_frame(LabBeam *beam, const char *imager, const char *path,
                            lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    Placing placing = {0};
    FoundImager found;
    if (!parse_placing(&placing, options, error) ||
        !lamp_find_imager(beam->lamp, span_of(imager ? imager : ""), &found, error)) {
        return NULL;
    }
    Screen screen = screen_for_imager(placing, &found.imager->optics);
    Picture picture = {0};
    FrameSolution solution = {0};
    lamp_add_input(beam->lamp, path);
    bool ok = png_read_picture(&picture, path, error) &&
              frame_solve(&solution, found.imager, picture, screen, error) &&
              (solution.white_lx > 0 || lid_fail(error, path, 0, UNREACHED_PICTURE));
    lid_frame values = frame_values(&(ImagerFrame){solution.values}, &found.imager->optics);
    ok = ok && beam_set_frame(beam, found, &values, error);
    if (ok) {
        beam_set_source(beam, found.source);
        beam->is_default = false;
    }
    if (ok && solution.is_cut_off) {
        lamp_warn(beam->lamp, path, 0,
                  "the picture runs past the frame's edge; move it, or make it smaller");
        lamp_tell_warnings(beam->lamp);
    }
    free(picture.shades);
    free(solution.values);
    return ok ? report_frame(screen, &solution, error) : NULL;
}
