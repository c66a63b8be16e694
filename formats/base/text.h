/* Converts text in the encodings that labs use to UTF-8. */
#ifndef LID_TEXT_H
#define LID_TEXT_H

#include "formats/base/buffer.h"
#include "formats/base/span.h"

/* Converts a file's bytes, in place, to UTF-8 with LF line ends and no byte order mark. It
 * recognises UTF-8, UTF-16 and UTF-32, and reads anything else as Windows-1252. Workbooks and other
 * binary files are errors. */
bool text_decode(Buffer *bytes, const char *path, lid_error *error);

/* A copy for the caller to free, or NULL. It is valid UTF-8 on one line, with no control codes, so
 * it is safe in a terminal and in every format that we write. */
char *text_clean_copy(Span text);

/* Of UTF-8. A column of text is padded by letters, where printf would count bytes. */
int text_letter_count(const char *text);

/* Orders "led_2" before "led_10". */
int text_compare_naturally(const char *a, const char *b);

#endif
