/* A part of a file that is read as a file of its own: a sheet, or a member of an archive. */
#ifndef LID_PART_H
#define LID_PART_H

#include "formats/lamp/reading/reading.h"

typedef struct Part {
    const char *path; /* for messages: "lamp.xlsx[low]" */
    Span name;        /* of its source, if it has only one */
    Span content;
    bool holds_no_table; /* as in Reading, after a failure */
} Part;

/* Adds the part's sources, notes and warnings to those of the whole file. */
bool reading_add_part(Reading *reading, Part *part, bool (*read)(Reading *, Span));

#endif
