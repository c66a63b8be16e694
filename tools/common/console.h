/* What both programs say: results on standard output, all else on standard error. */
#ifndef LID_CONSOLE_H
#define LID_CONSOLE_H

#include "formats/lamp/lamp.h"

#include <jansson.h>

typedef enum ExitStatus {
    EXIT_DONE = 0,
    EXIT_LAMP_FAILS = 1,
    EXIT_BAD_INPUT = 2
} ExitStatus;

/* Call first. `name` starts every message. */
void console_start(const char *name);

/* Prints the error of EXIT_BAD_INPUT, and turns a failed write of the results into one. */
int console_finish(ExitStatus status, const lid_error *error);

void console_say(const char *format, ...) LID_PRINTF(1);
void console_warnings(Lamp *lamp);                                   /* prints and clears them */
void console_progress(const char *stage, size_t done, size_t total); /* on a terminal only */

json_t *json_number_or_null(double value);

/* Both take the reference. */
void console_json(json_t *value);
void console_json_line(json_t *value);

#endif
