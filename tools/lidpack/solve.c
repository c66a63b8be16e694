#include "photometry/cookies/solve.h"
#include "core/maths.h"
#include "formats/engines/picture_read.h"
#include "formats/lamp/container/lid_write.h"
#include "formats/lamp/lamp_sum.h"
#include "formats/tables/csv_write.h"
#include "photometry/cookies/cookie_expand.h"
#include "photometry/resample.h"
#include "tools/lidpack/commands.h"

typedef enum Surface {
    ON_ROAD,
    ON_WALL
} Surface;

typedef enum ShownBy {
    BY_LEFT_LAMP,
    BY_RIGHT_LAMP
} ShownBy;

typedef struct SolveRequest {
    LampOptions lamp;
    const char *target, *output;
    Surface surface;
    ShownBy side;
    Pair mount, road_m;
    double wall_m, width_m;
    bool json;
} SolveRequest;

/* The beam options choose the target's beam. Both are read alike, but only the lamp is corrected.
 */
static bool read_beam_target(const SolveRequest *request, Distribution *target, lid_error *error)
{
    LampOptions options = {.mode = request->lamp.mode,
                           .source = request->lamp.source,
                           .weights_path = request->lamp.weights_path};
    options.read = request->lamp.read;
    options.read.corrections = (Corrections){0};
    options.read.modes_path = NULL;
    ChosenBeam chosen;
    Distribution beam = {0};
    bool ok = chosen_beam_open(&chosen, request->target, &options, error) &&
              lamp_protect_inputs(&chosen.lamp, request->output, error) &&
              lamp_beam(&chosen.lamp, chosen.weights, &beam, error) &&
              distribution_add(target, &beam, 1, error);
    double reached =
        ok ? distribution_flux_lm(target) / fmax(distribution_flux_lm(&beam), 1e-30) : 1;
    if (reached < 0.98) {
        console_say(
            "warning: %.0f %% of the target's flux lies outside the lamp's angles, and is left out",
            100 * (1 - reached));
    }
    distribution_free(&beam);
    chosen_beam_free(&chosen);
    return ok;
}

