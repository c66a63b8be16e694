#include "formats/workbook/workbook.h"

#include "formats/base/file.h"
#include "formats/base/text.h"
#include "formats/workbook/styles.h"

#define PACKAGE_LINKS "_rels/.rels"

/* An inner file of the workbook, parsed. Start it zeroed. */
typedef struct XmlFile {
    Member member;
    XmlDocument document;
} XmlFile;

static bool read_xml_file(Workbook *book, const char *name, XmlStream stream, XmlFile *file,
                          lid_error *error)
{
    return archive_read_xml(&book->archive, name, stream, &file->member, &file->document, error);
}

static void free_xml_file(XmlFile *file)
{
    xml_free(&file->document);
    member_free(&file->member);
}

/* Inner files find each other through lists of <Relationship>. A link's type is a URI, of which
 * only the end is the same in all editions. It is never fetched. */
static bool link_has_type(const XmlElement *link, const char *ending)
{
    const char *type = xml_attribute(link, "Type");
    Span uri = span_of(type ? type : "");
    return span_take_suffix(&uri, ending);
}

static const XmlElement *find_link(const XmlDocument *links, const char *type_ending)
{
    const XmlElement *link = xml_child(links->root, "Relationship");
    while (link && !link_has_type(link, type_ending)) {
        link = xml_next(link);
    }
    return link;
}

static Span folder_of(const char *name)
{
    const char *slash = strrchr(name, '/');
    return (Span){name, slash ? (size_t)(slash + 1 - name) : 0};
}

/* The member that a link of the inner file `from` leads to, for the caller to free; or NULL. */
static char *follow_link(const char *from, const XmlElement *link)
{
    const char *written = xml_attribute(link, "Target");
    Span target = span_of(written ? written : "");
    Span folder = folder_of(from);
    if (span_take_prefix(&target, "/") || span_take_prefix(&target, "../")) {
        folder.size = 0;
    }
    span_take_prefix(&target, "./");
    Buffer name = {0};
    buffer_add(&name, folder.start, folder.size);
    buffer_add(&name, target.start, target.size);
    if (name.failed) {
        buffer_free(&name);
    }
    return name.items;
}

/* Takes an escape such as "_x000D_", which stands for a code unit of UTF-16 (ECMA-376 part 1,
 * 22.9.2.19). */
static bool take_escape(const char **text, uint32_t *code)
{
    const char *at = *text;
    if (strncmp(at, "_x", 2) != 0 || strspn(at + 2, "0123456789abcdefABCDEF") != 4 ||
        at[6] != '_') {
        return false;
    }
    *code = (uint32_t)strtoul(at + 2, NULL, 16);
    *text += strlen("_x000D_");
    return true;
}

