#include "tools/lidview/picture/bench_marks.h"

#include "base/maths.h"
#include "formats/base/number.h"
#include "tools/lidview/viewer/car_axes.h"
#include "tools/plot/plots.h"

#include <stdio.h>

#define BOX_COLOUR ((Colour){1, 0.82, 0.25})
#define NO_LIMIT_COLOUR ((Colour){0.8, 0.82, 0.86})
#define DOT_RADIUS 2.5
#define PLATE_HEIGHT 18.0
#define PLATE_MARGIN 6.0
#define PLATE_GAP 3.0
#define LEADER_LENGTH 34.0 /* so that a plate leaves a distant vehicle in view */

enum {
    MOST_PLATE_ROWS = 8
};

typedef struct Marks {
    cairo_t *cr;
    const Sight *sight;
    const WorldState *state;
    Box room;
    Boxes *taken;
} Marks;

typedef struct Label {
    char text[96];
    Colour colour;
    double x, y;  /* of what it names */
    double sense; /* -1 to stand above that, or 1 below */
    Box plate;    /* of no width if it found no room */
} Label;

/* If memory runs out, labels may overlap. */
static void take(const Marks *marks, Box box)
{
    (void)LIST_PUSH(*marks->taken, box);
}

static bool project(const Marks *marks, Vec3d world_m, double *x, double *y)
{
    return lens_project(&marks->sight->lens, in_car_axes(marks->state, world_m), x, y);
}

/* Tries the right and the left, and then farther away. */
static bool find_room(const Marks *marks, const Label *label, Box *plate)
{
    for (int attempt = 0; attempt < 2 * MOST_PLATE_ROWS; attempt++) {
        int row = attempt / 2;
        double away = LEADER_LENGTH + row * (PLATE_HEIGHT + PLATE_GAP);
        double aside = LEADER_LENGTH / 2;
        plate->x = round(attempt % 2 ? label->x - aside - plate->width : label->x + aside);
        plate->y = round(label->y + label->sense * away - PLATE_HEIGHT / 2);
        if (box_holds_box(marks->room, *plate) && !boxes_meet(marks->taken, *plate)) {
            return true;
        }
    }
    return false;
}

static TextStyle style_of(const Label *label)
{
    return (TextStyle){12, label->colour};
}

/* Finds the plate a place, and draws the line to it. A label that finds no room is left out. */
static void place_label(const Marks *marks, Label *label)
{
    cairo_t *cr = marks->cr;
    double width = ceil(canvas_text_width(cr, style_of(label), label->text)) + 2 * PLATE_MARGIN;
    Box plate = {0, 0, width, PLATE_HEIGHT};
    if (!box_holds_box(marks->room, (Box){label->x, label->y, 0, 0}) ||
        !find_room(marks, label, &plate)) {
        return;
    }
    label->plate = plate;
    take(marks, plate);
    canvas_colour(cr, label->colour, 0.8);
    cairo_set_line_width(cr, 1);
    canvas_line(cr, label->x, label->y, plate.x > label->x ? plate.x : plate.x + width,
                plate.y + plate.height / 2);
}

static void draw_plate(cairo_t *cr, const Label *label)
{
    Box plate = label->plate;
    if (plate.width > 0) {
        canvas_fill_rounded(cr, plate, COLOUR_BLACK, 0.9);
        canvas_text(cr, plate.x + PLATE_MARGIN, plate.y + plate.height / 2, style_of(label), "%s",
                    label->text);
    }
}

static Vec3d point_seen_at(const WorldPose *camera, Angles at, double range_m)
{
    Direction way = direction_of(GEOMETRY_A, at);
    return world_pose_point(camera,
                            (Vec3d){range_m * way.forward, -range_m * way.right, range_m * way.up});
}

static void word_object(Label *label, const lid_object *object)
{
    static const char *const kinds[] = {[LID_OBJECT_CAR] = "car",
                                        [LID_OBJECT_TRUCK] = "truck",
                                        [LID_OBJECT_MOTORCYCLE] = "motorcycle",
                                        [LID_OBJECT_PEDESTRIAN] = "pedestrian",
                                        [LID_OBJECT_SIGN] = "sign"};
    snprintf(label->text, sizeof label->text, "camera: %s at %.0f m", kinds[object->kind],
             object->range_m);
}

/* The box stands at the angles and the range that the controller is told. So the camera's delay,
 * error and noise show as its distance from the real thing. */
