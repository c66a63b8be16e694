#include "formats/tables/csv_columns.h"

#include "base/maths.h"
#include "formats/base/words.h"
#include "formats/tables/cells/vocabulary.h"
#include "formats/tables/csv_c_gamma.h"
#include "formats/tables/csv_colours.h"

static bool read_labels(const CsvScan *scan, Columns *columns)
{
    const char *given = scan->reading->options->csv.columns;
    Span rest = span_of(given ? given : "");
    const CsvRow *header = scan->header;
    bool drops_last = rest.size > 0 && rest.start[rest.size - 1] == ',';
    size_t width = scan->table.rows.items[scan->data.first].count;
    for (size_t i = 0; header ? i < header->count : rest.size > 0 || (drops_last && i < width);
         i++) {
        Span label = header ? csv_text(&scan->table, header, i) : span_take_until(&rest, ',');
        Column column = {span_trim(label), span_trim(label), label_role(span_trim(label))};
        if (!header && scan->reading->has_c_gamma && c_gamma_role(column.label) != ROLE_OTHER) {
            column.role = c_gamma_role(column.label);
        }
        if (scan->units && csv_text(&scan->table, scan->units, i).size > 0) {
            column.unit_label = csv_text(&scan->table, scan->units, i);
        }
        const char *cell_unit = NULL;
        if (column.role != ROLE_REMARK && column.role != ROLE_ROW_NUMBER &&
            !csv_scan_cell_unit(scan, (ColumnRange){i, i + 1}, column.unit_label, &cell_unit)) {
            return false;
        }
        /* The heading may say more, as "lux at 25 m" does. */
        if (cell_unit && (label_unit(column.unit_label) == UNIT_UNSTATED ||
                          label_unit(column.unit_label) != label_unit(span_of(cell_unit)))) {
            column.unit_label = span_of(cell_unit);
        }
        if (!LIST_PUSH(*columns, column)) {
            return lid_fail_memory(scan->reading->error);
        }
    }
    return true;
}

static size_t count_role(const Columns *columns, Role role, size_t *last)
{
    size_t count = 0;
    for (size_t i = 0; i < columns->count; i++) {
        if (columns->items[i].role == role) {
            count++;
            *last = i;
        }
    }
    return count;
}

static bool has_role(const Columns *columns, Role role)
{
    size_t unused = 0;
    return count_role(columns, role, &unused) > 0;
}

/* If there is a column "H", then other possible names of that angle mean something else: "right" is
 * a source, and "x" is a colour coordinate. */
static void demote_second_names(Columns *columns, Role role)
{
    size_t unused = 0;
    bool has_reading = has_role(columns, ROLE_VALUE) || has_role(columns, ROLE_OTHER);
    bool has_tristimulus = false;
    for (size_t i = 0; i < columns->count; i++) {
        has_tristimulus |= span_is(label_without_unit(columns->items[i].label), "z");
    }
    has_reading &= has_role(columns, ROLE_VALUE) || !has_tristimulus;
    size_t count = count_role(columns, role, &unused);
    for (size_t i = 0; i < columns->count && count > 1; i++) {
        Column *column = &columns->items[i];
        Span name = label_without_unit(column->label);
        bool is_colour = has_reading && span_is_one_of(name, "x y");
        if (column->role == role && (is_colour || span_is_one_of(name, "right up"))) {
            column->role = is_colour ? ROLE_REMARK : ROLE_OTHER;
            count--;
        }
    }
}

static bool find_angle(CsvScan *scan, Columns *columns, Role role, size_t *column)
{
    Reading *reading = scan->reading;
    size_t line = csv_scan_header_line(scan);
    demote_second_names(columns, role);
    size_t count = count_role(columns, role, column);
    if (count != 1) {
        return reading_fail(reading, line,
                            "%zu columns are named as %s; name them all with --columns, such as "
                            "--columns H,V,cd",
                            count, role == ROLE_H ? "H" : "V");
    }
    const Column *angle = &columns->items[*column];
    if (label_denies_degrees(angle->unit_label) || label_denies_degrees(angle->label)) {
        Span unit = label_denies_degrees(angle->label) ? angle->label : angle->unit_label;
        return reading_fail(reading, line, "\"%.*s\" is not in degrees", SPAN_QUOTE(unit));
    }
    if (label_scales_degrees(angle->unit_label)) {
        reading_warn(reading, line, "\"%.*s\" is read as plain degrees",
                     SPAN_QUOTE(angle->unit_label));
    }
    return true;
}

