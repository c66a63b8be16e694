/* The options of every command that takes a lamp: how to read it, and which beam to use. */
#ifndef LID_LAMP_OPTIONS_H
#define LID_LAMP_OPTIONS_H

#include "formats/lab/beams.h"
#include "formats/lamp/reading/read_options.h"
#include "tools/common/command_line.h"

/* Each group is here twice: parsed, for the program to look at, and as words for the library. */
typedef struct LampOptions {
    ReadOptions read;
    BeamChoice beam;
    LabWords read_words, beam_words;
} LampOptions;

void command_line_add_reading(CommandLine *line, LampOptions *options);
void command_line_add_beam(CommandLine *line, LampOptions *options);

#endif
