#include "formats/imager/description.h"

#include "formats/base/file.h"
#include "formats/base/number.h"

static const char *const key_names[KEY_COUNT] = {"on",    "off",  "warp", "pixels",
                                                 "field", "blur", "veil", "gamma"};

/* A comment starts at a # that begins the line or follows a blank. */
static Span without_comment(Span line)
{
    for (size_t i = 0; i < line.size; i++) {
        if (line.start[i] == '#' && (i == 0 || is_blank(line.start[i - 1]))) {
            line.size = i;
        }
    }
    return span_trim(line);
}

static Span unquoted(Span text)
{
    text = span_trim(text);
    bool is_quoted = text.size >= 2 && text.start[0] == '"' && text.start[text.size - 1] == '"';
    return is_quoted ? (Span){text.start + 1, text.size - 2} : text;
}

static bool take_line(ImagerDescription *description, Span line, size_t number, lid_error *error)
{
    const char *path = description->path;
    if (!span_has(line, '=')) {
        return lid_fail(error, path, number, "expected KEY = VALUE, not \"%.*s\"",
                        SPAN_QUOTE(line));
    }
    Span name = span_trim(span_take_until(&line, '='));
    size_t key = 0;
    while (key < KEY_COUNT && !span_is(name, key_names[key])) {
        key++;
    }
    if (key == KEY_COUNT) {
        return lid_fail(error, path, number,
                        "unknown key \"%.*s\"; the keys are on, off, pixels, field, warp, blur, "
                        "veil and gamma",
                        SPAN_QUOTE(name));
    }
    if (description->lines[key]) {
        return lid_fail(error, path, number, "%s is given twice; the first is on line %zu",
                        key_names[key], description->lines[key]);
    }
    description->lines[key] = number;
    description->values[key] = unquoted(line);
    return description->values[key].size > 0 ||
           lid_fail(error, path, number, "%s has no value", key_names[key]);
}

/* How many numbers the text is, or 0 if it is anything else or more than `most`. */
static size_t parse_numbers(Span text, char separator, double *numbers, size_t most)
{
    size_t count = 0;
    for (bool has_more = true; has_more; count++) {
        has_more = span_has(text, separator);
        Span cell = span_trim(span_take_until(&text, separator));
        if (count == most || !number_parse(cell, &numbers[count])) {
            return 0;
        }
    }
    return count;
}

static bool refuse(const ImagerDescription *description, ImagerKey key, const char *wanted,
                   lid_error *error)
{
    return lid_fail(error, description->path, description->lines[key], "%s takes %s, not \"%.*s\"",
                    key_names[key], wanted, SPAN_QUOTE(description->values[key]));
}

static bool is_count(double number, double least, double most)
{
    return number >= least && number <= most && number == floor(number);
}

static bool parse_pixels(ImagerDescription *description, lid_error *error)
{
    Span text = description->values[KEY_PIXELS];
    double sides[2];
    if (parse_numbers(text, span_has(text, 'X') ? 'X' : 'x', sides, 2) != 2 ||
        !is_count(sides[0], 1, LID_MAX_FRAME_SIDE) || !is_count(sides[1], 1, LID_MAX_FRAME_SIDE) ||
        sides[0] * sides[1] > LID_MAX_FRAME_PIXELS) {
        return refuse(description, KEY_PIXELS,
                      "COLUMNSxROWS, up to 8192 a side and 16,777,216 in all", error);
    }
    description->optics.columns = (uint32_t)sides[0];
    description->optics.rows = (uint32_t)sides[1];
    return true;
}

static bool parse_field(ImagerDescription *description, lid_error *error)
{
    double deg[4];
    if (parse_numbers(description->values[KEY_FIELD], ',', deg, 4) != 4 ||
        !(-90 <= deg[0] && deg[0] < deg[1] && deg[1] <= 90) ||
        !(-80 <= deg[2] && deg[2] < deg[3] && deg[3] <= 80)) {
        return refuse(description, KEY_FIELD,
                      "LEFT,RIGHT,BOTTOM,TOP, each pair rising, within H ±90° and V ±80°", error);
    }
    description->field = (Window){deg[0], deg[1], deg[2], deg[3]};
    return true;
}

static bool parse_blur(ImagerDescription *description, lid_error *error)
{
    double deg[2];
    size_t count = parse_numbers(description->values[KEY_BLUR], ',', deg, 2);
    if (count == 0 || fmin(deg[0], deg[count - 1]) < 0 || fmax(deg[0], deg[count - 1]) > 10) {
        return refuse(description, KEY_BLUR, "SIGMA or CENTRE,CORNERS, from 0 to 10 degrees",
                      error);
    }
    /* "0,02" would otherwise be no blur at the centre, and 2° in the corners. */
    Span second = description->values[KEY_BLUR];
    Span first = span_take_until(&second, ',');
    if (count == 2 && span_is(first, "0") && is_digit(*second.start) && !span_has(second, '.')) {
        return refuse(description, KEY_BLUR, "a decimal point", error);
    }
    description->optics.centre_blur_deg = (float)deg[0];
    description->optics.corner_blur_deg = (float)deg[count - 1];
    return true;
}

static bool parse_ranged(const ImagerDescription *description, ImagerKey key, float *value,
                         lid_error *error)
{
    bool is_veil = key == KEY_VEIL;
    double number = 0;
    if (!number_parse(description->values[key], &number) || number < (is_veil ? 0 : 0.1) ||
        number > (is_veil ? 1 : 10)) {
        return refuse(description, key, is_veil ? "a share from 0 to 1" : "a number from 0.1 to 10",
                      error);
    }
    *value = (float)number;
    return true;
}

bool imager_description_parse(ImagerDescription *description, Span text, const char *path,
                              lid_error *error)
{
    *description = (ImagerDescription){.path = path, .optics.gamma = 1};
    Lines lines = {text};
    for (Span line; lines_next(&lines, &line);) {
        line = without_comment(line);
        if (line.size > 0 && !take_line(description, line, lines.number, error)) {
            return false;
        }
    }
    const size_t *given = description->lines;
    if (!given[KEY_ON]) {
        return lid_fail(error, path, 0, "no line \"on = FILE\", the scan with every pixel on");
    }
    if (!given[KEY_PIXELS]) {
        return lid_fail(error, path, 0, "no line \"pixels = COLUMNSxROWS\"");
    }
    if (!given[KEY_FIELD] && !given[KEY_WARP]) {
        return lid_fail(error, path, 0,
                        "no line \"field = LEFT,RIGHT,BOTTOM,TOP\" or \"warp = FILE\"");
    }
    lid_imager *optics = &description->optics;
    return parse_pixels(description, error) &&
           (!given[KEY_FIELD] || parse_field(description, error)) &&
           (!given[KEY_BLUR] || parse_blur(description, error)) &&
           (!given[KEY_VEIL] || parse_ranged(description, KEY_VEIL, &optics->veil, error)) &&
           (!given[KEY_GAMMA] || parse_ranged(description, KEY_GAMMA, &optics->gamma, error));
}

bool imager_description_file(const ImagerDescription *description, ImagerKey key, Buffer *path,
                             lid_error *error)
{
    Span name = description->values[key];
    buffer_truncate(path, 0);
    if (name.start[0] != '/') {
        const char *own = description->path;
        buffer_add(path, own, (size_t)(path_name(own).start - own));
    }
    buffer_add(path, name.start, name.size);
    return buffer_check(path, error);
}
