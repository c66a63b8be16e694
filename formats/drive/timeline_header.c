#include "formats/drive/timeline_header.h"

#include "formats/base/words.h"
#include "formats/tables/cells/csv_label.h"
#include "formats/tables/cells/csv_units.h"
#include "formats/tables/cells/source_names.h"
#include "formats/tables/cells/vocabulary.h"

#define SECOND_WORDS "s sec secs second* sek sekunde* секунд* с 秒"
#define MILLISECOND_WORDS "ms msec msek millis millisec* millisek* мс *ミリ秒 毫秒"
#define MICROSECOND_WORDS "us usec μs microsec* mikrosek*"
#define NANOSECOND_WORDS "ns nanosec* nanosek*"
#define MINUTE_WORDS "min minute* minuto*"
#define TIME_UNIT_WORDS                                                                            \
    SECOND_WORDS " " MILLISECOND_WORDS " " MICROSECOND_WORDS " " NANOSECOND_WORDS " " MINUTE_WORDS
#define COUNT_WORDS "frame frames tick ticks step sample samples cycle bild"

typedef struct Header {
    Timeline *timeline;
    const CsvTable *table;
    const CsvRow *row, *units; /* the second may be NULL */
    RowRange data;             /* of a pipe, just the first row */
    SourceNames names[2];
    lid_error *error;
} Header;

#define header_fail(header, row, ...)                                                              \
    lid_fail((header)->error, (header)->table->path, (row)->line, __VA_ARGS__)

size_t timeline_find_first_row(const CsvTable *table)
{
    size_t i = 0;
    for (; i < table->rows.count; i++) {
        const CsvRow *row = &table->rows.items[i];
        size_t numbers = csv_count_numbers(table, row);
        bool fits_row_above = i > 0 && row[-1].count == row->count;
        if (!row->is_comment && cell_is_number(csv_kind(table, row, row->indent)) &&
            (numbers >= 2 || (fits_row_above && row->count >= 2))) {
            break;
        }
    }
    return i;
}

static bool names_time(Span label)
{
    return is_made_of(label, "t " TIME_WORDS,
                      TIME_UNIT_WORDS " " IN_WORDS " elapsed sim simulation") ||
           is_made_of(label, TIME_UNIT_WORDS, "") ||
           (has_word(label, "t " TIME_WORDS) && label_bracket(label).size > 0);
}

/* SIZE_MAX if no column is named so. */
static size_t find_time_column(const CsvTable *table, const CsvRow *row)
{
    for (size_t column = 0; column < row->count; column++) {
        Span label = csv_text(table, row, column);
        bool may_be_source = label.size > 0 && is_digit(label.start[label.size - 1]);
        if (!may_be_source && names_time(label) &&
            (column == 0 || has_word(label, "t " TIME_WORDS))) {
            return column;
        }
    }
    return SIZE_MAX;
}

/* Such as "s,%,%" or "[ms],,". */
static bool is_units_row(const CsvTable *table, const CsvRow *row)
{
    for (size_t column = 0; column < row->count; column++) {
        Span cell = csv_text(table, row, column);
        Span rest = cell;
        if (take_word(&rest).size > 0 &&
            !is_made_of(cell, TIME_UNIT_WORDS " " COUNT_WORDS " a ma", "")) {
            return false;
        }
    }
    return !row->is_comment && csv_count_numbers(table, row) == 0;
}

/* The nearest row above that has the table's width and a time heading. Failing that, the row
 * directly above. */
static const CsvRow *find_header(const CsvTable *table, size_t first)
{
    const CsvRow *rows = table->rows.items;
    const CsvRow *nearest = NULL;
    for (size_t i = first; i-- > 0;) {
        if (i > 0 && is_units_row(table, &rows[i]) && rows[i].count <= rows[i - 1].count) {
            continue;
        }
        bool fits = first == table->rows.count || rows[i].count == rows[first].count;
        if (fits && find_time_column(table, &rows[i]) != SIZE_MAX &&
            (!rows[i].is_comment || !nearest || nearest->count != rows[i].count)) {
            return &rows[i];
        }
        nearest = nearest || rows[i].is_comment ? nearest : &rows[i];
    }
    return nearest;
}

