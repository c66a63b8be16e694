/* The numbers of an IES or LDT file, one after another, with the line that each stands on. */
#ifndef LID_NUMBER_STREAM_H
#define LID_NUMBER_STREAM_H

#include "formats/lamp/reading/reading.h"

typedef struct NumberStream {
    Reading *reading;
    Span rest;
    size_t line;
    bool comma_is_decimal; /* otherwise it separates numbers */
} NumberStream;

/* `what` names the field in a message. */
bool stream_number(NumberStream *stream, const char *what, double *value);
bool stream_skip(NumberStream *stream, const char *what, size_t count);
bool stream_count(NumberStream *stream, const char *what, size_t least, size_t most, size_t *count);

/* These allocate the result, which the caller frees. A false count cannot make them allocate more
 * than the file can fill. The axis is always ascending; `falls` is set if the file has the angles,
 * and so the values, in descending order. */
bool stream_angles(NumberStream *stream, const char *what, size_t count, Axis *axis, bool *falls);
bool stream_intensities(NumberStream *stream, size_t count, double factor, float **cd);

/* The next number as it is written, without taking it. */
Span stream_peek(NumberStream stream);

/* These reorder the values to match ascending axes, where the file's angles descend. A run is the
 * values of one plane. */
void reverse_each_run(float *cd, size_t run_count, size_t run_size);
void reverse_order_of_runs(float *cd, size_t run_count, size_t run_size);

/* Warns if anything but an end marker is left in the file, and returns the number of such words. */
size_t stream_finish(NumberStream *stream);

#endif
