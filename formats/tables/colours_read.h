/* colours.csv: a colour for each source, as x and y or as a colour temperature. */
#ifndef LID_COLOURS_READ_H
#define LID_COLOURS_READ_H

#include "formats/tables/typed/table_file.h"

#define COLOURS_FILES "colours.csv colors.csv colours.xlsx colors.xlsx"

bool colours_read(Lamp *lamp, const char *path, lid_error *error);
bool colours_read_text(Lamp *lamp, TableText content, lid_error *error);

#endif
