/* Lays a table out as a sheet: its styles, its widths and its cells. */
#include "base/maths.h"
#include "formats/base/span.h"
#include "formats/results/xlsx_parts.h"

#include <stdio.h>

/* The numbers of the styles, in the order in which xlsx_add_styles lists them. After the fixed
 * ones, each mark has a style for text, and one for each count of decimals. */
enum {
    STYLE_NOTE = 1,
    STYLE_TITLE,
    STYLE_HEADING,
    STYLE_HEADING_OF_NUMBERS,
    FIRST_CELL_STYLE,
    STYLES_PER_MARK = RESULT_MOST_DECIMALS + 2,
    FIRST_OWN_FORMAT = 164 /* lower numbers are the built-in number formats */
};

/* Widths are in characters. */
enum {
    LEAST_WIDTH = 7,
    MOST_WIDTH = 60,
    PADDING = 3,
    WRAPPED_HEADING_WIDTH = 16,
    LEAST_NOTE_WIDTH = 80,
    SPARE_COLUMN_WIDTH = 10,
    MOST_FROZEN_ROWS = 10, /* more would leave no room to scroll in */
    MOST_COLUMNS_ON_A_PAGE = 20,
    LINE_HEIGHT_PT = 15,
    MOST_ROW_HEIGHT_PT = 409, /* Excel's limits */
    MOST_TEXT_BYTES = 32767
};

typedef struct Sheet {
    Buffer *out;
    const ResultTable *table;
    SharedStrings *strings;
    size_t column_count;
    size_t row;                      /* the number of the last row written, from 1 */
    size_t note_columns, note_width; /* a note is one cell, merged over so many columns */
    size_t heading_lines;
    Buffer merges;
} Sheet;

static bool is_continuation(char byte)
{
    return (byte & 0xC0) == 0x80;
}

/* A workbook writes a character by its code as "_x000D_". */
static bool looks_like_code(const char *text)
{
    return text[0] == '_' && text[1] == 'x' && strspn(text + 2, "0123456789abcdefABCDEF") == 4 &&
           text[6] == '_';
}

void xlsx_add_escaped(Buffer *out, const char *text)
{
    size_t size = strnlen(text, MOST_TEXT_BYTES);
    while (size > 0 && is_continuation(text[size])) {
        size--;
    }
    for (Span rest = {text, size}; rest.size > 0;) {
        /* XML has no way to hold these two. */
        if (span_take_prefix(&rest, "\xEF\xBF\xBE") || span_take_prefix(&rest, "\xEF\xBF\xBF")) {
            buffer_add_text(out, " ");
            continue;
        }
        if (strchr("<>&\"", rest.start[0])) {
            buffer_printf(out, "&#%d;", rest.start[0]);
        } else if (looks_like_code(rest.start)) {
            buffer_add_text(out, "_x005F_");
        } else {
            buffer_add(out, rest.start, 1);
        }
        rest = span_skip(rest, 1);
    }
}

/* The fonts and fills are: plain; bold on grey; then the marks' amber, red and green. */
static void add_fonts_and_fills(Buffer *out)
{
    static const struct {
        const char *weight, *ink, *fill;
    } looks[] = {{"", "000000"},
                 {"<b/>", "000000", "E7E6E6"},
                 {"", "7F4A00", "FFEB9C"},
                 {"<b/>", "9C0006", "FFC7CE"},
                 {"<b/>", "006100", "C6EFCE"}};
    buffer_add_text(out, "<fonts>");
    for (size_t i = 0; i < COUNT_OF(looks); i++) {
        buffer_printf(out,
                      "<font>%s<sz val=\"11\"/><color rgb=\"FF%s\"/><name val=\"Calibri\"/>"
                      "<family val=\"2\"/></font>",
                      looks[i].weight, looks[i].ink);
    }
    /* Excel reserves the first two fills. */
    buffer_add_text(out, "</fonts><fills><fill><patternFill patternType=\"none\"/></fill>"
                         "<fill><patternFill patternType=\"gray125\"/></fill>");
    for (size_t i = 1; i < COUNT_OF(looks); i++) {
        buffer_printf(out,
                      "<fill><patternFill patternType=\"solid\"><fgColor rgb=\"FF%s\"/>"
                      "</patternFill></fill>",
                      looks[i].fill);
    }
    buffer_add_text(out, "</fills>");
}

/* quotePrefix keeps text from turning into a formula or a number when someone edits its cell. */
static void add_text_style(Buffer *out, int font, int fill, const char *alignment)
{
    buffer_printf(out,
                  "<xf numFmtId=\"0\" fontId=\"%d\" fillId=\"%d\" borderId=\"0\" xfId=\"0\" "
                  "quotePrefix=\"1\" applyFont=\"1\" applyFill=\"1\" applyAlignment=\"1\">"
                  "<alignment %s/></xf>",
                  font, fill, alignment);
}

