/* Names the sheets, and packs a workbook's parts. We do not use libxlsxwriter: Debian 12's can
 * write only through temporary files, and it prints its errors. */
#include "formats/base/words.h"
#include "formats/base/zip_write.h"
#include "formats/results/result_files.h"
#include "formats/results/xlsx_parts.h"

#include <stdio.h>

#define RELATIONSHIPS XLSX_SCHEMAS "officeDocument/2006/relationships"
#define RELATIONSHIPS_START                                                                        \
    XLSX_PROLOGUE "<Relationships xmlns=\"" XLSX_SCHEMAS "package/2006/relationships\">"
#define CONTENT_TYPE "application/vnd.openxmlformats-officedocument.spreadsheetml."

/* Excel's limits. A name is counted in UTF-16 units. */
enum {
    MOST_NAME_UNITS = 31,
    MOST_ROWS = 1 << 20,
    MOST_COLUMNS = 1 << 14
};

typedef struct SheetName {
    char text[4 * MOST_NAME_UNITS];
} SheetName;

typedef struct Part {
    char path[64];
    Buffer xml;
    SheetName name; /* of a sheet */
} Part;

typedef enum PartNumber {
    PART_TYPES,
    PART_ROOT_LINKS,
    PART_WORKBOOK,
    PART_WORKBOOK_LINKS,
    PART_STYLES,
    PART_STRINGS,
    FIRST_SHEET
} PartNumber;

/* From the second attempt on, the name ends in " (2)" and so on. */
static SheetName legal_name(const char *wanted, size_t attempt)
{
    char suffix[24] = "";
    if (attempt > 1) {
        snprintf(suffix, sizeof suffix, " (%zu)", attempt);
    }
    wanted = span_trim(span_of(wanted)).size > 0 ? wanted : "Table";
    size_t size = 0;
    for (size_t units = strlen(suffix); wanted[size]; size++) {
        unsigned char byte = (unsigned char)wanted[size];
        units += ((byte & 0xC0) != 0x80) + (byte >= 0xF0 ? 1U : 0U);
        if (units > MOST_NAME_UNITS) {
            break;
        }
    }
    SheetName name;
    snprintf(name.text, sizeof name.text, "%.*s%s", (int)size, wanted, suffix);
    for (size_t i = 0; i < size; i++) {
        bool is_at_end = i == 0 || i + 1 == size;
        if (strchr("[]:*?/\\", name.text[i]) || (is_at_end && name.text[i] == '\'')) {
            name.text[i] = '_';
        }
    }
    return name;
}

/* Excel ignores case, and keeps "History" for itself. */
static bool is_taken(const SheetName *name, const Part *sheets, size_t count)
{
    SheetName folded[2];
    Span wanted = fold_letters(span_of(name->text), folded[0].text);
    bool is_found = span_is(wanted, "history");
    for (size_t i = 0; !is_found && i < count; i++) {
        Span other = fold_letters(span_of(sheets[i].name.text), folded[1].text);
        is_found = other.size == wanted.size && memcmp(other.start, wanted.start, other.size) == 0;
    }
    return is_found;
}

static void add_sheets(Part *parts, const ResultTables *tables)
{
    Part *sheets = parts + FIRST_SHEET;
    SharedStrings strings = {0};
    buffer_add_text(&strings.xml, XLSX_PROLOGUE "<sst " XLSX_NAMESPACE ">");
    for (size_t i = 0; i < tables->count; i++) {
        size_t attempt = 0;
        do {
            sheets[i].name = legal_name(tables->items[i].name, ++attempt);
        } while (is_taken(&sheets[i].name, sheets, i));
        snprintf(sheets[i].path, sizeof sheets[i].path, "xl/worksheets/sheet%zu.xml", i + 1);
        xlsx_add_sheet(&sheets[i].xml, &tables->items[i], &strings);
    }
    buffer_add_text(&strings.xml, "</sst>");
    parts[PART_STRINGS] = (Part){"xl/sharedStrings.xml", strings.xml};
}

static void add_workbook(Part *workbook, const Part *sheets, size_t sheet_count)
{
    *workbook = (Part){"xl/workbook.xml"};
    buffer_add_text(&workbook->xml,
                    XLSX_PROLOGUE "<workbook " XLSX_NAMESPACE " xmlns:r=\"" RELATIONSHIPS
                                  "\"><bookViews><workbookView/></bookViews><sheets>");
    for (size_t i = 0; i < sheet_count; i++) {
        buffer_add_text(&workbook->xml, "<sheet name=\"");
        xlsx_add_escaped(&workbook->xml, sheets[i].name.text);
        buffer_printf(&workbook->xml, "\" sheetId=\"%zu\" r:id=\"rId%zu\"/>", i + 1,
                      FIRST_SHEET + i);
    }
    buffer_add_text(&workbook->xml, "</sheets></workbook>");
}