/* 0 where the text names no unit of time. */
static double seconds_in(Span text)
{
    static const struct {
        const char *words;
        double seconds;
    } units[] = {{MILLISECOND_WORDS, 1e-3},
                 {MICROSECOND_WORDS, 1e-6},
                 {NANOSECOND_WORDS, 1e-9},
                 {MINUTE_WORDS, 60},
                 {SECOND_WORDS, 1}};
    for (Span rest = text; rest.size > 0; rest = span_skip(rest, 1)) {
        if (span_take_prefix(&rest, "µs")) {
            return 1e-6;
        }
    }
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (has_word(text, units[i].words)) {
            return units[i].seconds;
        }
    }
    return 0;
}

/* "Time unit: ms" and "times in ms", but not "Time step: 20 ms". */
static double noted_seconds(const CsvRow *row)
{
    bool is_of_time = has_word(row->text, UNIT_WORDS " " TIME_WORDS " zeiteinheit timebase");
    return is_of_time && !span_has_digit(row->text) ? seconds_in(row->text) : 0;
}

static bool settle_time_unit(const Header *header)
{
    TimelineLayout *layout = &header->timeline->layout;
    const CsvTable *table = header->table;
    layout->seconds_per_unit = 0;
    for (const CsvRow *row = table->rows.items; row <= header->row || row == header->units; row++) {
        Span label = csv_text(table, row, layout->time_column);
        double seconds = row < header->row ? noted_seconds(row) : seconds_in(label);
        Span bracket = label_bracket(label);
        bool is_unknown = seconds == 0 ? bracket.size > 0 || has_word(label, COUNT_WORDS)
                                       : span_has_digit(bracket);
        if (row >= header->row && is_unknown) {
            return header_fail(header, row, "\"%.*s\" is no time in s, ms, µs, ns or min",
                               SPAN_QUOTE(label));
        }
        if (seconds > 0 && layout->seconds_per_unit > 0 && seconds != layout->seconds_per_unit) {
            return header_fail(header, row, "the time's unit differs from that of a line above");
        }
        layout->seconds_per_unit = seconds > 0 ? seconds : layout->seconds_per_unit;
    }
    layout->seconds_per_unit = layout->seconds_per_unit > 0 ? layout->seconds_per_unit : 1;
    return true;
}

/* The index, within a row of weights, of the source that a heading names; or SIZE_MAX. */
static size_t place_named(const Header *header, size_t side, Span heading, bool has_both_sides)
{
    const Timeline *timeline = header->timeline;
    ptrdiff_t source = source_names_find(&header->names[side], heading);
    if (source < 0) {
        heading = label_without_current(heading);
        source = source_names_find(&header->names[side], heading);
    }
    if (source < 0 && has_both_sides) {
        Span first = take_heading_word(&heading);
        if (word_is_one_of(first, LEFT_WORDS " " RIGHT_WORDS)) {
            side = word_is_one_of(first, RIGHT_WORDS);
            heading = span_trim(heading);
            bool is_only_source = heading.size == 0 && timeline->lamps[side]->sources.count == 1;
            source = is_only_source ? 0 : source_names_find(&header->names[side], heading);
        }
    }
    return source < 0 ? SIZE_MAX : side * timeline->lamps[0]->sources.count + (size_t)source;
}

static bool holds_words(const Header *header, size_t column)
{
    return !is_made_of(csv_text(header->table, header->row, column), "w weight", "") &&
           csv_column_is_words(header->table, header->data, column);
}

/* False for a column of row numbers before the time, and for a column of comments. */
static bool holds_weights(const Header *header, size_t column)
{
    size_t time_column = header->timeline->layout.time_column;
    Span label = csv_text(header->table, header->row, column);
    if (column == time_column || place_named(header, 0, label, true) != SIZE_MAX ||
        place_named(header, 1, label, true) != SIZE_MAX) {
        return column != time_column;
    }
    bool is_count = is_made_of(label, COUNT_WORDS, "") || label_role(label) == ROLE_ROW_NUMBER;
    return !(is_count && column < time_column) && !holds_words(header, column) &&
           !is_made_of(label, "comment remark note kommentar bemerkung", "");
}

static bool assign(const Header *header, size_t place, size_t column)
{
    WeightColumn *known = &header->timeline->layout.columns[place];
    if (known->unit.share > 0) {
        return header_fail(header, header->row,
                           "column %zu stands for a source that another column has", column + 1);
    }
    Span unit = header->units ? csv_text(header->table, header->units, column) : span_of("");
    *known =
        (WeightColumn){column, weight_unit_of(csv_text(header->table, header->row, column), unit)};
    return true;
}

/* Generic headings, such as "w1,w2" and "weight", which mean that columns are matched by
 * position. */
