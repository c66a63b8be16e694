#include "tools/lidview/viewer/framing.h"

#include "base/maths.h"
#include "tools/plot/plot_tests.h"

Side wall_judged_side(const Settings *settings)
{
    Side other = settings->judged_side == SIDE_LEFT ? SIDE_RIGHT : SIDE_LEFT;
    return settings->scene.mounting.lamp_off[settings->judged_side] ? other : settings->judged_side;
}

RuleSet wall_rules_for(const Settings *settings, Side side)
{
    RuleSet rules = settings->rules;
    rules_take_side(&rules, side == SIDE_LEFT ? CAR_SIDE_LEFT : CAR_SIDE_RIGHT);
    return rules;
}

void wall_fit_scene(Settings *settings)
{
    SceneSettings *scene = &settings->scene;
    bool has_tests = settings->rules.test_count > 0;
    /* From above, there would be nothing to see without the floor. */
    scene->has_no_floor = has_tests && scene->kind == SCENE_WALL && settings->view != VIEW_BIRD;
    scene->side_in_sphere = has_tests ? settings->judged_side : SIDE_LEFT;
}

/* All tests, or only the points where a zone reaches so far out that they would be crowded. */
static Window window_to_show(const RuleSet *rules)
{
    const Window middle = {-30, 30, -15, 15};
    const CheckResult no_failures = {0};
    Window all = tests_window(rules, &no_failures, false);
    return window_holds_all(middle, all) ? all : tests_window(rules, &no_failures, true);
}

/* From the judged lamp, so that the tests lie as on the regulation's chart at any distance. They
 * take a share of the picture, which leaves room for their names and for the verdict below. */
static Camera camera_on_tests(const Settings *settings)
{
    const double share_across = 0.85;
    const double share_up = 0.55;
    const double least_fov_deg = 20;
    const double most_fov_deg = 100;
    Side side = wall_judged_side(settings);
    RuleSet rules = wall_rules_for(settings, side);
    Window tests = window_to_show(&rules);
    double aspect = (double)settings->width / settings->height * (settings->compare_path ? 2 : 1);
    double across = tan(radians(fmax(-tests.left_deg, tests.right_deg))) / share_across;
    double up = tan(radians(tests.top_deg - tests.bottom_deg) / 2) / share_up;
    double fov_deg = degrees(2 * atan(fmax(across, up * aspect)));
    Camera camera = camera_for(VIEW_WALL, &settings->scene);
    camera.position_m.y = (float)mounting_left_m(&settings->scene.mounting, side);
    camera.v_deg = (float)mix(tests.bottom_deg, tests.top_deg, 0.4);
    camera.fov_deg = (float)CLAMP(fov_deg, least_fov_deg, most_fov_deg);
    return camera;
}

Camera framed_camera(const Settings *settings)
{
    if (settings->camera_is_free) {
        return settings->camera;
    }
    return settings->scene.has_no_floor && settings->view == VIEW_WALL
               ? camera_on_tests(settings)
               : camera_for(settings->view, &settings->scene);
}
