#include "tools/common/console.h"

#include <malloc.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 30,
    LONG_JOB_STEPS = 15000, /* as many as a drive of five minutes has */
    FIRST_LINE_S = 3,
    SLOW_JOB_S = 30,
    LONGEST_SILENCE_S = 60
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

typedef struct Progress {
    const char *stage;
    size_t done, total;
} Progress;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* It is drawn again at each percent, and every second, since one percent may take hours. */
static void draw_bar(Progress progress)
{
    static size_t shown_percent = SIZE_MAX;
    static double shown_s;
    size_t percent = 100 * progress.done / progress.total;
    if (percent == shown_percent && seconds_now() < shown_s + 1) {
        return;
    }
    shown_percent = percent;
    shown_s = seconds_now();
    if (progress.done == progress.total) {
        fputs("\r\033[K", stderr);
        return;
    }
    char bar[BAR_WIDTH + 1] = {0};
    memset(bar, '#', percent * BAR_WIDTH / 100);
    fprintf(stderr, "\r%-12s [%-*s] %zu of %zu", progress.stage, BAR_WIDTH, bar, progress.done,
            progress.total);
}

/* A file or a pipe gets lines in place of a bar, and ever fewer of them. */
static void say_progress(Progress progress)
{
    static size_t last_done = SIZE_MAX;
    static double start_s;
    static double next_line_s;
    if (progress.done < last_done) {
        start_s = seconds_now();
        next_line_s = FIRST_LINE_S;
    }
    last_done = progress.done;
    double elapsed_s = seconds_now() - start_s;
    if (elapsed_s >= next_line_s && progress.done < progress.total) {
        console_say("%s: %zu of %zu after %.0f s", progress.stage, progress.done, progress.total,
                    elapsed_s);
        next_line_s = elapsed_s + (elapsed_s < LONGEST_SILENCE_S ? elapsed_s : LONGEST_SILENCE_S);
    }
}

/* A job of few steps is mostly short, and its stages follow each other. It speaks only when they
 * have taken long together. */
static void say_slow_progress(Progress progress)
{
    static double next_line_s;
    if (next_line_s > 0 && seconds_now() < next_line_s) {
        return;
    }
    if (next_line_s > 0) {
        console_say("%s: %zu of %zu", progress.stage, progress.done, progress.total);
    }
    next_line_s = seconds_now() + SLOW_JOB_S;
}

static void show_progress(void *context, const char *stage, size_t done, size_t total)
{
    (void)context;
    Progress progress = {stage, done, total};
    if (total >= 2 && isatty(STDERR_FILENO)) {
        draw_bar(progress);
    } else if (total >= LONG_JOB_STEPS) {
        say_progress(progress);
    } else if (total >= 2) {
        say_slow_progress(progress);
    }
}

const lid_lab_listener console_listener = {say_warning, show_progress};