bool csv_columns_find_angles(CsvScan *scan, Columns *columns)
{
    return read_labels(scan, columns) && find_angle(scan, columns, ROLE_H, &columns->h) &&
           find_angle(scan, columns, ROLE_V, &columns->v);
}

/* The text above a column that may give its unit. A source's own name seldom does. */
static Span unit_words(const Column *column, bool name_counts)
{
    if (column->unit_label.start != column->label.start && label_unit(column->unit_label)) {
        return column->unit_label;
    }
    if (name_counts) {
        return column->label;
    }
    return span_skip(column->label, label_without_unit(column->label).size);
}

static Unit unit_of(const Column *column)
{
    bool name_counts = column->role == ROLE_VALUE || !label_is_like_source(column->label);
    return label_unit(unit_words(column, name_counts));
}

static bool may_be_light(const Column *column)
{
    return column->role == ROLE_OTHER || column->role == ROLE_VALUE;
}

/* How certain it is, from its heading, that a column holds photometric values. */
typedef enum Standing {
    STANDING_OTHER_UNIT, /* "[K]", "[mV]" */
    STANDING_UNKNOWN,
    STANDING_LIGHT /* a reading's or a source's name, or a unit of light */
} Standing;

static Standing standing_of(const Column *column)
{
    Unit unit = unit_of(column);
    if (unit == UNIT_OTHER || unit == UNIT_RELATIVE) {
        return STANDING_OTHER_UNIT;
    }
    bool is_known = unit || column->role == ROLE_VALUE || label_is_like_source(column->label);
    return is_known ? STANDING_LIGHT : STANDING_UNKNOWN;
}

/* If some column is photometric, a column in another unit is a remark. A column with an unknown
 * heading is a remark too, if all the recognised columns state their unit. */
static void demote_unlike_units(Columns *columns)
{
    bool has_light = false;
    bool has_plain_value = false;
    bool all_have_units = true;
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = &columns->items[i];
        if (may_be_light(column) && standing_of(column) == STANDING_LIGHT) {
            has_light = true;
            has_plain_value |= column->role == ROLE_VALUE;
            all_have_units &= unit_of(column) != UNIT_UNSTATED;
        }
    }
    for (size_t i = 0; has_light && i < columns->count; i++) {
        Column *column = &columns->items[i];
        if (column->role == ROLE_OTHER || (column->role == ROLE_VALUE && has_plain_value)) {
            Standing standing = standing_of(column);
            if (standing == STANDING_OTHER_UNIT ||
                (standing == STANDING_UNKNOWN && all_have_units)) {
                column->role = ROLE_REMARK;
            }
        }
    }
}

static void demote_by_content(const CsvScan *scan, Columns *columns)
{
    size_t unused = 0;
    bool has_several = count_role(columns, ROLE_OTHER, &unused) > 1;
    for (size_t i = 0; i < columns->count; i++) {
        Column *column = &columns->items[i];
        if (column->role == ROLE_OTHER &&
            (csv_column_is_words(&scan->table, scan->data, i) ||
             (has_several && csv_column_counts_rows(&scan->table, scan->data, i) &&
              !label_is_like_source(column->label)))) {
            column->role = ROLE_REMARK;
        }
    }
}

/* "Max" does, and the ratio "I/Imax" does not. */
static bool names_bound(Span label)
{
    return has_word(label, BOUND_WORDS) &&
           !(span_has(label, '/') && label_unit(label) == UNIT_RELATIVE);
}

