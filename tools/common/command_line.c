#include "tools/common/command_line.h"

#include "formats/base/buffer.h"
#include "tools/common/console.h"

#include <stdio.h>

enum {
    HELP_COLUMN = 30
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

static void print_help(const CommandLine *line)
{
    printf("Usage: %s\n\n%s\n", line->usage, line->about);
    for (size_t i = 0; i < line->set.count; i++) {
        const Option *option = &line->set.options[i];
        if (line->set.headings[i]) {
            printf("\n%s:\n", line->set.headings[i]);
        }
        int width = printf("  %s--%s %s", strcmp(option->name, "output") == 0 ? "-o, " : "",
                           option->name, option->value ? option->value : "");
        if (width >= HELP_COLUMN) {
            width = 0;
            printf("\n");
        }
        printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
    }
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

/* `next` is the index of the argument after the option, and moves past its values. */
static bool take_option(CommandLine *line, int argc, char **argv, int *next, lid_error *error)
{
    const char *argument = argv[*next - 1];
    const char *attached = strchr(argument, '=');
    Span rest = span_of(strcmp(argument, "-o") == 0 ? "--output" : argument);
    span_take_prefix(&rest, "--");
    const Option *option = options_find(&line->set, span_take_until(&rest, '='), error);
    if (!option) {
        return lid_fail(error, NULL, 0, "%s, --help", error->message);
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
        print_help(line);
        exit(EXIT_SUCCESS);
    }
    if (strcmp(argument, "--version") == 0) {
        printf("%.*s %s\n", (int)strcspn(line->usage, " "), line->usage, lid_version());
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
                        line->operands[line->most_operands], line->usage);
    }
    return line->operand_count >= line->least_operands ||
           lid_fail(error, NULL, 0, "an argument is missing; usage: %s (see --help)", line->usage);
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
