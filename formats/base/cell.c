#include "formats/base/cell.h"

#include "base/list.h"
#include "formats/base/number.h"

enum {
    MAX_CELL = 128 /* bytes; far more than any real number needs */
};

static bool take_degrees(Span *text)
{
    bool taken =
        span_take_suffix(text, "°") || span_take_suffix(text, "º") || span_take_suffix(text, "deg");
    *text = span_trim(*text);
    return taken;
}

static CellSuffix take_suffix(Span *text, double *sign)
{
    static const struct {
        const char *letter;
        CellSuffix suffix;
        double sign;
    } endings[] = {{"L", SUFFIX_LEFT_RIGHT, -1},
                   {"R", SUFFIX_LEFT_RIGHT, 1},
                   {"U", SUFFIX_UP_DOWN, 1},
                   {"D", SUFFIX_UP_DOWN, -1},
                   {"%", SUFFIX_PERCENT, 1}};
    bool in_degrees = take_degrees(text);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (span_take_suffix(text, endings[i].letter)) {
            *text = span_trim(*text);
            take_degrees(text);
            *sign = endings[i].sign;
            return endings[i].suffix;
        }
    }
    return in_degrees ? SUFFIX_DEGREES : SUFFIX_NONE;
}

static size_t leading_digits(Span text)
{
    size_t count = 0;
    while (count < text.size && is_digit(text.start[count])) {
        count++;
    }
    return count;
}

/* Takes a thousands separator and the three digits after it. Returns the separator, with every kind
 * of space as ' ', or 0 if there is none. */
static char take_group(Span *text, Span *digits)
{
    static const char *const marks[] = {",", ".", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        Span rest = *text;
        if (span_take_prefix(&rest, marks[i]) && leading_digits(rest) == 3) {
            *digits = (Span){rest.start, 3};
            *text = span_skip(rest, 3);
            return (char)(i < 2 ? marks[i][0] : ' ');
        }
    }
    return 0;
}

typedef struct Grouping {
    char mark;
    size_t groups;
    Span tail;            /* what follows the last group */
    char plain[MAX_CELL]; /* the number without thousands separators */
    size_t size;
} Grouping;

static void append(Grouping *grouping, Span text)
{
    memcpy(grouping->plain + grouping->size, text.start, text.size);
    grouping->size += text.size;
}

static void find_grouping(Grouping *grouping, Span text)
{
    size_t sign = 0;
    while (sign < text.size && !is_digit(text.start[sign]) && text.start[sign] != '.' &&
           text.start[sign] != ',') {
        sign++;
    }
    size_t lead = leading_digits(span_skip(text, sign));
    append(grouping, (Span){text.start, sign + lead});
    grouping->tail = span_skip(text, sign + lead);
    while (lead >= 1 && lead <= 3 && text.start[sign] != '0') {
        Span rest = grouping->tail;
        Span digits;
        char mark = take_group(&rest, &digits);
        if (!mark || (grouping->groups > 0 && mark != grouping->mark)) {
            break;
        }
        grouping->mark = mark;
        grouping->groups++;
        grouping->tail = rest;
        append(grouping, digits);
    }
    append(grouping, grouping->tail);
}

static CellForm form_by_mark(Span text)
{
    if (span_has(text, ',')) {
        return CELL_COMMA;
    }
    return span_has(text, '.') ? CELL_POINT : CELL_WHOLE;
}

static CellForm parse_number(Span text, double *value)
{
    Grouping grouping = {0};
    find_grouping(&grouping, text);
    if (number_parse_either_mark(text, value)) {
        if (grouping.groups == 1 && grouping.tail.size == 0) {
            return grouping.mark == ',' ? CELL_MAYBE_COMMA : CELL_MAYBE_POINT;
        }
        return form_by_mark(text);
    }
    if (grouping.groups == 0 || span_has(grouping.tail, grouping.mark) ||
        !number_parse_either_mark((Span){grouping.plain, grouping.size}, value)) {
        return CELL_TEXT;
    }
    if (grouping.mark == ' ') {
        return form_by_mark(grouping.tail);
    }
    return grouping.mark == ',' ? CELL_POINT : CELL_COMMA;
}

CellKind cell_parse(Span text, double *value)
{
    *value = 0;
    text = span_trim(text);
    if (text.size == 0) {
        return (CellKind){CELL_BLANK, SUFFIX_NONE};
    }
    if (!is_digit(text.start[text.size - 1]) &&
        span_is_one_of(text, "nan -nan na n/a #n/a #nv null none - -- ---")) {
        return (CellKind){CELL_MISSING, SUFFIX_NONE};
    }
    if (text.size >= MAX_CELL || is_letter(text.start[0])) {
        return (CellKind){CELL_TEXT, SUFFIX_NONE};
    }
    double sign = 1;
    CellSuffix suffix =
        is_digit(text.start[text.size - 1]) ? SUFFIX_NONE : take_suffix(&text, &sign);
    CellForm form = parse_number(text, value);
    bool has_side = suffix == SUFFIX_LEFT_RIGHT || suffix == SUFFIX_UP_DOWN;
    if (form == CELL_TEXT || (has_side && *value < 0)) {
        return (CellKind){CELL_TEXT, SUFFIX_NONE};
    }
    *value = sign * *value + 0.0;
    return (CellKind){(uint8_t)form, (uint8_t)suffix};
}

Span cell_unescaped(Span text)
{
    bool is_escaped =
        text.size > 1 && text.start[0] == '\'' && strchr(FORMULA_STARTS, text.start[1]);
    return span_skip(text, is_escaped);
}
