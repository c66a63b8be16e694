#include "tools/common/arguments.h"

#include "tools/common/console.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static const lid_lab_option *option_named(const Arguments *arguments, const char *name,
                                          size_t length)
{
    for (size_t i = 0; i < arguments->option_count; i++) {
        const char *own = arguments->options[i].name;
        if (strlen(own) == length && strncmp(own, name, length) == 0) {
            return &arguments->options[i];
        }
    }
    return NULL;
}

void arguments_add(Arguments *arguments, const char *group, lid_lab_option option)
{
    assert(arguments->option_count < MOST_OPTIONS);
    if (!option_named(arguments, option.name, strlen(option.name))) {
        arguments->groups[arguments->option_count] = group;
        arguments->options[arguments->option_count++] = option;
    }
}

void arguments_add_group(Arguments *arguments, OptionTable table, const char *group)
{
    lid_lab_option option;
    for (size_t i = 0; table(group, i, &option); i++) {
        arguments_add(arguments, group, option);
    }
}

/* Levenshtein's, one row at a time. Names are far shorter than the row. */
static size_t edit_distance(const char *typed, size_t typed_length, const char *name)
{
    size_t row[64];
    size_t length = least(strlen(name), sizeof row / sizeof *row - 1);
    for (size_t k = 0; k <= length; k++) {
        row[k] = k;
    }
    for (size_t i = 0; i < typed_length; i++) {
        size_t diagonal = row[0]++;
        for (size_t k = 1; k <= length; k++) {
            size_t replaced = diagonal + (typed[i] != name[k - 1]);
            diagonal = row[k];
            row[k] = least(replaced, least(row[k], row[k - 1]) + 1);
        }
    }
    return row[length];
}

/* NULL if no option's name is within a slip or two. */
static const char *nearest_name(const Arguments *arguments, const char *typed, size_t length)
{
    const char *nearest = NULL;
    size_t least_distance = length > 4 ? 3 : 2;
    for (size_t i = 0; i < arguments->option_count; i++) {
        size_t distance = edit_distance(typed, length, arguments->options[i].name);
        if (distance < least_distance) {
            least_distance = distance;
            nearest = arguments->options[i].name;
        }
    }
    return nearest;
}

static const lid_lab_option *find_option(const Arguments *arguments, const char *argument,
                                         lid_error *error)
{
    const char *name = strcmp(argument, "-o") == 0 ? "--output" : argument;
    name += strncmp(name, "--", 2) == 0 ? 2 : 0;
    size_t length = strcspn(name, "=");
    Alias alias = arguments->alias;
    if (alias.name && strlen(alias.name) == length && strncmp(alias.name, name, length) == 0) {
        return option_named(arguments, alias.option, strlen(alias.option));
    }
    const lid_lab_option *option = option_named(arguments, name, length);
    if (!option) {
        const char *nearest = nearest_name(arguments, name, length);
        console_fail(error, "unknown option %.*s; %s%s%s--help lists the options",
                     (int)least(strcspn(argument, "="), 60), argument,
                     nearest ? "did you mean --" : "", nearest ? nearest : "", nearest ? "? " : "");
    }
    return option;
}

static bool add_given(Arguments *arguments, const lid_lab_option *option, const char *value,
                      lid_error *error)
{
    assert(arguments->given_count < arguments->most_given);
    size_t size = strlen(option->name) + (value ? strlen(value) : 0) + 2;
    char *word = malloc(size);
    if (!word) {
        return console_fail(error, "out of memory");
    }
    snprintf(word, size, "%s%s%s", option->name, value ? "=" : "", value ? value : "");
    arguments->given[arguments->given_count++] =
        (GivenOption){option, arguments->groups[option - arguments->options], word, value};
    return true;
}

bool arguments_give(Arguments *arguments, const char *name, const char *value, lid_error *error)
{
    const lid_lab_option *option = option_named(arguments, name, strlen(name));
    assert(option && value);
    if (!add_given(arguments, option, value, error)) {
        return false;
    }
    GivenOption *given = &arguments->given[arguments->given_count - 1];
    given->value = strchr(given->word, '=') + 1;
    return true;
}

/* Such as "-3.43,0.57" or "3.43L,0.57U", which is neither an option nor a likely file. */
static bool looks_like_pair(const char *argument)
{
    return strchr(argument, ',') && strpbrk(argument, "0123456789") &&
           argument[strspn(argument, "0123456789+-.,eELRUDlrud °−")] == '\0';
}

static bool check_value(const lid_lab_option *option, const char *value, lid_error *error)
{
    if (option->value && !value) {
        return console_fail(error, "--%s needs a value: %s", option->name, option->value);
    }
    if (value && (!option->value || (!*value && !option->is_repeatable))) {
        return console_fail(error, "--%s takes %s, not \"%.60s\"", option->name,
                            option->value ? option->value : "no value", value);
    }
    return true;
}

