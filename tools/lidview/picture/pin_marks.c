#include "tools/lidview/picture/pin_marks.h"

#include "base/maths.h"
#include "formats/base/json.h"

#define PIN_COLOUR ((Colour){0.35, 0.9, 1})
#define PIN_TEXT ((TextStyle){12, COLOUR_WHITE})
#define MARK_RADIUS 4.0
#define PLATE_HEIGHT 19.0
#define PLATE_PITCH 22.0
#define PLATE_MARGIN 6.0
#define NUMBER_WIDTH 20.0
#define LIST_TOP 74.0 /* below the lamp's name and the status lines */

static const char *plane_words(MeterPlane plane, SceneKind scene)
{
    if (plane == METER_UPRIGHT) {
        return "on an upright plane";
    }
    if (plane == METER_ON_GROUND) {
        return "on the ground";
    }
    if (scene == SCENE_SPHERE) {
        return "on the sphere";
    }
    return scene == SCENE_WALL ? "on the wall" : "on the object's surface";
}

static void word_label(PinLabel *label, const PinReading *reading, SceneKind scene)
{
    const char *hidden = reading->meter.is_hidden ? ", hidden" : "";
    snprintf(label->text, sizeof label->text, "%s lx %s%s%s", figure_of(reading->meter.lux).text,
             plane_words(reading->meter.plane, scene), reading->lacks_bounce ? ", direct only" : "",
             label->has_mark ? hidden : ", out of view");
}

/* Tries the four corners around the mark, and then the same farther up and down. */
static bool place_beside_mark(PinLabel *label, Box room, const Boxes *taken)
{
    const int most_rows = 5;
    const double gap = 2 * MARK_RADIUS;
    Box *plate = &label->plate;
    for (int attempt = 0; attempt < 4 * most_rows; attempt++) {
        int row = attempt / 4;
        double away = gap + row * PLATE_PITCH;
        plate->x = round(attempt % 2 ? label->x - gap - plate->width : label->x + gap);
        plate->y = round(attempt / 2 % 2 ? label->y + away : label->y - away - plate->height);
        if (box_holds_box(room, *plate) && !boxes_meet(taken, *plate)) {
            return true;
        }
    }
    return false;
}

/* Down the left side, and then in further columns. */
static void place_in_list(Box *plate, Box room, const Boxes *taken)
{
    for (int x = 14; x == 14 || x + plate->width < room.width; x += 16) {
        plate->x = x;
        for (int row = 0; LIST_TOP + (row + 1) * PLATE_PITCH < room.height; row++) {
            plate->y = LIST_TOP + row * PLATE_PITCH;
            if (!boxes_meet(taken, *plate)) {
                return;
            }
        }
    }
}

/* If memory runs out, labels may overlap. */
static void take(Boxes *taken, Box box)
{
    (void)LIST_PUSH(*taken, box);
}

void pin_marks_place(PinMarks *marks, cairo_t *cr, const Viewer *half, Box room, Boxes *taken)
{
    const Settings *settings = half->settings;
    marks->count = half->pins.reading_count;
    for (size_t i = 0; i < marks->count; i++) {
        PinLabel *label = &marks->labels[i];
        const PinReading *reading = &half->pins.readings[i];
        label->has_mark = pin_find_pixel(&half->shot, reading->place_m, &label->x, &label->y);
        label->x /= settings->ui_scale;
        label->y /= settings->ui_scale;
        word_label(label, reading, settings->scene.kind);
        double width = NUMBER_WIDTH + canvas_text_width(cr, PIN_TEXT, label->text);
        label->plate = (Box){0, 0, ceil(width + 2 * PLATE_MARGIN), PLATE_HEIGHT};
        if (label->has_mark) {
            const double reach = MARK_RADIUS + 2;
            take(taken, (Box){label->x - reach, label->y - reach, 2 * reach, 2 * reach});
        }
    }
    for (PinLabel *label = marks->labels; label < marks->labels + marks->count; label++) {
        label->is_listed = !label->has_mark || !place_beside_mark(label, room, taken);
        if (label->is_listed) {
            place_in_list(&label->plate, room, taken);
        }
        take(taken, label->plate);
    }
}

