#include "tools/lidview/picture/wall_overlay.h"

#include "base/maths.h"
#include "tools/lidview/picture/verdict_bar.h"
#include "tools/plot/drawing/chart.h"

#define LEAST_GRID_PITCH 44.0 /* in points */
#define LABEL_INSET_X 22.0
#define LABEL_INSET_Y 12.0
#define NAME_HEIGHT 32.0 /* of the lamp, at the top of each half of a split view */

enum {
    LINE_PIECES = 48
};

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

/* A line of equal H runs upward, and one of equal V to the right. */
typedef struct GridLine {
    Angles from, to;
    double value_deg;
} GridLine;

typedef struct Grid {
    cairo_t *cr;
    const Sight *sight;
    Box box;
    Boxes *taken;
} Grid;

static Angles along(GridLine line, double share)
{
    return (Angles){mix(line.from.h_deg, line.to.h_deg, share),
                    mix(line.from.v_deg, line.to.v_deg, share)};
}

static bool is_inside(const Grid *grid, Angles at, double *x, double *y)
{
    Box box = grid->box;
    place_angles(grid->sight, at, x, y);
    return box_holds((Box){box.x + LABEL_INSET_X, box.y + LABEL_INSET_Y,
                           box.width - 2 * LABEL_INSET_X, box.height - 2 * LABEL_INSET_Y},
                     *x, *y);
}

/* Where the line enters the picture, by bisection within its first piece that ends inside. */
static bool find_entry(const Grid *grid, GridLine line, double *x, double *y)
{
    enum {
        STEPS = 400,
        HALVINGS = 10
    };
    int step = 0;
    while (step <= STEPS && !is_inside(grid, along(line, (double)step / STEPS), x, y)) {
        step++;
    }
    double outside = (double)MAX(step - 1, 0) / STEPS;
    double inside = (double)step / STEPS;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (outside + inside) / 2;
        *(is_inside(grid, along(line, middle), x, y) ? &inside : &outside) = middle;
    }
    return step <= STEPS && is_inside(grid, along(line, inside), x, y);
}

/* A curved line of equal V can enter through the bottom, where its label would be read as an H. */
static bool is_on_other_scale(const Grid *grid, GridLine line, double x, double y)
{
    Box box = grid->box;
    bool is_upright = line.from.h_deg == line.to.h_deg;
    return is_upright ? fmin(x - box.x, box.x + box.width - x) < LABEL_INSET_X + 1
                      : fmin(y - box.y, box.y + box.height - y) < LABEL_INSET_Y + 1;
}

static void draw_grid_line(const Grid *grid, GridLine line)
{
    for (int i = 0; i <= LINE_PIECES; i++) {
        sight_line_to(grid->cr, grid->sight,
                      point_at(grid->sight, along(line, (double)i / LINE_PIECES)));
    }
    stroke_grid_line(grid->cr, line.value_deg == 0);
}

static void label_grid_line(const Grid *grid, GridLine line)
{
    double x = 0;
    double y = 0;
    if (!find_entry(grid, line, &x, &y) || is_on_other_scale(grid, line, x, y)) {
        return;
    }
    char label[48];
    snprintf(label, sizeof label, "%s°", figure_of(line.value_deg).text);
    TextStyle style = GRID_LABEL;
    style.halo = NULL;
    double width = canvas_text_width(grid->cr, style, label) + 6;
    Box box = {x - width / 2, y - 7, width, 14};
    if (!boxes_meet(grid->taken, box) && LIST_PUSH(*grid->taken, box)) {
        canvas_fill_rounded(grid->cr, box, COLOUR_BLACK, 0.65);
        canvas_text(grid->cr, x, y, style, "%s", label);
    }
}

static void for_each_line(const Grid *grid, void (*draw)(const Grid *grid, GridLine line))
{
    const SceneSettings *settings = &grid->sight->scene->settings;
    double step_deg = round_step(degrees(LEAST_GRID_PITCH / grid->sight->lens.focal_px));
    double foot_deg = -degrees(atan(settings->mounting.height_m / settings->wall_distance_m));
    bool has_floor = settings->kind == SCENE_WALL && !settings->has_no_floor;
    Window all = {-50, 50, has_floor ? foot_deg : -30, 20};
    for (long i = lround(ceil(all.left_deg / step_deg)); (double)i * step_deg <= all.right_deg;
         i++) {
        double at_deg = (double)i * step_deg;
        draw(grid, (GridLine){{at_deg, all.bottom_deg}, {at_deg, all.top_deg}, at_deg});
        if (at_deg >= all.bottom_deg && at_deg <= all.top_deg) {
            draw(grid, (GridLine){{all.left_deg, at_deg}, {all.right_deg, at_deg}, at_deg});
        }
    }
}

/* The test points stay fixed when the lamp is turned. */
static bool judge(const Viewer *viewer, Side side, RuleSet *rules, CheckResult *check)
{
    Mounting turned = mounting_turned(viewer->scene.settings.mounting, viewer->scene.turn_deg);
    Distribution beam = {0};
    *rules = wall_rules_for(viewer->settings, side);
    bool ok = shown_table(viewer->lamps[side]->chosen->lamp, control_lamp(&viewer->control, side),
                          &beam, NULL);
    distribution_turn(&beam, orientation_aimed((Angles){turned.aim_h_deg, turned.aim_v_deg}, 0));
    ok = ok && check_beam(&beam, rules, false, check, NULL);
    distribution_free(&beam);
    return ok;
}

/* A signal lamp's points are 5° apart, and a headlamp's often less than 1°. */
static bool is_crowded(const RuleSet *rules, const Sight *sight)
{
    double points_per_degree = radians(sight->lens.focal_px);
    return points_per_degree < (rules_are_for_signal(rules) ? 10 : 24);
}

void wall_overlay_begin(WallOverlay *overlay, cairo_t *cr, const Viewer *viewer, const Sight *sight)
{
    const Settings *settings = viewer->settings;
    TestMarks *tests = &overlay->tests;
    *tests = (TestMarks){&overlay->rules, &overlay->check, place_angles, sight, sight_box(sight)};
    overlay->is_judged = settings->rules.test_count > 0 &&
                         !settings->scene.mounting.lamp_off[sight->side] &&
                         judge(viewer, sight->side, &overlay->rules, &overlay->check);
    if (overlay->is_judged) {
        tests->box.height -= verdict_bar_height(tests);
        tests->names_only_failures = is_crowded(tests->rules, sight);
        overlay->taken = test_marks_room(cr, tests);
    }
    if (settings->compare_path) {
        (void)LIST_PUSH(overlay->taken, (Box){0, 0, tests->box.width, NAME_HEIGHT});
    }
    if (!settings->hides_grid && settings->view == VIEW_WALL &&
        !camera_looks_down(&viewer->shot.camera)) {
        Grid grid = {cr, sight, tests->box, &overlay->taken};
        for_each_line(&grid, draw_grid_line);
        for_each_line(&grid, label_grid_line);
    }
}

void wall_overlay_end(WallOverlay *overlay, cairo_t *cr, const Viewer *viewer, const Sight *sight)
{
    const Settings *settings = viewer->settings;
    bool is_edge_on = settings->scene.kind == SCENE_WALL && settings->view == VIEW_BIRD;
    if (overlay->is_judged && !is_edge_on) {
        test_marks_draw(cr, &overlay->tests);
    }
    if (overlay->is_judged) {
        JudgedLamp lamp = {sight->side, viewer_beam(viewer, sight->side)};
        verdict_bar_draw(cr, &overlay->tests, lamp, sight_box(sight));
    }
    free(overlay->taken.items);
}