static void add_cell_styles(Buffer *out, int font, int fill)
{
    add_text_style(out, font, fill, "horizontal=\"left\" indent=\"1\" wrapText=\"1\"");
    for (int decimals = 0; decimals <= RESULT_MOST_DECIMALS; decimals++) {
        buffer_printf(out,
                      "<xf numFmtId=\"%d\" fontId=\"%d\" fillId=\"%d\" borderId=\"0\" xfId=\"0\" "
                      "applyNumberFormat=\"1\" applyFont=\"1\" applyFill=\"1\"/>",
                      FIRST_OWN_FORMAT + decimals, font, fill);
    }
}

void xlsx_add_styles(Buffer *out)
{
    buffer_add_text(out, XLSX_PROLOGUE "<styleSheet " XLSX_NAMESPACE "><numFmts>");
    for (int decimals = 0; decimals <= RESULT_MOST_DECIMALS; decimals++) {
        buffer_printf(out, "<numFmt numFmtId=\"%d\" formatCode=\"#,##0%.*s\"/>",
                      FIRST_OWN_FORMAT + decimals, decimals ? decimals + 1 : 0, ".000000");
    }
    buffer_add_text(out, "</numFmts>");
    add_fonts_and_fills(out);
    buffer_add_text(out, "<borders><border><left/><right/><top/><bottom/><diagonal/></border>"
                         "</borders><cellStyleXfs><xf numFmtId=\"0\" fontId=\"0\" fillId=\"0\" "
                         "borderId=\"0\"/></cellStyleXfs><cellXfs><xf numFmtId=\"0\" fontId=\"0\" "
                         "fillId=\"0\" borderId=\"0\" xfId=\"0\"/>");
    add_text_style(out, 0, 0, "vertical=\"top\" wrapText=\"1\"");
    add_text_style(out, 1, 0, "vertical=\"top\" wrapText=\"1\"");
    add_text_style(out, 1, 2, "horizontal=\"left\" indent=\"1\" wrapText=\"1\"");
    add_text_style(out, 1, 2, "horizontal=\"right\" wrapText=\"1\"");
    add_cell_styles(out, 0, 0);
    add_cell_styles(out, 2, 3);
    add_cell_styles(out, 3, 4);
    add_cell_styles(out, 4, 5);
    buffer_add_text(out, "</cellXfs><cellStyles><cellStyle name=\"Normal\" xfId=\"0\" "
                         "builtinId=\"0\"/></cellStyles></styleSheet>");
}

static int style_of(const ResultCell *cell)
{
    int format = cell->kind == RESULT_NUMBER ? 1 + cell->decimals : 0;
    return FIRST_CELL_STYLE + (int)cell->mark * STYLES_PER_MARK + format;
}

static size_t width_of(const ResultCell *cell)
{
    size_t width = 0;
    if (cell->kind == RESULT_NUMBER) {
        width = (size_t)snprintf(NULL, 0, "%.*f", cell->decimals, cell->number);
        return width + (width - (size_t)cell->decimals) / 3; /* the thousands' separators */
    }
    for (const char *byte = cell->text; byte && *byte; byte++) {
        width += !is_continuation(*byte);
    }
    return width;
}

/* Words do not fill a line to its end, so this allows a tenth more. */
static size_t lines_of(const ResultCell *cell, size_t width)
{
    return 1 + width_of(cell) * 11 / 10 / (width + 1);
}

static size_t column_width(const ResultTable *table, size_t column)
{
    size_t width = LEAST_WIDTH;
    if (column < table->headings.count) {
        width = CLAMP(width_of(&table->headings.items[column]), width, WRAPPED_HEADING_WIDTH);
    }
    for (size_t i = 0; i < table->rows.count; i++) {
        const ResultRow *row = &table->rows.items[i];
        width = MAX(width, column < row->count ? width_of(&row->items[column]) : 0);
    }
    return MIN(width, MOST_WIDTH) + PADDING;
}

/* Spare columns follow a table that is too narrow for its notes. Those of a wide table stay
 * within a screen. */
static void add_columns(Sheet *sheet)
{
    const ResultTable *table = sheet->table;
    buffer_add_text(sheet->out, "<cols>");
    for (size_t i = 0; i < sheet->column_count || sheet->note_width < LEAST_NOTE_WIDTH; i++) {
        size_t width = i < sheet->column_count ? column_width(table, i) : SPARE_COLUMN_WIDTH;
        buffer_printf(sheet->out, "<col min=\"%zu\" max=\"%zu\" width=\"%zu\" customWidth=\"1\"/>",
                      i + 1, i + 1, width);
        if (sheet->note_width < LEAST_NOTE_WIDTH + MOST_WIDTH) {
            sheet->note_columns++;
            sheet->note_width += width;
        }
        if (i < table->headings.count) {
            size_t lines = lines_of(&table->headings.items[i], width);
            sheet->heading_lines = MAX(sheet->heading_lines, lines);
        }
    }
    buffer_add_text(sheet->out, "</cols>");
}

/* Column 0 is A, and column 26 is AA. */
static void add_reference(Buffer *out, size_t column, size_t row)
{
    char letters[16] = "";
    char *first = &letters[sizeof letters - 1];
    for (size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26) {
        *--first = (char)('A' + (rest - 1) % 26);
    }
    buffer_printf(out, "%s%zu", first, row);
}

