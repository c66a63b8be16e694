/* The reader of CSV files, for text that is made from something else, such as a sheet. */
#ifndef LID_CSV_READ_H
#define LID_CSV_READ_H

#include "formats/lamp/reading/reading.h"

/* A separator of 0 is found from the text. */
bool csv_read_separated(Reading *reading, Span text, char separator);

#endif
