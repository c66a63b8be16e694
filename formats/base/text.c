#include "formats/base/text.h"

#include "base/list.h"
#include "base/maths.h"

#include <errno.h>
#include <iconv.h>

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* The length of the valid sequence that starts the text, or 0 (RFC 3629). */
static size_t utf8_length(Span text, uint32_t *code)
{
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text.start;
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    size_t length = (size_t)__builtin_clz(~((uint32_t)bytes[0] << 24));
    if (length < 2 || length > 4 || length > text.size) {
        return 0;
    }
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    bool is_surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code >= least_code[length] && *code <= 0x10FFFF && !is_surrogate ? length : 0;
}

VECTORISED static bool is_ascii(Span text)
{
    uint8_t all_bits = 0;
    for (size_t i = 0; i < text.size; i++) {
        all_bits |= (uint8_t)text.start[i];
    }
    return all_bits < 0x80;
}

static bool is_utf8(Span text)
{
    if (is_ascii(text)) {
        return true;
    }
    while (text.size > 0) {
        uint32_t code = 0;
        size_t length = utf8_length(text, &code);
        if (length == 0) {
            return false;
        }
        text = span_skip(text, length);
    }
    return true;
}

static bool starts_with(Span text, const char *bytes, size_t size)
{
    return text.size >= size && memcmp(text.start, bytes, size) == 0;
}

/* Returns NULL for UTF-8. Without a byte order mark, UTF-16 is recognised by the zero bytes in its
 * first characters. */
static const char *encoding_of(Span text)
{
    if (starts_with(text, "\xFF\xFE\0\0", 4) || starts_with(text, "\0\0\xFE\xFF", 4)) {
        return "UTF-32";
    }
    if (starts_with(text, "\xFF\xFE", 2) || starts_with(text, "\xFE\xFF", 2)) {
        return "UTF-16";
    }
    const char *b = text.start;
    if (text.size >= 4 && b[0] && !b[1] && b[2] && !b[3]) {
        return "UTF-16LE";
    }
    if (text.size >= 4 && !b[0] && b[1] && !b[2] && b[3]) {
        return "UTF-16BE";
    }
    return is_utf8(text) ? NULL : "WINDOWS-1252";
}

/* Appends to `to`. Returns false for invalid UTF-16 or UTF-32. The five undefined bytes of
 * Windows-1252 are not an error. */
static bool convert(Buffer *to, Span from, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    bool is_wide = encoding[0] == 'U';
    size_t room = 3 * from.size;
    char *out = buffer_extend(to, room);
    char *in = (char *)from.start;
    bool ok = out != NULL;
    while (ok && iconv(converter, &in, &from.size, &out, &room) == (size_t)-1) {
        ok = !is_wide && errno == EILSEQ;
        if (ok) {
            out = stpcpy(out, REPLACEMENT_CHARACTER);
            room -= strlen(REPLACEMENT_CHARACTER);
            in++;
            from.size--;
        }
    }
    iconv_close(converter);
    if (out) {
        buffer_truncate(to, to->count - room);
    }
    return ok;
}

/* Converts line ends to LF. That includes "CR CR LF", which comes from writing CRLF in text
 * mode. */
static void unify_line_ends(Buffer *text)
{
    char *bytes = text->items;
    const char *first = memchr(bytes, '\r', text->count);
    if (!first) {
        return;
    }
    size_t kept = (size_t)(first - bytes);
    for (Span rest = {first + 1, text->count - kept - 1};;) {
        span_take_prefix(&rest, starts_with(rest, "\r\n", 2) ? "\r\n" : "\n");
        bytes[kept++] = '\n';
        size_t size_before = rest.size;
        Span line = span_take_until(&rest, '\r');
        memmove(bytes + kept, line.start, line.size);
        kept += line.size;
        if (line.size == size_before) {
            break;
        }
    }
    buffer_truncate(text, kept);
}