static bool is_name_of_place(Span heading, size_t place)
{
    size_t number = 0;
    for (size_t i = 0; i < heading.size && number <= place + 1; i++) {
        number =
            is_digit(heading.start[i]) ? 10 * number + (size_t)(heading.start[i] - '0') : number;
    }
    bool is_plain = is_made_of(heading, "w weight", "") || heading.size == 0;
    return is_plain && (!span_has_digit(heading) || number == place || number == place + 1);
}

/* Maps columns to sources: by name, in any order, if the header has the sources' names; otherwise
 * by position. */
static bool place_columns(const Header *header, size_t count)
{
    Timeline *timeline = header->timeline;
    size_t left_size = timeline->lamps[0]->sources.count;
    bool has_both_sides = count == timeline_row_size(timeline);
    bool has_warned = count == 1;
    bool ok = true;
    for (size_t column = 0, i = 0; ok && column < header->row->count; column++) {
        if (!holds_weights(header, column)) {
            continue;
        }
        Span heading = csv_text(header->table, header->row, column);
        size_t place = place_named(header, i >= left_size, heading, has_both_sides);
        if (place == SIZE_MAX && !has_warned && !is_name_of_place(heading, i)) {
            has_warned = true;
            warnings_add(&timeline->warnings, header->table->path, header->row->line,
                         "\"%.*s\" names no source, so its column counts by place, as \"%.60s\"",
                         SPAN_QUOTE(heading), timeline_source_name(timeline, i));
        }
        place = place == SIZE_MAX ? i : place;
        ok = assign(header, place, column);
        if (ok && !has_both_sides) {
            size_t right = place_named(header, 1, heading, false);
            ok = assign(header, right == SIZE_MAX ? left_size + place : right, column);
        }
        i++;
    }
    return ok;
}

static bool take_full_currents(const Header *header)
{
    const Timeline *timeline = header->timeline;
    WeightColumn *column = timeline->layout.columns;
    for (size_t side = 0; side < 2; side++) {
        float *currents_a = lamp_full_currents_a(timeline->lamps[side]);
        if (!currents_a) {
            return lid_fail_memory(header->error);
        }
        for (size_t i = 0; i < timeline_side_size(timeline, side); i++) {
            column++->full_current_a = currents_a[i];
        }
        free(currents_a);
    }
    return true;
}

static bool read_columns(const Header *header)
{
    Timeline *timeline = header->timeline;
    size_t count = 0;
    for (size_t column = 0; column < header->row->count; column++) {
        count += holds_weights(header, column);
        if (!holds_weights(header, column) && holds_words(header, column) &&
            column != timeline->layout.time_column) {
            warnings_add(&timeline->warnings, header->table->path, header->row->line,
                         "passed over column %zu, which holds words", column + 1);
        }
    }
    size_t left_size = timeline->lamps[0]->sources.count;
    size_t both = timeline_row_size(timeline);
    if (count != both && (count != left_size || 2 * count != both)) {
        return header_fail(header, header->row,
                           "%zu weights, but the lamp has %zu sources, and both sides %zu", count,
                           left_size, both);
    }
    free(timeline->layout.columns);
    timeline->layout.columns = calloc(both + 1, sizeof(WeightColumn));
    return (timeline->layout.columns || lid_fail_memory(header->error)) &&
           place_columns(header, count) && take_full_currents(header);
}

bool timeline_read_header(Timeline *timeline, const CsvTable *table, size_t first, lid_error *error)
{
    const CsvRow *rows = table->rows.items;
    Header header = {timeline, table, find_header(table, first), .data = {first, table->rows.count},
                     .error = error};
    if (!header.row) {
        return first == table->rows.count ||
               header_fail(&header, &rows[first],
                           "the first line must be a header, such as time,w1,w2");
    }
    for (const CsvRow *row = header.row + 1; row < rows + first; row++) {
        if (row == header.row + 1 && is_units_row(table, row)) {
            header.units = row;
        } else if (!row->is_comment) {
            return header_fail(&header, row, "the row does not start with a time");
        }
    }
    size_t time_column = find_time_column(table, header.row);
    timeline->layout.time_column = time_column == SIZE_MAX ? 0 : time_column;
    bool ok = source_names_create(&header.names[0], timeline->lamps[0], error) &&
              source_names_create(&header.names[1], timeline->lamps[1], error) &&
              settle_time_unit(&header) && read_columns(&header);
    source_names_free(&header.names[0]);
    source_names_free(&header.names[1]);
    timeline->layout.separator = table->separator;
    timeline->layout.width = ok ? header.row->count : 0;
    return ok;
}
