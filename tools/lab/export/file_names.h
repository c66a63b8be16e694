/* Names for the files of a lamp's sources or modes. A name comes from a lab file, so it may hold
 * "/" or "..", be that of one of the folder's tables, or differ from another only in case, which
 * Windows and macOS ignore. Such a name is changed, and gets "~" and its number, so that no two
 * collide. */
#ifndef LID_FILE_NAMES_H
#define LID_FILE_NAMES_H

#include "formats/lamp/lamp.h"

enum {
    LONGEST_FILE_STEM = 120
};

typedef struct FileName {
    char text[LONGEST_FILE_STEM + 32];
} FileName;

FileName file_name_of(const char *name, size_t index);

/* Both give NULL if memory runs out; release them with free. A lamp with no modes has one, "all".
 */
FileName *file_names_of_sources(const Lamp *lamp);
FileName *file_names_of_modes(const Lamp *lamp);

#endif
