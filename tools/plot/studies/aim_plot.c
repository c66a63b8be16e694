#include "tools/plot/studies/aim_plot.h"

#include "base/maths.h"

#define KEY_WIDTH 130.0
#define PASS_GREEN ((Colour){0.3, 0.72, 0.42})
#define UNCOVERED_GREY ((Colour){0.88, 0.88, 0.88})

/* None of them is green, so that no failure looks like a pass. */
static const Colour failure_colours[] = {
    {0.96, 0.68, 0.62}, {0.68, 0.78, 0.93}, {0.98, 0.85, 0.55},
    {0.82, 0.7, 0.88},  {0.82, 0.66, 0.52}, {0.97, 0.8, 0.9},
};
#define OTHER_FAILURES ((Colour){0.66, 0.56, 0.58})

/* The tests that fail over the most aims get a colour each. */
typedef struct Key {
    size_t tests[COUNT_OF(failure_colours)];
    size_t count;
    bool has_other_failures, has_uncovered;
} Key;

static Key choose_key(const AimMap *map)
{
    Key key = {};
    size_t aim_counts[MAX_TESTS] = {};
    for (size_t row = 0; row < AIM_MAP_ROWS; row++) {
        for (size_t column = 0; column < AIM_MAP_COLUMNS; column++) {
            AimOutcome outcome = map->outcomes[row][column];
            aim_counts[outcome.tightest_test] += outcome.verdict == VERDICT_FAIL;
            key.has_uncovered |= outcome.verdict == VERDICT_NOT_COVERED;
        }
    }
    while (true) {
        size_t most = 0;
        for (size_t i = 0; i < MAX_TESTS; i++) {
            most = aim_counts[i] > aim_counts[most] ? i : most;
        }
        if (aim_counts[most] == 0 || key.count == COUNT_OF(key.tests)) {
            key.has_other_failures = aim_counts[most] > 0;
            return key;
        }
        key.tests[key.count++] = most;
        aim_counts[most] = 0;
    }
}

static Colour colour_of(const Key *key, AimOutcome outcome)
{
    if (outcome.verdict != VERDICT_FAIL) {
        return outcome.verdict == VERDICT_PASS ? PASS_GREEN : UNCOVERED_GREY;
    }
    for (size_t i = 0; i < key->count; i++) {
        if (key->tests[i] == outcome.tightest_test) {
            return failure_colours[i];
        }
    }
    return OTHER_FAILURES;
}

/* Each cell reaches into the next ones, which are drawn over it, so that no seams show. */
static void paint_cells(const Chart *chart, const AimMap *map, const Key *key)
{
    for (size_t row = 0; row < AIM_MAP_ROWS; row++) {
        for (size_t column = 0; column < AIM_MAP_COLUMNS; column++) {
            Angles aim = aim_map_aim(map, column, row);
            double left = chart_x(chart, aim.h_deg - map->step.h_deg / 2);
            double bottom = chart_y(chart, aim.v_deg - map->step.v_deg / 2);
            double right = chart_x(chart, aim.h_deg + map->step.h_deg);
            double top = chart_y(chart, aim.v_deg + map->step.v_deg);
            canvas_fill(chart->cr, (Box){left, top, right - left, bottom - top},
                        colour_of(key, map->outcomes[row][column]), 1);
        }
    }
}

static void stroke_spread(cairo_t *cr, int sds)
{
    static const double dashes[] = {5, 3};
    canvas_colour(cr, INK, 1);
    cairo_set_line_width(cr, 1.2);
    cairo_set_dash(cr, dashes, sds > 1 ? COUNT_OF(dashes) : 0, 0);
    cairo_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
}

static void draw_spread(const Chart *chart, Angles sd, int sds)
{
    enum {
        CORNERS = 90
    };
    for (int i = 0; i <= CORNERS; i++) {
        double turn = 2 * PI * i / CORNERS;
        cairo_line_to(chart->cr, chart_x(chart, sds * sd.h_deg * cos(turn)),
                      chart_y(chart, sds * sd.v_deg * sin(turn)));
    }
    stroke_spread(chart->cr, sds);
}

static void draw_own_aim(cairo_t *cr, double x, double y)
{
    cairo_new_path(cr);
    cairo_arc(cr, x, y, 2.5, 0, 2 * PI);
    canvas_colour(cr, INK, 1);
    cairo_fill(cr);
}

/* Writes the words beside a swatch, and moves the swatch down. */
static void name_swatch(cairo_t *cr, Box *swatch, const char *name, const char *more)
{
    TextStyle style = {TEXT_SIZE, INK, .widest = KEY_WIDTH + 40};
    canvas_text(cr, swatch->x + swatch->width + 6, swatch->y + swatch->height / 2, style, "%s%s",
                name, more);
    swatch->y += swatch->height + 8;
}

static void add_swatch(cairo_t *cr, Box *swatch, Colour colour, const char *name, const char *more)
{
    canvas_fill(cr, *swatch, colour, 1);
    name_swatch(cr, swatch, name, more);
}

static void draw_key(cairo_t *cr, Box swatch, const Key *key, const AimMap *map)
{
    add_swatch(cr, &swatch, PASS_GREEN, "The lamp passes", "");
    for (size_t i = 0; i < key->count; i++) {
        add_swatch(cr, &swatch, failure_colours[i], map->rules->tests[key->tests[i]].name,
                   " fails");
    }
    if (key->has_other_failures) {
        add_swatch(cr, &swatch, OTHER_FAILURES, "Another test", " fails");
    }
    if (key->has_uncovered) {
        add_swatch(cr, &swatch, UNCOVERED_GREY, "Not covered", " by the scan");
    }
    swatch.y += swatch.height;
    draw_own_aim(cr, swatch.x + swatch.width / 2, swatch.y + swatch.height / 2);
    name_swatch(cr, &swatch, "Its own aim", "");
    for (int sds = 1; (map->sd.h_deg > 0 || map->sd.v_deg > 0) && sds <= 3; sds += 2) {
        cairo_move_to(cr, swatch.x, swatch.y + swatch.height / 2);
        cairo_rel_line_to(cr, swatch.width, 0);
        stroke_spread(cr, sds);
        name_swatch(cr, &swatch, sds == 1 ? "1 standard deviation" : "3 standard deviations", "");
    }
}

bool plot_aims(cairo_t *cr, Box area, const Plot *plot)
{
    const AimMap *map = plot->aims;
    Box box =
        chart_begin(cr, area, plot->title,
                    "The aims at which it passes, with nominal flux and no aiming afterwards; "
                    "elsewhere, the test that misses by most");
    box.width -= KEY_WIDTH;
    Angles last = aim_map_aim(map, AIM_MAP_COLUMNS - 1, AIM_MAP_ROWS - 1);
    Chart chart = {cr, box, {-last.h_deg, last.h_deg}, {-last.v_deg, last.v_deg}};
    Key key = choose_key(map);
    cairo_save(cr);
    canvas_clip(cr, box);
    paint_cells(&chart, map, &key);
    draw_spread(&chart, map->sd, 1);
    draw_spread(&chart, map->sd, 3);
    cairo_restore(cr);
    chart_axes(&chart, "The beam moved to the right, degrees", "The beam moved up, degrees",
               FAINT_INK);
    draw_own_aim(cr, chart_x(&chart, 0), chart_y(&chart, 0));
    draw_key(cr, (Box){box.x + box.width + 18, box.y, 18, 12}, &key, map);
    return true;
}