static bool promote(Columns *columns, const char *words)
{
    bool found = false;
    for (size_t i = 0; i < columns->count; i++) {
        Column *column = &columns->items[i];
        if (column->role == ROLE_REMARK && has_word(column->label, words) &&
            !label_names_other_quantity(column->label) && !names_bound(column->label)) {
            column->role = label_is_like_source(column->label) ? ROLE_OTHER : ROLE_VALUE;
            found = true;
        }
    }
    return found;
}

/* A total, mean or peak column is skipped if there are sources, since it would add to the beam. If
 * it is the only column, it holds the readings. Min and Max never do, as they may be limits. */
static void promote_summary(Columns *columns)
{
    if (has_role(columns, ROLE_VALUE) || has_role(columns, ROLE_OTHER)) {
        return;
    }
    size_t unused = 0;
    if (!promote(columns, TOTAL_WORDS " " MEAN_WORDS) &&
        count_role(columns, ROLE_REMARK, &unused) == 1) {
        promote(columns, "peak max imax emax");
    }
}

/* "Upper" and "Lower" may be two sources, but beside "Nominal" or "Measured" they are limits. */
static void demote_limits(Columns *columns)
{
    bool has_middle = false;
    for (size_t i = 0; i < columns->count; i++) {
        has_middle |=
            has_word(columns->items[i].label, "nominal target typ typical measured actual");
    }
    for (size_t i = 0; has_middle && i < columns->count; i++) {
        Column *column = &columns->items[i];
        if (span_is_one_of(label_without_unit(column->label), "upper lower")) {
            column->role = ROLE_REMARK;
        }
    }
}

static size_t find_only(Columns *columns, const char *spellings)
{
    size_t found = SIZE_MAX;
    size_t count = 0;
    for (size_t i = 0; i < columns->count; i++) {
        if (label_is_spelt(columns->items[i].label, spellings)) {
            found = i;
            count++;
        }
    }
    return count == 1 ? found : SIZE_MAX;
}

static void find_colours(Columns *columns)
{
    size_t x = find_only(columns, CIE_X_SPELLINGS);
    size_t y = find_only(columns, CIE_Y_SPELLINGS);
    columns->cie_x = columns->cie_y = SIZE_MAX;
    if (x != SIZE_MAX && y != SIZE_MAX) {
        columns->cie_x = x;
        columns->cie_y = y;
        columns->items[x].role = columns->items[y].role = ROLE_REMARK;
    }
}

static void warn_of_remarks(const CsvScan *scan, const Columns *columns)
{
    const CsvRow *first = &scan->table.rows.items[scan->data.first];
    size_t line = csv_scan_header_line(scan);
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = &columns->items[i];
        if (scan->header && i > 0 && column->label.size == 0 &&
            cell_is_number(csv_kind(&scan->table, first, i))) {
            reading_warn(scan->reading, line, "passed over column %zu, which has no name", i + 1);
        } else if (column->role == ROLE_REMARK && i != columns->cie_x && i != columns->cie_y) {
            reading_warn(scan->reading, line, "passed over the column \"%.*s\", which is no source",
                         SPAN_QUOTE(column->label));
        }
    }
}

static bool are_alike(const Column *a, const Column *b)
{
    Unit unit_a = label_unit(unit_words(a, false));
    Unit unit_b = label_unit(unit_words(b, false));
    bool mixes_quantities = unit_a && unit_b && (unit_a == UNIT_LX) != (unit_b == UNIT_LX);
    return !mixes_quantities && labels_are_like_sources(a->label, b->label);
}

/* We cannot tell an oddly named source from a remark, so we warn and let the user decide. */
static void warn_of_unlike_sources(const CsvScan *scan, const Columns *columns)
{
    const Column *first = NULL;
    for (size_t i = 0; scan->header && i < columns->count; i++) {
        const Column *column = &columns->items[i];
        if (column->role == ROLE_OTHER && first && !are_alike(first, column)) {
            reading_warn(scan->reading, scan->header->line,
                         "\"%.*s\" and \"%.*s\" are added up as sources, but do not look like two "
                         "of a kind; --columns names the sources, and drops those left empty",
                         SPAN_QUOTE(first->label), SPAN_QUOTE(column->label));
            return;
        }
        first = !first && column->role == ROLE_OTHER ? column : first;
    }
}

