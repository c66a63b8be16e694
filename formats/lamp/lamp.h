/* A lamp as it was measured: names, modes, metadata, and each source packed small, in memory or
 * still in its .lid file. This is liblid-lab's lid_lab_lamp; liblid's lid_lamp has only cookies.
 * Start one zeroed, and free it whatever happened to it. */
#ifndef LID_LAMP_H
#define LID_LAMP_H

#include "core/colours.h"
#include "formats/base/file.h"
#include "formats/base/parallel.h"
#include "formats/lamp/measurement.h"
#include "formats/lamp/origin.h"
#include "formats/lamp/warnings.h"
#include "photometry/footprint.h"

#define MODE_ALL "all"
#define NO_MEASUREMENTS "packed with --compact, so it has no measurements to pack or correct"

/* In a folder, a file that ends in one of LAB_FILE_ENDINGS must be readable. Any other file is read
 * if it holds a table, and skipped if not. */
#define LAB_FILE_ENDINGS "csv tsv ies ldt h5 hdf5 xls xlsx xlsm ods gldf"
#define LIKELY_LAB_FILE_ENDINGS LAB_FILE_ENDINGS " txt dat mat xml json iesxml"

typedef struct LampSource {
    char *name;
    /* While the source is still in its container, only the window of this is set. */
    Footprint footprint;
    char *packed; /* the packed measurement, or NULL */
    size_t packed_size;
    uint64_t packed_offset; /* in the container */
    struct Imager *imager;  /* or NULL; an imager's measurement is its `on` scan */
    ScanList scans;         /* empty only in a container from lid 1.1 or before */
    lid_colour colour;
    Buffer packed_colours; /* its x and y over angle, as in the section CMAP; see lamp_colour.h */
} LampSource;

typedef struct Mode {
    char *name;
    float *weights; /* one a source */
} Mode;

typedef struct Note {
    ptrdiff_t source; /* -1 for the whole lamp */
    char *key, *value;
} Note;

typedef struct lid_lab_lamp {
    char *name;
    char *path; /* what it was opened as, for messages; may be NULL */
    LIST_OF(LampSource) sources;
    LIST_OF(Mode) modes;
    LIST_OF(Note) notes;
    Warnings warnings;
    Warnings opening_warnings; /* those that were told when it was opened, for reports to repeat */
    Warnings *told_warnings;   /* if set, gets a copy of each warning that is told */
    LIST_OF(FileId) inputs;
    bool out_of_memory; /* while adding a note or a warning */

    /* Settings from when the lamp was opened. They also apply to all that is later done with it. */
    Workers workers;
    WarnFunction *warn; /* or NULL; takes workers.context */
    bool was_read_as_nadir;
    bool is_mirror_image; /* of the left lamp, by lid_lab_mirror */
    Origin origin; /* the options that `path` was opened with; a mirror image has its original's */

    /* Set when the lamp is read straight from a .lid file. */
    lid_container *container;
    lid_grid grid;
    lid_tolerance tolerance;
    bool is_compact; /* no measurements: every answer comes from the cookies */

    lid_lamp *cookies; /* see lamp_open_cookies */
} Lamp;

void lamp_free(Lamp *lamp);

/* All text is copied and cleaned on its way in. */
bool lamp_set_name(Lamp *lamp, Span name, lid_error *error);
bool lamp_add_source(Lamp *lamp, Span name, const Distribution *table, Coder *coder,
                     lid_error *error);
float *lamp_add_mode(Lamp *lamp, Span name, lid_error *error); /* its weights, all 0, or NULL */
void lamp_add_note(Lamp *lamp, ptrdiff_t source, Span key, Span value);
void lamp_warn(Lamp *lamp, const char *path, size_t line, const char *format, ...) LID_PRINTF(4);
void lamp_move_warnings(Lamp *lamp, Lamp *from);

/* Hands the warnings so far to lamp->warn, and clears them. */
void lamp_tell_warnings(Lamp *lamp);

void lamp_add_input(Lamp *lamp, const char *path);
void lamp_drop_modes(Lamp *lamp);

/* Moves the sources, notes and warnings of `other` to the end of the lamp. */
bool lamp_append(Lamp *lamp, Lamp *other, lid_error *error);

/* Call this once all lamps are appended. It gives the lamp the modes of `other`, whose sources are
 * now those from `first_source`. */
bool lamp_take_modes(Lamp *lamp, const Lamp *other, size_t first_source, size_t source_count,
                     lid_error *error);

/* Warns if `other` lacks a mode that one of the other appended lamps has brought. */
void lamp_warn_of_missing_modes(Lamp *lamp, const Lamp *other, const char *path);

typedef struct FoundImager {
    const struct Imager *imager;
    size_t number; /* among the lamp's imagers, as liblid counts them */
    size_t source;
} FoundImager;

size_t lamp_imager_count(const Lamp *lamp);
bool lamp_imager_at(const Lamp *lamp, size_t number, FoundImager *found); /* false past the last */

/* Fails if there is no source, if two have one name, or if there are too many imagers. */
bool lamp_check_names(const Lamp *lamp, const char *path, lid_error *error);

const Mode *lamp_find_mode(const Lamp *lamp, const char *name);

/* Fails unless there is a weight from 0 to 1 for each source. */
bool lamp_check_weights(const Lamp *lamp, const float *weights, size_t count, lid_error *error);

/* Fails if writing to `path` would replace a file that the lamp was read from. */
bool lamp_protect_inputs(const Lamp *lamp, const char *path, lid_error *error);

/* Unpacks one source with its scans, and an imager as white. Threads may do so at once, each with
 * its own coder.
 */
bool lamp_read_source(const Lamp *lamp, size_t source, Coder *coder, Distribution *table,
                      lid_error *error);

/* The sources in the order of their names, for looking many of them up. */
typedef struct SourceIndex {
    const Lamp *lamp;
    const LampSource **sorted;
} SourceIndex;

bool source_index_create(SourceIndex *index, const Lamp *lamp, lid_error *error);
ptrdiff_t source_index_find(const SourceIndex *index, const char *name);
ptrdiff_t source_index_find_cell(const SourceIndex *index, Span cell); /* also by its file's name */
const char *source_index_repeated_name(const SourceIndex *index);      /* NULL if all differ */
void source_index_free(SourceIndex *index);

#endif
