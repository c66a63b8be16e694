/* Excel workbooks. Each sheet with a scan gives sources, and two more may give their modes and
 * colours. */
#include "formats/photometric/xlsx_read.h"

#include "formats/base/text.h"
#include "formats/base/words.h"
#include "formats/drive/weights_read.h"
#include "formats/lamp/reading/inner_file.h"
#include "formats/tables/cells/csv_table.h"
#include "formats/tables/cells/vocabulary.h"
#include "formats/tables/colours_read.h"
#include "formats/tables/csv_read.h"
#include "formats/workbook/sheet.h"

/* Tables that only an option or another file asks for. */
#define OTHER_SHEETS                                                                               \
    WEIGHTS_SHEETS " " DIMMING_SHEETS " " DOTS_SHEETS " " RULES_SHEETS " " TIMELINE_SHEETS         \
                   " " DRIVE_SHEETS

typedef struct Xlsx {
    Reading *reading;
    Workbook book;
    const Sheet *chosen;          /* by --sheet, or NULL for all */
    const Sheet *modes, *colours; /* or NULL */
    const Sheet *last_table;
    size_t table_count;
} Xlsx;

static Span text_of(const SheetText *sheet)
{
    return (Span){buffer_text(&sheet->text), sheet->text.count};
}

static TableText content_of(const SheetText *sheet)
{
    return (TableText){buffer_text(&sheet->path), text_of(sheet), SHEET_SEPARATOR};
}

static bool is_among_others(const Xlsx *xlsx)
{
    size_t own_count = 1U + (xlsx->modes != NULL) + (xlsx->colours != NULL);
    return !xlsx->chosen && xlsx->book.sheets.count > own_count;
}

static bool read_sheet_table(Reading *reading, Span text)
{
    return csv_read_separated(reading, text, SHEET_SEPARATOR);
}

/* A cover sheet may be the only place that gives the tables' unit. */
static void warn_of_skipped(const Xlsx *xlsx, const SheetText *sheet)
{
    const CsvOptions *options = &xlsx->reading->options->csv;
    bool names_unit = !options->unit && options->distance_m == 0 &&
                      has_word(text_of(sheet), "lx lux klx kcd mcd klm");
    lamp_warn(xlsx->reading->lamp, buffer_text(&sheet->path), 0,
              "skipped: it holds no table of intensities%s",
              names_unit ? ", and the unit that it names is not applied; --unit and --distance "
                           "give that of the other sheets"
                         : "");
}

static bool add_table(Xlsx *xlsx, const Sheet *sheet, const SheetText *text)
{
    Reading *reading = xlsx->reading;
    bool is_one_of_many = is_among_others(xlsx);
    if (is_one_of_many && text->text.count == 0) {
        return true;
    }
    InnerFile file = {buffer_text(&text->path), span_of(sheet->name), text_of(text)};
    if (reading_add_inner_file(reading, &file, read_sheet_table)) {
        xlsx->last_table = sheet;
        xlsx->table_count++;
        if (is_one_of_many && has_word(file.name, TOTAL_WORDS)) {
            lamp_warn(reading->lamp, file.path, 0,
                      "is named like a total, but is added to any other sheets as a source; "
                      "--sheet reads one alone");
        }
        return true;
    }
    if (is_one_of_many && file.holds_no_table) {
        warn_of_skipped(xlsx, text);
        return true;
    }
    return is_one_of_many &&
           lid_fail_as(reading->error->status, reading->error, NULL, 0,
                       "%s (--sheet reads one sheet alone)", reading->error->message);
}

