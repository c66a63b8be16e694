/* Decides whether a table's points and commas are decimal marks or thousands separators. */
#include "base/maths.h"
#include "formats/tables/cells/csv_table.h"

/* The first line on which each form of number stands, or 0. */
typedef struct Evidence {
    size_t line[CELL_MAYBE_COMMA + 1];
    double doubtful_value;
} Evidence;

VECTORISED static unsigned forms_in(const CellKind *kinds, size_t count)
{
    unsigned forms = 0;
    for (size_t i = 0; i < count; i++) {
        forms |= 1U << kinds[i].form;
    }
    return forms;
}

static Evidence gather(const CsvTable *table, RowRange rows)
{
    Evidence evidence = {0};
    for (size_t i = rows.end; i-- > rows.first;) {
        const CsvRow *row = &table->rows.items[i];
        if (row->is_comment && i > rows.first) {
            continue;
        }
        unsigned forms = forms_in(table->kinds.items + row->first, row->count);
        for (unsigned form = CELL_POINT; form <= CELL_MAYBE_COMMA; form++) {
            evidence.line[form] = forms >> form & 1 ? row->line : evidence.line[form];
        }
    }
    return evidence;
}

DecimalMark csv_shown_decimal_mark(const CsvTable *table, RowRange rows)
{
    Evidence evidence = gather(table, rows);
    if (!evidence.line[CELL_POINT] == !evidence.line[CELL_COMMA]) {
        return DECIMAL_UNSTATED;
    }
    return evidence.line[CELL_POINT] ? DECIMAL_POINT : DECIMAL_COMMA;
}

/* In a list, an ungrouped number such as 12345 is evidence only for its own column. */
static bool has_doubts_in(const CsvTable *table, RowRange rows, size_t column)
{
    for (size_t i = rows.first; table->columns_differ && i < rows.end; i++) {
        if (csv_kind(table, &table->rows.items[i], column).form >= CELL_MAYBE_POINT) {
            return true;
        }
    }
    return !table->columns_differ;
}

static bool has_ungrouped_in(const CsvTable *table, RowRange rows, size_t column)
{
    for (size_t i = rows.first; i < rows.end; i++) {
        const CsvRow *row = &table->rows.items[i];
        if (!row->is_comment && column > row->indent &&
            csv_kind(table, row, column).form == CELL_WHOLE &&
            csv_number(table, row, column) >= 10000) {
            return true;
        }
    }
    return false;
}

/* Used when no cell shows the decimal mark. A table that contains 12345 uses no thousands
 * separators, and a negative number is not taken for thousands. 1234 proves nothing, as Spanish and
 * Polish group digits only from five on. Nor does the first column, which may hold row numbers. */
static DecimalMark mark_from_context(const CsvTable *table, RowRange rows, Evidence *evidence)
{
    bool one_form = !evidence->line[CELL_MAYBE_POINT] != !evidence->line[CELL_MAYBE_COMMA];
    DecimalMark as_written = evidence->line[CELL_MAYBE_POINT] ? DECIMAL_POINT : DECIMAL_COMMA;
    for (size_t i = rows.end; i-- > rows.first;) {
        const CsvRow *row = &table->rows.items[i];
        for (size_t column = row->count; column-- > 0 && !row->is_comment;) {
            double value = csv_number(table, row, column);
            bool doubtful = csv_kind(table, row, column).form >= CELL_MAYBE_POINT;
            if (one_form && doubtful && value < 0) {
                return as_written;
            }
            evidence->doubtful_value = doubtful ? value : evidence->doubtful_value;
        }
    }
    /* Limit the work on a table with rows of unequal length, which is refused later anyway. */
    size_t width = MIN(table->rows.items[rows.end - 1].count,
                       table->kinds.count / (rows.end - rows.first) + 1);
    for (size_t column = 0; one_form && column < width; column++) {
        if (has_ungrouped_in(table, rows, column) && has_doubts_in(table, rows, column)) {
            return as_written;
        }
    }
    return DECIMAL_UNSTATED;
}

static void read_as_thousands(CsvTable *table, RowRange rows, CellForm form)
{
    const CsvRow *last = &table->rows.items[rows.end - 1];
    for (size_t i = table->rows.items[rows.first].first; i < last->first + last->count; i++) {
        if (table->kinds.items[i].form == form) {
            table->numbers.items[i] = rint(table->numbers.items[i] * 1000);
        }
    }
}

static bool decide(const CsvTable *table, RowRange rows, Evidence *evidence, DecimalMark *mark,
                   Lamp *warnings, lid_error *error)
{
    const size_t *line = evidence->line;
    if (line[CELL_POINT] || line[CELL_COMMA]) {
        *mark = line[CELL_POINT] ? DECIMAL_POINT : DECIMAL_COMMA;
        return true;
    }
    *mark = DECIMAL_POINT;
    if (!line[CELL_MAYBE_COMMA] && (!line[CELL_MAYBE_POINT] || table->separator == ',')) {
        return true;
    }
    *mark = mark_from_context(table, rows, evidence);
    double value = evidence->doubtful_value;
    if (*mark == DECIMAL_UNSTATED && table->separator == ',') {
        *mark = DECIMAL_POINT;
        lamp_warn(warnings, table->path, line[CELL_MAYBE_COMMA],
                  "read the commas in quoted numbers as thousands; --decimal comma says otherwise");
    }
    return *mark != DECIMAL_UNSTATED ||
           lid_fail(error, table->path, MAX(line[CELL_MAYBE_POINT], line[CELL_MAYBE_COMMA]),
                    "a number here could be %.3f or %.0f; settle it with --decimal point or "
                    "--decimal comma",
                    value, value * 1000);
}

bool csv_settle_decimals(CsvTable *table, RowRange rows, DecimalMark mark, Lamp *warnings,
                         lid_error *error)
{
    Evidence evidence = gather(table, rows);
    const size_t *line = evidence.line;
    if (line[CELL_POINT] && line[CELL_COMMA]) {
        return lid_fail(error, table->path, MAX(line[CELL_POINT], line[CELL_COMMA]),
                        "the table mixes decimal points (line %zu) and decimal commas (line %zu)",
                        line[CELL_POINT], line[CELL_COMMA]);
    }
    if (mark == DECIMAL_UNSTATED && !decide(table, rows, &evidence, &mark, warnings, error)) {
        return false;
    }
    bool is_point = mark == DECIMAL_POINT;
    if (line[is_point ? CELL_COMMA : CELL_POINT]) {
        return lid_fail(error, table->path, line[is_point ? CELL_COMMA : CELL_POINT],
                        "a decimal %s, though --decimal says otherwise",
                        is_point ? "comma" : "point");
    }
    CellForm thousands = is_point ? CELL_MAYBE_COMMA : CELL_MAYBE_POINT;
    if (line[thousands]) {
        read_as_thousands(table, rows, thousands);
    }
    return true;
}