static void add_cell(Sheet *sheet, size_t column, const ResultCell *cell, int style)
{
    Buffer *out = sheet->out;
    buffer_add_text(out, "<c r=\"");
    add_reference(out, column, sheet->row);
    buffer_printf(out, "\" s=\"%d\"", style);
    if (cell->kind == RESULT_NUMBER) {
        buffer_printf(out, "><v>%.15g</v></c>", cell->number);
    } else if (cell->kind == RESULT_TEXT) {
        buffer_printf(out, " t=\"s\"><v>%zu</v></c>", sheet->strings->count++);
        buffer_add_text(&sheet->strings->xml, "<si><t xml:space=\"preserve\">");
        xlsx_add_escaped(&sheet->strings->xml, cell->text);
        buffer_add_text(&sheet->strings->xml, "</t></si>");
    } else {
        buffer_add_text(out, "/>");
    }
}

/* Spreadsheets do not find the height of a merged cell by themselves. */
static void begin_row_of_lines(Sheet *sheet, size_t lines)
{
    buffer_printf(sheet->out, "<row r=\"%zu\" ht=\"%zu\" customHeight=\"1\">", ++sheet->row,
                  MIN(lines * LINE_HEIGHT_PT, MOST_ROW_HEIGHT_PT));
}

static void add_notes(Sheet *sheet, const ResultRow *notes, int first_style)
{
    for (size_t i = 0; i < notes->count; i++) {
        begin_row_of_lines(sheet, lines_of(&notes->items[i], sheet->note_width));
        add_cell(sheet, 0, &notes->items[i], i == 0 ? first_style : STYLE_NOTE);
        buffer_add_text(sheet->out, "</row>");
        buffer_printf(&sheet->merges, "<mergeCell ref=\"A%zu:", sheet->row);
        add_reference(&sheet->merges, sheet->note_columns - 1, sheet->row);
        buffer_add_text(&sheet->merges, "\"/>");
    }
}

static void add_headings(Sheet *sheet)
{
    const ResultRow *headings = &sheet->table->headings;
    begin_row_of_lines(sheet, sheet->heading_lines);
    for (size_t i = 0; i < headings->count; i++) {
        add_cell(sheet, i, &headings->items[i],
                 result_column_has_numbers(sheet->table, i) ? STYLE_HEADING_OF_NUMBERS
                                                            : STYLE_HEADING);
    }
    buffer_add_text(sheet->out, "</row>");
}

/* An empty row on either side lets a spreadsheet find the table to sort or filter. */
static void add_rows(Sheet *sheet)
{
    const ResultTable *table = sheet->table;
    buffer_add_text(sheet->out, "<sheetData>");
    add_notes(sheet, &table->notes_above, STYLE_TITLE);
    sheet->row += table->notes_above.count > 0;
    if (table->headings.count > 0) {
        add_headings(sheet);
    }
    for (size_t i = 0; i < table->rows.count; i++) {
        const ResultRow *row = &table->rows.items[i];
        buffer_printf(sheet->out, "<row r=\"%zu\">", ++sheet->row);
        for (size_t k = 0; k < row->count; k++) {
            add_cell(sheet, k, &row->items[k], style_of(&row->items[k]));
        }
        buffer_add_text(sheet->out, "</row>");
    }
    sheet->row++;
    add_notes(sheet, &table->notes_below, STYLE_NOTE);
    buffer_add_text(sheet->out, "</sheetData>");
}

static void add_view(Buffer *out, const ResultTable *table)
{
    size_t heading_row = table->notes_above.count > 0 ? table->notes_above.count + 2 : 1;
    buffer_add_text(out, "<sheetViews><sheetView workbookViewId=\"0\">");
    if (table->headings.count > 0 && heading_row <= MOST_FROZEN_ROWS) {
        buffer_printf(out,
                      "<pane ySplit=\"%zu\" topLeftCell=\"A%zu\" activePane=\"bottomLeft\" "
                      "state=\"frozen\"/>",
                      heading_row, heading_row + 1);
    }
    buffer_add_text(out, "</sheetView></sheetViews>");
}

void xlsx_add_sheet(Buffer *out, const ResultTable *table, SharedStrings *strings)
{
    Sheet sheet = {out, table, strings, result_table_column_count(table)};
    buffer_add_text(out, XLSX_PROLOGUE "<worksheet " XLSX_NAMESPACE
                                       "><sheetPr><pageSetUpPr fitToPage=\"1\"/></sheetPr>");
    add_view(out, table);
    add_columns(&sheet);
    add_rows(&sheet);
    if (sheet.merges.count > 0) {
        buffer_printf(out, "<mergeCells>%s</mergeCells>", buffer_text(&sheet.merges));
    }
    buffer_printf(out,
                  "<pageSetup paperSize=\"9\" fitToWidth=\"%zu\" fitToHeight=\"0\" "
                  "orientation=\"landscape\"/></worksheet>",
                  1 + sheet.column_count / MOST_COLUMNS_ON_A_PAGE);
    out->failed |= sheet.merges.failed;
    buffer_free(&sheet.merges);
}
