#include "formats/tables/design_exports.h"

#include "base/maths.h"
#include "formats/base/number.h"
#include "formats/base/words.h"

enum {
    MOST_HEADER_LINES = 40, /* arbitrary limits on how much of a file is searched */
    LONGEST_HEADER_LINE = 400
};

static bool is_zemax_line(Span line)
{
    bool is_title = has_word(line, "listing") && has_word(line, "detector viewer");
    bool gives_size = has_word(line, "pixels") && has_word(line, "w") && has_word(line, "hits h");
    return is_title || gives_size;
}

static bool is_lighttools_line(Span line)
{
    line = span_trim(line);
    Span key = span_trim(span_take_until(&line, ':'));
    line = span_trim(line);
    return span_is_one_of(key, "mesh spheremesh") && line.size > 0 && is_digit(line.start[0]);
}

static bool has_header_line(Span text, bool (*matches)(Span line))
{
    Lines lines = {.rest = text};
    for (Span line; lines.number < MOST_HEADER_LINES && lines_next(&lines, &line);) {
        if (line.size <= LONGEST_HEADER_LINE && matches(line)) {
            return true;
        }
    }
    return false;
}

/* Gives how many numbers a line has, or 0 if it has more than `most` or anything else. */
static size_t read_numbers(Span line, double *numbers, size_t most)
{
    size_t count = 0;
    for (line = span_trim(line); line.size > 0; count++) {
        Span word = {line.start, 0};
        while (word.size < line.size && !is_blank(line.start[word.size])) {
            word.size++;
        }
        if (count == most || !number_parse_either_mark(word, &numbers[count])) {
            return 0;
        }
        line = span_trim(span_skip(line, word.size));
    }
    return count;
}

/* Short lines of codes, then "XMin XMax YMin YMax" and "NbX NbY". */
static bool is_speos(Span text)
{
    enum {
        FEWEST_CODE_LINES = 3,
        MOST_CODE_LINES = 8
    };
    Lines lines = {.rest = text};
    double bounds[4];
    double counts[2];
    for (Span line; lines.number <= MOST_CODE_LINES && lines_next(&lines, &line);) {
        if (lines.number > FEWEST_CODE_LINES && read_numbers(line, bounds, 4) == 4) {
            return bounds[0] < bounds[1] && bounds[2] < bounds[3] && lines_next(&lines, &line) &&
                   read_numbers(line, counts, 2) == 2 && counts[0] >= 1 && counts[1] >= 1;
        }
    }
    return false;
}

const char *design_export_kind(Span text)
{
    if (has_header_line(text, is_zemax_line)) {
        return "a Zemax detector listing, whose rows and columns are pixels";
    }
    if (has_header_line(text, is_lighttools_line)) {
        return "a LightTools mesh, whose rows have no angles";
    }
    return is_speos(text) ? "a Speos text export, whose rows have no angles" : NULL;
}
