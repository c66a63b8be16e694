/* A .lid file as a Lamp. Only its tables are read; sources are fetched when they are asked for. */
#ifndef LID_LID_READ_H
#define LID_LID_READ_H

#include "formats/lamp/lamp.h"

bool lid_file_is_container(const char *path);
bool lid_read(Lamp *lamp, const char *path, lid_error *error);

/* The bytes must outlive the lamp. */
bool lid_read_memory(Lamp *lamp, Span bytes, const char *path, lid_error *error);

/* Brings into memory the sources that are still in the file, as packing needs. */
bool lid_read_measurements(Lamp *lamp, lid_error *error);

#endif
