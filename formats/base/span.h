/* A string view: a pointer and a length into text that it does not own. Nothing here depends on the
 * locale. */
#ifndef LID_SPAN_H
#define LID_SPAN_H

#include <string.h>

typedef struct Span {
    const char *start;
    size_t size;
} Span;

/* For printf's "%.*s"; a message quotes at most this much. */
#define SPAN_QUOTE(span) (int)((span).size < 60 ? (span).size : 60), (span).start

static inline Span span_of(const char *text)
{
    return (Span){text, strlen(text)};
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline char to_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

static inline bool is_letter(char c)
{
    return to_lower(c) >= 'a' && to_lower(c) <= 'z';
}

static inline bool span_has(Span span, char c)
{
    return span.size > 0 && memchr(span.start, c, span.size);
}

static inline Span span_skip(Span span, size_t count)
{
    count = count < span.size ? count : span.size;
    return count ? (Span){span.start + count, span.size - count} : span;
}

bool span_has_digit(Span span);
Span span_trim(Span span); /* removes blanks, no-break spaces included */

/* These ignore the case of ASCII letters. `words` is a list with blanks between. */
bool span_is(Span span, const char *text);
bool span_is_one_of(Span span, const char *words);
bool span_take_prefix(Span *span, const char *prefix);
bool span_take_suffix(Span *span, const char *suffix);

/* Takes what stands before the first separator, and drops the separator. With none, takes all. */
Span span_take_until(Span *rest, char separator);

typedef struct Lines {
    Span rest;
    size_t number; /* of the line last returned, from 1 */
} Lines;

bool lines_next(Lines *lines, Span *line);

#endif
