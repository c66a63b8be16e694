#include "formats/lamp/warnings.h"

#include "formats/base/text.h"

#include <stdio.h>

enum {
    MOST_TOLD_PER_KIND = 5
};

/* Takes over the warning's text. */
static bool push(Warnings *warnings, Warning warning)
{
    if (!warning.text) {
        return false;
    }
    bool is_repeat =
        warnings->count > 0 && strcmp(warnings->items[warnings->count - 1].text, warning.text) == 0;
    if (is_repeat || !LIST_PUSH(*warnings, warning)) {
        free(warning.text);
        return is_repeat;
    }
    return true;
}

bool warnings_add_va(Warnings *warnings, const char *path, size_t line, const char *format,
                     va_list arguments)
{
    char cause[512];
    vsnprintf(cause, sizeof cause, format, arguments);
    lid_error placed;
    lid_error_set(&placed, LID_OK, path, line, "%s", cause);
    return push(warnings, (Warning){format, text_clean_copy(span_of(placed.message))});
}

bool warnings_add(Warnings *warnings, const char *path, size_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    bool ok = warnings_add_va(warnings, path, line, format, arguments);
    va_end(arguments);
    return ok;
}

bool warnings_move(Warnings *warnings, Warnings *from)
{
    bool ok = true;
    for (size_t i = 0; i < from->count; i++) {
        ok = push(warnings, from->items[i]) && ok;
    }
    from->count = 0;
    return ok;
}

/* Tells and frees the warnings that are of the same kind as the first. */
static void tell_kind(Warning *warnings, size_t count, WarnFunction *warn, void *context)
{
    size_t alike = 0;
    for (size_t i = 0; i < count; i++) {
        if (warnings[i].kind == warnings[0].kind) {
            if (alike++ < MOST_TOLD_PER_KIND && warn) {
                warn(context, warnings[i].text);
            }
            free(warnings[i].text);
            warnings[i].text = NULL;
        }
    }
    if (alike > MOST_TOLD_PER_KIND && warn) {
        char text[64];
        snprintf(text, sizeof text, "and %zu more of that kind", alike - MOST_TOLD_PER_KIND);
        warn(context, text);
    }
}

/* They are told kind by kind, so that a hundred of one kind do not hide a single one of another. */
void warnings_tell(Warnings *warnings, WarnFunction *warn, void *context)
{
    for (size_t i = 0; i < warnings->count; i++) {
        if (warnings->items[i].text) {
            tell_kind(warnings->items + i, warnings->count - i, warn, context);
        }
    }
    warnings->count = 0;
}

void warnings_free(Warnings *warnings)
{
    for (size_t i = 0; i < warnings->count; i++) {
        free(warnings->items[i].text);
    }
    free(warnings->items);
    *warnings = (Warnings){0};
}
