#include "formats/base/shell_words.h"

#include "formats/base/text.h"

#include <stdlib.h>
#include <string.h>

#define PLAIN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:=%@"

/* Reports hold only UTF-8 with no control characters. */
static bool survives_in_reports(const char *word)
{
    char *clean = text_clean_copy(span_of(word));
    bool is_same = clean && strcmp(clean, word) == 0;
    free(clean);
    return is_same;
}

/* Not every shell knows $'...', but all have printf. */
static void add_through_printf(Buffer *command, const char *word)
{
    buffer_add_text(command, "\"$(printf %b '");
    for (const unsigned char *byte = (const unsigned char *)word; *byte; byte++) {
        bool is_plain = *byte >= ' ' && *byte <= '~' && *byte != '\\' && *byte != '\'';
        buffer_printf(command, is_plain ? "%c" : "\\0%03o", *byte);
    }
    buffer_add_text(command, "')\"");
}

static void add_quoted(Buffer *command, const char *word)
{
    if (!survives_in_reports(word)) {
        add_through_printf(command, word);
        return;
    }
    if (*word && word[strspn(word, PLAIN_CHARACTERS)] == '\0') {
        buffer_add_text(command, word);
        return;
    }
    buffer_add_text(command, "'");
    for (; *word; word++) {
        if (*word == '\'') {
            buffer_add_text(command, "'\\''");
        } else {
            buffer_add(command, word, 1);
        }
    }
    buffer_add_text(command, "'");
}

void shell_add_word(Buffer *command, const char *word)
{
    buffer_add_text(command, " ");
    add_quoted(command, word);
}

void shell_add_path(Buffer *command, const char *path)
{
    buffer_add_text(command, path[0] == '-' ? " ./" : " ");
    add_quoted(command, path);
}

void shell_add_option(Buffer *command, const char *name, const char *value)
{
    if (value) {
        buffer_printf(command, " --%s", name);
        shell_add_word(command, value);
    }
}

void shell_add_option_word(Buffer *command, const char *word)
{
    const char *equals = strchr(word, '=');
    buffer_printf(command, " --%.*s", (int)strcspn(word, "="), word);
    if (equals) {
        shell_add_word(command, equals + 1);
    }
}
