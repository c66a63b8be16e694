#include "formats/tables/colours_read.h"

#include "formats/base/text.h"
#include "formats/base/words.h"
#include "formats/tables/cells/cell_units.h"
#include "formats/tables/csv_colours.h"
#include "photometry/chromaticity.h"

#include <fnmatch.h>
#include <math.h>

#define NO_COLUMN SIZE_MAX
#define CCT_WORDS "cct tcp colour color farbtemperatur couleur"

typedef struct ColoursFile {
    Lamp *lamp;
    lid_error *error;
    CsvTable table;
    SourceIndex index;
    const CsvRow *header;
    size_t name, x, y, cct; /* columns, or NO_COLUMN */
    size_t *line_of_source; /* of the row that names it, or 0 */
} ColoursFile;

#define colours_fail(file, line, ...) lid_fail((file)->error, (file)->table.path, line, __VA_ARGS__)

static size_t *column_for(ColoursFile *file, Span label)
{
    if (label_is_spelt(label, "x " CIE_X_SPELLINGS)) {
        return &file->x;
    }
    if (label_is_spelt(label, "y " CIE_Y_SPELLINGS)) {
        return &file->y;
    }
    const char *unit = heading_unit(label);
    bool is_in_kelvin = unit && span_is(span_of(unit), "[K]");
    return label_is_spelt(label, "cct cctk") || (is_in_kelvin && has_word(label, CCT_WORDS))
               ? &file->cct
               : NULL;
}

/* Titles may stand above the header. */
static const CsvRow *find_header(ColoursFile *file)
{
    const CsvTable *table = &file->table;
    for (size_t number = 0; number < table->rows.count; number++) {
        const CsvRow *row = &table->rows.items[number];
        for (size_t i = 0; !row->is_comment && i < row->count; i++) {
            if (column_for(file, csv_text(table, row, i))) {
                return row;
            }
        }
    }
    return NULL;
}

/* The first column that is no colour's has the names. */
static bool read_labels(ColoursFile *file)
{
    size_t line = file->header->line;
    for (size_t i = file->header->indent; i < file->header->count; i++) {
        Span label = csv_text(&file->table, file->header, i);
        size_t *column = column_for(file, label);
        if (column && *column != NO_COLUMN) {
            return colours_fail(file, line, "\"%.*s\" names a column twice", SPAN_QUOTE(label));
        }
        if (column || (file->name == NO_COLUMN && label.size > 0)) {
            *(column ? column : &file->name) = i;
        } else if (label.size > 0) {
            lamp_warn(file->lamp, file->table.path, line, "passed over the column \"%.*s\"",
                      SPAN_QUOTE(label));
        }
    }
    return true;
}

static bool read_header(ColoursFile *file)
{
    file->name = file->x = file->y = file->cct = NO_COLUMN;
    file->header = find_header(file);
    if (file->header && !read_labels(file)) {
        return false;
    }
    if (file->header && file->name == NO_COLUMN && file->header->indent > 0) {
        file->name = file->header->indent - 1; /* as pandas writes an index with no name */
    }
    size_t line = file->header ? file->header->line : 1;
    bool has_xy = file->x != NO_COLUMN && file->y != NO_COLUMN;
    bool has_cct_alone = file->x == NO_COLUMN && file->y == NO_COLUMN && file->cct != NO_COLUMN;
    if (!file->header || file->name == NO_COLUMN || !(has_xy || has_cct_alone)) {
        return colours_fail(file, line, "the header must be source,x,y or source,cct");
    }
    return file->header->next < file->table.rows.count ||
           colours_fail(file, line, "no colours here");
}

static bool is_given(const ColoursFile *file, const CsvRow *row, size_t column)
{
    return column != NO_COLUMN && csv_kind(&file->table, row, column).form != CELL_BLANK;
}

/* "5.600" and "5,600" are thousands in a temperature, since no lamp has 5.6 K. */
static bool read_number(const ColoursFile *file, const CsvRow *row, size_t column, double *value)
{
    Span text = csv_text(&file->table, row, column);
    Span digits = text;
    if (column == file->cct) {
        span_take_suffix(&digits, "K");
    }
    CellKind kind = cell_parse(span_trim(digits), value);
    if (column == file->cct && kind.form >= CELL_MAYBE_POINT) {
        *value = round(1000 * *value);
    }
    return (cell_is_number(kind) && kind.suffix == SUFFIX_NONE) ||
           colours_fail(file, row->line, "\"%.*s\" in column %zu is not a number", SPAN_QUOTE(text),
                        column + 1);
}

