/* The viewer's arguments, parsed by the tables of formats/base/options.h. */
#ifndef LID_COMMAND_LINE_H
#define LID_COMMAND_LINE_H

#include "formats/base/options.h"
#include "tools/common/help.h"
#include "tools/lab/lid_lab.h"

/* Options as liblid-lab takes them. Start one zeroed. */
typedef LIST_OF(char *) LabWords;

static inline lid_lab_options lab_options(const LabWords *words)
{
    return (lid_lab_options)words->items;
}

/* `text` is NULL for a flag. */
bool lab_words_add(LabWords *words, const char *name, const char *text, lid_error *error);
void lab_words_free(LabWords *words);

typedef struct CommandLine {
    Help help;
    size_t least_operands, most_operands;
    OptionSet set;
    LabWords *passed_to[MAX_OPTIONS];
    size_t settled_count; /* of the options, for command_line_pass_on */
    char **operands;
    size_t operand_count;
} CommandLine;

/* Adds options that the program heeds itself. */
void command_line_add(CommandLine *line, const char *heading, const Option *options, size_t count);
#define COMMAND_LINE_ADD(line, heading, options)                                                   \
    command_line_add(line, heading, options, COUNT_OF(options))

/* Marks the options that the library has just added to `set`. Those that the user gives are checked
 * like any other, and also collected in `words`, unless that is NULL, to be passed to the library.
 */
void command_line_pass_on(CommandLine *line, LabWords *words);

/* Reorders argv. It answers --help, --help-all and --version itself, and then exits. */
bool command_line_parse(CommandLine *line, int argc, char **argv, lid_error *error);

static inline bool command_line_has(const CommandLine *line, const char *name)
{
    return options_have(&line->set, name);
}

/* Warns once of each given option that a row excludes. A row may name several, with spaces between.
 */
void command_line_warn_of_idle(const CommandLine *line, const OptionScope *scopes, size_t count);

#endif
