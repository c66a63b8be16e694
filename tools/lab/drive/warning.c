#include "tools/lab/drive/warning.h"

#include "formats/base/text.h"

#include <stdarg.h>
#include <stdio.h>

void drive_warn(lid_lab_listener listener, const char *format, ...)
{
    if (!listener.warn) {
        return;
    }
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    char *clean = text_clean_copy(span_of(message));
    listener.warn(listener.context, clean ? clean : "out of memory");
    free(clean);
}

void drive_warn_if_idle(lid_lab_listener listener, const OptionSet *set, OptionScope scope)
{
    if (!scope.applies && options_have(set, scope.name)) {
        drive_warn(listener, IDLE_OPTION_WARNING, scope.name, scope.use);
    }
}
