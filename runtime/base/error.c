#include "base/error.h"

#include "base/system.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

void lid_error_set(lid_error *error, lid_status status, const char *path, size_t line,
                   const char *format, ...)
{
    if (!error) {
        return;
    }
    /* Format into a copy, because an argument may point into the old message. */
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    int used = 0;
    if (path && line > 0) {
        used = snprintf(error->message, sizeof error->message, "%.500s:%zu: ", path, line);
    } else if (path) {
        used = snprintf(error->message, sizeof error->message, "%.500s: ", path);
    }
    snprintf(error->message + used, sizeof error->message - (size_t)used, "%s", cause);
    error->status = status;
}

void lid_error_set_errno(lid_error *error, const char *path, const char *action)
{
    char reason[128] = "unknown error";
    lid_describe_errno(errno, reason, sizeof reason);
    lid_error_set(error, LID_ERROR_IO, path, 0, "cannot %s: %s", action, reason);
}
