#include "formats/workbook/sheet.h"

#include "base/maths.h"
#include "formats/base/c_locale.h"
#include "formats/tables/cells/csv_label.h"

#include <stdio.h>

enum {
    MAX_ROWS = 1 << 20, /* these two are Excel's own */
    MAX_COLUMNS = 1 << 14,
    MAX_SHEET_CELLS = 1 << 25, /* from A1 to the last, with the blank ones */
    /* A cell's text is shorter than its XML, unless many cells share one long string. */
    FREE_TEXT_MIB = 32,
    LETTERS = 26
};

/* Both count from 1. */
typedef struct CellPlace {
    size_t column, row;
} CellPlace;

typedef struct SheetRow {
    size_t number;
    size_t start, end; /* in the converter's `cells` */
    size_t width;
    size_t number_count;
    size_t label_column, label_size; /* of a first cell that is text, or 0 */
} SheetRow;

typedef struct Converter {
    const Workbook *book;
    const char *path;
    Lamp *lamp;
    Member member;
    Buffer cells, spelling;
    LIST_OF(SheetRow) rows; /* those that are not empty */
    size_t last_row, width;
} Converter;

typedef struct CellName {
    char text[32];
} CellName;

static CellName name_of(CellPlace place)
{
    char letters[4] = {0};
    size_t first = sizeof letters - 1;
    for (size_t rest = place.column; rest > 0 && first > 0; rest = (rest - 1) / LETTERS) {
        letters[--first] = (char)('A' + (rest - 1) % LETTERS);
    }
    CellName name;
    snprintf(name.text, sizeof name.text, "%s%zu", letters + first, place.row);
    return name;
}

/* "C7". What is missing is 0, and what is too large stays too large. */
static CellPlace parse_place(Span name)
{
    CellPlace place = {0};
    size_t i = 0;
    for (; i < name.size && is_letter(name.start[i]) && place.column <= MAX_COLUMNS; i++) {
        place.column = LETTERS * place.column + (size_t)(to_lower(name.start[i]) - 'a' + 1);
    }
    for (; i < name.size && is_digit(name.start[i]) && place.row <= MAX_ROWS; i++) {
        place.row = 10 * place.row + (size_t)(name.start[i] - '0');
    }
    return place;
}

static void add_repeated(Buffer *to, char c, size_t count)
{
    char *room = buffer_extend(to, count);
    if (room) {
        memset(room, c, count);
    }
}

static bool check_size(const Converter *converter, size_t row, lid_error *error)
{
    if ((converter->rows.count + 1) * converter->width > MAX_SHEET_CELLS) {
        return lid_fail_as(LID_ERROR_LIMIT, error, converter->path, row,
                           "past the limit of %d cells in a sheet", MAX_SHEET_CELLS);
    }
    size_t most_bytes = converter->member.bytes.count + ((size_t)FREE_TEXT_MIB << 20);
    return converter->cells.count <= most_bytes ||
           lid_fail_as(LID_ERROR_LIMIT, error, converter->path, row,
                       "the cells' text swells past the limit of %d MiB more than their XML",
                       FREE_TEXT_MIB);
}

static void add_cell(Converter *converter, SheetRow *row, size_t column, SheetCell kind)
{
    Buffer *cells = &converter->cells;
    add_repeated(cells, SHEET_SEPARATOR, column - MAX(row->width, (size_t)1));
    size_t start = cells->count;
    Span spelling = {converter->spelling.items, converter->spelling.count};
    if (kind == SHEET_CELL_NUMBER) {
        buffer_add(cells, spelling.start, spelling.size);
        row->number_count++;
    } else {
        sheet_cell_add_quoted(cells, spelling);
        row->label_column = row->width == 0 ? column : row->label_column;
        row->label_size = row->width == 0 ? cells->count - start : row->label_size;
    }
    row->width = column;
    converter->width = MAX(converter->width, column);
}

/* A row of a table has two numbers or more. A lone formula is a title or a summary. */
static bool settle_uncalculated(const Converter *converter, const SheetRow *row, size_t column,
                                size_t count, lid_error *error)
{
    CellName name = name_of((CellPlace){column, row->number});
    if (count + row->number_count >= 2 || !converter->lamp) {
        return lid_fail(
            error, converter->path, row->number,
            "the formula in %s has no stored value%s; open the workbook in a spreadsheet "
            "program, recalculate and save it",
            name.text, converter->book->awaits_calculation ? " that was calculated" : "");
    }
    lamp_warn(converter->lamp, converter->path, row->number,
              "passed over the formula in %s, which has no stored value", name.text);
    return true;
}

