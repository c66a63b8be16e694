#include "tools/common/console.h"

#include <malloc.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 30
};

static const char *program_name = "lid";

void console_start(const char *name)
{
    program_name = name;
    /* A limit on file size then fails the write, which cleans up, instead of killing us. */
    signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
    /* Each source takes and frees a few megabytes. Handing them back costs a fault a page. */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

void console_say(const char *format, ...)
{
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    char *clean = lid_lab_printable(message);
    fprintf(stderr, "%s: %s\n", program_name, clean ? clean : "out of memory");
    free(clean);
}

bool console_fail(lid_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = LID_ERROR_INPUT;
    return false;
}

int console_finish(ExitStatus status, const lid_error *error)
{
    if (status == EXIT_BAD_INPUT) {
        console_say("%s", error->message);
    } else if (fflush(stdout) != 0 || ferror(stdout)) {
        console_say("cannot write the results");
        return EXIT_BAD_INPUT;
    }
    return (int)status;
}

static void say_warning(void *context, const char *message)
{
    (void)context;
    console_say("warning: %s", message);
}

static void show_progress(void *context, const char *stage, size_t done, size_t total)
{
    (void)context;
    static size_t shown_percent = SIZE_MAX;
    size_t percent = total > 0 ? 100 * done / total : 100;
    if (percent == shown_percent || total < 2 || !isatty(STDERR_FILENO)) {
        return;
    }
    shown_percent = percent;
    if (done == total) {
        fputs("\r\033[K", stderr);
        return;
    }
    char bar[BAR_WIDTH + 1] = {0};
    memset(bar, '#', percent * BAR_WIDTH / 100);
    fprintf(stderr, "\r%-12s [%-*s] %zu of %zu", stage, BAR_WIDTH, bar, done, total);
}

const lid_lab_listener console_listener = {say_warning, show_progress};
