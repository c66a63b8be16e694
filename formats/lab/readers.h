/* The formats that a lamp can be read from. Each is one file, and one row in readers.c. */
#ifndef LID_READERS_H
#define LID_READERS_H

#include "formats/lamp/reading/reading.h"

/* Tells the format by the content, and reads it. Text is decoded in place. */
bool read_lab_bytes(Reading *reading, Buffer *bytes);

bool container_matches(Span bytes);
bool container_read(Reading *reading, Span bytes);
bool hdf5_matches(Span bytes);
bool hdf5_read(Reading *reading, Span bytes);
bool ies_matches(Span text);
bool ies_read(Reading *reading, Span text);
bool ldt_matches(Span text);
bool ldt_read(Reading *reading, Span text);
bool csv_read(Reading *reading, Span text);

#endif
