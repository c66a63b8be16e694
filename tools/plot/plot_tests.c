/* Verdicts differ in shape, size and lightness, so that colour is never needed to tell them apart.
 * A failure has both black and white in it, of which one stands out on any background. */
#include "tools/plot/plot_tests.h"

#include "base/maths.h"
#include "tools/plot/drawing/chart.h"

#include <stdio.h>

#define NAME_SIZE 10.0
#define NAME_GAP 2.5 /* from the rim of a mark to its name */
#define PLATE_MARGIN 3.5
#define POINT_RADIUS 3.5
#define FAILURE_RADIUS 8.0
#define FAILURE_RIM 1.8 /* the black edge of its disc and of its name's plate */
#define FAILURE_RED ((Colour){0.95, 0.08, 0.05})
#define FARTHEST_DEG 85.0 /* a wall has no place for 90° */

enum {
    NAME_RINGS = 6
};

typedef struct Spot {
    double x, y;
} Spot;

typedef struct Marks {
    cairo_t *cr;
    const TestMarks *tests;
    Boxes taken;    /* by points and names */
    Boxes names;    /* which no other name's leader may cross */
    Boxes outlines; /* dots along lines and zones, which names may cover */
} Marks;

Colour verdict_colour(Verdict verdict, bool on_dark)
{
    static const Colour colours[2][3] = {
        {{0.05, 0.47, 0.2}, {0.6, 0.42, 0}, {0.78, 0.1, 0.1}},
        {{0.25, 0.95, 0.45}, {0.8, 0.8, 0.8}, {1, 0.62, 0.55}},
    };
    return colours[on_dark][verdict];
}

static Angles closed(Angles at)
{
    return (Angles){CLAMP(at.h_deg, -FARTHEST_DEG, FARTHEST_DEG),
                    CLAMP(at.v_deg, -FARTHEST_DEG, FARTHEST_DEG)};
}

static Spot spot_of(const TestMarks *tests, Angles at)
{
    Spot spot = {0};
    tests->place(tests->context, closed(at), &spot.x, &spot.y);
    return spot;
}

static bool has_points(const RuleTest *test)
{
    return test->kind == TEST_POINT || test->kind == TEST_SUM;
}

static double mark_radius(Verdict verdict)
{
    return verdict == VERDICT_FAIL ? FAILURE_RADIUS : POINT_RADIUS;
}

static void stroke_again(cairo_t *cr, Colour colour, double opacity, double width)
{
    canvas_colour(cr, colour, opacity);
    cairo_set_line_width(cr, width);
    cairo_stroke_preserve(cr);
}

static void stroke_thin(cairo_t *cr, Colour colour)
{
    stroke_again(cr, COLOUR_BLACK, 0.7, 2.6);
    stroke_again(cr, colour, 1, 1.2);
    cairo_new_path(cr);
}

/* A pass is a thin line, a test not covered a dotted one, and a failure a broad, striped band. */
static void stroke_outline(cairo_t *cr, Verdict verdict)
{
    static const double dots[] = {2, 3};
    static const double stripes[] = {5, 5};
    cairo_save(cr);
    if (verdict == VERDICT_FAIL) {
        stroke_again(cr, COLOUR_BLACK, 1, 5);
        stroke_again(cr, COLOUR_WHITE, 1, 3);
        cairo_set_dash(cr, stripes, COUNT_OF(stripes), 0);
        stroke_again(cr, FAILURE_RED, 1, 3);
        cairo_new_path(cr);
    } else {
        cairo_set_dash(cr, dots, verdict == VERDICT_NOT_COVERED ? COUNT_OF(dots) : 0, 0);
        stroke_thin(cr, verdict_colour(verdict, true));
    }
    cairo_restore(cr);
}

/* In short pieces, since a straight line of angles is a curve on a wall. */
static void draw_outline(Marks *marks, const RuleTest *test, Verdict verdict)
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
            Spot spot = spot_of(marks->tests, (Angles){mix(from.h_deg, to.h_deg, share),
                                                       mix(from.v_deg, to.v_deg, share)});
            cairo_line_to(marks->cr, spot.x, spot.y);
            (void)LIST_PUSH(marks->outlines, (Box){spot.x - 1, spot.y - 1, 2, 2});
        }
    }
    stroke_outline(marks->cr, verdict);
}

