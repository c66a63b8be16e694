#include "formats/workbook/xlsx_read.h"

#include "formats/base/text.h"
#include "formats/base/words.h"
#include "formats/drive/weights_read.h"
#include "formats/lamp/reading/inner_file.h"
#include "formats/tables/cells/csv_table.h"
#include "formats/tables/cells/vocabulary.h"
#include "formats/tables/csv_read.h"
#include "formats/workbook/sheet.h"

#define MODES_SHEET "modes"

enum {
    MOST_SHEETS_LISTED = 12
};

typedef struct Xlsx {
    Reading *reading;
    Workbook book;
    const Sheet *chosen; /* by --sheet, or NULL for all */
    const Sheet *modes;  /* or NULL */
    const Sheet *last_table;
    size_t table_count;
} Xlsx;

static Span text_of(const SheetText *sheet)
{
    return (Span){buffer_text(&sheet->text), sheet->text.count};
}

static bool fail_for_lack_of_sheet(const Workbook *book, const char *name, lid_error *error)
{
    Buffer names = {0};
    for (size_t i = 0; i < book->sheets.count && i < MOST_SHEETS_LISTED; i++) {
        buffer_printf(&names, "%s\"%s\"", i > 0 ? ", " : "", book->sheets.items[i].name);
    }
    lid_error_set(error, LID_ERROR_INPUT, book->archive.path, 0,
                  "no sheet is named \"%.60s\"; the workbook has %s%s", name, buffer_text(&names),
                  book->sheets.count > MOST_SHEETS_LISTED ? " and more" : "");
    buffer_free(&names);
    return false;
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
    bool is_one_of_many = !xlsx->chosen && xlsx->book.sheets.count > (xlsx->modes ? 2U : 1U);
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
        if (xlsx->chosen ? sheet == xlsx->chosen : sheet != xlsx->modes) {
            ok = read_sheet(xlsx, sheet);
        }
    }
    return ok && (xlsx->table_count > 0 ||
                  reading_fail(xlsx->reading, 0,
                               "no table of intensities: no visible sheet holds a matrix or a list "
                               "with a header"));
}

static bool has_row_for(const SheetText *modes, const char *source)
{
    CsvTable table;
    bool found = false;
    bool ok = csv_table_parse_separated(&table, text_of(modes), SHEET_SEPARATOR, true, NULL, NULL);
    for (size_t i = 1; ok && !found && i < table.rows.count; i++) {
        const CsvRow *row = &table.rows.items[i];
        found = span_is(csv_text(&table, row, row->indent), source);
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

static bool add_modes(Lamp *lamp, const SheetText *modes, lid_error *error)
{
    return modes_read_text(lamp, text_of(modes), SHEET_SEPARATOR, buffer_text(&modes->path), error);
}

static bool read_modes(Xlsx *xlsx)
{
    Reading *reading = xlsx->reading;
    SheetText modes = {0};
    /* With one sheet chosen, the modes are of use only if that sheet has all their sources. */
    bool is_wanted = xlsx->modes && !reading->options->modes_path && !reading->raw &&
                     (!xlsx->chosen || reading->lamp->sources.count > 1);
    bool ok = (!is_wanted ||
               sheet_read(&xlsx->book, xlsx->modes, &modes, reading->lamp, reading->error)) &&
              name_lone_source(xlsx, &modes);
    if (ok && modes.text.count > 0 && !add_modes(reading->lamp, &modes, reading->error)) {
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
    xlsx.modes = workbook_find_sheet(&xlsx.book, MODES_SHEET);
    if (ok && wanted) {
        xlsx.chosen = workbook_find_sheet(&xlsx.book, wanted);
        ok = xlsx.chosen || fail_for_lack_of_sheet(&xlsx.book, wanted, reading->error);
    }
    ok = ok && read_tables(&xlsx) && read_modes(&xlsx);
    workbook_close(&xlsx.book);
    return ok;
}

const Reader xlsx_reader = {.is_binary = true, .matches = archive_matches, .read = xlsx_read};

static bool read_modes_workbook(Lamp *lamp, Span bytes, const char *path, lid_error *error)
{
    Workbook book;
    SheetText text = {0};
    bool ok = workbook_open(&book, bytes, path, error);
    if (ok) {
        const Sheet *sheet = workbook_find_sheet(&book, MODES_SHEET);
        if (sheet || book.sheets.count == 1) {
            ok = sheet_read(&book, sheet ? sheet : book.sheets.items, &text, lamp, error) &&
                 add_modes(lamp, &text, error);
        } else {
            ok = fail_for_lack_of_sheet(&book, MODES_SHEET, error);
        }
    }
    sheet_text_free(&text);
    workbook_close(&book);
    return ok;
}

bool modes_read_csv_or_xlsx(Lamp *lamp, const char *path, lid_error *error)
{
    Buffer bytes = {0};
    lamp_add_input(lamp, path);
    bool ok = file_read(path, &bytes, error);
    if (ok && archive_matches((Span){bytes.items, bytes.count})) {
        ok = read_modes_workbook(lamp, (Span){bytes.items, bytes.count}, path, error);
    } else {
        ok = ok && text_decode(&bytes, path, error) &&
             modes_read_text(lamp, span_of(buffer_text(&bytes)), 0, path, error);
    }
    buffer_free(&bytes);
    return ok;
}
