/* Reading and writing a set-up's text, and moving its paths between folders. */
#include "formats/base/file.h"
#include "formats/base/text.h"
#include "formats/lamp/frame_option.h"
#include "tools/lidview/options/setup.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#define FIRST_LINE "# lidview set-up"

/* The part of a value that is a path, or NULL. The word that --help shows for the value tells. */
static const char *path_within(const Option *option, const char *value)
{
    Span placeholder = span_of(option->value);
    if (strstr(option->value, "PICTURE")) {
        return frame_option_split(value).path;
    }
    if (span_is(placeholder, "BEAM")) {
        return strncmp(value, "weights=", strlen("weights=")) == 0 ? strchr(value, '=') + 1 : NULL;
    }
    return strstr(option->value, "FILE") || span_is_one_of(placeholder, "LAMP OTHER") ? value
                                                                                      : NULL;
}

/* As in NAME|FILE, where the value is a path only if there is such a file. */
static bool may_be_no_path(const Option *option)
{
    return strstr(option->value, "|FILE") != NULL;
}

static bool exists(const char *path)
{
    FileId id;
    return file_identify(path, &id);
}

static void add_from_folder(Setup *setup, const Option *option, const char *value,
                            const char *setup_path, size_t line)
{
    const char *path = path_within(option, value);
    if (!path || path[0] == '/') {
        setup_add(setup, option->name, value, line);
        return;
    }
    Buffer moved = {0};
    buffer_printf(&moved, "%.*s%.*s%s", (int)(path - value), value,
                  (int)(path_name(setup_path).start - setup_path), setup_path, path);
    bool is_name = may_be_no_path(option) && !exists(buffer_text(&moved));
    setup_add(setup, option->name, is_name ? value : buffer_text(&moved), line);
    setup->failed |= moved.failed;
    buffer_free(&moved);
}

static Span without_quotes(Span text)
{
    bool is_quoted = text.size >= 2 && (text.start[0] == '"' || text.start[0] == '\'') &&
                     text.start[text.size - 1] == text.start[0];
    return is_quoted ? (Span){text.start + 1, text.size - 2} : text;
}

/* Takes "--name", "--name=" or "name =" from the start of a line, and leaves the value. */
static Span take_name(Span *text)
{
    span_take_prefix(text, "--");
    Span name = {text->start, 0};
    while (name.size < text->size && !is_blank(name.start[name.size]) &&
           name.start[name.size] != '=') {
        name.size++;
    }
    *text = span_trim(span_skip(*text, name.size));
    span_take_prefix(text, "=");
    *text = without_quotes(span_trim(*text));
    return span_is(name, "-o") ? span_of("output") : name;
}

static bool check_value(const Option *option, const char *value, const char *path, size_t line,
                        lid_error *error)
{
    const char *hazard = setup_hazard(option->name, value);
    if (hazard) {
        return lid_fail(error, path, line,
                        "--%s %s, which a set-up may not do; give it on the command line",
                        option->name, hazard);
    }
    if (option->value && !*value) {
        return lid_fail(error, path, line, "--%s needs a value: %s", option->name, option->value);
    }
    return option->value || !*value ||
           lid_fail(error, path, line, "--%s takes no value, not \"%.60s\"; give one option a line",
                    option->name, value);
}

static bool read_line(Setup *setup, const OptionSet *set, Span text, const char *path, size_t line,
                      lid_error *error)
{
    Span name = take_name(&text);
    const Option *option = options_find(set, name, NULL);
    if (!option) {
        return lid_fail(error, path, line,
                        "unknown option \"%.*s\"; a line is such as --mode high or --lamp FILE",
                        SPAN_QUOTE(name));
    }
    char *value = strndup(text.start, text.size);
    bool ok = (value || lid_fail_memory(error)) && check_value(option, value, path, line, error);
    if (ok && option->value) {
        add_from_folder(setup, option, value, path, line);
    } else if (ok) {
        setup_add(setup, option->name, NULL, line);
    }
    free(value);
    return ok;
}

