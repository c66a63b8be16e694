#include "tools/plot/drawing/contours.h"

#include "base/list.h"
#include "base/maths.h"

#include <string.h>

#define SHORTEST_LINE 36.0 /* shorter loops are noise, or the outline of some small thing */

typedef struct Point {
    double x, y;
    bool on_rim; /* where the line has met the edge of what is known */
} Point;

typedef struct Label {
    Box box;
    double level;
} Label;

typedef struct Tracer {
    cairo_t *cr;
    Field field;
    Box box;
    TextStyle style;
    double level;
    uint8_t *seen; /* for each sample, a bit for each way out of it that a line has crossed */
    LIST_OF(Point) line;
    LIST_OF(Label) labels;
} Tracer;

static const int ways[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

static bool in_field(Field field, int x, int y)
{
    return x >= 0 && y >= 0 && x < field.width && y < field.height;
}

static double value_at(Field field, int x, int y)
{
    return in_field(field, x, y) ? field.values[(size_t)y * (size_t)field.width + (size_t)x] : NAN;
}

static Point crossing(const Tracer *tracer, int x, int y, int way)
{
    Field field = tracer->field;
    double high = value_at(field, x, y);
    double low = fmax(value_at(field, x + ways[way][0], y + ways[way][1]), 1e-3 * tracer->level);
    double share = log(high / tracer->level) / log(high / low);
    return (Point){
        tracer->box.x + tracer->box.width * (x + 0.5 + share * ways[way][0]) / field.width,
        tracer->box.y + tracer->box.height * (1 - (y + 0.5 + share * ways[way][1]) / field.height),
        isnan(value_at(field, x + ways[way][0], y + ways[way][1])),
    };
}

/* Marching squares: follows the edge of a bright region, keeping it on the left. Unknown samples
 * count as dark, so the walk always returns to its start. */
static bool trace(Tracer *tracer, int x, int y, int way)
{
    Field field = tracer->field;
    tracer->line.count = 0;
    for (;;) {
        uint8_t *seen = &tracer->seen[(size_t)y * (size_t)field.width + (size_t)x];
        if (!LIST_PUSH(tracer->line, crossing(tracer, x, y, way))) {
            return false;
        }
        if (*seen >> way & 1) {
            return true;
        }
        *seen |= (uint8_t)(1 << way);
        const int *ahead = ways[(way + 1) % 4];
        if (value_at(field, x + ahead[0] + ways[way][0], y + ahead[1] + ways[way][1]) >=
            tracer->level) {
            x += ahead[0] + ways[way][0];
            y += ahead[1] + ways[way][1];
            way = (way + 3) % 4;
        } else if (value_at(field, x + ahead[0], y + ahead[1]) >= tracer->level) {
            x += ahead[0];
            y += ahead[1];
        } else {
            way = (way + 1) % 4;
        }
    }
}

/* How good a place is for a label: far from other labels, and not at the border. */
static double room_at(const Tracer *tracer, Point point, double width)
{
    Box box = tracer->box;
    double size = tracer->style.size;
    /* With a gap at each end, or a label and a name would read as one phrase. */
    Box label = {point.x - width / 2 - 2 * size, point.y - size / 2, width + 4 * size, size};
    if (boxes_meet(&tracer->field.keep_clear, label)) {
        return 0;
    }
    double room = fmin(fmin(point.x - box.x, box.x + box.width - point.x) - width / 2,
                       fmin(point.y - box.y, box.y + box.height - point.y) - size) *
                  2;
    for (size_t i = 0; i < tracer->labels.count; i++) {
        Box other = tracer->labels.items[i].box;
        double gap = fmax(fabs(point.x - other.x) - (width + other.width) / 2,
                          fabs(point.y - other.y) - size);
        room = fmin(room, gap - 3);
    }
    return fmin(room, 3 * size);
}

static bool place_label(Tracer *tracer)
{
    enum {
        STRIDE = 6
    };
    double width = canvas_text_width(tracer->cr, tracer->style, figure_of(tracer->level).text);
    Label best = {.level = tracer->level};
    double best_score = 0;
    for (size_t i = STRIDE; i + STRIDE < tracer->line.count; i += STRIDE / 2) {
        const Point *point = &tracer->line.items[i];
        double room = point->on_rim ? 0 : room_at(tracer, *point, width);
        /* Labels prefer the lower right, where the contour lines of a beam lie farthest apart. */
        double lean = (point->x - tracer->box.x) / tracer->box.width +
                      (point->y - tracer->box.y) / tracer->box.height;
        double score = room > 0 ? room / tracer->style.size + lean : 0;
        if (score > best_score) {
            best_score = score;
            best.box = (Box){point->x, point->y, width, 0};
        }
    }
    return best_score == 0 || LIST_PUSH(tracer->labels, best);
}

static bool draw_line(Tracer *tracer)
{
    double length = 0;
    for (size_t i = 1; i < tracer->line.count; i++) {
        const Point *point = &tracer->line.items[i];
        if (!point->on_rim && !point[-1].on_rim) {
            if (!cairo_has_current_point(tracer->cr) || i == 1 || point[-2].on_rim) {
                cairo_move_to(tracer->cr, point[-1].x, point[-1].y);
            }
            cairo_line_to(tracer->cr, point->x, point->y);
            length += hypot(point->x - point[-1].x, point->y - point[-1].y);
        }
    }
    bool keeps_small = tracer->field.keeps_small_loops;
    if (length >= SHORTEST_LINE || keeps_small) {
        canvas_colour(tracer->cr, COLOUR_BLACK, 0.3);
        cairo_set_line_width(tracer->cr, 0.17 * tracer->style.size);
        cairo_stroke_preserve(tracer->cr);
        canvas_colour(tracer->cr, COLOUR_WHITE, 0.85);
        cairo_set_line_width(tracer->cr, 0.07 * tracer->style.size);
        cairo_stroke(tracer->cr);
    }
    cairo_new_path(tracer->cr);
    return length < (keeps_small ? 2 : 4) * SHORTEST_LINE || place_label(tracer);
}

static bool add_line_to_path(Tracer *tracer)
{
    cairo_new_sub_path(tracer->cr);
    for (size_t i = 0; i < tracer->line.count; i++) {
        cairo_line_to(tracer->cr, tracer->line.items[i].x, tracer->line.items[i].y);
    }
    cairo_close_path(tracer->cr);
    return true;
}

static bool trace_level(Tracer *tracer, bool (*take_line)(Tracer *))
{
    Field field = tracer->field;
    memset(tracer->seen, 0, (size_t)field.width * (size_t)field.height);
    for (int y = 0; y < field.height; y++) {
        for (int x = 0; x < field.width; x++) {
            size_t i = (size_t)y * (size_t)field.width + (size_t)x;
            bool starts_line = field.values[i] >= tracer->level && !(tracer->seen[i] & 1) &&
                               !(value_at(field, x + 1, y) >= tracer->level);
            if (starts_line && (!trace(tracer, x, y, 0) || !take_line(tracer))) {
                return false;
            }
        }
    }
    return true;
}

bool contours_draw(cairo_t *cr, Field field, Box box, const double *levels, size_t level_count,
                   double text_size)
{
    Tracer tracer = {
        cr, field, box, {text_size, COLOUR_WHITE, ALIGN_MIDDLE, .halo = &COLOUR_BLACK}};
    tracer.seen = malloc((size_t)field.width * (size_t)field.height);
    bool ok = tracer.seen != NULL;
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    for (size_t i = level_count; ok && i-- > 0;) {
        tracer.level = levels[i];
        ok = trace_level(&tracer, draw_line);
    }
    for (size_t i = 0; i < tracer.labels.count; i++) {
        const Label *label = &tracer.labels.items[i];
        canvas_text(cr, label->box.x, label->box.y, tracer.style, "%s",
                    figure_of(label->level).text);
    }
    free(tracer.seen);
    free(tracer.line.items);
    free(tracer.labels.items);
    return ok;
}

bool contours_outline(cairo_t *cr, Field field, Box box, double level)
{
    Tracer tracer = {cr, field, box, .level = level};
    tracer.seen = malloc((size_t)field.width * (size_t)field.height);
    bool ok = tracer.seen && trace_level(&tracer, add_line_to_path);
    free(tracer.seen);
    free(tracer.line.items);
    return ok;
}

size_t contour_levels(Decades range, double *levels, size_t most)
{
    size_t count = 0;
    for (int step = 2 * (int)floor(log10(range.lowest)); count < most; step++) {
        double level = (step % 2 ? 3 : 1) * pow(10, floor(step / 2.0));
        if (level >= 0.999 * range.highest) {
            break;
        }
        levels[count] = level;
        count += level > 1.001 * range.lowest;
    }
    return count;
}