static void fill_disc(cairo_t *cr, const PinLabel *label, double radius, Colour colour)
{
    cairo_new_path(cr);
    cairo_arc(cr, label->x, label->y, radius, 0, radians(360));
    canvas_colour(cr, colour, 1);
    cairo_fill(cr);
}

/* A hidden pin has a ring. A line leads to the plate, or else the mark has its number. */
static void draw_mark(cairo_t *cr, const PinLabel *label, size_t number, bool is_hidden)
{
    Box plate = label->plate;
    if (label->is_listed) {
        canvas_text(cr, label->x + 2 * MARK_RADIUS, label->y,
                    (TextStyle){12, PIN_COLOUR, .bold = true, .halo = &COLOUR_BLACK}, "%zu",
                    number);
    } else {
        canvas_colour(cr, PIN_COLOUR, 1);
        cairo_set_line_width(cr, 1);
        canvas_line(cr, label->x, label->y, CLAMP(label->x, plate.x + 2, plate.x + plate.width - 2),
                    CLAMP(label->y, plate.y, plate.y + plate.height));
    }
    fill_disc(cr, label, MARK_RADIUS + 1.5, COLOUR_BLACK);
    fill_disc(cr, label, MARK_RADIUS, PIN_COLOUR);
    if (is_hidden) {
        fill_disc(cr, label, MARK_RADIUS - 1.5, COLOUR_BLACK);
    }
}

void pin_marks_draw(const PinMarks *marks, cairo_t *cr, const Viewer *half)
{
    for (size_t i = 0; i < marks->count; i++) {
        if (marks->labels[i].has_mark) {
            draw_mark(cr, &marks->labels[i], i + 1, half->pins.readings[i].meter.is_hidden);
        }
    }
    for (size_t i = 0; i < marks->count; i++) {
        Box plate = marks->labels[i].plate;
        double middle = plate.y + plate.height / 2;
        canvas_fill_rounded(cr, plate, COLOUR_BLACK, 0.8);
        canvas_text(cr, plate.x + PLATE_MARGIN, middle, (TextStyle){12, PIN_COLOUR, .bold = true},
                    "%zu", i + 1);
        canvas_text(cr, plate.x + PLATE_MARGIN + NUMBER_WIDTH, middle, PIN_TEXT, "%s",
                    marks->labels[i].text);
    }
}

static json_t *json_triple(vec3s value)
{
    return json_pack("[fff]", value.x + 0.0, value.y + 0.0, value.z + 0.0);
}

static void print_reading(const PinReading *reading, size_t number, const char *half)
{
    static const char *const planes[] = {
        [METER_UPRIGHT] = "upright", [METER_ON_GROUND] = "ground", [METER_ON_SURFACE] = "surface"};
    const MeterReading *meter = &reading->meter;
    json_t *report =
        json_pack("{si ss* so so ss so sb sb}", "pin", (int)number, "half", half, "position",
                  json_triple(reading->place_m), "normal", json_triple(meter->normal), "plane",
                  planes[meter->plane], "lux", json_number_or_null(meter->lux), "visible",
                  reading->is_in_view && !meter->is_hidden, "lacks_bounce", reading->lacks_bounce);
    json_dumpf(report, stdout, JSON_REAL_PRECISION(7));
    putchar('\n');
    json_decref(report);
}

void pins_print(Viewer *viewer)
{
    viewer_read_pins(viewer);
    for (const Viewer *half = viewer; half; half = half->other) {
        const char *name = half->upper ? "lower" : "upper";
        for (size_t i = 0; i < half->pins.reading_count; i++) {
            print_reading(&half->pins.readings[i], i + 1, viewer->other ? name : NULL);
        }
    }
}
