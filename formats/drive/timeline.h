/* Weights over time, as CSV: a header, then rows of time,w1,...,wK. With twice as many weights, the
 * left lamp's come first and then the right's. A recording may have the notes of recorded/notes.h.
 */
#ifndef LID_TIMELINE_H
#define LID_TIMELINE_H

#include "formats/drive/timeline_layout.h"

bool timeline_read(Timeline *timeline, const char *path, lid_error *error);

/* Reads a timeline from a pipe. Call the first function for each line, numbered from 1, and the
 * second when the pipe ends. */
bool timeline_take_line(Timeline *timeline, Span line, const char *path, size_t number,
                        lid_error *error);
bool timeline_take_end(Timeline *timeline, const char *path, lid_error *error);

/* The row in effect at a time, or -1 before the first row. */
ptrdiff_t timeline_row_at(const Timeline *timeline, double time_s);
const float *timeline_weights(const Timeline *timeline, size_t row, size_t side);
void timeline_drop_rows(Timeline *timeline, size_t count); /* the first ones */

bool timeline_ends_with(const Timeline *timeline, const float *left, const float *right);
bool timeline_add(Timeline *timeline, double time_s, const float *left, const float *right,
                  lid_error *error);

/* Hands the reader's warnings so far to the left lamp's callback, and clears them. */
void timeline_tell_warnings(Timeline *timeline);

void timeline_free(Timeline *timeline);

#endif
