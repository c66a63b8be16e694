/* Writes a zip archive in memory, through libzip. The same members give the same bytes. */
#ifndef LID_ZIP_WRITE_H
#define LID_ZIP_WRITE_H

#include "formats/base/buffer.h"
#include "formats/base/span.h"

typedef struct ZipMember {
    const char *name;
    Span bytes; /* an empty member is left out */
} ZipMember;

bool zip_write(Buffer *out, const ZipMember *members, size_t count, lid_error *error);

#endif
