/* Reads a .imager file, and the files that it names, as one source. */
#ifndef LID_IMAGER_READ_H
#define LID_IMAGER_READ_H

#include "formats/lamp/reading/reading.h"

/* Reads the lab file at reading->path, of any format, with `bytes` to hold it. */
typedef bool ReadLabFile(Reading *reading, Buffer *bytes);

bool path_is_imager(const char *path);
bool imager_read(Reading *reading, ReadLabFile *read_scan);

typedef LIST_OF(FileId) FileIds;

/* Lists the files that the .imager file names, as far as they exist. */
bool imager_list_files(const char *path, FileIds *files, lid_error *error);

#endif
