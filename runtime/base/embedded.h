/* Files that the Makefile compiles into the programs, as tables that end with a NULL name. */
#ifndef LID_EMBEDDED_H
#define LID_EMBEDDED_H

#include <stddef.h>

typedef struct EmbeddedFile {
    const char *name;
    const char *text; /* followed by a zero byte */
    size_t size;
} EmbeddedFile;

#endif