static void drop_marks(Buffer *text)
{
    Span rest = {text->items, text->count};
    while (span_take_prefix(&rest, BYTE_ORDER_MARK)) {
    }
    /* DOS ends a file with 0x1A, and some instruments pad it with zeros. */
    Span body = rest;
    while (body.size > 0 && strchr("\x1A\n", body.start[body.size - 1])) {
        body.size--;
    }
    if (body.size < rest.size) {
        body.size += body.start[body.size] == '\n';
    }
    if (body.start != text->items) {
        memmove(text->items, body.start, body.size);
    }
    buffer_truncate(text, body.size);
}

static bool refuse_binaries(Span bytes, const char *path, lid_error *error)
{
    if (starts_with(bytes, "PK\3\4", 4)) {
        return lid_fail(error, path, 1,
                        "this is a workbook or a zip archive, not text; save the sheet as CSV");
    }
    if (starts_with(bytes, "\xD0\xCF\x11\xE0", 4)) {
        return lid_fail(error, path, 1,
                        "this is an .xls workbook, or one with a password; save it as a plain "
                        ".xlsx, or save the sheet as CSV");
    }
    if (starts_with(bytes, "\x1F\x8B", 2)) {
        return lid_fail(error, path, 1, "this file is compressed with gzip; unpack it first");
    }
    return bytes.size > 0 || lid_fail(error, path, 1, "the file is empty");
}

static size_t line_at(const Buffer *text, const char *place)
{
    size_t line = 1;
    for (const char *c = text->items; c < place; c++) {
        line += *c == '\n';
    }
    return line;
}

bool text_decode(Buffer *bytes, const char *path, lid_error *error)
{
    Span raw = {bytes->items, bytes->count};
    if (!refuse_binaries(raw, path, error)) {
        return false;
    }
    const char *encoding = encoding_of(raw);
    if (encoding) {
        Buffer converted = {0};
        bool ok = convert(&converted, raw, encoding);
        buffer_free(bytes);
        *bytes = converted;
        if (!bytes->items) {
            return lid_fail(error, path, 1, "cannot convert the text from %s", encoding);
        }
        if (!ok) {
            return lid_fail(error, path, line_at(bytes, bytes->items + bytes->count),
                            "the text is cut short or is not valid %s", encoding);
        }
    }
    unify_line_ends(bytes);
    drop_marks(bytes);
    const char *zero = memchr(bytes->items, 0, bytes->count);
    return !zero || lid_fail(error, path, line_at(bytes, zero), "binary data where text should be");
}

static bool is_control(uint32_t code)
{
    bool steers_direction =
        (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || steers_direction || code == 0xFFFE ||
           code == 0xFFFF;
}

char *text_clean_copy(Span text)
{
    Buffer converted = {0};
    if (!is_utf8(text) && convert(&converted, text, "WINDOWS-1252")) {
        text = (Span){converted.items, converted.count};
    }
    char *copy = malloc(text.size + 1);
    size_t size = 0;
    while (copy && text.size > 0) {
        uint32_t code = 0;
        size_t length = utf8_length(text, &code);
        if (length == 0 || is_control(code)) {
            copy[size++] = ' ';
        } else {
            memcpy(copy + size, text.start, length);
            size += length;
        }
        text = span_skip(text, MAX(length, 1));
    }
    if (copy) {
        copy[size] = '\0';
    }
    buffer_free(&converted);
    return copy;
}

static Span take_digits(const char **text)
{
    while (**text == '0') {
        (*text)++;
    }
    Span digits = {*text, strspn(*text, "0123456789")};
    *text += digits.size;
    return digits;
}

int text_letter_count(const char *text)
{
    int count = 0;
    for (; *text; text++) {
        count += (*text & 0xC0) != 0x80;
    }
    return count;
}

int text_compare_naturally(const char *a, const char *b)
{
    const char *left = a;
    const char *right = b;
    int order = 0;
    while (order == 0 && (*left || *right)) {
        if (is_digit(*left) && is_digit(*right)) {
            Span x = take_digits(&left);
            Span y = take_digits(&right);
            order = x.size == y.size ? memcmp(x.start, y.start, x.size) : (int)x.size - (int)y.size;
        } else {
            order = (uint8_t)to_lower(*left++) - (uint8_t)to_lower(*right++);
        }
    }
    return order != 0 ? order : strcmp(a, b);
}