static bool read_sheet(Xlsx *xlsx, const Sheet *sheet)
{
    Reading *reading = xlsx->reading;
    if (sheet->is_hidden && !xlsx->chosen) {
        reading_warn(reading, 0, "skipped the hidden sheet \"%s\"; --sheet reads it", sheet->name);
        return true;
    }
    Span name = span_of(sheet->name);
    bool is_no_scan = span_is_one_of(name, OTHER_SHEETS) ||
                      (!span_has_digit(name) &&
                       is_made_of(name, BOUND_WORDS " limit limits", "i cd lx upper lower"));
    if (is_no_scan && is_among_others(xlsx)) {
        reading_warn(reading, 0,
                     "skipped the sheet \"%s\", which by its name is no source; --sheet reads it",
                     sheet->name);
        return true;
    }
    SheetText text = {0};
    bool ok = sheet_read(&xlsx->book, sheet, &text, reading->lamp, reading->error) &&
              add_table(xlsx, sheet, &text);
    sheet_text_free(&text);
    return ok;
}

static bool read_tables(Xlsx *xlsx)
{
    bool ok = true;
    for (size_t i = 0; ok && i < xlsx->book.sheets.count; i++) {
        const Sheet *sheet = &xlsx->book.sheets.items[i];
        if (xlsx->chosen ? sheet == xlsx->chosen : sheet != xlsx->modes && sheet != xlsx->colours) {
            ok = read_sheet(xlsx, sheet);
        }
    }
    return ok && (xlsx->table_count > 0 ||
                  reading_fail(xlsx->reading, 0,
                               "no table of intensities: no visible sheet holds a matrix or a list "
                               "with a header"));
}

static bool has_row_for(const SheetText *sheet, const char *source)
{
    CsvTable table;
    bool found = false;
    bool ok = table_text_split(content_of(sheet), &table, NULL);
    for (size_t i = 1; ok && !found && i < table.rows.count; i++) {
        const CsvRow *row = &table.rows.items[i];
        for (size_t column = row->indent; column < row->count; column++) {
            bool may_be_name =
                column == row->indent || csv_kind(&table, row, column).form == CELL_TEXT;
            bool is_heading = csv_count_numbers(&table, row) == 0 && column > row->indent;
            found |= may_be_name && !is_heading && span_is(csv_text(&table, row, column), source);
        }
    }
    csv_table_free(&table);
    return found;
}

/* Like a CSV file, a workbook with one source gives it the file's name, and not "Sheet1". */
static bool name_lone_source(const Xlsx *xlsx, const SheetText *modes)
{
    Lamp *lamp = xlsx->reading->lamp;
    if (lamp->sources.count != 1 || has_row_for(modes, xlsx->last_table->name)) {
        return true;
    }
    char *name = text_clean_copy(reading_name(xlsx->reading));
    if (!name) {
        return lid_fail_memory(xlsx->reading->error);
    }
    free(lamp->sources.items[0].name);
    lamp->sources.items[0].name = name;
    return true;
}

/* With one sheet chosen, the table may name sources of the others. Then it is left out. */
static bool add_colours(const Xlsx *xlsx, const SheetText *colours)
{
    Reading *reading = xlsx->reading;
    if (colours->text.count == 0 ||
        colours_read_text(reading->lamp, content_of(colours), reading->error)) {
        return true;
    }
    if (xlsx->chosen) {
        lamp_warn(reading->lamp, NULL, 0, "%s; so with --sheet, colours may be missing",
                  reading->error->message);
    }
    return xlsx->chosen != NULL;
}

/* The table may call a lone source by its sheet's name, which that source is about to lose, or by
 * the file's. */
static bool name_source_and_add_colours(Xlsx *xlsx, const SheetText *modes)
{
    Reading *reading = xlsx->reading;
    SheetText colours = {0};
    bool is_wanted = xlsx->colours && xlsx->colours != xlsx->chosen &&
                     !reading->options->corrections.colours_path && !reading->raw;
    bool ok = !is_wanted ||
              sheet_read(&xlsx->book, xlsx->colours, &colours, reading->lamp, reading->error);
    if (ok && has_row_for(&colours, xlsx->last_table->name)) {
        ok = add_colours(xlsx, &colours) && name_lone_source(xlsx, modes);
    } else {
        ok = ok && name_lone_source(xlsx, modes) && add_colours(xlsx, &colours);
    }
    sheet_text_free(&colours);
    return ok;
}

