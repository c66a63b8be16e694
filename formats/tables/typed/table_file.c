#include "formats/tables/typed/table_file.h"

#include "formats/base/text.h"
#include "formats/workbook/sheet.h"

static bool read_only_sheet(Workbook *book, Span wanted_name, SheetText *found, Lamp *lamp,
                            lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < book->sheets.count; i++) {
        const Sheet *sheet = &book->sheets.items[i];
        SheetText text = {0};
        ok = (sheet->is_hidden && book->sheets.count > 1) ||
             sheet_read(book, sheet, &text, lamp, error);
        if (ok && text.text.count > 0 && found->text.count == 0) {
            *found = text;
            continue;
        }
        ok = ok && (text.text.count == 0 || workbook_fail_for_lack_of(book, wanted_name, error));
        sheet_text_free(&text);
    }
    return ok && (found->text.count > 0 ||
                  lid_fail(error, book->archive.path, 0, "no visible sheet has cells"));
}

/* Replaces the file's bytes, which are a workbook, with the text of one sheet. */
static bool take_sheet(TableFile *file, const char *sheet_names, Lamp *lamp, lid_error *error)
{
    Workbook book;
    SheetText sheet = {0};
    Span bytes = {file->text_bytes.items, file->text_bytes.count};
    bool ok = workbook_open(&book, bytes, file->content.path, error);
    if (ok) {
        const Sheet *named = workbook_find_one_of(&book, sheet_names);
        Span names = span_of(sheet_names);
        ok = named ? sheet_read(&book, named, &sheet, lamp, error)
                   : read_only_sheet(&book, span_take_until(&names, ' '), &sheet, lamp, error);
    }
    workbook_close(&book);
    buffer_free(&file->text_bytes);
    file->path_bytes = sheet.path;
    file->text_bytes = sheet.text;
    file->content.path = buffer_text(&file->path_bytes);
    file->content.separator = SHEET_SEPARATOR;
    return ok;
}

bool table_file_open(TableFile *file, const char *path, const char *sheet_names, Lamp *lamp,
                     lid_error *error)
{
    *file = (TableFile){.content.path = path};
    if (lamp) {
        lamp_add_input(lamp, path);
    }
    Buffer *bytes = &file->text_bytes;
    bool ok = file_read(path, bytes, error) && (archive_matches((Span){bytes->items, bytes->count})
                                                    ? take_sheet(file, sheet_names, lamp, error)
                                                    : text_decode(bytes, path, error));
    file->content.text = (Span){buffer_text(bytes), bytes->count};
    return ok;
}

void table_file_close(TableFile *file)
{
    buffer_free(&file->path_bytes);
    buffer_free(&file->text_bytes);
}
