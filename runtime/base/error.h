/* The one way to report a failure: fill a lid_error and return false. */
#ifndef LID_ERROR_H
#define LID_ERROR_H

#include "lid.h"

#include <stdbool.h>

#ifdef __MINGW32__
#define LID_PRINTF_STYLE gnu_printf /* MinGW's plain printf is Microsoft's, which has no %zu */
#else
#define LID_PRINTF_STYLE printf
#endif
#define LID_PRINTF(format_index)                                                                   \
    __attribute__((format(LID_PRINTF_STYLE, format_index, (format_index) + 1)))

/* Writes "path:line: cause". A NULL path or a line of 0 is left out; `error` may be NULL. */
void lid_error_set(lid_error *error, lid_status status, const char *path, size_t line,
                   const char *format, ...) LID_PRINTF(5);

/* These are macros so that the compiler and the analyser see the `false`. */
#define lid_fail_as(status, error, path, line, ...)                                                \
    (lid_error_set(error, status, path, line, __VA_ARGS__), false)
#define lid_fail(error, path, line, ...)                                                           \
    lid_fail_as(LID_ERROR_INPUT, error, path, line, __VA_ARGS__)
#define lid_fail_memory(error) lid_fail_as(LID_ERROR_MEMORY, error, NULL, 0, "out of memory")
#define lid_fail_errno(error, path, action) (lid_error_set_errno(error, path, action), false)

/* Writes "path: cannot <action>: <the system's reason>". */
void lid_error_set_errno(lid_error *error, const char *path, const char *action);

#endif