static bool read_modes_and_colours(Xlsx *xlsx)
{
    Reading *reading = xlsx->reading;
    SheetText modes = {0};
    /* With one sheet chosen, the modes are of use only if that sheet has all their sources. */
    bool is_wanted = xlsx->modes && !reading->options->modes_path && !reading->raw &&
                     (!xlsx->chosen || reading->lamp->sources.count > 1);
    bool ok = (!is_wanted ||
               sheet_read(&xlsx->book, xlsx->modes, &modes, reading->lamp, reading->error)) &&
              name_source_and_add_colours(xlsx, &modes);
    if (ok && modes.text.count > 0 &&
        !modes_read_text(reading->lamp, content_of(&modes), reading->error)) {
        ok = xlsx->chosen != NULL;
        lamp_drop_modes(reading->lamp);
        if (ok) {
            lamp_warn(reading->lamp, NULL, 0, "%s; so the modes are not used with --sheet",
                      reading->error->message);
        }
    }
    sheet_text_free(&modes);
    return ok;
}

static bool xlsx_read(Reading *reading, Span bytes)
{
    Xlsx xlsx = {.reading = reading};
    const char *wanted = reading->options->sheet;
    bool ok = workbook_open(&xlsx.book, bytes, reading->path, reading->error);
    reading->holds_no_table = xlsx.book.is_other_archive;
    reading->heeded |= HEEDED_SHEET;
    xlsx.modes = workbook_find_one_of(&xlsx.book, MODES_SHEETS);
    xlsx.colours = workbook_find_one_of(&xlsx.book, COLOURS_SHEETS);
    if (ok && wanted) {
        xlsx.chosen = workbook_find_sheet(&xlsx.book, wanted);
        ok = xlsx.chosen || workbook_fail_for_lack_of(&xlsx.book, span_of(wanted), reading->error);
    }
    ok = ok && read_tables(&xlsx) && read_modes_and_colours(&xlsx);
    workbook_close(&xlsx.book);
    return ok;
}

/* A scan is dropped once it is read, so that only one is in memory. */
static bool list_if_scan(Xlsx *xlsx, const Sheet *sheet, SheetNames *names)
{
    Reading *whole = xlsx->reading;
    Lamp lamp = {0};
    lid_error why = {0};
    Reading trial = {whole->path, whole->options, &lamp, whole->coder, &why};
    xlsx->reading = &trial;
    bool is_scan = !read_sheet(xlsx, sheet) || lamp.sources.count > 0;
    xlsx->reading = whole;
    bool ok = why.status != LID_ERROR_MEMORY;
    for (size_t i = 0; ok && !is_scan && i < lamp.warnings.count; i++) {
        ok = warnings_add(&whole->lamp->warnings, NULL, 0, "%s", lamp.warnings.items[i].text);
    }
    lamp_free(&lamp);
    char *name = ok && is_scan ? strdup(sheet->name) : NULL;
    if (!ok || (is_scan && !(name && LIST_PUSH(*names, name)))) {
        free(name);
        return lid_fail_memory(whole->error);
    }
    return true;
}

bool xlsx_list_scans(Reading *reading, Span bytes, SheetNames *names)
{
    Xlsx xlsx = {.reading = reading};
    bool ok = workbook_open(&xlsx.book, bytes, reading->path, reading->error);
    xlsx.modes = workbook_find_one_of(&xlsx.book, MODES_SHEETS);
    xlsx.colours = workbook_find_one_of(&xlsx.book, COLOURS_SHEETS);
    bool has_several = !xlsx.modes && is_among_others(&xlsx);
    for (size_t i = 0; ok && has_several && i < xlsx.book.sheets.count; i++) {
        const Sheet *sheet = &xlsx.book.sheets.items[i];
        ok = sheet == xlsx.colours || list_if_scan(&xlsx, sheet, names);
    }
    workbook_close(&xlsx.book);
    return ok;
}

const Reader xlsx_reader = {.is_binary = true, .matches = archive_matches, .read = xlsx_read};
