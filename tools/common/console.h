/* What both programs say: results on standard output, all else on standard error. */
#ifndef LID_CONSOLE_H
#define LID_CONSOLE_H

#include "base/error.h"
#include "formats/base/json.h"
#include "tools/lab/lid_lab.h"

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

/* Prints the library's warnings, and on a terminal its progress. */
extern const lid_lab_listener console_listener;

/* Both take the reference. */
void console_json(json_t *value);
void console_json_line(json_t *value);

#endif