static void fill_disc(cairo_t *cr, Spot spot, double radius, Colour colour)
{
    canvas_colour(cr, colour, 1);
    cairo_arc(cr, spot.x, spot.y, radius, 0, 2 * PI);
    cairo_fill(cr);
}

/* A pass is a ring, a test not covered a square, and a failure a cross on a large disc. */
static void draw_symbol(cairo_t *cr, Spot spot, Verdict verdict)
{
    double radius = mark_radius(verdict);
    cairo_new_path(cr);
    if (verdict == VERDICT_FAIL) {
        double arm = 0.34 * radius;
        fill_disc(cr, spot, radius, COLOUR_BLACK);
        fill_disc(cr, spot, radius - FAILURE_RIM, COLOUR_WHITE);
        fill_disc(cr, spot, radius - FAILURE_RIM - 1.1, FAILURE_RED);
        canvas_colour(cr, COLOUR_WHITE, 1);
        cairo_set_line_width(cr, 1.7);
        canvas_line(cr, spot.x - arm, spot.y - arm, spot.x + arm, spot.y + arm);
        canvas_line(cr, spot.x - arm, spot.y + arm, spot.x + arm, spot.y - arm);
        return;
    }
    if (verdict == VERDICT_PASS) {
        cairo_arc(cr, spot.x, spot.y, radius, 0, 2 * PI);
    } else {
        cairo_rectangle(cr, spot.x - radius, spot.y - radius, 2 * radius, 2 * radius);
    }
    stroke_thin(cr, verdict_colour(verdict, true));
}

static void draw_point(Marks *marks, Angles at, Verdict verdict)
{
    Spot spot = spot_of(marks->tests, at);
    double radius = mark_radius(verdict);
    draw_symbol(marks->cr, spot, verdict);
    (void)LIST_PUSH(marks->taken, (Box){spot.x - radius, spot.y - radius, 2 * radius, 2 * radius});
}

/* Where a test's name goes: for a failure at its worst place, and for a zone that passes at a
 * corner. */
static Angles name_place(const RuleTest *test, const TestResult *result)
{
    if (result->verdict != VERDICT_FAIL && test->kind == TEST_ZONE) {
        return test->points[2];
    }
    return isnan(result->value) ? test->points[0] : result->allowed.at;
}

static void draw_leader(cairo_t *cr, Spot from, Spot way, double start, double end)
{
    cairo_move_to(cr, from.x + start * way.x, from.y + start * way.y);
    cairo_line_to(cr, from.x + end * way.x, from.y + end * way.y);
    stroke_again(cr, COLOUR_BLACK, 0.7, 2);
    stroke_again(cr, COLOUR_WHITE, 1, 0.8);
    cairo_new_path(cr);
}

static bool leader_is_clear(const Marks *marks, Spot from, Spot way, double start, double end)
{
    for (int step = (int)start; step < end; step++) {
        if (boxes_meet(&marks->names, (Box){from.x + step * way.x, from.y + step * way.y})) {
            return false;
        }
    }
    return true;
}

static void draw_plate(cairo_t *cr, Box box)
{
    canvas_fill_rounded(cr, box, COLOUR_BLACK, 1);
    canvas_fill_rounded(cr,
                        (Box){box.x + FAILURE_RIM, box.y + FAILURE_RIM, box.width - 2 * FAILURE_RIM,
                              box.height - 2 * FAILURE_RIM},
                        COLOUR_WHITE, 1);
}

/* Puts the name on the first free side of its test, `reach` points further out than the nearest
 * possible place. */