static void add_as_utf8(Buffer *to, uint32_t code)
{
    static const uint8_t lead_marks[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t further = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    uint8_t bytes[sizeof lead_marks];
    for (size_t i = further; i > 0; i--, code >>= 6) {
        bytes[i] = (uint8_t)(0x80 | (code & 0x3F));
    }
    bytes[0] = (uint8_t)(lead_marks[further] | code);
    buffer_add(to, bytes, further + 1);
}

/* Control codes, and halves of a surrogate pair that stand alone, become blanks. */
static void add_escaped_character(Buffer *to, uint32_t code, const char **rest)
{
    const char *after = *rest;
    uint32_t low = 0;
    if (code >> 10 == 0xD800 >> 10 && take_escape(&after, &low) && low >> 10 == 0xDC00 >> 10) {
        code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        *rest = after;
    }
    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    add_as_utf8(to, code < ' ' || is_surrogate ? ' ' : code);
}

void workbook_add_text(Buffer *to, const char *text)
{
    while (*text) {
        uint32_t code = 0;
        if (take_escape(&text, &code)) {
            add_escaped_character(to, code, &text);
        } else {
            size_t size = 1 + strcspn(text + 1, "_");
            buffer_add(to, text, size);
            text += size;
        }
    }
}

void workbook_add_string(Buffer *to, const XmlElement *string)
{
    for (const XmlElement *piece = string ? string->first_child : NULL; piece;
         piece = piece->next) {
        const XmlElement *text = strcmp(piece->name, "r") == 0 ? xml_child(piece, "t") : piece;
        if (text && strcmp(text->name, "t") == 0) {
            workbook_add_text(to, text->text);
        }
    }
}

static bool take_shared_string(void *context, const XmlElement *string, lid_error *error)
{
    Workbook *book = context;
    if (!LIST_PUSH(book->string_offsets, book->strings.count)) {
        return lid_fail_memory(error);
    }
    workbook_add_string(&book->strings, string);
    buffer_add_string(&book->strings, "");
    return buffer_check(&book->strings, error);
}

static bool read_linked_file(Workbook *book, const char *from, const XmlElement *link,
                             XmlStream stream, XmlFile *file, lid_error *error)
{
    char *name = follow_link(from, link);
    bool ok = name ? read_xml_file(book, name, stream, file, error) : lid_fail_memory(error);
    free(name);
    return ok;
}

static bool read_strings_and_styles(Workbook *book, const char *from, const XmlDocument *links,
                                    lid_error *error)
{
    const XmlElement *to_strings = find_link(links, "/sharedStrings");
    const XmlElement *to_styles = find_link(links, "/styles");
    XmlStream stream = {"si", take_shared_string, book};
    XmlFile strings = {0};
    XmlFile styles = {0};
    bool ok =
        (!to_strings || read_linked_file(book, from, to_strings, stream, &strings, error)) &&
        (!to_styles || read_linked_file(book, from, to_styles, (XmlStream){0}, &styles, error)) &&
        (styles_read(&book->styles, styles.document.root) || lid_fail_memory(error));
    free_xml_file(&strings);
    free_xml_file(&styles);
    return ok;
}

static bool check_link_count(const XmlDocument *links, lid_error *error)
{
    size_t count = 0;
    XML_FOR_EACH (link, links->root, "Relationship") {
        if (++count > MAX_SHEETS) {
            return lid_fail_as(LID_ERROR_LIMIT, error, links->path, link->line,
                               "past the limit of %d sheets and other parts", MAX_SHEETS);
        }
    }
    return true;
}

static bool list_sheet(Workbook *book, const char *from, const XmlElement *element,
                       const XmlElement *link)
{
    const char *name = xml_attribute(element, "name");
    const char *state = xml_attribute(element, "state");
    Buffer decoded = {0};
    workbook_add_text(&decoded, name ? name : "");
    Sheet sheet = {decoded.failed ? NULL
                                  : text_clean_copy(span_trim(span_of(buffer_text(&decoded)))),
                   follow_link(from, link), state && strcmp(state, "visible") != 0};
    buffer_free(&decoded);
    if (!sheet.name || !sheet.member_name || !LIST_PUSH(book->sheets, sheet)) {
        free(sheet.name);
        free(sheet.member_name);
        return false;
    }
    return true;
}

static bool list_sheets(Workbook *book, const char *from, const XmlDocument *main,
                        const XmlDocument *links, lid_error *error)
{
    size_t count = 0;
    XML_FOR_EACH (element, xml_child(main->root, "sheets"), "sheet") {
        const char *id = xml_attribute(element, "id");
        const XmlElement *link = id ? xml_child(links->root, "Relationship") : NULL;
        while (link && !xml_attribute_is(link, "Id", id)) {
            link = xml_next(link);
        }
        if (++count > MAX_SHEETS) {
            return lid_fail_as(LID_ERROR_LIMIT, error, main->path, element->line,
                               "past the limit of %d sheets", MAX_SHEETS);
        }
        if (!link) {
            return xml_fail(error, main, element, "the workbook is damaged: a sheet has no part");
        }
        if (link_has_type(link, "/worksheet") && !list_sheet(book, from, element, link)) {
            return lid_fail_memory(error);
        }
    }
    return book->sheets.count > 0 || xml_fail(error, main, main->root, "no sheet has cells");
}

static bool refuse_other_archive(Workbook *book, lid_error *error)
{
    book->is_other_archive = true;
    return lid_fail(error, book->archive.path, 0,
                    "this zip archive is no .xlsx workbook and no GLDF file; unpack it, or if it "
                    "is a workbook, save it as .xlsx or save the sheet as CSV");
}

static bool is_set(const XmlElement *element, const char *attribute)
{
    const char *value = xml_attribute(element, attribute);
    return value && span_is_one_of(span_of(value), "1 true");
}

static bool read_main_file(Workbook *book, const char *name, lid_error *error)
{
    XmlFile main = {0};
    XmlFile links = {0};
    Buffer links_name = {0};
    Span folder = folder_of(name);
    buffer_printf(&links_name, "%.*s_rels/%s.rels", (int)folder.size, name, name + folder.size);
    bool ok =
        (span_is(path_ending(name), "xml") || refuse_other_archive(book, error)) &&
        buffer_check(&links_name, error) &&
        read_xml_file(book, name, (XmlStream){0}, &main, error) &&
        (strcmp(main.document.root->name, "workbook") == 0 || refuse_other_archive(book, error)) &&
        read_xml_file(book, buffer_text(&links_name), (XmlStream){0}, &links, error) &&
        check_link_count(&links.document, error) &&
        list_sheets(book, name, &main.document, &links.document, error) &&
        read_strings_and_styles(book, name, &links.document, error);
    book->counts_days_from_1904 = is_set(xml_child(main.document.root, "workbookPr"), "date1904");
    book->awaits_calculation = is_set(xml_child(main.document.root, "calcPr"), "fullCalcOnLoad");
    buffer_free(&links_name);
    free_xml_file(&links);
    free_xml_file(&main);
    return ok;
}

bool workbook_open(Workbook *book, Span bytes, const char *path, lid_error *error)
{
    *book = (Workbook){0};
    if (!archive_open(&book->archive, bytes, path, error)) {
        book->is_other_archive = true;
        return false;
    }
    XmlFile links = {0};
    bool ok = (archive_has(&book->archive, PACKAGE_LINKS) || refuse_other_archive(book, error)) &&
              read_xml_file(book, PACKAGE_LINKS, (XmlStream){0}, &links, error);
    if (ok) {
        char *name = follow_link("", find_link(&links.document, "/officeDocument"));
        ok = name ? read_main_file(book, name, error) : lid_fail_memory(error);
        free(name);
    }
    free_xml_file(&links);
    return ok;
}

void workbook_close(Workbook *book)
{
    for (size_t i = 0; i < book->sheets.count; i++) {
        free(book->sheets.items[i].name);
        free(book->sheets.items[i].member_name);
    }
    free(book->sheets.items);
    free(book->string_offsets.items);
    free(book->styles.items);
    buffer_free(&book->strings);
    archive_close(&book->archive);
}

const Sheet *workbook_find_one_of(const Workbook *book, const char *names)
{
    for (size_t i = 0; i < book->sheets.count; i++) {
        if (span_is_one_of(span_of(book->sheets.items[i].name), names)) {
            return &book->sheets.items[i];
        }
    }
    return NULL;
}

bool workbook_fail_for_lack_of(const Workbook *book, Span name, lid_error *error)
{
    const size_t most_listed = 12;
    Buffer names = {0};
    for (size_t i = 0; i < book->sheets.count && i < most_listed; i++) {
        buffer_printf(&names, "%s\"%s\"", i > 0 ? ", " : "", book->sheets.items[i].name);
    }
    lid_error_set(error, LID_ERROR_INPUT, book->archive.path, 0,
                  "no sheet is named \"%.*s\"; the workbook has %s%s", SPAN_QUOTE(name),
                  buffer_text(&names), book->sheets.count > most_listed ? " and more" : "");
    buffer_free(&names);
    return false;
}

const Sheet *workbook_find_sheet(const Workbook *book, const char *name)
{
    for (size_t i = 0; i < book->sheets.count; i++) {
        if (span_is(span_trim(span_of(name)), book->sheets.items[i].name)) {
            return &book->sheets.items[i];
        }
    }
    return NULL;
}
