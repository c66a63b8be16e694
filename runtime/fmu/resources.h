/* Finding and reading the files in an unpacked FMU. */
#ifndef LID_FMU_RESOURCES_H
#define LID_FMU_RESOURCES_H

#include "core/reading/container.h"

typedef struct ResourcePath {
    char text[4096];
} ResourcePath;

/* The folder's URI is "file:///path", "file:/path" or "file://host/path", percent-encoded. */
bool lid_resource_path(ResourcePath *path, const char *folder_uri, const char *name,
                       lid_error *error);

bool lid_resource_read(lid_bytes *bytes, const char *path, lid_error *error);

#endif