static bool add_cells(Converter *converter, SheetRow *row, const XmlElement *element,
                      lid_error *error)
{
    size_t column = 0;
    size_t uncalculated_count = 0;
    size_t uncalculated_column = 0;
    XML_FOR_EACH (cell, element, "c") {
        const char *name = xml_attribute(cell, "r");
        size_t next = name ? parse_place(span_of(name)).column : column + 1;
        if (next <= column || next > MAX_COLUMNS) {
            return lid_fail(error, converter->path, row->number,
                            "the sheet is damaged: a cell is out of order, or past column XFD");
        }
        column = next;
        SheetCell kind = sheet_cell_spell(converter->book, cell, &converter->spelling);
        if (kind == SHEET_CELL_DAMAGED) {
            return lid_fail(error, converter->path, row->number,
                            "the sheet is damaged: the shared string of %s is missing",
                            name_of((CellPlace){column, row->number}).text);
        }
        if (kind == SHEET_CELL_UNCALCULATED) {
            uncalculated_column = uncalculated_count++ == 0 ? column : uncalculated_column;
        } else if (kind != SHEET_CELL_BLANK) {
            add_cell(converter, row, column, kind);
        }
        if (!check_size(converter, row->number, error)) {
            return false;
        }
    }
    return uncalculated_count == 0 ||
           settle_uncalculated(converter, row, uncalculated_column, uncalculated_count, error);
}

static bool take_row(void *context, const XmlElement *element, lid_error *error)
{
    Converter *converter = context;
    if (strcmp(element->parent->name, "sheetData") != 0) {
        return true; /* the anchor of a button or a picture */
    }
    const char *name = xml_attribute(element, "r");
    SheetRow row = {.number = name ? parse_place(span_of(name)).row : converter->last_row + 1,
                    .start = converter->cells.count};
    if (row.number <= converter->last_row || row.number > MAX_ROWS) {
        return lid_fail(error, converter->path, converter->last_row,
                        "the sheet is damaged: the next row is out of order, or past row %d",
                        MAX_ROWS);
    }
    converter->last_row = row.number;
    if (!add_cells(converter, &row, element, error)) {
        return false;
    }
    row.end = converter->cells.count;
    return buffer_check(&converter->cells, error) && buffer_check(&converter->spelling, error) &&
           (row.width == 0 || LIST_PUSH(converter->rows, row) || lid_fail_memory(error));
}

static int compare_rows(const void *a, const void *b)
{
    size_t left = ((const SheetRow *)a)->number;
    size_t right = ((const SheetRow *)b)->number;
    return (left > right) - (left < right);
}

static Span label_of(const Converter *converter, const SheetRow *row)
{
    return (Span){converter->cells.items + row->start + row->label_column - 1, row->label_size};
}

/* A matrix may have the name of its angle at its left, merged down along the rows. That cell is
 * stored in the first row, where it would stand in the way. Gives that row, or NULL. */
static SheetRow *find_side_label(const Converter *converter, const XmlElement *merges)
{
    XML_FOR_EACH (merge, merges, "mergeCell") {
        const char *range = xml_attribute(merge, "ref");
        Span rest = span_of(range ? range : "");
        CellPlace first = parse_place(span_take_until(&rest, ':'));
        SheetRow *row = bsearch(&(SheetRow){.number = first.row}, converter->rows.items,
                                converter->rows.count, sizeof *row, compare_rows);
        if (row && parse_place(rest).row > first.row && row->label_column == first.column &&
            row->label_size > 0 && row->number_count >= 3) {
            Role role = label_role(label_of(converter, row));
            return role == ROLE_H || role == ROLE_V ? row : NULL;
        }
    }
    return NULL;
}

/* As a spreadsheet saves CSV: all rows are of one width, so a blank last cell is a hole. */
static void lay_out(const Converter *converter, const SheetRow *labelled, Buffer *text)
{
    size_t line = 1;
    for (size_t i = 0; i < converter->rows.count; i++) {
        const SheetRow *row = &converter->rows.items[i];
        add_repeated(text, '\n', row->number - line);
        line = row->number;
        size_t start = row->start;
        if (row == labelled) {
            add_repeated(text, SHEET_SEPARATOR, row->label_column - 1);
            start += row->label_column - 1 + row->label_size;
        }
        buffer_add(text, converter->cells.items + start, row->end - start);
        add_repeated(text, SHEET_SEPARATOR, converter->width - row->width);
    }
    buffer_add_text(text, "\n");
    if (labelled) {
        buffer_printf(text, "Rows: %s\n",
                      label_role(label_of(converter, labelled)) == ROLE_H ? "H" : "V");
    }
}

bool sheet_read(Workbook *book, const Sheet *sheet, SheetText *text, Lamp *lamp, lid_error *error)
{
    USE_C_LOCALE;
    buffer_printf(&text->path, "%s[%s]", book->archive.path, sheet->name);
    Converter converter = {book, buffer_text(&text->path), lamp};
    XmlDocument document = {0};
    XmlStream rows = {"row", take_row, &converter};
    bool ok = buffer_check(&text->path, error) &&
              archive_read_xml(&book->archive, sheet->member_name, rows, &converter.member,
                               &document, error);
    if (ok && converter.rows.count > 0) {
        lay_out(&converter, find_side_label(&converter, xml_child(document.root, "mergeCells")),
                &text->text);
    }
    xml_free(&document);
    member_free(&converter.member);
    buffer_free(&converter.cells);
    buffer_free(&converter.spelling);
    free(converter.rows.items);
    return ok && buffer_check(&text->text, error) &&
           archive_claim(&book->archive, text->text.count, buffer_text(&text->path), error);
}

void sheet_text_free(SheetText *text)
{
    buffer_free(&text->path);
    buffer_free(&text->text);
}
