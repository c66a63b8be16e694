/* What a writer is given, and the conversions that writers share. */
#ifndef LID_EXPORT_JOB_H
#define LID_EXPORT_JOB_H

#include "formats/lamp/export_rim.h"
#include "formats/lamp/history.h"
#include "photometry/thin.h"

typedef enum Photometry {
    PHOTOMETRY_USUAL,
    PHOTOMETRY_A,
    PHOTOMETRY_B,
    PHOTOMETRY_C
} Photometry;

typedef struct ExportOptions {
    Photometry photometry;
    bool nadir;      /* type C with gamma = 0 forward */
    double fov_deg;  /* a picture is a spot light's projection; 0: by angle */
    int size;        /* of such a picture, in pixels; 0 for the default */
    bool full_range; /* types A and B run from -90° to 90° */
    bool all_angles; /* an LDT may have more than strict readers take */
} ExportOptions;

/* What a file says about its beam, where it has room. */
typedef struct ExportNotes {
    History history;
    LIST_OF(Note) metadata; /* the part number and the like; the lamp owns their texts */
} ExportNotes;

typedef struct Export {
    Lamp *lamp;
    const Distribution *beam; /* NULL for a format that takes the whole lamp */
    const char *label;        /* which beam it is */
    ExportOptions options;
    LabBeam *chosen;                 /* what `beam` is the table of, or NULL */
    bool keeps_colour;               /* if the format can */
    double flux_lm;                  /* of the table as written; 0 for other formats */
    size_t most_planes, most_gammas; /* a writer of type C may set these; 0 for no limit */
    ThinningLoss loss;               /* the error that keeping to those limits caused */
    RimLoss rim;                     /* the error that resampling caused at the scan's edge */
    ExportNotes notes;
} Export;

/* A format that lamps are exported to. Its file defines one of these, and
 * tools/lab/export/writers.c lists it. */
typedef struct Writer {
    const char *endings;
    bool takes_whole_lamp, is_picture, holds_colour, holds_imagers;
    const char *photometries; /* those of "abc" that it can hold */
    bool (*write)(Export *job, Buffer *out, lid_error *error);
    bool has_no_room_for_notes;
} Writer;

/* The beam in the angles of a photometry. Type C comes as its planes: `h` holds C from 0° to 360°,
 * and `v` holds gamma. */
bool export_table(Export *job, Photometry photometry, Distribution *table, lid_error *error);

/* For a format with one even grid: warns if its step is coarser than the finest measured one. */
void export_warn_if_coarser(const Export *job, const char *path, Angles step, Angles measured_step);

/* The value of the first note with that key, or NULL. */
const char *export_find_note(const ExportNotes *notes, const char *key);

/* An object with `corrections`, `measured` and `metadata`, and the same as text on one line. */
json_t *export_notes_as_json(const ExportNotes *notes);
void export_add_notes_as_json(Buffer *out, const ExportNotes *notes);

/* At most `most` bytes of printable ASCII, since old readers take no more. */
void export_add_ascii(Buffer *out, const char *text, size_t most);

#endif