/* On the road it starts as near as the lamp reaches down. */
static Screen screen_for(const SolveRequest *request, const lid_grid *grid)
{
    Screen screen = {request->surface == ON_ROAD,
                     request->mount.first,
                     (request->side == BY_LEFT_LAMP ? 0.5 : -0.5) * request->mount.second,
                     request->road_m.first,
                     request->road_m.second,
                     request->width_m};
    if (!screen.is_road) {
        screen.near_m = request->wall_m;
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

static bool read_picture_target(const SolveRequest *request, ChosenBeam *all, Distribution *target,
                                lid_error *error)
{
    Picture picture = {0};
    Distribution full = {0};
    Screen screen = screen_for(request, lid_lamp_grid(all->lamp.cookies));
    lamp_add_input(&all->lamp, request->target);
    bool ok = picture_read(&picture, request->target, error) &&
              cookies_sum(&full, all->lamp.cookies, all->weights, error);
    double white_lx = ok ? picture_to_target(picture, screen, &full, target) : 0;
    free(picture.shades);
    distribution_free(&full);
    if (ok && white_lx <= 0) {
        return lid_fail(error, request->target, 0,
                        "the picture is black, or lies where the lamp does not shine");
    }
    const char *side = request->side == BY_LEFT_LAMP ? "left" : "right";
    if (ok) {
        console_say("the picture is %.3g m wide, from %.3g m ahead, and white is %.3g lx; it is "
                    "for the %s lamp (lidview --lamps %s)",
                    screen.width_m, screen.near_m, white_lx, side, side);
    }
    return ok;
}

static bool solve(const SolveRequest *request, ChosenBeam *all, lid_error *error)
{
    Lamp *lamp = &all->lamp;
    Distribution target = {0};
    Solution solution;
    bool ok = lamp_open_cookies(lamp, read_options_of(&request->lamp).workers, error) &&
              distribution_create_on_grid(&target, lid_lamp_grid(lamp->cookies), error) &&
              (picture_is_png(request->target) ? read_picture_target(request, all, &target, error)
                                               : read_beam_target(request, &target, error)) &&
              solve_weights(lamp->cookies, &target, all->weights, &solution, error) &&
              weights_write(lamp, all->weights, request->output, error);
    distribution_free(&target);
    if (ok && request->json) {
        console_json(json_pack("{sf sf sf sf si}", "error", solution.error_share, "worst_cd",
                               solution.worst_cd, "worst_h", solution.worst_at.h_deg, "worst_v",
                               solution.worst_at.v_deg, "steps", solution.steps));
    } else if (ok) {
        printf("The error left is %.3g %% (root mean square), and at worst %+.4g cd at H %g°, V "
               "%g°.\n",
               100 * solution.error_share, solution.worst_cd, solution.worst_at.h_deg,
               solution.worst_at.v_deg);
    }
    return ok;
}

static bool check_scopes(const SolveRequest *request, const CommandLine *line, lid_error *error)
{
    bool is_picture = picture_is_png(request->target);
    const char *picture = "a target that is a PNG picture";
    const char *lamp = "a target that is a lamp";
    const OptionScope scopes[] = {
        {"on", is_picture, picture},
        {"side", is_picture, picture},
        {"width", is_picture, picture},
        {"mount", is_picture, picture},
        {"road-range", is_picture && request->surface == ON_ROAD, "a picture on the road"},
        {"wall-distance", is_picture && request->surface == ON_WALL, "a picture with --on wall"},
        {"mode", !is_picture, lamp},
        {"source", !is_picture, lamp},
        {"weights", !is_picture, lamp},
    };
    return command_line_check_scopes(line, scopes, COUNT_OF(scopes), error);
}

ExitStatus command_solve(int argc, char **argv, lid_error *error)
{
    SolveRequest request = {.wall_m = 10};
    CommandLine line = {
        "lidpack solve LAMP --target LAMP|PICTURE -o WEIGHTS.csv",
        "Finds the weights, each from 0 to 1, that come closest to another lamp's beam\n"
        "(which --mode, --source or --weights choose), or to a PNG picture.",
        1, 1};
    const Option options[] = {
        {"target", "LAMP|PICTURE", OPTION_TEXT, &request.target, "what to come close to"},
        {"output", "WEIGHTS.csv", OPTION_TEXT, &request.output, "the table to write"},
        JSON_OPTION(&request.json),
    };
    const Option placing[] = {
        {"on", "road|wall", OPTION_CHOICE, &request.surface, "(road)"},
        {"side", "left|right", OPTION_CHOICE, &request.side, "the lamp that shows it (left)"},
        {"road-range", "FROM,TO", OPTION_RANGE, &request.road_m, "metres ahead (as near as it can)",
         1, 200},
        {"wall-distance", "METRES", OPTION_NUMBER, &request.wall_m, "(10)", 1, 100},
        {"width", "METRES", OPTION_NUMBER, &request.width_m,
         "(2.5, or a tenth of the wall's distance)", 0.01, 100},
        mount_option(&request.mount),
    };
    COMMAND_LINE_ADD(&line, "Options", options);
    COMMAND_LINE_ADD(&line, "Placing a picture", placing);
    add_beam_options(&line, &request.lamp);
    add_read_options(&line, &request.lamp);

    ChosenBeam all = {0};
    bool ok =
        command_line_parse(&line, argc, argv, error) &&
        ((request.target && request.output) || lid_fail(error, NULL, 0, "usage: %s", line.usage)) &&
        check_scopes(&request, &line, error) &&
        chosen_beam_open(&all, line.operands[0],
                         &(LampOptions){request.lamp.read, request.lamp.aim, MODE_ALL}, error) &&
        solve(&request, &all, error);
    chosen_beam_free(&all);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}
