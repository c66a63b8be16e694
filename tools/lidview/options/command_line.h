/* The viewer's arguments, parsed by the tables of formats/base/options.h. */
#ifndef LID_COMMAND_LINE_H
#define LID_COMMAND_LINE_H

#include "formats/base/options.h"
#include "tools/common/help.h"
#include "tools/lab/lid_lab.h"
#include "tools/lidview/options/setup.h"

/* Options as liblid-lab takes them. Start one zeroed. */
typedef LIST_OF(char *) LabWords;

static inline lid_lab_options lab_options(const LabWords *words)
{
    return (lid_lab_options)words->items;
}

/* `text` is NULL for a flag. */
bool lab_words_add(LabWords *words, const char *name, const char *text, lid_error *error);
void lab_words_free(LabWords *words);

/* Start it zeroed but for `help`. It must not move once it has options. */
typedef struct CommandLine {
    Help help;
    OptionSet set;
    LabWords *passed_to[MAX_OPTIONS];
    size_t settled_count; /* of the options, for command_line_pass_on */
    TextList lamps;       /* the operands, or --lamp */
    const char *setup_path;
    Setup in_force;     /* the set-up's options that are left, and then those that were typed */
    Setup first_values; /* see option_values.h */
} CommandLine;

void command_line_free(CommandLine *line);

/* Adds --setup and --lamp. */
void command_line_add_setup(CommandLine *line);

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

bool command_line_has_typed(const CommandLine *line, const char *name); /* not from the set-up */

/* If an error is about an option of the set-up, puts the set-up's name and line before it. */
void command_line_blame_setup(const CommandLine *line, lid_error *error);

/* Warns once of each typed option that a row excludes. A row may name several, with spaces between.
 */
void command_line_warn_of_idle(const CommandLine *line, const OptionScope *scopes, size_t count);

#endif
