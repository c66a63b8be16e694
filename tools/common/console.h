/* What both programs say: results on standard output, all else on standard error. */
#ifndef LID_CONSOLE_H
#define LID_CONSOLE_H

#include "lid_lab.h"

typedef enum ExitStatus {
    EXIT_DONE = 0,
    EXIT_LAMP_FAILS = 1,
    EXIT_BAD_INPUT = 2
} ExitStatus;

/* Call first. `name` starts every message. */
void console_start(const char *name);

/* Prints the error of EXIT_BAD_INPUT, and turns a failed write of the results into one. */
int console_finish(ExitStatus status, const lid_error *error);

[[gnu::format(printf, 1, 2)]] void console_say(const char *format, ...);

/* Fills the error with a cause for EXIT_BAD_INPUT. Returns false. */
[[gnu::format(printf, 2, 3)]] bool console_fail(lid_error *error, const char *format, ...);

/* Prints the library's warnings, and on a terminal its progress. */
extern const lid_lab_listener console_listener;

#endif
