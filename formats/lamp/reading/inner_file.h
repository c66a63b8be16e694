/* An inner file is a sheet of a workbook or a member of an archive. It is read as if it were a file
 * of its own. */
#ifndef LID_INNER_FILE_H
#define LID_INNER_FILE_H

#include "formats/lamp/reading/reading.h"

typedef struct InnerFile {
    const char *path; /* for messages: "lamp.xlsx[low]" */
    Span name;        /* of its source, if it has only one */
    Span content;
    bool holds_no_table; /* as in Reading, after a failure */
} InnerFile;

/* Adds the inner file's sources, notes and warnings to those of the whole file. */
bool reading_add_inner_file(Reading *reading, InnerFile *file, bool (*read)(Reading *, Span));

#endif
