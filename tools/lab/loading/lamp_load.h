/* Anything that users call a lamp: .lid files, lab files and folders of them. */
#ifndef LID_LAMP_LOAD_H
#define LID_LAMP_LOAD_H

#include "tools/lab/loading/lamp_inputs.h"

/* Reads all inputs into memory, on all cores, as one lamp. `error` must not be NULL. */
bool lamp_load(Lamp *lamp, const char *const *paths, size_t path_count, const ReadOptions *options,
               lid_error *error);

/* The same for one input, but a .lid file that needs no correction is left on disk. */
bool lamp_open(Lamp *lamp, const char *path, const ReadOptions *options, lid_error *error);

/* An input that is no file. */
typedef struct MemoryInput {
    const char *name; /* stands for its path */
    bool (*read)(Reading *reading, const void *content);
    const void *content;
} MemoryInput;

bool lamp_load_memory(Lamp *lamp, MemoryInput input, const ReadOptions *options, lid_error *error);

#endif
