#include "tools/lidview/options/command_line.h"

#include "formats/base/buffer.h"
#include "formats/lamp/frame_option.h"
#include "tools/common/arguments.h"
#include "tools/common/console.h"
#include "tools/lab/options/option_description.h"

#include <assert.h>
#include <stdio.h>

enum {
    MOST_LAMPS = 2
};

void lab_words_free(LabWords *words)
{
    for (size_t i = 0; i < words->count; i++) {
        free(words->items[i]);
    }
    free(words->items);
    *words = (LabWords){0};
}

void command_line_pass_on(CommandLine *line, LabWords *words)
{
    while (line->settled_count < line->set.count) {
        line->passed_to[line->settled_count++] = words;
    }
}

void command_line_add(CommandLine *line, const char *heading, const Option *options, size_t count)
{
    options_add(&line->set, heading, options, count);
    command_line_pass_on(line, NULL);
}

bool lab_words_add(LabWords *words, const char *name, const char *text, lid_error *error)
{
    Buffer word = {0};
    buffer_printf(&word, "%s%s%s", name, text ? "=" : "", text ? text : "");
    if (word.failed || !LIST_RESERVE(*words, 2)) {
        buffer_free(&word);
        return lid_fail_memory(error);
    }
    words->items[words->count++] = word.items;
    words->items[words->count] = NULL;
    return true;
}

static bool take_value(CommandLine *line, const Option *option, const char *text, lid_error *error)
{
    LabWords *words = line->passed_to[option - line->set.options];
    return options_take(&line->set, option, text, error) &&
           (!words || lab_words_add(words, option->name, text, error));
}

void command_line_add_setup(CommandLine *line)
{
    const Option rows[] = {
        {"setup", "FILE", OPTION_TEXT, &line->setup_path,
         "read these options, one a line; the command line wins"},
        {"lamp", "LAMP", OPTION_TEXTS, &line->lamps, "LAMP, and again for RIGHT, in a set-up"},
    };
    COMMAND_LINE_ADD(line, "The set-up", rows);
}

void command_line_free(CommandLine *line)
{
    free(line->lamps.items);
    setup_free(&line->in_force);
    setup_free(&line->first_values);
}

/* The window can switch on what these are for, so a set-up may have them while that is off. */
static bool may_wait_for_use(const char *name)
{
    Span text = span_of(name);
    return span_is_one_of(text, "radius low high frame-rate frame-bits") ||
           span_take_prefix(&text, "adb-") || span_take_prefix(&text, "camera-");
}

static bool take_entries(CommandLine *line, lid_error *error)
{
    for (size_t i = 0; i < line->in_force.count; i++) {
        const SetupEntry *entry = &line->in_force.items[i];
        const Option *option = options_find(&line->set, span_of(entry->name), NULL);
        lid_error cause = {0};
        if (!take_value(line, option, entry->value, &cause)) {
            return lid_fail_as(cause.status, error, entry->line ? line->setup_path : NULL,
                               entry->line, "%s", cause.message);
        }
        if (entry->line > 0 && may_wait_for_use(entry->name)) {
            line->set.given[option - line->set.options] = false;
        }
    }
    return true;
}

static bool merge_with_setup(CommandLine *line, const Arguments *arguments, lid_error *error)
{
    Setup typed = {0};
    Setup saved = {0};
    for (size_t i = 0; i < arguments->operand_count; i++) {
        setup_add(&typed, "lamp", arguments->operands[i], 0);
    }
    for (size_t i = 0; i < arguments->given_count; i++) {
        setup_add(&typed, arguments->given[i].option->name, arguments->given[i].value, 0);
    }
    line->setup_path = arguments_value(arguments, "setup");
    bool ok = !line->setup_path || setup_read(&saved, &line->set, line->setup_path, error);
    setup_yield_to(&saved, &typed);
    setup_add_all(&line->in_force, &saved);
    setup_add_all(&line->in_force, &typed);
    setup_free(&saved);
    setup_free(&typed);
    return ok && (!line->in_force.failed || lid_fail_memory(error));
}

