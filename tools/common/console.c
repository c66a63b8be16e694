#include "tools/common/console.h"

#include "core/maths.h"
#include "formats/base/text.h"

#include <malloc.h>
#include <signal.h>
#include <stdarg.h>
#include <unistd.h>

enum {
    MOST_OF_A_KIND = 5,
    BAR_WIDTH = 30,
    JSON_DIGITS = 9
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
    char *clean = text_clean_copy(span_of(message));
    fprintf(stderr, "%s: %s\n", program_name, clean ? clean : "out of memory");
    free(clean);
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

/* Prints and frees the warnings that are of the same kind as the first. */
static void say_kind(Warning *warnings, size_t count)
{
    size_t alike = 0;
    for (size_t i = 0; i < count; i++) {
        if (warnings[i].kind == warnings[0].kind) {
            if (alike++ < MOST_OF_A_KIND) {
                console_say("warning: %s", warnings[i].text);
            }
            free(warnings[i].text);
            warnings[i].text = NULL;
        }
    }
    if (alike > MOST_OF_A_KIND) {
        console_say("warning: and %zu more of that kind", alike - MOST_OF_A_KIND);
    }
}

/* Kind by kind, so that a hundred of one do not hide a single one of another. */
void console_warnings(Lamp *lamp)
{
    for (size_t i = 0; i < lamp->warnings.count; i++) {
        if (lamp->warnings.items[i].text) {
            say_kind(lamp->warnings.items + i, lamp->warnings.count - i);
        }
    }
    lamp->warnings.count = 0;
}

void console_progress(const char *stage, size_t done, size_t total)
{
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

json_t *json_number_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

static void print_json(json_t *value, size_t flags)
{
    json_dumpf(value, stdout, flags | JSON_ENCODE_ANY | JSON_REAL_PRECISION(JSON_DIGITS));
    putchar('\n');
    json_decref(value);
}

void console_json(json_t *value)
{
    print_json(value, JSON_INDENT(2));
}

void console_json_line(json_t *value)
{
    print_json(value, 0);
}
