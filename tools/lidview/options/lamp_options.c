#include "tools/lidview/options/lamp_options.h"

#include "tools/lab/check/rule_options.h"

#include <stdio.h>

void command_line_add_reading(CommandLine *line, LampOptions *options)
{
    add_read_options(&line->set, &options->read);
    add_correction_options(&line->set, &options->read.corrections);
    add_handling_options(&line->set, &options->handling);
    command_line_pass_on(line, &options->read_words);
}

void command_line_add_beam(CommandLine *line, LampOptions *options)
{
    add_beam_options(&line->set, &options->beam);
    command_line_pass_on(line, &options->beam_words);
}

void command_line_add_mirror(CommandLine *line, LampOptions *options)
{
    const Option rows[] = {
        {"mirror-right", NULL, OPTION_FLAG, &options->mirror_right,
         "the right lamp is the mirror image of the left"},
        {"right-sheet", "NAME", OPTION_TEXT, &options->right_sheet,
         "the right lamp's sheet of a workbook"},
    };
    COMMAND_LINE_ADD(line, NULL, rows);
}

bool lamp_options_check_mirror(const LampOptions *options, const CommandLine *line,
                               lid_error *error)
{
    if (options->right_sheet && options->mirror_right) {
        return lid_fail(error, NULL, 0,
                        "--right-sheet is only for a pair, and not for --mirror-right");
    }
    if (options->right_sheet && line->lamps.count == 1 && !options->read.sheet) {
        return lid_fail(error, NULL, 0, "name the left lamp's sheet too, with --sheet");
    }
    return !options->mirror_right || line->lamps.count == 1 ||
           lid_fail(error, NULL, 0, "--mirror-right takes one lamp, and makes the right one of it");
}

bool lamp_options_take_right_sheet(LampOptions *options, lid_error *error)
{
    if (!options->right_sheet) {
        return true;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < options->read_words.count; i++) {
        ok = lab_words_add(&options->right_read_words, options->read_words.items[i], NULL, error);
    }
    return ok && lab_words_add(&options->right_read_words, "sheet", options->right_sheet, error);
}

bool lamp_options_aim_by(LampOptions *options, const CommandLine *line, const RuleSet *rules,
                         lid_error *error)
{
    bool aims = options->handling.auto_aim || options->handling.aim_sideways;
    if (!aims || !rules->has_cut_off || command_line_has(line, "cut-off")) {
        return true;
    }
    char text[64];
    snprintf(text, sizeof text, "%.10g,%.10g", rules->cut_off.h_deg, rules->cut_off.v_deg);
    return lab_words_add(&options->read_words, "cut-off", text, error);
}

void command_line_warn_of_idle_limits(const CommandLine *line, const RuleSet *rules)
{
    RuleScopes scopes = rule_option_scopes(rules);
    command_line_warn_of_idle(line, scopes.of_limits, COUNT_OF(scopes.of_limits));
}
