/* The formats that a lamp can be read from. Each is one file, and one row in readers.c. */
#ifndef LID_READERS_H
#define LID_READERS_H

#include "formats/lamp/reading/reading.h"

/* Tells the format by the content, and reads it. Text is decoded in place. */
bool read_lab_bytes(Reading *reading, Buffer *bytes);

#endif
