#include "formats/photometric/number_stream.h"

#include "base/maths.h"
#include "formats/base/number.h"

static bool separates(const NumberStream *stream, char c)
{
    return is_blank(c) || c == '\n' || c == '\x1A' || (c == ',' && !stream->comma_is_decimal);
}

/* Empty at the end of the file, where the line stays that of the last word. */
static Span next_word(NumberStream *stream)
{
    Span rest = stream->rest;
    size_t start = 0;
    size_t lines = 0;
    for (; start < rest.size && separates(stream, rest.start[start]); start++) {
        lines += rest.start[start] == '\n';
    }
    size_t end = start;
    while (end < rest.size && !separates(stream, rest.start[end])) {
        end++;
    }
    stream->line += end > start ? lines : 0;
    stream->rest = span_skip(rest, end);
    return (Span){rest.start + start, end - start};
}

bool stream_number(NumberStream *stream, const char *what, double *value)
{
    Span word = next_word(stream);
    if (word.size == 0) {
        return reading_fail(stream->reading, stream->line, "the file is cut short, in %s", what);
    }
    return number_parse_either_mark(word, value) ||
           reading_fail(stream->reading, stream->line, "\"%.*s\" in %s is not a number",
                        SPAN_QUOTE(word), what);
}

bool stream_skip(NumberStream *stream, const char *what, size_t count)
{
    double unused = 0;
    for (size_t i = 0; i < count; i++) {
        if (!stream_number(stream, what, &unused)) {
            return false;
        }
    }
    return true;
}

bool stream_count(NumberStream *stream, const char *what, size_t least, size_t most, size_t *count)
{
    double value = 0;
    if (!stream_number(stream, what, &value)) {
        return false;
    }
    if (value < (double)least || value > (double)most || value != floor(value)) {
        return reading_fail(stream->reading, stream->line,
                            "%s is %.15g, and must be a whole number from %zu to the limit of %zu",
                            what, value, least, most);
    }
    *count = (size_t)value;
    return true;
}

Span stream_peek(NumberStream stream)
{
    return next_word(&stream);
}

/* A scan across 0° may be written 340, 350, 0, 10. It then becomes -20, -10, 0, 10. */
static bool passes_zero(Axis axis, size_t at)
{
    return axis.count > 2 && axis.deg[0] > 180 && axis.deg[at - 1] <= 360 && axis.deg[at] >= 0 &&
           axis.deg[at - 1] - axis.deg[at] > 180 && axis.deg[at - 1] - axis.deg[at] < 360;
}

static void reverse_angles(Axis axis)
{
    for (size_t i = 0, j = axis.count - 1; i < j; i++, j--) {
        double kept_deg = axis.deg[i];
        axis.deg[i] = axis.deg[j];
        axis.deg[j] = kept_deg;
    }
}

/* Whether the angle after axis.deg[at] is a higher one. */
static bool rises_next(const NumberStream *stream, Axis axis, size_t at)
{
    double next_deg = 0;
    return at + 1 < axis.count && number_parse_either_mark(stream_peek(*stream), &next_deg) &&
           next_deg > axis.deg[at];
}

bool stream_angles(NumberStream *stream, const char *what, size_t count, Axis *axis, bool *falls)
{
    *falls = false;
    *axis = (Axis){calloc(count, sizeof(double)), count};
    double *deg = axis->deg;
    if (!deg) {
        return lid_fail_memory(stream->reading->error);
    }
    for (size_t i = 0; i < count; i++) {
        if (!stream_number(stream, what, &deg[i])) {
            return false;
        }
        if (i > 0 && !*falls && passes_zero(*axis, i) && (i > 1 || rises_next(stream, *axis, i))) {
            for (size_t before = 0; before < i; before++) {
                deg[before] -= 360;
            }
        }
        *falls |= i == 1 && deg[1] < deg[0];
        if (i > 0 && (deg[i] == deg[i - 1] || (deg[i] < deg[i - 1]) != *falls)) {
            return reading_fail(stream->reading, stream->line, "%s must rise or fall, but %g° %s",
                                what, deg[i], deg[i] == deg[i - 1] ? "is repeated" : "turns back");
        }
    }
    if (*falls) {
        reverse_angles(*axis);
    }
    return true;
}

void reverse_each_run(float *cd, size_t run_count, size_t run_size)
{
    for (float *run = cd; run < cd + run_count * run_size; run += run_size) {
        for (size_t i = 0, j = run_size - 1; i < j; i++, j--) {
            float kept = run[i];
            run[i] = run[j];
            run[j] = kept;
        }
    }
}

void reverse_order_of_runs(float *cd, size_t run_count, size_t run_size)
{
    reverse_each_run(cd, 1, run_count * run_size);
    reverse_each_run(cd, run_count, run_size);
}

bool stream_intensities(NumberStream *stream, size_t count, double factor, float **cd)
{
    Reading *reading = stream->reading;
    if (count > MAX_SOURCE_VALUES) {
        return lid_fail_as(LID_ERROR_LIMIT, reading->error, reading->path, stream->line,
                           "%zu values are past the limit of %d", count, MAX_SOURCE_VALUES);
    }
    /* Allocate no more than the rest of the file can fill: a number takes at least two bytes. A
     * file that is too short fails before this space runs out. */
    size_t room = MIN(count, stream->rest.size / 2 + 1);
    *cd = calloc(room, sizeof **cd);
    if (!*cd) {
        return lid_fail_memory(reading->error);
    }
    for (size_t i = 0; i < count; i++) {
        double value = 0;
        if (!stream_number(stream, "the table of intensities", &value)) {
            return false;
        }
        if (!(fabs(value * factor) <= MAX_INTENSITY_CD)) {
            return reading_fail(reading, stream->line, "%g cd is past the limit of %g",
                                value * factor, MAX_INTENSITY_CD);
        }
        reading_watch(reading, value, stream->line);
        (*cd)[i] = (float)(value * factor);
        if (stream->rest.size == 0 && i > 0 && i + 1 == count) {
            reading_doubt_last_value(reading, stream->line, value, (*cd)[i - 1] / factor);
        }
    }
    return true;
}

size_t stream_finish(NumberStream *stream)
{
    size_t surplus = 0;
    size_t first_line = 0;
    for (Span word; (word = next_word(stream)).size > 0;) {
        if (!span_is(word, "END") && surplus++ == 0) {
            first_line = stream->line;
        }
    }
    if (surplus > 0) {
        reading_warn(stream->reading, first_line,
                     "ignored %zu surplus values after the table that the header describes",
                     surplus);
    }
    return surplus;
}
