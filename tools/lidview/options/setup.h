/* A set-up: the viewer's options as a list, and as a text file with one on each line. */
#ifndef LID_SETUP_H
#define LID_SETUP_H

#include "formats/base/options.h"

#define SETUP_ENDING "lidview"

typedef struct SetupEntry {
    const char *name; /* the option table's */
    char *value;      /* NULL for a flag; paths count from the current folder */
    size_t line;      /* in the file that it came from, or 0 */
    bool is_dropped;  /* it stays in the list, since settings may point into its value */
} SetupEntry;

/* Start one zeroed. It remembers a failed allocation, so callers check only at the end. */
typedef struct Setup {
    SetupEntry *items;
    size_t count, capacity;
    bool failed;
} Setup;

/* These copy the value. setup_put replaces the option's earlier entries. */
void setup_add(Setup *setup, const char *name, const char *value, size_t line);
void setup_put(Setup *setup, const char *name, const char *value);
void setup_add_all(Setup *setup, const Setup *more);
void setup_drop(Setup *setup, const char *names); /* with spaces between */
void setup_free(Setup *setup);

/* Drops all that `winner` gives anew, or that cannot go together with what it gives. */
void setup_yield_to(Setup *setup, const Setup *winner);

/* What an option would do that a file from someone else must not, or NULL. */
const char *setup_hazard(const char *name, const char *value);

/* In the file, paths count from the file's own folder. See setup_file.c for these three. */
bool setup_read(Setup *setup, const OptionSet *set, const char *path, lid_error *error);
bool setup_write(const Setup *setup, const OptionSet *set, const char *path, lid_error *error);
bool file_is_setup(const char *path);

#endif
