#include "tools/lidview/options/command_line.h"

#include "formats/base/buffer.h"
#include "tools/common/arguments.h"
#include "tools/common/console.h"
#include "tools/lab/options/option_description.h"

#include <assert.h>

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

static bool take_arguments(CommandLine *line, const Arguments *arguments, lid_error *error)
{
    line->operands = arguments->operands;
    line->operand_count = arguments->operand_count;
    bool ok = true;
    for (size_t i = 0; ok && i < arguments->given_count; i++) {
        const GivenOption *given = &arguments->given[i];
        const Option *option = options_find(&line->set, span_of(given->option->name), NULL);
        ok = take_value(line, option, given->value, error);
    }
    return ok;
}

bool command_line_parse(CommandLine *line, int argc, char **argv, lid_error *error)
{
    Arguments arguments = {line->help, line->least_operands, line->most_operands};
    lid_lab_option described;
    for (size_t i = 0; option_describe(&line->set, i, &described); i++) {
        arguments_add(&arguments, "", described);
    }
    bool ok =
        arguments_parse(&arguments, argc, argv, error) && take_arguments(line, &arguments, error);
    arguments_free(&arguments);
    return ok;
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
