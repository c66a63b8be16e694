/* A beam: everything that decides what a lamp shines. That is a weight for each source, a frame for
 * each imager, and the dimming curve. This is liblid-lab's lid_lab_beam. */
#ifndef LID_BEAM_H
#define LID_BEAM_H

#include "control/dimming.h"
#include "formats/lamp/lamp.h"
#include "formats/lamp/source_changes.h"
#include "photometry/colour_table.h"
#include "photometry/imager/imager.h"

typedef enum BeamKind {
    BEAM_OF_MODE,
    BEAM_OF_SOURCE,
    BEAM_OF_WEIGHTS
} BeamKind;

typedef struct lid_lab_beam {
    Lamp *lamp;     /* not owned */
    float *weights; /* as a control unit commands them; see beam_flux_weights */
    ImagerFrame frames[LID_MAX_IMAGERS]; /* see beam_frames.h */
    uint64_t frames_version;             /* grows whenever one of them is set */
    BeamKind kind;
    /* True if the user chose no mode, source or weights, so that this is the lamp's default
     * beam. */
    bool is_default;
    size_t source; /* for BEAM_OF_SOURCE */
    /* The index of the mode that was last chosen. The mode "all" comes after the lamp's own. */
    size_t mode;
    char label[160]; /* "mode low", "source led_3", "mode low with led_3 off" */
    /* Those of --set and --off. They are in the weights already, and go with the beam into any
     * other mode. */
    SourceChanges changes;
    Origin origin; /* the options that chose it */

    char caution[256]; /* a comment that heads a saved table of these weights; mostly empty */

    Dimming dimming;
    float *flux_weights;
    char dimming_words[200]; /* such as "--dimming 2.2 --bits 8"; empty if there is no curve */

    bool uses_cookies;              /* in place of the measurements; lamp->cookies must be open */
    Distribution table;             /* see beam_table */
    struct KeptLayers *kept_layers; /* or NULL; see kept_layers.h */
} LabBeam;

/* Dark, until one of the beam_set functions is called. */
LabBeam *beam_create(Lamp *lamp, lid_error *error);
/* A beam of its own with the same weights, frames and dimming. */
LabBeam *beam_copy(const LabBeam *original, lid_error *error);
void beam_destroy(LabBeam *beam);

bool beam_set_mode(LabBeam *beam, const char *mode, lid_error *error);
void beam_set_source(LabBeam *beam, size_t source);
bool beam_set_source_named(LabBeam *beam, const char *name, lid_error *error);

/* Gives the weights for the caller to change, but for those of sources that are off. That holds
 * until the beam is next asked for its light. */
float *beam_edit_weights(LabBeam *beam, const char *label);

/* Applies --set and --off. A name that this lamp lacks is only a warning, so call
 * source_changes_check first. */
bool beam_change_sources(LabBeam *beam, OrderedList given, lid_error *error);

/* Whether --off named the source. It is then dead, and no solver or controller may light it. */
bool beam_source_is_off(const LabBeam *beam, size_t source);
bool beam_has_source_off(const LabBeam *beam);

/* A low beam's weight, below which a controller never goes. It must not undo --set or --off. */
float beam_low_weight(const LabBeam *beam, const Mode *low, size_t source);

const char *beam_mode_name(const LabBeam *beam);

bool beam_has_frames(const LabBeam *beam); /* whether any frame was set */

/* Each source's share of its full flux, valid until the next call. */
const float *beam_flux_weights(const LabBeam *beam);

/* The beam takes over the curve. */
void beam_set_dimming(LabBeam *beam, Dimming dimming, const char *words);
void dimming_free(Dimming *dimming);

/* Sets the beam of a pair's second lamp to the first one's mode, or warns that this lamp has no
 * such mode. */
void beam_follow(LabBeam *beam, const LabBeam *leader);

/* Fails unless one of the lamps has the mode, which may be NULL. */
bool beams_have_mode(const LabBeam *const *beams, size_t count, const char *mode, lid_error *error);

/* A beam's light can be had in some directions, or as a table. Both are in beam_light.c. */

typedef struct Directions {
    const double *h_deg, *v_deg;
    size_t count;
} Directions;

static inline Angles direction_at(Directions at, size_t number)
{
    return (Angles){at.h_deg[number], at.v_deg[number]};
}

/* The first call adds up the sources that reach its directions, and later ones only look up. */
bool beam_probe(LabBeam *beam, Directions at, double *cd, lid_error *error);
bool beam_probe_colour(LabBeam *beam, Directions at, lid_xyz *light, lid_error *error);

/* The beam as a table, with a node on every measured angle, and with the scans of the lit sources.
 * It is made on the first call, and the beam keeps it. NULL on failure. */
const Distribution *beam_table(LabBeam *beam, lid_error *error);

/* The beam's colour, on the same nodes. Free the table whatever this returns. */
bool beam_colour_table(LabBeam *beam, ColourTable *table, lid_error *error);

typedef struct Title {
    char text[400];
} Title;

/* A title made of the lamps' names, or for beams of those and the beams' labels. `second` may be
 * NULL. */
Title lamps_title(const Lamp *first, const Lamp *second);
Title beams_title(const LabBeam *first, const LabBeam *second);

#endif
