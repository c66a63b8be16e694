/* The state that a reader of lab files is given, and the functions by which it adds what it finds
 * to the lamp. */
#ifndef LID_READING_H
#define LID_READING_H

#include "formats/lamp/lamp_colour.h"
#include "formats/lamp/reading/read_options.h"
#include "photometry/planes.h"

/* The reading of one file. It gets a lamp of its own, which is later appended to the whole lamp. */
typedef struct Reading {
    const char *path;
    const ReadOptions *options;
    Lamp *lamp;
    Coder *coder;
    lid_error *error;
    const Distribution *dark; /* to subtract, or NULL */
    /* If set, the file's one source is put here, uncorrected, and is not added to the lamp. */
    Distribution *raw;
    /* Set after a failure, if the cause is that this is no lab file at all. */
    bool holds_no_table;
    unsigned heeded;     /* flags of Heeded */
    double lowest_value; /* as in the file, and its line */
    size_t lowest_line;
    Span name;          /* for its source, if not the file's stem */
    bool has_c_gamma;   /* the table at hand has C in place of H, and gamma in place of V */
    ColourMap *colours; /* of the table at hand, or NULL; they are corrected with it */
    /* The scans that the file's notes state for the table at hand. The reader frees them. */
    ScanList scans;
} Reading;

/* A format that lamps are read from. Its file defines one of these, and tools/lab/loading/readers.c
 * lists it. */
typedef struct Reader {
    bool is_binary;                /* otherwise it is given text, decoded to UTF-8 */
    bool (*matches)(Span content); /* NULL takes any text */
    bool (*read)(Reading *reading, Span content);
} Reader;

#define reading_fail(reading, line, ...)                                                           \
    lid_fail((reading)->error, (reading)->path, line, __VA_ARGS__)
#define reading_warn(reading, line, ...)                                                           \
    lamp_warn((reading)->lamp, (reading)->path, line, __VA_ARGS__)

/* Puts the file and line before the message of a failure that did not know them. */
#define reading_place_failure(reading, line)                                                       \
    lid_fail_as((reading)->error->status, (reading)->error, (reading)->path, line, "%s",           \
                (reading)->error->message)

/* The name for a source that the file does not name. */
Span reading_name(const Reading *reading);

/* What messages call the two angles of the table at hand. */
static inline const char *reading_h_name(const Reading *reading)
{
    return reading->has_c_gamma ? "C" : "H";
}

static inline const char *reading_v_name(const Reading *reading)
{
    return reading->has_c_gamma ? "gamma" : "V";
}

void reading_note(Reading *reading, Span key, Span value);

/* For the notes that our own writers leave: "key: value", and a scan as in scan_note.h. */
void reading_own_note(Reading *reading, Span text);
bool reading_note_scans(Reading *reading, Span text, size_t line);
void reading_forget_scans(Reading *reading);

/* Readers call this for each value. It remembers the line of the lowest, for the error about a
 * negative one. */
static inline void reading_watch(Reading *reading, double value, size_t line)
{
    if (value < reading->lowest_value) {
        reading->lowest_value = value;
        reading->lowest_line = line;
    }
}

/* Call this for a file that ends on a digit, with no line end. It may have been cut within its last
 * number, so this warns if that number is far smaller than its neighbour. */
void reading_doubt_last_value(Reading *reading, size_t line, double value, double neighbour);

/* Checks, corrects and packs a source, and frees the table. `line` is where its angles stand. */
bool reading_add_source(Reading *reading, Span name, Distribution *table, size_t line);
bool reading_add_planes(Reading *reading, Span name, const PlaneSet *planes, size_t line);

/* The same for every source of a lamp, with its name, modes and metadata. */
bool reading_add_lamp(Reading *reading, const Lamp *lamp);

/* Brings angles that count up to 360° into -180° to 180°. In unwrap.c. */
bool reading_unwrap_angles(Reading *reading, Distribution *table, size_t line);

/* Fills the NaNs in a table if the user asked for that, and otherwise fails at the first. */
bool reading_settle_holes(Reading *reading, Distribution *table, size_t line);

#endif
