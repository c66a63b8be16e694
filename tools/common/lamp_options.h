/* The options of every command that takes a lamp: how to read it, and which beam to use. */
#ifndef LID_LAMP_OPTIONS_H
#define LID_LAMP_OPTIONS_H

#include "formats/lab/lamp_load.h"
#include "tools/common/options.h"

typedef struct LampOptions {
    ReadOptions read;
    Pair aim;
    const char *mode, *source, *weights_path;
    bool has_partner; /* the mode may be another lamp's; see chosen_beams_have_mode */
} LampOptions;

typedef enum Chosen {
    CHOSEN_MODE,
    CHOSEN_SOURCE,
    CHOSEN_WEIGHTS
} Chosen;

/* A lamp with the weights that the user chose. */
typedef struct ChosenBeam {
    Lamp lamp;
    float *weights;
    Chosen kind;
    size_t source;   /* for CHOSEN_SOURCE */
    size_t mode;     /* the last one chosen; "all" comes after the lamp's own */
    char label[160]; /* "mode low", "source led_3" */
} ChosenBeam;

void add_read_options(CommandLine *line, LampOptions *options);
void add_beam_options(CommandLine *line, LampOptions *options);

Option mount_option(Pair *mount); /* which also sets the default */

/* "PERCENT" or "PERCENT,CD"; NULL changes nothing. With no CD it is a tenth of the percentage. */
bool parse_tolerance(const char *text, lid_tolerance *tolerance, lid_error *error);

ReadOptions read_options_of(const LampOptions *options);

/* Prints the lamp's warnings. Call chosen_beam_free afterwards, whatever this returns. */
bool chosen_beam_open(ChosenBeam *beam, const char *path, const LampOptions *options,
                      lid_error *error);
bool chosen_beam_set_mode(ChosenBeam *beam, const char *mode, lid_error *error);
void chosen_beam_set_source(ChosenBeam *beam, size_t source);
const char *chosen_beam_mode_name(const ChosenBeam *beam);

/* Where the user named no mode, gives a second lamp the first one's, or warns that it has none. */
void chosen_beam_follow(ChosenBeam *beam, const ChosenBeam *leader);
void chosen_beam_free(ChosenBeam *beam);

/* A lamp with a partner and no modes is taken whole, whatever --mode says. Once all are open, this
 * makes sure that one of them has the mode. `path` is the first one's. */
bool chosen_beams_have_mode(const ChosenBeam *const *beams, size_t count, const char *mode,
                            const char *path, lid_error *error);

#endif
