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

/* These allocate, for the caller to free, once the rest of the file is long enough to fill it.
 * The axis always rises. `falls` tells that the file has it, and so its values, the other way. */
bool stream_angles(NumberStream *stream, const char *what, size_t count, Axis *axis, bool *falls);
bool stream_intensities(NumberStream *stream, size_t count, double factor, float **cd);

/* The next number as it is written, without taking it. */
Span stream_peek(NumberStream stream);

/* Put a table of runs in the order of its axes, where the file's angles fall. */
void reverse_each_run(float *cd, size_t run_count, size_t run_size);
void reverse_order_of_runs(float *cd, size_t run_count, size_t run_size);

/* Warns if anything but an end mark is left, and gives the count of such words. */
size_t stream_finish(NumberStream *stream);

#endif
