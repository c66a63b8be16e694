#include "tools/common/lamp_options.h"

void command_line_add_reading(CommandLine *line, LampOptions *options)
{
    add_read_options(&line->set, &options->read);
    add_correction_options(&line->set, &options->read.corrections);
    command_line_pass_on(line, &options->read_words);
}

void command_line_add_beam(CommandLine *line, LampOptions *options)
{
    add_beam_options(&line->set, &options->beam);
    command_line_pass_on(line, &options->beam_words);
}
