#include "tools/common/options.h"

#include "core/maths.h"
#include "formats/base/buffer.h"
#include "formats/base/cell.h"
#include "formats/base/choice.h"
#include "formats/base/number.h"
#include "tools/common/console.h"

#include <assert.h>
#include <stdio.h>

#define SHORTEST_RANGE 0.01

enum {
    HELP_COLUMN = 30
};

void command_line_add(CommandLine *line, const char *heading, const Option *options, size_t count)
{
    assert(line->option_count + count <= MAX_OPTIONS);
    line->headings[line->option_count] = heading;
    memcpy(line->options + line->option_count, options, count * sizeof *options);
    line->option_count += count;
}

static void print_help(const CommandLine *line)
{
    printf("Usage: %s\n\n%s\n", line->usage, line->about);
    for (size_t i = 0; i < line->option_count; i++) {
        const Option *option = &line->options[i];
        if (line->headings[i]) {
            printf("\n%s:\n", line->headings[i]);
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

static const Option *find_option(const CommandLine *line, Span name)
{
    for (size_t i = 0; i < line->option_count; i++) {
        if (span_is(name, line->options[i].name)) {
            return &line->options[i];
        }
    }
    return NULL;
}

static bool fail_unknown(const CommandLine *line, const char *argument, lid_error *error)
{
    Buffer known = {0};
    for (size_t i = 0; i < line->option_count; i++) {
        buffer_printf(&known, "--%s, ", line->options[i].name);
    }
    lid_error_set(error, LID_ERROR_INPUT, NULL, 0, "unknown option %.60s; the options are %s--help",
                  argument, buffer_text(&known));
    buffer_free(&known);
    return false;
}

static bool in_range(const Option *option, double value)
{
    return option->high <= option->low || (value >= option->low && value <= option->high);
}

static bool is_pair_list(const Option *option)
{
    return option->kind == OPTION_PAIRS || option->kind == OPTION_ANGLE_LIST;
}

static bool parse_half(const Option *option, Span text, CellSuffix side, double *value)
{
    CellKind kind = cell_parse(text, value);
    bool is_angle = option->kind == OPTION_ANGLES || option->kind == OPTION_ANGLE_LIST;
    bool suits = kind.suffix <= SUFFIX_DEGREES || (kind.suffix == side && is_angle);
    return cell_is_number(kind) && !span_has(text, ',') && suits && in_range(option, *value);
}

static bool parse_pair(const Option *option, const char *text, Pair *pair)
{
    Span second = span_of(text);
    Span first = span_take_until(&second, option->kind == OPTION_SIZE ? 'x' : ',');
    return parse_half(option, first, SUFFIX_LEFT_RIGHT, &pair->first) &&
           parse_half(option, second, SUFFIX_UP_DOWN, &pair->second) &&
           (option->kind != OPTION_RANGE || pair->second >= pair->first + SHORTEST_RANGE);
}

static bool parse_choice(const Option *option, const char *text)
{
    int found = choice_find(option->value, span_of(text));
    int choice = (int)option->low + found;
    memcpy(option->target, &choice, sizeof choice);
    return found >= 0;
}

static bool store(const Option *option, const char *text)
{
    double number = 0;
    Pair pair = {0};
    switch (option->kind) {
    case OPTION_TEXT:
        *(const char **)option->target = text;
        return *text != '\0';
    case OPTION_TEXTS:
        return LIST_PUSH(*(TextList *)option->target, text);
    case OPTION_NUMBER:
        return number_parse(span_of(text), option->target) &&
               in_range(option, *(double *)option->target);
    case OPTION_INTEGER:
        if (!number_parse(span_of(text), &number) || !in_range(option, number)) {
            return false;
        }
        *(int *)option->target = (int)number;
        return number == floor(number);
    case OPTION_CHOICE:
        return parse_choice(option, text);
    case OPTION_PAIR:
    case OPTION_SIZE:
    case OPTION_RANGE:
    case OPTION_ANGLES:
        return parse_pair(option, text, option->target);
    case OPTION_PAIRS:
    case OPTION_ANGLE_LIST:
        return parse_pair(option, text, &pair) && LIST_PUSH(*(PairList *)option->target, pair);
    default:
        return false;
    }
}

static bool fail_value(const Option *option, const char *text, lid_error *error)
{
    char range[80] = "";
    if (option->high > option->low) {
        snprintf(range, sizeof range, " from %g to %g", option->low, option->high);
    }
    return lid_fail(error, NULL, 0, "--%s takes %s%s%s, not \"%.60s\"", option->name,
                    option->value ? option->value : "no value", range,
                    option->kind == OPTION_RANGE ? ", the smaller first" : "", text);
}

/* `next` is the index of the argument after the option, and moves past its values. */
static bool take_option(CommandLine *line, int argc, char **argv, int *next, lid_error *error)
{
    const char *argument = argv[*next - 1];
    const char *attached = strchr(argument, '=');
    Span rest = span_of(strcmp(argument, "-o") == 0 ? "--output" : argument);
    bool is_long = span_take_prefix(&rest, "--");
    const Option *option = is_long ? find_option(line, span_take_until(&rest, '=')) : NULL;
    if (!option) {
        return fail_unknown(line, argument, error);
    }
    bool holds_one =
        option->kind != OPTION_FLAG && option->kind != OPTION_TEXTS && !is_pair_list(option);
    if (holds_one && line->given[option - line->options]) {
        console_say("warning: --%s is given again, and only the last counts", option->name);
    }
    line->given[option - line->options] = true;
    if (option->kind == OPTION_FLAG && !attached) {
        *(bool *)option->target = true;
        return true;
    }
    if (!attached && *next == argc) {
        return lid_fail(error, NULL, 0, "--%s needs a value: %s", option->name, option->value);
    }
    const char *text = attached ? attached + 1 : argv[(*next)++];
    if (!store(option, text)) {
        return fail_value(option, text, error);
    }
    while (is_pair_list(option) && *next < argc && store(option, argv[*next])) {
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

bool command_line_has(const CommandLine *line, const char *name)
{
    const Option *option = find_option(line, span_of(name));
    return option && line->given[option - line->options];
}

bool command_line_check_scopes(const CommandLine *line, const OptionScope *scopes, size_t count,
                               lid_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!scopes[i].applies && command_line_has(line, scopes[i].name)) {
            return lid_fail(error, NULL, 0, "--%s is only for %s", scopes[i].name, scopes[i].use);
        }
    }
    return true;
}

void command_line_free(CommandLine *line)
{
    for (size_t i = 0; i < line->option_count; i++) {
        const Option *option = &line->options[i];
        if (option->kind == OPTION_TEXTS) {
            free(((TextList *)option->target)->items);
        } else if (is_pair_list(option)) {
            free(((PairList *)option->target)->items);
        }
    }
    line->option_count = 0;
}