/* Declares a part's type, and links the workbook to it. */
static void declare(Part *parts, size_t number, const char *kind)
{
    buffer_printf(&parts[PART_TYPES].xml,
                  "<Override PartName=\"/%s\" ContentType=\"" CONTENT_TYPE "%s+xml\"/>",
                  parts[number].path, kind);
    buffer_printf(&parts[PART_WORKBOOK_LINKS].xml,
                  "<Relationship Id=\"rId%zu\" Type=\"" RELATIONSHIPS "/%s\" Target=\"%s\"/>",
                  number, kind, parts[number].path + strlen("xl/"));
}

static void add_index(Part *parts, size_t count)
{
    parts[PART_TYPES] = (Part){"[Content_Types].xml"};
    parts[PART_ROOT_LINKS] = (Part){"_rels/.rels"};
    parts[PART_WORKBOOK_LINKS] = (Part){"xl/_rels/workbook.xml.rels"};
    buffer_add_text(&parts[PART_ROOT_LINKS].xml, RELATIONSHIPS_START
                    "<Relationship Id=\"rId1\" Type=\"" RELATIONSHIPS "/officeDocument\" "
                    "Target=\"xl/workbook.xml\"/></Relationships>");
    buffer_add_text(&parts[PART_TYPES].xml, XLSX_PROLOGUE
                    "<Types xmlns=\"" XLSX_SCHEMAS "package/2006/content-types\">"
                    "<Default Extension=\"rels\" "
                    "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
                    "<Default Extension=\"xml\" ContentType=\"application/xml\"/>"
                    "<Override PartName=\"/xl/workbook.xml\" "
                    "ContentType=\"" CONTENT_TYPE "sheet.main+xml\"/>");
    buffer_add_text(&parts[PART_WORKBOOK_LINKS].xml, RELATIONSHIPS_START);
    declare(parts, PART_STYLES, "styles");
    declare(parts, PART_STRINGS, "sharedStrings");
    for (size_t i = FIRST_SHEET; i < count; i++) {
        declare(parts, i, "worksheet");
    }
    buffer_add_text(&parts[PART_TYPES].xml, "</Types>");
    buffer_add_text(&parts[PART_WORKBOOK_LINKS].xml, "</Relationships>");
}

static bool pack_parts(Buffer *out, const Part *parts, size_t count, lid_error *error)
{
    ZipMember *members = calloc(count, sizeof *members);
    bool ok = members || lid_fail_memory(error);
    for (size_t i = 0; ok && i < count; i++) {
        members[i] = (ZipMember){parts[i].path, {parts[i].xml.items, parts[i].xml.count}};
        ok = buffer_check(&parts[i].xml, error);
    }
    ok = ok && zip_write(out, members, count, error);
    free(members);
    return ok;
}

static bool check_sizes(const ResultTables *tables, const char *path, lid_error *error)
{
    const size_t heading_and_gaps = 3;
    for (size_t i = 0; i < tables->count; i++) {
        const ResultTable *table = &tables->items[i];
        size_t rows = table->notes_above.count + table->rows.count + table->notes_below.count;
        if (rows + heading_and_gaps > MOST_ROWS ||
            result_table_column_count(table) > MOST_COLUMNS) {
            return lid_fail_as(LID_ERROR_LIMIT, error, path, 0,
                               "the table \"%.60s\" is too large for a sheet; write .csv",
                               table->name);
        }
    }
    return true;
}

bool results_as_xlsx(Buffer *out, const ResultTables *tables, const char *path, lid_error *error)
{
    if (!check_sizes(tables, path, error)) {
        return false;
    }
    size_t count = FIRST_SHEET + tables->count;
    Part *parts = calloc(count, sizeof *parts);
    if (!parts) {
        return lid_fail_memory(error);
    }
    parts[PART_STYLES] = (Part){"xl/styles.xml"};
    xlsx_add_styles(&parts[PART_STYLES].xml);
    add_sheets(parts, tables);
    add_workbook(&parts[PART_WORKBOOK], parts + FIRST_SHEET, tables->count);
    add_index(parts, count);
    bool ok = pack_parts(out, parts, count, error);
    for (size_t i = 0; i < count; i++) {
        buffer_free(&parts[i].xml);
    }
    free(parts);
    return ok;
}
