/* Warnings that wait to be shown. They are collected first, so that those from many threads come in
 * a fixed order, and so that many of one kind can be cut short. */
#ifndef LID_WARNINGS_H
#define LID_WARNINGS_H

#include "base/error.h"
#include "base/list.h"

#include <stdarg.h>

typedef struct Warning {
    const char *kind; /* the format string that it was made from */
    char *text;
} Warning;

typedef LIST_OF(Warning) Warnings; /* start it zeroed */

typedef void WarnFunction(void *context, const char *message);

/* These return false if memory ran out, and a warning was lost. A warning that repeats the one
 * before it is dropped. `path` may be NULL, and `line` may be 0. */
bool warnings_add(Warnings *warnings, const char *path, size_t line, const char *format, ...)
    LID_PRINTF(4);
[[gnu::format(LID_PRINTF_STYLE, 4, 0)]] bool warnings_add_va(Warnings *warnings, const char *path,
                                                             size_t line, const char *format,
                                                             va_list arguments);
bool warnings_move(Warnings *warnings, Warnings *from);

/* Hands the warnings to `warn`, unless that is NULL, and empties the list. */
void warnings_tell(Warnings *warnings, WarnFunction *warn, void *context);

void warnings_free(Warnings *warnings);

#endif
