#include "tools/common/help.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

enum {
    TEXT_COLUMN = 30,
    LINE_WIDTH = 80
};

/* A stretch of a list of words with spaces between. */
typedef struct Word {
    const char *start;
    int length;
} Word;

static Word take_word(const char **rest)
{
    Word word = {*rest, (int)strcspn(*rest, " ")};
    *rest += word.length + ((*rest)[word.length] == ' ');
    return word;
}

static bool word_is(Word word, const char *text)
{
    return strncmp(word.start, text, (size_t)word.length) == 0 && text[word.length] == '\0';
}

bool is_listed(const char *word, const char *list)
{
    while (*list) {
        if (word_is(take_word(&list), word)) {
            return true;
        }
    }
    return false;
}

static void print_opening(const Help *help)
{
    printf("Usage: %s\n\n%s\n", help->usage, help->about);
    for (size_t i = 0; i < MOST_EXAMPLES && help->examples[i]; i++) {
        printf("%s    %s\n", i == 0 ? "\nExamples:\n" : "", help->examples[i]);
    }
}

/* Fills lines with words. `column` is where the cursor stands, and the result where it ends. */
static int print_word(const char *prefix, Word word, int column, int indent)
{
    int width = (int)strlen(prefix) + word.length;
    if (column >= indent && column + 1 + width > LINE_WIDTH) {
        putchar('\n');
        column = 0;
    }
    int gap = column < indent ? indent - column : 1;
    printf("%*s%s%.*s", gap, "", prefix, word.length, word.start);
    return column + gap + width;
}

static int print_name(const char *name, int column)
{
    return print_word("--", take_word(&name), column, 4);
}

static void print_row(const char *name, const char *value, const char *text)
{
    int column = printf("  %s--%s%s%s", strcmp(name, "output") == 0 ? "-o, " : "", name,
                        value ? " " : "", value ? value : "");
    if (column >= TEXT_COLUMN - 1) {
        putchar('\n');
        column = 0;
    }
    while (*text) {
        column = print_word("", take_word(&text), column, TEXT_COLUMN);
    }
    putchar('\n');
}

static bool has_alias(const lid_lab_option *option, Alias alias)
{
    return alias.name && strcmp(alias.option, option->name) == 0;
}

static void print_option(const lid_lab_option *option, Alias alias)
{
    print_row(option->name, option->value, option->help);
    if (has_alias(option, alias)) {
        char text[64];
        snprintf(text, sizeof text, "the same as --%s", option->name);
        print_row(alias.name, option->value, text);
    }
}

static void print_most_used(const Help *help, HelpOptions options)
{
    fputs("\nMost used (defaults are in brackets):\n", stdout);
    for (const char *rest = help->most_used; *rest;) {
        Word name = take_word(&rest);
        size_t i = 0;
        while (i < options.count && !word_is(name, options.items[i].name)) {
            i++;
        }
        assert(i < options.count);
        print_option(&options.items[i], options.alias);
    }
}

/* Each group's heading, and the names of its other options. Tells whether there were any. */
static bool print_other_names(const Help *help, HelpOptions options)
{
    const char *heading = NULL;
    int column = 0;
    for (size_t i = 0; i < options.count; i++) {
        const lid_lab_option *option = &options.items[i];
        if (help->first_lab_option && strcmp(option->name, help->first_lab_option) == 0) {
            break;
        }
        heading = option->heading ? option->heading : heading;
        if (is_listed(option->name, help->most_used)) {
            continue;
        }
        if (heading) {
            printf("\n%s:\n", strcmp(heading, "Options") == 0 ? "More options" : heading);
            heading = NULL;
            column = 0;
        }
        column = print_name(option->name, column);
        if (has_alias(option, options.alias)) {
            column = print_name(options.alias.name, column);
        }
    }
    return column > 0;
}

void help_print(const Help *help, HelpOptions options)
{
    print_opening(help);
    if (help->most_used) {
        print_most_used(help, options);
        if (print_other_names(help, options)) {
            printf("\n\n--help-all describes every option%s.\n",
                   help->first_lab_option ? ", also those that read and correct lab files" : "");
        }
    }
}

void help_print_all(const Help *help, HelpOptions options)
{
    print_opening(help);
    for (size_t i = 0; i < options.count; i++) {
        if (options.items[i].heading) {
            printf("\n%s:\n", options.items[i].heading);
        }
        print_option(&options.items[i], options.alias);
    }
}
