/* A rule set's places on a picture, coloured by their verdicts. */
#include "core/maths.h"
#include "formats/plot/plots.h"

#include <stdio.h>

#define NAME_SIZE 10.0
#define NAME_GAP 6.0 /* from a place to the edge of its name */
#define POINT_RADIUS 3.5

enum {
    NAME_RINGS = 4
};

typedef struct Marks {
    cairo_t *cr;
    PlaceAngles place;
    const void *context;
    Boxes taken;    /* by points and names */
    Boxes outlines; /* dots along lines and zones, which names may cover */
} Marks;

Colour verdict_colour(Verdict verdict, bool on_dark)
{
    static const Colour colours[2][3] = {
        {{0.05, 0.47, 0.2}, {0.6, 0.42, 0}, {0.78, 0.1, 0.1}},
        {{0.25, 0.95, 0.45}, {0.8, 0.8, 0.8}, {1, 0.25, 0.25}},
    };
    return colours[on_dark][verdict];
}

static Angles closed(Angles at)
{
    return (Angles){CLAMP(at.h_deg, -80, 80), CLAMP(at.v_deg, -80, 80)};
}

static void stroke_outlined(cairo_t *cr, Colour colour)
{
    canvas_colour(cr, COLOUR_BLACK, 0.7);
    cairo_set_line_width(cr, 3);
    cairo_stroke_preserve(cr);
    canvas_colour(cr, colour, 1);
    cairo_set_line_width(cr, 1.4);
    cairo_stroke(cr);
}

/* In short pieces, since a straight line of angles is a curve on a wall. */
static void draw_outline(Marks *marks, const RuleTest *test, Colour colour)
{
    enum {
        PIECES = 32
    };
    size_t sides = test->kind == TEST_ZONE ? test->point_count : test->point_count - 1;
    for (size_t side = 0; side < sides; side++) {
        Angles from = closed(test->points[side]);
        Angles to = closed(test->points[(side + 1) % test->point_count]);
        for (int i = 0; i <= PIECES; i++) {
            double share = (double)i / PIECES;
            double x = 0;
            double y = 0;
            marks->place(
                marks->context,
                (Angles){mix(from.h_deg, to.h_deg, share), mix(from.v_deg, to.v_deg, share)}, &x,
                &y);
            cairo_line_to(marks->cr, x, y);
            (void)LIST_PUSH(marks->outlines, (Box){x - 1, y - 1, 2, 2});
        }
    }
    stroke_outlined(marks->cr, colour);
}

/* A failure differs in shape too, for those who cannot tell red from green. */
static void draw_point(Marks *marks, Angles at, Verdict verdict)
{
    const double radius = POINT_RADIUS;
    double x = 0;
    double y = 0;
    marks->place(marks->context, closed(at), &x, &y);
    if (verdict == VERDICT_FAIL) {
        for (int way = -1; way <= 1; way += 2) {
            cairo_move_to(marks->cr, x - radius, y - way * radius);
            cairo_line_to(marks->cr, x + radius, y + way * radius);
        }
    } else {
        cairo_arc(marks->cr, x, y, radius, 0, 2 * PI);
    }
    stroke_outlined(marks->cr, verdict_colour(verdict, true));
    (void)LIST_PUSH(marks->taken, (Box){x - radius, y - radius, 2 * radius, 2 * radius});
}

/* From the rim of a point's mark to a name that lies `reach` beyond it. */
static void draw_leader(const Marks *marks, double x, double y, const double *way, double reach)
{
    double length = hypot(way[0], way[1]);
    double from = POINT_RADIUS / length;
    double to = (NAME_GAP + reach) / length;
    canvas_colour(marks->cr, COLOUR_WHITE, 1);
    cairo_set_line_width(marks->cr, 0.8);
    canvas_line(marks->cr, x + from * way[0], y + from * way[1], x + to * way[0], y + to * way[1]);
}

/* Puts the name on the first free side of its test, `reach` points further out than the nearest
 * possible place. */