static bool draw_name(Marks *marks, const RuleTest *test, const TestResult *result, double reach)
{
    static const Spot sides[] = {{0, -1},  {0, 1},  {-1, 0}, {1, 0},
                                 {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    bool has_failed = result->verdict == VERDICT_FAIL;
    TextStyle style = {NAME_SIZE, has_failed ? COLOUR_BLACK : COLOUR_WHITE, ALIGN_MIDDLE,
                       has_failed, .halo = has_failed ? NULL : &COLOUR_BLACK};
    bool is_excused = test_passes_by_allowance(result);
    char name[sizeof test->name + 24];
    snprintf(name, sizeof name, "%s%s%s", test->name, is_excused ? ", " : "",
             is_excused ? test_remark(result) : "");
    double margin = has_failed ? PLATE_MARGIN : 0;
    double width = canvas_text_width(marks->cr, style, name) + 2 + 2 * margin;
    double height = NAME_SIZE + 2 * margin;
    double radius = mark_radius(result->verdict);
    double gap = radius + NAME_GAP + reach;
    Spot spot = spot_of(marks->tests, name_place(test, result));
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        double length = hypot(sides[i].x, sides[i].y);
        Spot way = {sides[i].x / length, sides[i].y / length};
        Spot middle = {spot.x + way.x * gap + sides[i].x * width / 2,
                       spot.y + way.y * gap + sides[i].y * height / 2};
        Box box = {middle.x - width / 2, middle.y - height / 2, width, height};
        if (box_holds_box(marks->tests->box, box) && !boxes_meet(&marks->taken, box) &&
            leader_is_clear(marks, spot, way, radius, gap) && LIST_PUSH(marks->taken, box) &&
            LIST_PUSH(marks->names, box)) {
            if (reach > 0 || has_failed) {
                draw_leader(marks->cr, spot, way, radius, gap + margin);
            }
            if (has_failed) {
                draw_plate(marks->cr, box);
            }
            canvas_text(marks->cr, middle.x, middle.y, style, "%s", name);
            return true;
        }
    }
    return false;
}

static bool has_verdict(const TestMarks *tests, size_t test, Verdict verdict)
{
    return !tests->rules->tests[test].is_left_out && tests->check->tests[test].verdict == verdict;
}

bool test_is_in_view(const TestMarks *tests, size_t number)
{
    const RuleTest *test = &tests->rules->tests[number];
    const TestResult *result = &tests->check->tests[number];
    if (test->point_count == 0 && result->verdict != VERDICT_FAIL) {
        return false;
    }
    Spot spot = spot_of(tests, name_place(test, result));
    return box_holds(tests->box, spot.x, spot.y);
}

/* A signal lamp's lines and zones run between its points, where their names would crowd them. */
static bool wants_name(const TestMarks *tests, size_t number)
{
    const TestResult *result = &tests->check->tests[number];
    bool is_plain_pass = result->verdict == VERDICT_PASS && !test_passes_by_allowance(result);
    return test_is_in_view(tests, number) &&
           !(is_plain_pass && rules_are_for_signal(tests->rules) &&
             !has_points(&tests->rules->tests[number]));
}

/* Names go next to their places first. Those that find no room there move outward. */
static void draw_names(Marks *marks, Verdict verdict)
{
    const TestMarks *tests = marks->tests;
    bool is_named[MAX_TESTS] = {0};
    for (int ring = 0; ring < NAME_RINGS; ring++) {
        for (size_t i = 0; i < tests->rules->test_count; i++) {
            if (!is_named[i] && has_verdict(tests, i, verdict) && wants_name(tests, i)) {
                is_named[i] = draw_name(marks, &tests->rules->tests[i], &tests->check->tests[i],
                                        ring * NAME_SIZE);
            }
        }
    }
}

static void draw_outlines(Marks *marks, Verdict verdict)
{
    const RuleSet *rules = marks->tests->rules;
    for (size_t i = 0; i < rules->test_count; i++) {
        const RuleTest *test = &rules->tests[i];
        bool has_outline = test->kind == TEST_LINE || test->kind == TEST_ZONE;
        if (has_outline && has_verdict(marks->tests, i, verdict)) {
            draw_outline(marks, test, verdict);
        }
    }
}

static void draw_points(Marks *marks, Verdict verdict)
{
    const TestMarks *tests = marks->tests;
    for (size_t i = 0; i < tests->rules->test_count; i++) {
        const RuleTest *test = &tests->rules->tests[i];
        if (!has_verdict(tests, i, verdict)) {
            continue;
        }
        for (size_t k = 0; has_points(test) && k < test->point_count; k++) {
            draw_point(marks, test->points[k], verdict);
        }
        if (!has_points(test) && verdict == VERDICT_FAIL) {
            draw_point(marks, tests->check->tests[i].allowed.at, verdict);
        }
    }
}

/* Failures are drawn over the rest, and their names get the first choice of room. */
static Marks draw_marks(cairo_t *cr, const TestMarks *tests, Box clip)
{
    Marks marks = {cr, tests};
    cairo_save(cr);
    cairo_new_path(cr);
    canvas_clip(cr, clip);
    for (Verdict verdict = VERDICT_PASS; verdict <= VERDICT_FAIL; verdict++) {
        draw_outlines(&marks, verdict);
    }
    for (Verdict verdict = VERDICT_PASS; verdict <= VERDICT_FAIL; verdict++) {
        draw_points(&marks, verdict);
    }
    draw_names(&marks, VERDICT_FAIL);
    if (!tests->names_only_failures) {
        draw_names(&marks, VERDICT_NOT_COVERED);
        draw_names(&marks, VERDICT_PASS);
    }
    cairo_restore(cr);
    free(marks.names.items);
    marks.names = (Boxes){0};
    return marks;
}

void test_marks_draw(cairo_t *cr, const TestMarks *tests)
{
    Marks marks = draw_marks(cr, tests, tests->box);
    free(marks.taken.items);
    free(marks.outlines.items);
}

Boxes test_marks_room(cairo_t *cr, const TestMarks *tests)
{
    Marks marks = draw_marks(cr, tests, (Box){0});
    for (size_t i = 0; i < marks.outlines.count; i++) {
        (void)LIST_PUSH(marks.taken, marks.outlines.items[i]);
    }
    free(marks.outlines.items);
    return marks.taken;
}

void test_marks_key(cairo_t *cr, const TestMarks *tests, double y)
{
    const double gap = 18;
    TextStyle style = {NAME_SIZE, INK, .widest = 0.45 * tests->box.width};
    double x = tests->box.x;
    x += canvas_text(cr, x, y, style, "%s", tests->rules->title) + gap;
    for (int worst_first = VERDICT_FAIL; worst_first >= VERDICT_PASS; worst_first--) {
        Verdict verdict = (Verdict)worst_first;
        size_t count = 0;
        size_t unseen = 0;
        for (size_t i = 0; i < tests->rules->test_count; i++) {
            count += has_verdict(tests, i, verdict);
            unseen += has_verdict(tests, i, verdict) && !test_is_in_view(tests, i);
        }
        if (count == 0) {
            continue;
        }
        char outside[48] = "";
        if (verdict == VERDICT_FAIL && unseen > 0) {
            snprintf(outside, sizeof outside, " (%zu outside the picture)", unseen);
        }
        draw_symbol(cr, (Spot){x + mark_radius(verdict), y}, verdict);
        x += 2 * mark_radius(verdict) + 5;
        style.bold = verdict == VERDICT_FAIL;
        x += canvas_text(cr, x, y, style, "%s: %zu%s", verdict_name(verdict), count, outside) + gap;
    }
}

/* An open end, which goes as far as the scan, needs no room of its own. */
static Window window_with(Window window, Angles at)
{
    double h_deg = isfinite(at.h_deg) ? at.h_deg : 0;
    double v_deg = isfinite(at.v_deg) ? at.v_deg : 0;
    return window_union(window, (Window){h_deg, h_deg, v_deg, v_deg});
}

Window tests_window(const RuleSet *rules, const CheckResult *check, bool only_points)
{
    Window window = {0};
    for (size_t i = 0; i < rules->test_count; i++) {
        const RuleTest *test = &rules->tests[i];
        if (test->is_left_out || (only_points && !has_points(test))) {
            continue;
        }
        for (size_t k = 0; k < test->point_count; k++) {
            window = window_with(window, test->points[k]);
        }
        if (check->tests[i].verdict == VERDICT_FAIL) {
            window = window_with(window, check->tests[i].allowed.at);
        }
    }
    double across_deg = 0.05 * (window.right_deg - window.left_deg) + 0.5;
    double up_deg = 0.08 * (window.top_deg - window.bottom_deg) + 0.3;
    return (Window){window.left_deg - across_deg, window.right_deg + across_deg,
                    window.bottom_deg - up_deg, window.top_deg + up_deg};
}