static bool check_lamp_count(const CommandLine *line, lid_error *error)
{
    if (line->lamps.count == 0 && line->setup_path) {
        return lid_fail(
            error, line->setup_path, 0,
            "no lamp is named; add a line --lamp FILE, or give one on the command line");
    }
    if (line->lamps.count == 0) {
        return lid_fail(error, NULL, 0, "an argument is missing; usage: %s (see --help)",
                        line->help.usage);
    }
    return line->lamps.count <= MOST_LAMPS ||
           lid_fail(error, NULL, 0, "\"%.200s\" is one lamp too many",
                    line->lamps.items[MOST_LAMPS]);
}

bool command_line_parse(CommandLine *line, int argc, char **argv, lid_error *error)
{
    Arguments arguments = {line->help, 0, MOST_LAMPS};
    lid_lab_option described;
    for (size_t i = 0; option_describe(&line->set, i, &described); i++) {
        arguments_add(&arguments, "", described);
    }
    bool ok = arguments_parse(&arguments, argc, argv, error) &&
              merge_with_setup(line, &arguments, error) && take_entries(line, error) &&
              check_lamp_count(line, error);
    arguments_free(&arguments);
    return ok;
}

bool command_line_has_typed(const CommandLine *line, const char *name)
{
    for (size_t i = 0; i < line->in_force.count; i++) {
        if (line->in_force.items[i].line == 0 && strcmp(line->in_force.items[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

/* Errors name an option, quote its value, or start with the file that it names. The more of these,
 * the likelier it is the cause. */
static int mentions_of(const SetupEntry *entry, const char *message)
{
    char text[sizeof(lid_error)];
    snprintf(text, sizeof text, "--%s", entry->name);
    const char *name = strstr(message, text);
    const char *after = name ? name + strlen(text) : NULL;
    int weight = after && !is_letter(*after) && *after != '-' ? (name == message ? 3 : 2) : 0;
    if (entry->value) {
        snprintf(text, sizeof text, "\"%.*s\"", (int)strcspn(entry->value, "="), entry->value);
        weight += strstr(message, text) ? 4 : 0;
        snprintf(text, sizeof text, "%s:", frame_option_split(entry->value).path);
        weight += strncmp(message, text, strlen(text)) == 0 ? 1 : 0;
    }
    return weight;
}

void command_line_blame_setup(const CommandLine *line, lid_error *error)
{
    if (!line || !line->setup_path ||
        strncmp(error->message, line->setup_path, strlen(line->setup_path)) == 0) {
        return;
    }
    size_t likeliest_line = 0;
    int most = 0;
    for (size_t i = 0; i < line->in_force.count; i++) {
        int weight = mentions_of(&line->in_force.items[i], error->message);
        likeliest_line = weight > most ? line->in_force.items[i].line : likeliest_line;
        most = weight > most ? weight : most;
    }
    if (likeliest_line > 0) {
        lid_error cause = *error;
        lid_error_set(error, cause.status, line->setup_path, likeliest_line, "%s", cause.message);
    }
}

void command_line_warn_of_idle(const CommandLine *line, const OptionScope *scopes, size_t count)
{
    bool is_reported[MAX_OPTIONS] = {0};
    for (const OptionScope *scope = scopes; scope < scopes + count; scope++) {
        for (Span rest = span_of(scope->name); rest.size > 0;) {
            const Option *option = options_find(&line->set, span_take_until(&rest, ' '), NULL);
            assert(option);
            ptrdiff_t index = option - line->set.options;
            if (!scope->applies && command_line_has_typed(line, option->name) &&
                !is_reported[index]) {
                console_say("warning: " IDLE_OPTION_WARNING, option->name, scope->use);
                is_reported[index] = true;
            }
        }
    }
}