/* "lx_1,lx_2" name their unit. In "LX1,RX1" it is only a name. */
static bool all_names_have_units(const Columns *columns)
{
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = &columns->items[i];
        if (column->role == ROLE_OTHER && label_unit(column->label) == UNIT_UNSTATED) {
            return false;
        }
    }
    return true;
}

/* In "a [kcd],b" the unit may be meant for both. */
static bool find_source_factors(CsvScan *scan, Columns *columns)
{
    size_t line = csv_scan_header_line(scan);
    bool name_counts = all_names_have_units(columns);
    const Column *unstated = NULL;
    for (size_t i = 0; i < columns->count; i++) {
        Column *column = &columns->items[i];
        if (column->role != ROLE_OTHER) {
            continue;
        }
        Span words = unit_words(column, name_counts);
        if (!claims_cd_per_value(&scan->claims, words, line, &column->cd_per_value)) {
            return false;
        }
        unstated = label_unit(words) ? unstated : column;
    }
    for (size_t i = 0; unstated && i < columns->count; i++) {
        const Column *column = &columns->items[i];
        if (column->role == ROLE_OTHER && column->cd_per_value != unstated->cd_per_value) {
            reading_warn(scan->reading, line,
                         "\"%.*s\" has no unit, and does not take that of \"%.*s\"",
                         SPAN_QUOTE(unstated->label), SPAN_QUOTE(column->label));
            break;
        }
    }
    return true;
}

static bool find_value_factor(CsvScan *scan, Column *column)
{
    size_t line = csv_scan_header_line(scan);
    bool has_unknown_unit = column->unit_label.start != column->label.start &&
                            !label_unit(column->label) && !label_is_understood(column->unit_label);
    Span words = has_unknown_unit ? column->unit_label : unit_words(column, true);
    return claims_cd_per_value(&scan->claims, words, line, &column->cd_per_value);
}

/* If a column is called "cd", it holds the readings, and the other columns are the instrument's
 * remarks. */
bool csv_columns_find_values(CsvScan *scan, Columns *columns)
{
    Reading *reading = scan->reading;
    size_t line = csv_scan_header_line(scan);
    find_colours(columns);
    demote_by_content(scan, columns);
    if (scan->header) {
        demote_limits(columns);
        demote_unlike_units(columns);
    }
    promote_summary(columns);
    warn_of_remarks(scan, columns);

    size_t last_other = 0;
    columns->value = SIZE_MAX;
    size_t values = count_role(columns, ROLE_VALUE, &columns->value);
    size_t others = count_role(columns, ROLE_OTHER, &last_other);
    if (values + others == 0) {
        return reading_fail(reading, line,
                            "no column is named as the reading, and Min, Max and Nominal may be "
                            "limits; choose one with --columns, leaving the others' names empty, "
                            "such as --columns H,V,cd,,");
    }
    if (values > 1) {
        return reading_fail(reading, line,
                            "%zu columns are named as the reading; choose one with --columns, "
                            "leaving the others' names empty, such as --columns H,V,,cd",
                            values);
    }
    if (values == 0 && others > 1) {
        if (columns->cie_x != SIZE_MAX) {
            reading_warn(reading, line,
                         "passed over the colours, which cannot be those of each of %zu sources",
                         others);
            columns->cie_x = columns->cie_y = SIZE_MAX;
        }
        warn_of_unlike_sources(scan, columns);
        return find_source_factors(scan, columns);
    }
    if (values == 1 && others > 0) {
        reading_warn(reading, line, "read the column \"%.*s\", and passed over %zu others",
                     SPAN_QUOTE(columns->items[columns->value].label), others);
    }
    columns->value = values == 1 ? columns->value : last_other;
    return find_value_factor(scan, &columns->items[columns->value]);
}
