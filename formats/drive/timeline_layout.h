/* A timeline's data, and which source each weight of a row belongs to. */
#ifndef LID_TIMELINE_LAYOUT_H
#define LID_TIMELINE_LAYOUT_H

#include "formats/drive/currents.h"
#include "formats/drive/recorded/notes.h"

typedef struct WeightColumn {
    size_t index;
    WeightUnit unit; /* all 0 until the column is found */
    float full_current_a;
} WeightColumn;

/* What the header says. */
typedef struct TimelineLayout {
    size_t width; /* in cells; 0 before the header */
    char separator;
    size_t time_column;
    double seconds_per_unit;
    WeightColumn *columns; /* for each weight of a row */
} TimelineLayout;

typedef struct Timeline {
    const Lamp *lamps[2]; /* left and right; the caller sets these, and zeroes the rest */
    TimelineLayout layout;
    Buffer opening;    /* a pipe's lines, until its first row of weights */
    Warnings warnings; /* see timeline_tell_warnings */
    LIST_OF(double) times_s;
    LIST_OF(float) weights; /* for each time, the left lamp's and then the right's */
    RecordedNotes notes;
} Timeline;

size_t timeline_side_size(const Timeline *timeline, size_t side); /* its number of sources */

/* A row has the left lamp's weights and then the right's. */
size_t timeline_row_size(const Timeline *timeline);
const char *timeline_source_name(const Timeline *timeline, size_t place);

#endif
