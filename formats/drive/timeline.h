/* Weights over time, as CSV: a header, then rows of time,w1,...,wK. With twice as many weights, the
 * left lamp's come first and then the right's. */
#ifndef LID_TIMELINE_H
#define LID_TIMELINE_H

#include "formats/lamp/lamp.h"

typedef struct WeightColumn {
    size_t index;
    double full_weight; /* 1, or 100 under a heading in % */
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
    Buffer opening; /* a pipe's lines, until its first row of weights */
    Lamp doubts;    /* holds nothing but the warnings of reading */
    LIST_OF(double) times_s;
    LIST_OF(float) weights; /* for each time, the left lamp's and then the right's */
} Timeline;

bool timeline_read(Timeline *timeline, const char *path, lid_error *error);

/* The same for a pipe: each of its lines in turn, numbered from 1, and then its end. */
bool timeline_take_line(Timeline *timeline, Span line, const char *path, size_t number,
                        lid_error *error);
bool timeline_take_end(Timeline *timeline, const char *path, lid_error *error);

/* A row has the left lamp's weights and then the right's. */
size_t timeline_row_size(const Timeline *timeline);
const char *timeline_source_name(const Timeline *timeline, size_t place);

/* The row that holds at a time, or -1 before the first. */
ptrdiff_t timeline_row_at(const Timeline *timeline, double time_s);
const float *timeline_weights(const Timeline *timeline, size_t row, size_t side);
void timeline_drop_rows(Timeline *timeline, size_t count); /* the first ones */

/* Adds a row, unless it is the same as the last. */
bool timeline_add(Timeline *timeline, double time_s, const float *left, const float *right,
                  lid_error *error);

void timeline_free(Timeline *timeline);

#endif
