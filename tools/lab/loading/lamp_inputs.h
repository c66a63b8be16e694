/* Which files make up a lamp: its sources in their order, and the tables that lie beside them. */
#ifndef LID_LAMP_INPUTS_H
#define LID_LAMP_INPUTS_H

#include "formats/lamp/reading/reading.h"

#define MODES_FILES "modes.csv modes.xlsx"

/* In a folder, the names of its files in the order of their sources, one a line. */
#define SOURCE_ORDER_FILE "source-order.txt"

/* A file of sources. Its lamp stays empty until it is read. */
typedef struct Input {
    char *path;
    bool in_folder;
    size_t listed_line; /* in its folder's SOURCE_ORDER_FILE, or 0 */
    size_t first_source, source_count;
    Lamp lamp;
    unsigned heeded;
} Input;

/* Start it with the first two fields, and free it whatever happens. */
typedef struct LampInputs {
    Lamp *lamp; /* takes the warnings */
    const ReadOptions *options;
    LIST_OF(Input) inputs;
    char *folder_modes_path;
    LIST_OF(char *) folder_colours_paths;
} LampInputs;

/* Each path is a file or a folder. */
bool lamp_inputs_find(LampInputs *found, const char *const *paths, size_t path_count,
                      lid_error *error);

/* Adds one input, without a look at the disk. */
bool lamp_inputs_add(LampInputs *found, const char *path, bool in_folder, lid_error *error);
void lamp_inputs_free(LampInputs *found);

size_t count_folders_with_modes(const char *const *paths, size_t path_count);

#endif
