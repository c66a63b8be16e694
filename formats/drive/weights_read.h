/* Tables of weights: a row for each source, and a column for each mode. */
#ifndef LID_WEIGHTS_READ_H
#define LID_WEIGHTS_READ_H

#include "formats/tables/typed/table_file.h"

/* Replaces the lamp's modes. */
bool modes_read(Lamp *lamp, const char *path, lid_error *error);
bool modes_read_text(Lamp *lamp, TableText content, lid_error *error);

/* A table with one column, into one weight for each of the lamp's sources. */
bool weights_read(Lamp *lamp, const char *path, float *weights, lid_error *error);

#endif
