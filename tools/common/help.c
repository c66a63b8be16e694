#include "tools/common/help.h"

#include <assert.h>
#include <stdio.h>

enum {
    TEXT_COLUMN = 30,
    LINE_WIDTH = 80
};

static void print_opening(const Help *help)
{
    printf("Usage: %s\n\n%s\n", help->usage, help->about);
    for (size_t i = 0; i < MOST_EXAMPLES && help->examples[i]; i++) {
        printf("%s    %s\n", i == 0 ? "\nExamples:\n" : "", help->examples[i]);
    }
}

/* Fills lines with words. `column` is where the cursor stands, and the result where it ends. */
static int print_word(const char *prefix, Span word, int column, int indent)
{
    int width = (int)(strlen(prefix) + word.size);
    if (column >= indent && column + 1 + width > LINE_WIDTH) {
        putchar('\n');
        column = 0;
    }
    int gap = column < indent ? indent - column : 1;
    printf("%*s%s%.*s", gap, "", prefix, (int)word.size, word.start);
    return column + gap + width;
}

static void print_row(const char *name, const char *value, const char *text)
{
    int column = printf("  %s--%s%s%s", strcmp(name, "output") == 0 ? "-o, " : "", name,
                        value ? " " : "", value ? value : "");
    if (column >= TEXT_COLUMN - 1) {
        putchar('\n');
        column = 0;
    }
    for (Span rest = span_of(text); rest.size > 0;) {
        column = print_word("", span_take_until(&rest, ' '), column, TEXT_COLUMN);
    }
    putchar('\n');
}

static bool has_alias(const Option *option, Alias alias)
{
    return alias.name && strcmp(alias.option, option->name) == 0;
}

static void print_option(const Option *option, Alias alias)
{
    print_row(option->name, option->value, option->help);
    if (has_alias(option, alias)) {
        char text[64];
        snprintf(text, sizeof text, "the same as --%s", option->name);
        print_row(alias.name, option->value, text);
    }
}

static void print_most_used(const Help *help, const OptionSet *set, Alias alias)
{
    fputs("\nMost used:\n", stdout);
    for (Span rest = span_of(help->most_used); rest.size > 0;) {
        const Option *option = options_find(set, span_take_until(&rest, ' '), NULL);
        assert(option);
        print_option(option, alias);
    }
}

/* Each group's heading, and the names of its other options. Tells whether there were any. */
static bool print_other_names(const Help *help, const OptionSet *set, Alias alias)
{
    const char *heading = NULL;
    int column = 0;
    for (size_t i = 0; i < set->count; i++) {
        const Option *option = &set->options[i];
        heading = set->headings[i] ? set->headings[i] : heading;
        if (span_is_one_of(span_of(option->name), help->most_used)) {
            continue;
        }
        if (heading) {
            printf("\n%s:\n", strcmp(heading, "Options") == 0 ? "More options" : heading);
            heading = NULL;
            column = 0;
        }
        column = print_word("--", span_of(option->name), column, 4);
        if (has_alias(option, alias)) {
            column = print_word("--", span_of(alias.name), column, 4);
        }
    }
    return column > 0;
}

void help_print(const Help *help, const OptionSet *set, Alias alias)
{
    print_opening(help);
    if (help->most_used) {
        print_most_used(help, set, alias);
        if (print_other_names(help, set, alias)) {
            fputs("\n\n--help-all describes every option.\n", stdout);
        }
    }
}

void help_print_all(const Help *help, const OptionSet *set, Alias alias)
{
    print_opening(help);
    for (size_t i = 0; i < set->count; i++) {
        if (set->headings[i]) {
            printf("\n%s:\n", set->headings[i]);
        }
        print_option(&set->options[i], alias);
    }
}
