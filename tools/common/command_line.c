#include "tools/common/command_line.h"

#include "base/maths.h"
#include "formats/base/buffer.h"
#include "tools/common/console.h"

#include <assert.h>
#include <stdio.h>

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

/* Levenshtein's, one row at a time. Names are far shorter than the row. */
static size_t edit_distance(Span typed, const char *name)
{
    size_t row[64];
    size_t length = MIN(strlen(name), COUNT_OF(row) - 1);
    for (size_t k = 0; k <= length; k++) {
        row[k] = k;
    }
    for (size_t i = 0; i < typed.size; i++) {
        size_t diagonal = row[0]++;
        for (size_t k = 1; k <= length; k++) {
            size_t replaced = diagonal + (typed.start[i] != name[k - 1]);
            diagonal = row[k];
            row[k] = MIN(replaced, MIN(row[k], row[k - 1]) + 1);
        }
    }
    return row[length];
}

/* NULL if no option's name is within a slip or two. */
static const char *nearest_name(const OptionSet *set, Span typed)
{
    const char *nearest = NULL;
    size_t least = typed.size > 4 ? 3 : 2;
    for (size_t i = 0; i < set->count; i++) {
        size_t distance = edit_distance(typed, set->options[i].name);
        if (distance < least) {
            least = distance;
            nearest = set->options[i].name;
        }
    }
    return nearest;
}

static const Option *find_option(const CommandLine *line, const char *argument, lid_error *error)
{
    Span rest = span_of(strcmp(argument, "-o") == 0 ? "--output" : argument);
    span_take_prefix(&rest, "--");
    Span name = span_take_until(&rest, '=');
    bool is_alias = line->alias.name && span_is(name, line->alias.name);
    const Option *option =
        options_find(&line->set, is_alias ? span_of(line->alias.option) : name, NULL);
    if (!option) {
        const char *nearest = nearest_name(&line->set, name);
        lid_error_set(
            error, LID_ERROR_INPUT, NULL, 0, "unknown option %.*s; %s%s%s--help lists the options",
            (int)MIN(strcspn(argument, "="), 60), argument, nearest ? "did you mean --" : "",
            nearest ? nearest : "", nearest ? "? " : "");
    }
    return option;
}

/* `next` is the index of the argument after the option, and moves past its values. */
static bool take_option(CommandLine *line, int argc, char **argv, int *next, lid_error *error)
{
    const char *argument = argv[*next - 1];
    const char *attached = strchr(argument, '=');
    const Option *option = find_option(line, argument, error);
    if (!option) {
        return false;
    }
    bool holds_one =
        option->kind != OPTION_FLAG && option->kind != OPTION_TEXTS && !option_takes_pairs(option);
    if (holds_one && command_line_has(line, option->name)) {
        console_say("warning: --%s is given again, and only the last counts", option->name);
    }
    const char *text = attached ? attached + 1 : NULL;
    if (!attached && option->kind != OPTION_FLAG && *next < argc) {
        text = argv[(*next)++];
    }
    if (!take_value(line, option, text, error)) {
        return false;
    }
    while (option_takes_pairs(option) && *next < argc &&
           take_value(line, option, argv[*next], NULL)) {
        (*next)++;
    }
    return true;
}

static void answer_questions(const CommandLine *line, const char *argument)
{
    if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
        help_print(&line->help, &line->set, line->alias);
        exit(EXIT_SUCCESS);
    }
    if (strcmp(argument, "--help-all") == 0) {
        help_print_all(&line->help, &line->set, line->alias);
        exit(EXIT_SUCCESS);
    }
    if (strcmp(argument, "--version") == 0) {
        printf("%.*s %s\n", (int)strcspn(line->help.usage, " "), line->help.usage, lid_version());
        exit(EXIT_SUCCESS);
    }
}

bool command_line_parse(CommandLine *line, int argc, char **argv, lid_error *error)
{
    line->operands = argv;
    bool options_ended = false;
    for (int next = 1; next < argc;) {
        char *argument = argv[next++];
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            line->operands[line->operand_count++] = argument;
        } else if (strcmp(argument, "--") == 0) {
            options_ended = true;
        } else {
            answer_questions(line, argument);
            if (!take_option(line, argc, argv, &next, error)) {
                return false;
            }
        }
    }
    if (line->operand_count > line->most_operands) {
        return lid_fail(error, NULL, 0, "\"%.200s\" is one argument too many; usage: %s",
                        line->operands[line->most_operands], line->help.usage);
    }
    return line->operand_count >= line->least_operands ||
           lid_fail(error, NULL, 0, "an argument is missing; usage: %s (see --help)",
                    line->help.usage);
}

void command_line_warn_of_idle(const CommandLine *line, const OptionScope *scopes, size_t count)
{
    bool is_reported[MAX_OPTIONS] = {0};
    for (const OptionScope *scope = scopes; scope < scopes + count; scope++) {
        for (Span rest = span_of(scope->name); rest.size > 0;) {
            const Option *option = options_find(&line->set, span_take_until(&rest, ' '), NULL);
            assert(option);
            ptrdiff_t index = option - line->set.options;
            if (!scope->applies && line->set.given[index] && !is_reported[index]) {
                console_say("warning: --%s has no effect: it is only for %s", option->name,
                            scope->use);
                is_reported[index] = true;
            }
        }
    }
}

void command_line_free(CommandLine *line)
{
    for (size_t i = 0; i < line->set.count; i++) {
        if (line->passed_to[i]) {
            lab_words_free(line->passed_to[i]);
        }
    }
    options_free(&line->set);
}