bool setup_read(Setup *setup, const OptionSet *set, const char *path, lid_error *error)
{
    Buffer text = {0};
    bool ok = file_read(path, &text, error) && text_decode(&text, path, error);
    Lines lines = {{buffer_text(&text), text.count}};
    for (Span line; ok && lines_next(&lines, &line);) {
        line = span_trim(line);
        ok = line.size == 0 || line.start[0] == '#' ||
             read_line(setup, set, line, path, lines.number, error);
    }
    buffer_free(&text);
    return ok && (!setup->failed || lid_fail_memory(error));
}

bool file_is_setup(const char *path)
{
    return span_is(path_ending(path), SETUP_ENDING) || file_starts_with(path, span_of("--")) ||
           file_starts_with(path, span_of(FIRST_LINE));
}

/* Adds the full path of the folder that holds `path`, with a slash at its end. */
static bool add_full_folder(Buffer *out, const char *path)
{
    char folder[PATH_MAX];
    char full[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(path_name(path).start - path), path);
    if (!realpath(folder, full)) {
        return false;
    }
    buffer_printf(out, "%s/", strcmp(full, "/") == 0 ? "" : full);
    return true;
}

/* What lies in or below the set-up's folder is named from there, so the folder can be handed on.
 * All else has its full path, so the set-up can be moved by itself. */
static void add_path(Buffer *out, const char *path, const char *setup_folder)
{
    Buffer full = {0};
    buffer_add_text(&full, add_full_folder(&full, path) ? path_name(path).start : path);
    const char *text = buffer_text(&full);
    size_t length = strlen(setup_folder);
    if (strncmp(text, setup_folder, length) == 0) {
        text += length;
        buffer_add_text(out, !*text || strchr(text, '=') ? "./" : "");
    }
    buffer_add_text(out, text);
    out->failed |= full.failed;
    buffer_free(&full);
}

static bool write_value(Buffer *out, const Option *option, const char *value, const char *folder,
                        lid_error *error)
{
    const char *path = path_within(option, value);
    Buffer text = {0};
    if (path && (!may_be_no_path(option) || exists(path))) {
        buffer_add(&text, value, (size_t)(path - value));
        add_path(&text, path, folder);
    } else {
        buffer_add_text(&text, value);
    }
    Span plain = span_of(buffer_text(&text));
    bool needs_quotes = without_quotes(span_trim(plain)).size != plain.size || *plain.start == '=';
    buffer_printf(out, needs_quotes ? " \"%s\"" : " %s", plain.start);
    bool ok = buffer_check(&text, error) &&
              (!strpbrk(plain.start, "\r\n") ||
               lid_fail(error, NULL, 0, "--%s has a line break, which a set-up cannot hold",
                        option->name));
    buffer_free(&text);
    return ok;
}

/* Options that share a list keep their order, and all others take that of --help. */
static bool belongs_at(const OptionSet *set, const Option *option, const Option *place)
{
    const Option *first = set->options;
    while (first != option && (option->kind != OPTION_ORDERED || first->target != option->target)) {
        first++;
    }
    return first == place;
}

bool setup_write(const Setup *setup, const OptionSet *set, const char *path, lid_error *error)
{
    Buffer folder = {0};
    Buffer text = {0};
    bool ok = (!setup->failed || lid_fail_memory(error)) &&
              (add_full_folder(&folder, path) || lid_fail_errno(error, path, "write"));
    buffer_add_text(&text, FIRST_LINE ", for --setup. Paths count from this file's folder.\n");
    for (const Option *place = set->options; ok && place < set->options + set->count; place++) {
        for (size_t i = 0; ok && i < setup->count; i++) {
            const SetupEntry *entry = &setup->items[i];
            const Option *option = options_find(set, span_of(entry->name), NULL);
            if (!entry->is_dropped && belongs_at(set, option, place)) {
                buffer_printf(&text, "--%s", entry->name);
                ok = !entry->value ||
                     write_value(&text, option, entry->value, buffer_text(&folder), error);
                buffer_add_text(&text, "\n");
            }
        }
    }
    ok = ok && buffer_check(&folder, error) && file_write_buffer(path, &text, error);
    buffer_free(&folder);
    buffer_free(&text);
    return ok;
}
