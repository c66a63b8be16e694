/* A numbered series of files, named by a pattern such as "f%04d.png". */
#ifndef LID_SERIES_H
#define LID_SERIES_H

#include "formats/base/file.h"

bool path_is_series(const char *path);

/* The pattern must be one that path_is_series accepts. */
FilePath series_path(const char *pattern, long number);

typedef struct SeriesRange {
    long first, count;
} SeriesRange;

/* The files that exist. They must start at 0 or 1, and have no gap. */
bool series_find(const char *pattern, SeriesRange *range, lid_error *error);

#endif
