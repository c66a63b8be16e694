/* A lamp's colours in its container: the sections COLR and CMAP. See "Colour" in lid(5). */
#ifndef LID_COLOUR_SECTIONS_H
#define LID_COLOUR_SECTIONS_H

#include "formats/lamp/lamp_colour.h"

/* Each adds the section as it is stored, or nothing if the lamp needs none. */
bool colours_write_table(const Lamp *lamp, Buffer *section, lid_error *error);
bool colours_write_maps(const Lamp *lamp, Buffer *section, lid_error *error);

/* For a lamp whose sources have been read from lamp->container. */
bool colours_read_sections(Lamp *lamp, lid_error *error);

#endif
