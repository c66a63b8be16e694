/* What the attributes of another program's HDF5 file say about its numbers. */
#ifndef LID_HDF5_ATTRIBUTES_H
#define LID_HDF5_ATTRIBUTES_H

#include "formats/hdf5/hdf5_archive.h"
#include "formats/tables/cells/claims.h"

enum {
    MOST_HOLE_MARKS = 16 /* fill values; an arbitrary limit, as files have one or two */
};

/* How values are packed, by the CF conventions of netCDF and xarray. Attribute names are
 * case-insensitive. */
typedef struct Encoding {
    double scale, offset;   /* value = stored × scale + offset */
    double lowest, highest; /* the valid range of stored values; others are missing readings */
    double hole_marks[MOST_HOLE_MARKS];
    size_t hole_mark_count;
    Attribute unit;
} Encoding;

Encoding encoding_plain(void);

/* Other attributes are notes, and go to `claims` unless that is NULL. */
bool encoding_read(Archive *archive, hid_t dataset, Encoding *encoding, Claims *claims);

/* The same for an object that holds no numbers, such as the file. */
bool attributes_note(Archive *archive, hid_t owner, Claims *claims);

bool encoding_is_plain(const Encoding *encoding);
double encoding_value(const Encoding *encoding, double stored); /* NaN for a missing reading */

#endif
