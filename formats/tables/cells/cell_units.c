#include "formats/tables/cells/cell_units.h"

#include "base/maths.h"
#include "formats/tables/cells/csv_units.h"

const char *known_unit(Span text)
{
    static const struct {
        const char *spellings, *heading;
    } units[] = {
        {"cd candela", "[cd]"},  {"kcd", "[kcd]"},       {"mcd", "[mcd]"},
        {"lx lux", "[lx]"},      {"klx klux", "[klx]"},  {"mlx mlux", "[mlx]"},
        {"fc", "[fc]"},          {"cd/klm", "[cd/klm]"}, {"cd/m² cd/m2 cd/m^2 nit nits", "[cd/m²]"},
        {"lm lumen", "[lm]"},    {"klm", "[klm]"},       {"lm/w", "[lm/W]"},
        {"a amp amps", "[A]"},   {"ma", "[mA]"},         {"ua µa", "[µA]"},
        {"v volt volts", "[V]"}, {"mv", "[mV]"},         {"w watt watts", "[W]"},
        {"mw", "[mW]"},          {"k kelvin", "[K]"},    {"°c", "[°C]"},
        {"nm", "[nm]"},          {"m", "[m]"},           {"cm", "[cm]"},
        {"mm", "[mm]"},          {"ft", "[ft]"},         {"rad", "[rad]"},
        {"mrad", "[mrad]"},      {"px", "[px]"},         {"counts", "[counts]"},
    };
    text = span_trim(text);
    for (size_t i = 0; text.size > 0 && i < COUNT_OF(units); i++) {
        if (span_is_one_of(text, units[i].spellings)) {
            return units[i].heading;
        }
    }
    return NULL;
}

Quantity quantity_parse(Span text)
{
    enum {
        LONGEST_UNIT_BYTES = 7
    };
    Quantity whole = {0};
    text = span_trim(text);
    whole.kind = cell_parse(text, &whole.value);
    if (whole.kind.form != CELL_TEXT || is_letter(text.start[0])) {
        return whole;
    }
    for (size_t size = text.size - MIN(text.size - 1, (size_t)LONGEST_UNIT_BYTES); size < text.size;
         size++) {
        Quantity split = {0};
        split.kind = cell_parse((Span){text.start, size}, &split.value);
        if (cell_is_number(split.kind) && split.kind.suffix == SUFFIX_NONE) {
            split.unit = known_unit(span_skip(text, size));
        }
        if (split.unit) {
            return split;
        }
    }
    return whole;
}

bool quantity_settle(Quantity *quantity, DecimalMark mark)
{
    if (quantity->kind.form < CELL_MAYBE_POINT) {
        return true;
    }
    if (mark == (quantity->kind.form == CELL_MAYBE_POINT ? DECIMAL_COMMA : DECIMAL_POINT)) {
        quantity->value = rint(1000 * quantity->value);
    }
    return mark != DECIMAL_UNSTATED;
}

const char *heading_unit(Span heading)
{
    if (label_bracket(heading).size > 0) {
        return known_unit(label_bracket(heading));
    }
    for (size_t i = 0; i < heading.size; i++) {
        /* The "25 °C" of "flux at 25 °C" is a condition, and the letter of "LED A" is a name. */
        Span before = {heading.start, i};
        bool follows_number = i > 1 && is_digit(heading.start[i - 2]);
        bool is_name = i + 1 == heading.size && i > 0 && heading.start[i - 1] == ' ' &&
                       !span_take_suffix(&before, " in ") && !span_take_suffix(&before, "/ ");
        bool starts_word = i == 0 || strchr(" _/", heading.start[i - 1]);
        const char *unit =
            starts_word && !follows_number && !is_name ? known_unit(span_skip(heading, i)) : NULL;
        if (unit) {
            return unit;
        }
    }
    return NULL;
}

/* A note such as "Peak,45 kcd" has no angles, and must not come to look like a row of readings. */
static bool has_angles(const CsvTable *table, const CsvRow *row)
{
    return !row->is_comment && (cell_is_number(csv_kind(table, row, row->indent)) ||
                                csv_count_numbers(table, row) >= 2);
}

/* Goes through the list of texts, which is nearly empty in a table of plain numbers. */
bool csv_read_cell_units(CsvTable *table)
{
    bool found = false;
    size_t next = 0;
    for (size_t i = 0; i < table->rows.count && next < table->texts.count; i++) {
        const CsvRow *row = &table->rows.items[i];
        size_t end = row->first + row->written;
        bool is_wanted = table->texts.items[next].cell < end && has_angles(table, row);
        for (; next < table->texts.count && table->texts.items[next].cell < end; next++) {
            CellText text = table->texts.items[next];
            if (!is_wanted || table->kinds.items[text.cell].form != CELL_TEXT) {
                continue;
            }
            Quantity cell =
                quantity_parse((Span){table->text_bytes.items + text.offset, text.size});
            if (cell.unit) {
                table->kinds.items[text.cell] = cell.kind;
                table->numbers.items[text.cell] = cell.value;
                found = true;
            }
        }
    }
    return found;
}

bool csv_find_cell_unit(const CsvTable *table, RowRange rows, ColumnRange columns,
                        const char **unit, lid_error *error)
{
    *unit = NULL;
    for (size_t i = rows.first; i < rows.end; i = table->rows.items[i].next) {
        const CsvRow *row = &table->rows.items[i];
        for (size_t column = columns.first; column < MIN(columns.end, row->count); column++) {
            const char *own = quantity_parse(csv_text(table, row, column)).unit;
            if (own && *unit && own != *unit) {
                return lid_fail(error, table->path, row->line,
                                "the cell in column %zu is in %s, and those before it in %s",
                                column + 1, own, *unit);
            }
            *unit = own ? own : *unit;
        }
    }
    return true;
}