static Label draw_box(const Marks *marks, const WorldPose *camera, const lid_object *object)
{
    const Angles corners[] = {{object->left_deg, object->bottom_deg},
                              {object->left_deg, object->top_deg},
                              {object->right_deg, object->top_deg},
                              {object->right_deg, object->bottom_deg}};
    cairo_new_path(marks->cr);
    for (size_t i = 0; i <= COUNT_OF(corners); i++) {
        Vec3d corner_m = point_seen_at(camera, corners[i % COUNT_OF(corners)], object->range_m);
        sight_line_to(marks->cr, marks->sight, in_car_axes(marks->state, corner_m));
    }
    canvas_colour(marks->cr, COLOUR_BLACK, 0.7);
    cairo_set_line_width(marks->cr, 3);
    cairo_stroke_preserve(marks->cr);
    canvas_colour(marks->cr, BOX_COLOUR, 1);
    cairo_set_line_width(marks->cr, 1.2);
    cairo_stroke(marks->cr);

    Label label = {.colour = BOX_COLOUR, .sense = 1};
    word_object(&label, object);
    Angles foot = {(object->left_deg + object->right_deg) / 2, object->bottom_deg};
    if (!project(marks, point_seen_at(camera, foot, object->range_m), &label.x, &label.y)) {
        label.x = label.y = -1;
    }
    return label;
}

static Colour colour_of(GlareReading reading)
{
    return isnan(reading.limit_lx)
               ? NO_LIMIT_COLOUR
               : verdict_colour(reading.lx > reading.limit_lx ? VERDICT_FAIL : VERDICT_PASS, true);
}

static void word_reading(Label *label, GlareReading reading)
{
    char limit[32] = "no limit";
    if (!isnan(reading.limit_lx)) {
        snprintf(limit, sizeof limit, "%s %g", reading.lx > reading.limit_lx ? "OVER" : "limit",
                 reading.limit_lx);
    }
    snprintf(label->text, sizeof label->text, "%s lx, %s: %s at %.0f m", figure_of(reading.lx).text,
             limit, photometer_place_name(reading.place), reading.distance_m);
}

static Label draw_photometer(const Marks *marks, GlareReading reading)
{
    Label label = {.colour = colour_of(reading), .sense = -1};
    if (!project(marks, reading.place_m, &label.x, &label.y)) {
        return (Label){.x = -1, .y = -1};
    }
    word_reading(&label, reading);
    cairo_new_path(marks->cr);
    cairo_arc(marks->cr, label.x, label.y, DOT_RADIUS, 0, 2 * PI);
    canvas_colour(marks->cr, COLOUR_BLACK, 1);
    cairo_set_line_width(marks->cr, 2);
    cairo_stroke_preserve(marks->cr);
    canvas_colour(marks->cr, label.colour, 1);
    cairo_fill(marks->cr);
    return label;
}

/* On the road, labels for every mirror of every car would hide the picture. So a vehicle has one,
 * for its worst reading, or for its eyes where nothing has a limit. A fixture has them all. */
static bool is_labelled(const GlareReadings *all, size_t number)
{
    GlareReading own = all->items[number];
    bool is_worst = !isnan(own.limit_lx) || own.place == PLACE_EYES;
    for (size_t i = 0; i < all->count; i++) {
        GlareReading other = all->items[i];
        bool goes_first = glare_is_worse(other, own) || (i < number && !glare_is_worse(own, other));
        is_worst &= other.vehicle != own.vehicle || !goes_first;
    }
    return is_worst || own.place == PLACE_FIXTURE;
}

void bench_marks_draw(cairo_t *cr, const Viewer *half, const Sight *sight, Box room, Boxes *taken)
{
    const Control *control = &half->control;
    Marks marks = {cr, sight, &half->state, room, taken};
    Label labels[LID_ADB_MOST_OBJECTS + MOST_GLARE_READINGS];
    size_t count = 0;
    WorldPose camera = mounted_pose(&half->settings->scene.mounting, &half->state, SIDE_COUNT);
    for (size_t i = 0; half->settings->shows_boxes && i < control->sightings.count; i++) {
        labels[count++] = draw_box(&marks, &camera, &control->sightings.objects[i]);
    }
    for (size_t i = 0; half->settings->shows_photometers && i < control->readings.count; i++) {
        labels[count] = draw_photometer(&marks, control->readings.items[i]);
        count += is_labelled(&control->readings, i);
    }
    /* All lines come before the plates, so that none crosses a text. */
    for (size_t i = 0; i < count; i++) {
        place_label(&marks, &labels[i]);
    }
    for (size_t i = 0; i < count; i++) {
        draw_plate(cr, &labels[i]);
    }
}
