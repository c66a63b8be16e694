/* A program's arguments, split into operands and options. An option's value is not looked at: it
 * goes as typed, in a word such as "aim=1,2", to whatever parses that option's group. */
#ifndef LID_ARGUMENTS_H
#define LID_ARGUMENTS_H

#include "tools/common/help.h"

enum {
    MOST_OPTIONS = 160,
    MOST_WORD_LISTS = 8
};

/* An option that the user gave. */
typedef struct GivenOption {
    const lid_lab_option *option;
    const char *group;
    char *word;        /* "name=value", or a flag's name */
    const char *value; /* within argv; NULL for a flag */
} GivenOption;

/* Start one with its first four fields, and free it whatever happens. */
typedef struct Arguments {
    Help help;
    size_t least_operands, most_operands;
    Alias alias;

    lid_lab_option options[MOST_OPTIONS];
    const char *groups[MOST_OPTIONS];
    size_t option_count;

    char **operands;
    size_t operand_count;
    GivenOption *given; /* in the user's order */
    size_t given_count, most_given;
    const char **word_lists;
    size_t word_list_count;
} Arguments;

/* An option whose name is taken already is passed over. */
void arguments_add(Arguments *arguments, const char *group, lid_lab_option option);

/* Adds a group of a library's options, such as lid_lab_option_at's "beam". */
typedef bool (*OptionTable)(const char *group, size_t index, lid_lab_option *option);
void arguments_add_group(Arguments *arguments, OptionTable table, const char *group);

/* Reorders argv. It answers --help, --help-all and --version itself, and then exits. */
bool arguments_parse(Arguments *arguments, int argc, char **argv, lid_error *error);
void arguments_free(Arguments *arguments);

/* `names` and `groups` are lists with spaces between. */
size_t arguments_count(const Arguments *arguments, const char *names);
const char *arguments_value(const Arguments *arguments, const char *name); /* the last, or NULL */
lid_lab_options arguments_words(Arguments *arguments, const char *groups);
void arguments_regroup(Arguments *arguments, const char *names, const char *group);

/* As if the user had typed it, after parsing. There is room for one. The value is copied. */
bool arguments_give(Arguments *arguments, const char *name, const char *value, lid_error *error);

/* Fails if one of the options was given, with "--NAME is only for USE". */
bool arguments_refuse(const Arguments *arguments, const char *names, const char *use,
                      lid_error *error);

#endif
