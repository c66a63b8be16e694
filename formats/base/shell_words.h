/* Arguments of a command, quoted so that they can be pasted into a POSIX shell. */
#ifndef LID_SHELL_WORDS_H
#define LID_SHELL_WORDS_H

#include "formats/base/buffer.h"

/* Each adds a space, and then its argument. */
void shell_add_word(Buffer *command, const char *word);
void shell_add_path(Buffer *command, const char *path); /* never taken for an option */

/* Adds nothing if `value` is NULL. */
void shell_add_option(Buffer *command, const char *name, const char *value);

/* The same for a word of liblid-lab's option lists: "name=value" or "flag". */
void shell_add_option_word(Buffer *command, const char *word);

#endif
