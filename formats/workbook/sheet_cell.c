#include "formats/workbook/sheet_cell.h"

#include "formats/base/number.h"

#include <math.h>
#include <time.h>

enum {
    /* This is more than a float holds. Further digits, as in 19.999999999999996, are only a
     * formula's rounding. */
    KEPT_DIGITS = 12,
    SECONDS_PER_DAY = 86400,
    DAY_OF_1970 = 25569, /* as workbooks count from 1900 */
    DAYS_FROM_1900_TO_1904 = 1462,
    LAST_DAY = 2958465 /* of the year 9999 */
};

/* SIZE_MAX for anything but digits. */
static size_t parse_index(const char *text)
{
    char *end = NULL;
    size_t index = text && is_digit(text[0]) ? strtoul(text, &end, 10) : SIZE_MAX;
    return end && *end == '\0' ? index : SIZE_MAX;
}

/* A spreadsheet may have turned a typed "1.5" into the first of May. Spelling a date as text makes
 * it an error in a table, where its stored number would be read as 45,000 cd. */
static void spell_date(const Workbook *book, double days, Buffer *text)
{
    double since_1970 =
        days - DAY_OF_1970 + (book->counts_days_from_1904 ? DAYS_FROM_1900_TO_1904 : 0);
    time_t seconds = (time_t)llround(since_1970 * SECONDS_PER_DAY);
    struct tm date = {0};
    gmtime_r(&seconds, &date);
    if (days >= 1) {
        buffer_printf(text, "%04d-%02d-%02d", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
    }
    if (days < 1 || days != floor(days)) {
        buffer_printf(text, "%s%02d:%02d:%02d", days >= 1 ? " " : "", date.tm_hour, date.tm_min,
                      date.tm_sec);
    }
}

/* In a CSV file, 1.234 may mean thousands, but a workbook's number never does. So it is written as
 * 1.2340, which cannot be misread. */
static void mark_as_decimal(Buffer *text)
{
    const char *digits = buffer_text(text);
    const char *point = strchr(digits, '.');
    if (point && strlen(point + 1) == 3 && strspn(point + 1, "0123456789") == 3) {
        buffer_add_text(text, "0");
    }
}

static SheetCell spell_number(const Workbook *book, const XmlElement *cell, Span stored,
                              Buffer *text)
{
    double value = 0;
    if (!number_parse(stored, &value)) {
        buffer_add(text, stored.start, stored.size);
        return SHEET_CELL_TEXT;
    }
    size_t index = parse_index(xml_attribute(cell, "s"));
    NumberStyle style =
        index < book->styles.count ? book->styles.items[index] : (NumberStyle){STYLE_PLAIN};
    if (style.kind == STYLE_DATE && value >= 0 && value <= LAST_DAY) {
        spell_date(book, value, text);
        return SHEET_CELL_TEXT;
    }
    if (style.kind == STYLE_PERCENT || stored.size > KEPT_DIGITS) {
        buffer_printf(text, "%.*g", KEPT_DIGITS, style.kind == STYLE_PERCENT ? 100 * value : value);
    } else {
        buffer_add(text, stored.start, stored.size);
    }
    mark_as_decimal(text);
    if (style.kind == STYLE_PERCENT) {
        buffer_add_text(text, "%");
    } else if (style.unit[0]) {
        buffer_printf(text, " %s", style.unit);
    }
    return SHEET_CELL_NUMBER;
}

/* A script that cannot calculate stores nothing for a formula, or as XlsxWriter does, a zero. */
static bool lacks_result(const Workbook *book, const XmlElement *value, const char *type)
{
    Span stored = xml_text(value);
    double number = 0;
    if (book->awaits_calculation) {
        return stored.size == 0 || (number_parse(stored, &number) && number == 0);
    }
    bool gives_empty_text = value && strcmp(type, "str") == 0;
    return stored.size == 0 && !gives_empty_text;
}

SheetCell sheet_cell_spell(const Workbook *book, const XmlElement *cell, Buffer *text)
{
    const char *type = xml_attribute(cell, "t");
    const XmlElement *value = xml_child(cell, "v");
    Span stored = xml_text(value);
    buffer_truncate(text, 0);
    type = type ? type : "n";
    if (strcmp(type, "inlineStr") == 0) {
        workbook_add_string(text, xml_child(cell, "is"));
    } else if (xml_child(cell, "f") && lacks_result(book, value, type)) {
        return SHEET_CELL_UNCALCULATED;
    } else if (stored.size == 0) {
        return SHEET_CELL_BLANK;
    } else if (strcmp(type, "n") == 0) {
        return spell_number(book, cell, stored, text);
    } else if (strcmp(type, "s") == 0) {
        size_t index = parse_index(value->text);
        if (index >= book->string_offsets.count) {
            return SHEET_CELL_DAMAGED;
        }
        buffer_add_text(text, book->strings.items + book->string_offsets.items[index]);
    } else if (strcmp(type, "b") == 0) {
        buffer_add_text(text, span_is(stored, "0") ? "FALSE" : "TRUE");
    } else if (strcmp(type, "str") == 0) {
        workbook_add_text(text, value->text); /* a formula's text */
    } else {
        buffer_add(text, stored.start, stored.size); /* an error or a date */
    }
    return text->count > 0 ? SHEET_CELL_TEXT : SHEET_CELL_BLANK;
}

void sheet_cell_add_quoted(Buffer *to, Span text)
{
    bool is_quoted = span_has(text, SHEET_SEPARATOR) || span_has(text, '"');
    buffer_add_text(to, is_quoted ? "\"" : "");
    for (size_t i = 0; i < text.size; i++) {
        char c = text.start[i];
        buffer_add(to, c == '\n' || c == '\r' ? " " : &c, 1);
        if (c == '"') {
            buffer_add_text(to, "\"");
        }
    }
    buffer_add_text(to, is_quoted ? "\"" : "");
}
