/* Reads the group "colour" of our own HDF5 files. lid-colour(7) has its layout. */
#ifndef LID_HDF5_COLOURS_H
#define LID_HDF5_COLOURS_H

#include "formats/hdf5/hdf5_archive.h"

/* The colour over angle of the source that is about to be added, whose candela is `table`. The map
 * stays empty if it has none. Free the map whatever this returns. */
bool archive_read_colour_map(Archive *archive, const Distribution *table, ColourMap *map);

/* The colours of the other sources, once all are added. */
bool archive_read_colours(Archive *archive);

#endif
