#include "formats/base/span.h"

#define NO_BREAK_SPACE "\xC2\xA0"

Span span_trim(Span span)
{
    for (size_t before = 0; before != span.size;) {
        before = span.size;
        while (span.size > 0 && is_blank(span.start[0])) {
            span = span_skip(span, 1);
        }
        while (span.size > 0 && is_blank(span.start[span.size - 1])) {
            span.size--;
        }
        span_take_prefix(&span, NO_BREAK_SPACE);
        span_take_suffix(&span, NO_BREAK_SPACE);
    }
    return span;
}

bool span_has_digit(Span span)
{
    for (size_t i = 0; i < span.size; i++) {
        if (is_digit(span.start[i])) {
            return true;
        }
    }
    return false;
}

static bool same_letters(const char *a, const char *b, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (to_lower(a[i]) != to_lower(b[i])) {
            return false;
        }
    }
    return true;
}

bool span_is(Span span, const char *text)
{
    return span.size == strlen(text) && same_letters(span.start, text, span.size);
}

bool span_is_one_of(Span span, const char *words)
{
    for (Span rest = span_of(words); rest.size > 0;) {
        Span word = span_take_until(&rest, ' ');
        if (word.size == span.size && same_letters(word.start, span.start, span.size)) {
            return true;
        }
    }
    return false;
}

bool span_take_prefix(Span *span, const char *prefix)
{
    /* Most calls fail at the first letter, and need no strlen. */
    if (span->size > 0 && prefix[0] && to_lower(span->start[0]) != to_lower(prefix[0])) {
        return false;
    }
    size_t size = strlen(prefix);
    if (size > span->size || !same_letters(span->start, prefix, size)) {
        return false;
    }
    *span = span_skip(*span, size);
    return true;
}

bool span_take_suffix(Span *span, const char *suffix)
{
    size_t size = strlen(suffix);
    if (size > span->size || !same_letters(span->start + span->size - size, suffix, size)) {
        return false;
    }
    span->size -= size;
    return true;
}

Span span_take_until(Span *rest, char separator)
{
    const char *found = rest->size ? memchr(rest->start, separator, rest->size) : NULL;
    Span taken = {rest->start, found ? (size_t)(found - rest->start) : rest->size};
    *rest = span_skip(*rest, taken.size + 1);
    return taken;
}

bool lines_next(Lines *lines, Span *line)
{
    if (lines->rest.size == 0) {
        return false;
    }
    *line = span_take_until(&lines->rest, '\n');
    lines->number++;
    return true;
}
