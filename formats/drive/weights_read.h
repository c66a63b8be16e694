/* Tables of weights: a row for each source, and a column for each mode. */
#ifndef LID_WEIGHTS_READ_H
#define LID_WEIGHTS_READ_H

#include "formats/lamp/lamp.h"

/* Replaces the lamp's modes. */
bool modes_read(Lamp *lamp, const char *path, lid_error *error);

/* The same from text in memory. A separator of 0 is found from the text. */
bool modes_read_text(Lamp *lamp, Span text, char separator, const char *path, lid_error *error);

/* A table with one column, into one weight for each of the lamp's sources. */
bool weights_read(Lamp *lamp, const char *path, float *weights, lid_error *error);

#endif
