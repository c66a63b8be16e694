#include "formats/tables/cells/csv_lines.h"

#include "base/maths.h"

#include <stdint.h>

enum {
    MOST_QUOTED_LINES = 8
};

/* "#N/A", "#REF!", "#DIV/0!" and their translations. */
static bool starts_with_spreadsheet_error(Span line)
{
    if (span_take_prefix(&line, "#N/A") || span_take_prefix(&line, "#NV")) {
        return true;
    }
    size_t end = 1;
    while (end < line.size && strchr("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", line.start[end])) {
        end++;
    }
    return end > 1 && end + 1 < line.size && strchr("!?", line.start[end]) &&
           strchr(",;\t", line.start[end + 1]);
}

bool csv_take_comment_mark(Span *line)
{
    Span rest = span_trim(*line);
    if (starts_with_spreadsheet_error(rest) ||
        !(span_take_prefix(&rest, "#") || span_take_prefix(&rest, "//") ||
          span_take_prefix(&rest, "% "))) {
        return false;
    }
    /* "#" alone names a column of row numbers. */
    if (rest.size > 1 && strchr(",;\t", rest.start[0]) && !strchr(",;\t", rest.start[1])) {
        return false;
    }
    *line = span_trim(rest);
    return true;
}

/* Also one that is an angle, such as 3.43L or 5°, or a percentage. */
static bool ends_with_number(Span text)
{
    while (text.size > 0 && strchr(" \"%LRUD°", text.start[text.size - 1])) {
        text.size--;
    }
    return text.size > 0 && is_digit(text.start[text.size - 1]);
}

static bool starts_with_number(Span text)
{
    span_take_prefix(&text, "\"");
    return text.size > 0 && (is_digit(text.start[0]) || strchr("+-", text.start[0]) ||
                             span_take_prefix(&text, "\u2212"));
}

/* Commas may be decimal marks and blanks may be padding, so the other separators are tried
 * first. */
static char separator_in(Span line)
{
    bool seen[256] = {false};
    bool quoted = false;
    bool blank_between_numbers = false;
    bool comma_before_blank = false;
    char last = 0;
    line = span_trim(line);
    for (size_t i = 0; i < MIN(line.size, (size_t)256); i++) {
        char c = line.start[i];
        bool follows_blank = !quoted && i > 0 && is_blank(line.start[i - 1]);
        blank_between_numbers |= follows_blank && starts_with_number(span_skip(line, i)) &&
                                 ends_with_number((Span){line.start, i});
        comma_before_blank |= follows_blank && last == ',';
        quoted ^= c == '"';
        if (!quoted) {
            seen[(uint8_t)c] = true;
            last = (char)(is_blank(c) ? last : c);
        }
    }
    if (seen[';'] || seen['|']) {
        return seen[';'] ? ';' : '|';
    }
    if (comma_before_blank) {
        return ',';
    }
    if (seen['\t']) {
        return '\t';
    }
    if (seen[','] && !blank_between_numbers) {
        return ',';
    }
    return seen[' '] ? ' ' : 0;
}

static bool ends_like_data(Span line)
{
    while (line.size > 0 && strchr(",;|\t ", line.start[line.size - 1])) {
        line.size--;
    }
    return ends_with_number(line);
}

/* A title such as "Batch number 7" ends in a number too. */
static bool starts_with_two_words(Span line)
{
    const char *blank = memchr(line.start, ' ', line.size);
    return is_letter(line.start[0]) && blank && blank + 1 < line.start + line.size &&
           is_letter(blank[1]);
}

/* Takes a majority vote among the last rows, since titles stand at the top. Rows that end in a
 * number have more weight. */
char csv_find_separator(Span text)
{
    static const char candidates[] = ",;\t| ";
    size_t votes[sizeof candidates] = {0};
    size_t end = text.size;
    for (int voters = 0; end > 0 && voters < 8;) {
        size_t start = end;
        while (start > 0 && text.start[start - 1] != '\n') {
            start--;
        }
        Span line = {text.start + start, end - start};
        char separator = (char)(csv_take_comment_mark(&line) ? 0 : separator_in(line));
        if (separator) {
            bool is_prose = separator == ' ' && starts_with_two_words(line);
            size_t weight = ends_like_data(line) && !is_prose ? 16 : 1;
            votes[strchr(candidates, separator) - candidates] +=
                is_letter(line.start[0]) ? weight : 4 * weight;
            voters++;
        }
        end = start > 0 ? start - 1 : 0;
    }
    size_t best = 0;
    for (size_t i = 1; candidates[i]; i++) {
        best = votes[i] > votes[best] ? i : best;
    }
    return candidates[best];
}

char csv_take_separator_line(Lines *lines)
{
    Lines after = *lines;
    Span line;
    if (!lines_next(&after, &line)) {
        return 0;
    }
    span_take_prefix(&line, "\"");
    if (!span_take_prefix(&line, "sep=") || line.size == 0 || line.start[0] == '"') {
        return 0;
    }
    *lines = after;
    return line.start[0];
}

/* As in libcsv, a quote opens only at the start of a cell. In `7" lamp` it is an ordinary
 * character. */
static bool has_open_quote(Span text, char separator)
{
    if (!span_has(text, '"')) {
        return false;
    }
    bool is_open = false;
    bool may_open = true;
    for (size_t i = 0; i < text.size; i++) {
        char c = text.start[i];
        if (c == '"' && (is_open || may_open)) {
            is_open = !is_open;
            may_open = true; /* a doubled quote opens again */
        } else {
            may_open = c == separator || (may_open && is_blank(c));
        }
    }
    return is_open;
}

/* A spreadsheet quotes a heading that runs over several lines. */
Span csv_join_quoted_lines(Lines *lines, Span line, char separator)
{
    Lines ahead = *lines;
    Span joined = line;
    Span next;
    for (int i = 0; i < MOST_QUOTED_LINES && has_open_quote(joined, separator); i++) {
        if (!lines_next(&ahead, &next) || (ends_like_data(next) && !span_has(next, '"'))) {
            return line;
        }
        joined.size = (size_t)(next.start - joined.start) + next.size;
    }
    if (has_open_quote(joined, separator)) {
        return line;
    }
    *lines = ahead;
    return joined;
}