static bool draw_name(Marks *marks, const RuleTest *test, const TestResult *result, double reach)
{
    static const double ways[][2] = {{0, -1},  {0, 1},  {-1, 0}, {1, 0},
                                     {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    TextStyle style = {NAME_SIZE, COLOUR_WHITE, ALIGN_MIDDLE, .halo = &COLOUR_BLACK};
    bool is_excused = test_passes_by_allowance(result);
    char name[sizeof test->name + 24];
    snprintf(name, sizeof name, "%s%s%s", test->name, is_excused ? ", " : "",
             is_excused ? test_remark(result) : "");
    double width = canvas_text_width(marks->cr, style, name) + 2;
    double x = 0;
    double y = 0;
    bool has_corner = test->kind == TEST_ZONE && result->verdict != VERDICT_FAIL;
    marks->place(marks->context, closed(has_corner ? test->points[2] : result->at), &x, &y);
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        double gap = (NAME_GAP + reach) / hypot(ways[i][0], ways[i][1]);
        double middle_x = x + ways[i][0] * (gap + width / 2);
        double middle_y = y + ways[i][1] * (gap + NAME_SIZE / 2);
        Box box = {middle_x - width / 2, middle_y - NAME_SIZE / 2, width, NAME_SIZE};
        if (!boxes_meet(&marks->taken, box) && LIST_PUSH(marks->taken, box)) {
            if (reach > 0) {
                draw_leader(marks, x, y, ways[i], reach);
            }
            canvas_text(marks->cr, middle_x, middle_y, style, "%s", name);
            return true;
        }
    }
    return false;
}

/* Names go next to their places first. Those that find no room there move outward. */
static void draw_names(Marks *marks, const RuleSet *rules, const CheckResult *check,
                       Verdict verdict)
{
    bool is_named[MAX_TESTS] = {0};
    for (int ring = 0; ring < NAME_RINGS; ring++) {
        for (size_t i = 0; i < rules->test_count; i++) {
            const TestResult *result = &check->tests[i];
            bool is_shown = rules->tests[i].point_count > 0 || result->verdict == VERDICT_FAIL;
            if (!is_named[i] && result->verdict == verdict && is_shown && !isnan(result->value)) {
                is_named[i] = draw_name(marks, &rules->tests[i], result, ring * NAME_SIZE);
            }
        }
    }
}

static void draw_marks(Marks *marks, const RuleSet *rules, const CheckResult *check)
{
    cairo_new_path(marks->cr);
    for (size_t i = 0; i < rules->test_count; i++) {
        const RuleTest *test = &rules->tests[i];
        if (test->kind == TEST_LINE || test->kind == TEST_ZONE) {
            draw_outline(marks, test, verdict_colour(check->tests[i].verdict, true));
        }
    }
    for (size_t i = 0; i < rules->test_count; i++) {
        const RuleTest *test = &rules->tests[i];
        const TestResult *result = &check->tests[i];
        bool has_points = test->kind == TEST_POINT || test->kind == TEST_SUM;
        for (size_t k = 0; has_points && k < test->point_count; k++) {
            draw_point(marks, test->points[k], result->verdict);
        }
        if (!has_points && result->verdict == VERDICT_FAIL) {
            draw_point(marks, result->at, VERDICT_FAIL);
        }
    }
    /* Failures get the first choice of room. */
    for (int verdict = VERDICT_FAIL; verdict >= VERDICT_PASS; verdict--) {
        draw_names(marks, rules, check, (Verdict)verdict);
    }
}

void plot_tests(cairo_t *cr, const RuleSet *rules, const CheckResult *check, PlaceAngles place,
                const void *context)
{
    Marks marks = {cr, place, context};
    draw_marks(&marks, rules, check);
    free(marks.taken.items);
    free(marks.outlines.items);
}

Boxes plot_tests_room(cairo_t *cr, const RuleSet *rules, const CheckResult *check,
                      PlaceAngles place, const void *context)
{
    Marks marks = {cr, place, context};
    cairo_save(cr);
    canvas_clip(cr, (Box){0});
    draw_marks(&marks, rules, check);
    cairo_restore(cr);
    for (size_t i = 0; i < marks.outlines.count; i++) {
        (void)LIST_PUSH(marks.taken, marks.outlines.items[i]);
    }
    free(marks.outlines.items);
    return marks.taken;
}
