/* The viewer's options for a lamp: how to read it, and which beam to use. */
#ifndef LID_LAMP_OPTIONS_H
#define LID_LAMP_OPTIONS_H

#include "formats/rules/rules.h"
#include "tools/lab/beams.h"
#include "tools/lab/handling.h"
#include "tools/lidview/options/command_line.h"

/* Each group is here twice: parsed, for the program to look at, and as words for the library. */
typedef struct LampOptions {
    ReadOptions read;
    Handling handling;
    BeamChoice beam;
    bool mirror_right;
    const char *right_sheet;
    LabWords read_words, beam_words;
    LabWords right_read_words; /* with --right-sheet; see lamp_options_take_right_sheet */
} LampOptions;

void command_line_add_reading(CommandLine *line, LampOptions *options);
void command_line_add_beam(CommandLine *line, LampOptions *options);

/* --mirror-right and --right-sheet, for commands that take LAMP [RIGHT]. */
void command_line_add_mirror(CommandLine *line, LampOptions *options);
bool lamp_options_check_mirror(const LampOptions *options, const CommandLine *line,
                               lid_error *error);

/* Call it once read_words are complete. */
bool lamp_options_take_right_sheet(LampOptions *options, lid_error *error);

/* Makes --auto-aim aim by the rule set's cut-off, unless the user gave --cut-off. */
bool lamp_options_aim_by(LampOptions *options, const CommandLine *line, const RuleSet *rules,
                         lid_error *error);

/* Warns of options that choose among limits which this rule set does not have. */
void command_line_warn_of_idle_limits(const CommandLine *line, const RuleSet *rules);

#endif