static bool read_colour(const ColoursFile *file, const CsvRow *row, lid_xy *xy)
{
    if (row->count > file->header->count) {
        return colours_fail(file, row->line, "a ragged row: %zu cells where the header has %zu",
                            row->count, file->header->count);
    }
    /* x and y say more than a temperature does, so they count where a row has both. */
    if (file->cct == NO_COLUMN || is_given(file, row, file->x) || is_given(file, row, file->y)) {
        return read_number(file, row, file->x, &xy->x) && read_number(file, row, file->y, &xy->y) &&
               (lid_xy_is_possible(*xy) ||
                colours_fail(file, row->line, "x = %g, y = %g is no colour of CIE 1931", xy->x,
                             xy->y));
    }
    double cct_k = 0;
    if (!read_number(file, row, file->cct, &cct_k)) {
        return false;
    }
    *xy = planckian_xy(cct_k);
    return (cct_k >= LOWEST_CCT_K && cct_k <= HIGHEST_CCT_K) ||
           colours_fail(file, row->line, "%g K is outside %g to %g K", cct_k, LOWEST_CCT_K,
                        HIGHEST_CCT_K);
}

static bool colour_named(ColoursFile *file, size_t line, size_t index, lid_xy xy)
{
    LampSource *source = &file->lamp->sources.items[index];
    if (file->line_of_source[index]) {
        return colours_fail(file, line, "\"%.60s\" is repeated from line %zu", source->name,
                            file->line_of_source[index]);
    }
    file->line_of_source[index] = line;
    if (source->colour.kind == LID_COLOUR_OVER_ANGLE) {
        lamp_warn(file->lamp, file->table.path, line,
                  "this row is not used: \"%.60s\" keeps its own colour over angle", source->name);
    } else {
        source->colour = (lid_colour){LID_COLOUR_UNIFORM, xy};
    }
    return true;
}

/* A row with a pattern does not overrule a row with the source's own name, nor a colour over
 * angle. */
static bool colour_matching(ColoursFile *file, size_t line, Span name, lid_xy xy)
{
    char *pattern = text_clean_copy(name);
    if (!pattern) {
        return lid_fail_memory(file->error);
    }
    bool has_match = false;
    for (size_t i = 0; span_has(name, '*') && i < file->lamp->sources.count; i++) {
        LampSource *source = &file->lamp->sources.items[i];
        bool matches = fnmatch(pattern, source->name, 0) == 0;
        has_match |= matches;
        if (matches && !file->line_of_source[i] && source->colour.kind != LID_COLOUR_OVER_ANGLE) {
            source->colour = (lid_colour){LID_COLOUR_UNIFORM, xy};
        }
    }
    free(pattern);
    return has_match || colours_fail(file, line, "no source \"%.*s\"; the first is \"%.60s\"",
                                     SPAN_QUOTE(name), file->lamp->sources.items[0].name);
}

static bool read_rows(ColoursFile *file)
{
    const CsvTable *table = &file->table;
    bool ok = true;
    for (size_t i = file->header->next; ok && i < table->rows.count;
         i = table->rows.items[i].next) {
        const CsvRow *row = &table->rows.items[i];
        Span name = csv_text(table, row, file->name);
        ptrdiff_t source = source_index_find_cell(&file->index, name);
        if (source < 0 && row->count == row->indent + 1 && !span_has(name, '*')) {
            lamp_warn(file->lamp, table->path, row->line, "passed over \"%.*s\" as a remark",
                      SPAN_QUOTE(csv_text(table, row, row->indent)));
            continue;
        }
        lid_xy xy = {0};
        ok = read_colour(file, row, &xy) &&
             (source < 0 ? colour_matching(file, row->line, name, xy)
                         : colour_named(file, row->line, (size_t)source, xy));
    }
    return ok;
}

bool colours_read_text(Lamp *lamp, TableText content, lid_error *error)
{
    ColoursFile file = {lamp, error, .line_of_source = calloc(lamp->sources.count, sizeof(size_t))};
    bool ok = (file.line_of_source || lid_fail_memory(error)) &&
              table_text_split(content, &file.table, error) &&
              source_index_create(&file.index, lamp, error) && read_header(&file) &&
              read_rows(&file);
    source_index_free(&file.index);
    csv_table_free(&file.table);
    free(file.line_of_source);
    return ok;
}

bool colours_read(Lamp *lamp, const char *path, lid_error *error)
{
    TableFile file;
    bool ok = table_file_open(&file, path, COLOURS_SHEETS, lamp, error) &&
              colours_read_text(lamp, file.content, error);
    table_file_close(&file);
    return ok;
}