/* `next` is the index of the argument after the option, and moves past its values. */
static bool take_option(Arguments *arguments, int argc, char **argv, int *next, lid_error *error)
{
    const char *argument = argv[*next - 1];
    const lid_lab_option *option = find_option(arguments, argument, error);
    if (!option) {
        return false;
    }
    if (option->value && !option->is_repeatable && arguments_count(arguments, option->name) > 0) {
        console_say("warning: --%s is given again, and only the last counts", option->name);
    }
    const char *attached = strchr(argument, '=');
    const char *value = attached ? attached + 1 : NULL;
    if (!attached && option->value && *next < argc) {
        value = argv[(*next)++];
    }
    bool ok = check_value(option, value, error) && add_given(arguments, option, value, error);
    while (ok && option->takes_many_pairs && *next < argc && looks_like_pair(argv[*next])) {
        ok = add_given(arguments, option, argv[(*next)++], error);
    }
    return ok;
}

static void answer_questions(const Arguments *arguments, const char *argument)
{
    const Help *help = &arguments->help;
    HelpOptions options = {arguments->options, arguments->option_count, arguments->alias};
    if (is_listed(argument, "--help -h")) {
        help_print(help, options);
    } else if (strcmp(argument, "--help-all") == 0) {
        help_print_all(help, options);
    } else if (strcmp(argument, "--version") == 0) {
        printf("%.*s %s\n", (int)strcspn(help->usage, " "), help->usage, lid_lab_version());
    } else {
        return;
    }
    exit(EXIT_SUCCESS);
}

static bool check_operands(const Arguments *arguments, lid_error *error)
{
    if (arguments->operand_count > arguments->most_operands) {
        return console_fail(error, "\"%.200s\" is one argument too many; usage: %s",
                            arguments->operands[arguments->most_operands], arguments->help.usage);
    }
    return arguments->operand_count >= arguments->least_operands ||
           console_fail(error, "an argument is missing; usage: %s (see --help)",
                        arguments->help.usage);
}

bool arguments_parse(Arguments *arguments, int argc, char **argv, lid_error *error)
{
    /* argv[0] is no option, which leaves room for arguments_give. */
    arguments->most_given = (size_t)argc;
    arguments->given = calloc(arguments->most_given, sizeof *arguments->given);
    arguments->word_lists = calloc(MOST_WORD_LISTS * (arguments->most_given + 1), sizeof(char *));
    if (!arguments->given || !arguments->word_lists) {
        return console_fail(error, "out of memory");
    }
    arguments->operands = argv;
    bool options_ended = false;
    for (int next = 1; next < argc;) {
        char *argument = argv[next++];
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            arguments->operands[arguments->operand_count++] = argument;
        } else if (strcmp(argument, "--") == 0) {
            options_ended = true;
        } else {
            answer_questions(arguments, argument);
            if (!take_option(arguments, argc, argv, &next, error)) {
                return false;
            }
        }
    }
    return check_operands(arguments, error);
}

void arguments_free(Arguments *arguments)
{
    for (size_t i = 0; i < arguments->given_count; i++) {
        free(arguments->given[i].word);
    }
    free(arguments->given);
    free(arguments->word_lists);
}

size_t arguments_count(const Arguments *arguments, const char *names)
{
    size_t count = 0;
    for (size_t i = 0; i < arguments->given_count; i++) {
        assert(arguments->given[i].option);
        count += is_listed(arguments->given[i].option->name, names);
    }
    return count;
}

const char *arguments_value(const Arguments *arguments, const char *name)
{
    for (size_t i = arguments->given_count; i-- > 0;) {
        if (strcmp(arguments->given[i].option->name, name) == 0) {
            return arguments->given[i].value;
        }
    }
    return NULL;
}

lid_lab_options arguments_words(Arguments *arguments, const char *groups)
{
    assert(arguments->word_list_count < MOST_WORD_LISTS);
    const char **words =
        arguments->word_lists + arguments->word_list_count++ * (arguments->most_given + 1);
    size_t count = 0;
    for (size_t i = 0; i < arguments->given_count; i++) {
        if (is_listed(arguments->given[i].group, groups)) {
            words[count++] = arguments->given[i].word;
        }
    }
    return words;
}

void arguments_regroup(Arguments *arguments, const char *names, const char *group)
{
    for (size_t i = 0; i < arguments->given_count; i++) {
        if (is_listed(arguments->given[i].option->name, names)) {
            arguments->given[i].group = group;
        }
    }
}

bool arguments_refuse(const Arguments *arguments, const char *names, const char *use,
                      lid_error *error)
{
    for (size_t i = 0; i < arguments->given_count; i++) {
        const char *name = arguments->given[i].option->name;
        if (is_listed(name, names)) {
            return console_fail(error, "--%s is only for %s", name, use);
        }
    }
    return true;
}
