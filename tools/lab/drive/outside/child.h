/* A program of the user's that we talk to line by line. Nothing here waits past its deadline, and a
 * program that has died raises no SIGPIPE. */
#ifndef LID_CHILD_H
#define LID_CHILD_H

#include "formats/base/buffer.h"
#include "formats/base/span.h"

#include <sys/types.h>

typedef struct Child {
    const char *name; /* for messages */
    pid_t process;    /* 0 when there is none */
    int to, from;     /* its standard input and output */
    Buffer answer;
} Child;

/* Runs a command of the shell, which shares our standard error. Stop the child whatever this
 * returns. */
bool child_start(Child *child, const char *command, const char *name, lid_error *error);

/* Writes a line, and waits for exactly one line back. `answer` holds until the next call. */
bool child_ask(Child *child, Span question, double timeout_s, Span *answer, lid_error *error);

/* Closes its input, and ends it and all that it started if it does not leave by itself. */
void child_stop(Child *child);

#endif
