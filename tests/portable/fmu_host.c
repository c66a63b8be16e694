/* A host for FMUs: fmu-host LIBRARY. It makes one call for each line of its input, and prints the
 * status and the value. It declares the functions for itself, so that it also checks their types.
 *
 *     INSTANCE fmi2Instantiate TYPE GUID URI
 *     INSTANCE fmi2SetReal REFERENCE VALUE           likewise Integer and Boolean, and Get
 *     INSTANCE fmi2SetupExperiment START STOP
 *     INSTANCE fmi2DoStep TIME STEP
 *     INSTANCE NAME                                  any function that takes just the instance
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#define open_library(path) LoadLibraryA(path)
#define find_symbol(library, name) GetProcAddress(library, name)
#else
#include <dlfcn.h>
#define open_library(path) dlopen(path, RTLD_NOW | RTLD_LOCAL)
#define find_symbol(library, name) dlsym(library, name)
#endif

enum {
    INSTANCE_COUNT = 4,
    WORD_COUNT = 5
};

typedef void (*Function)(void);

__attribute__((format(printf, 5, 6))) static void print_message(void *environment,
                                                                const char *instance, int status,
                                                                const char *category,
                                                                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("log %s %s %d %s ", (const char *)environment, instance, status, category);
    vfprintf(stdout, format, arguments);
    putchar('\n');
    va_end(arguments);
}

static void *instantiate(Function function, char *const *words)
{
    static const struct {
        void (*log)(void *, const char *, int, const char *, const char *, ...);
        void *(*allocate)(size_t, size_t);
        void (*release)(void *);
        Function step_finished;
        const char *environment;
    } callbacks = {print_message, calloc, free, NULL, "host"};
    typedef void *(*Instantiate)(const char *, int, const char *, const char *, const void *, int,
                                 int);
    return ((Instantiate)function)(words[0], (int)strtol(words[2], NULL, 10), words[3], words[4],
                                   &callbacks, 0, 0);
}

static int call(Function function, void *instance, char *const *words, double *value)
{
    typedef int (*Access)(void *, const unsigned *, size_t, void *);
    const char *name = words[1];
    unsigned reference = (unsigned)strtoul(words[2], NULL, 10);
    *value = strtod(words[3], NULL);
    if (strcmp(name, "fmi2SetupExperiment") == 0) {
        typedef int (*Setup)(void *, int, double, double, int, double);
        return ((Setup)function)(instance, 0, 0, strtod(words[2], NULL), 1, *value);
    }
    if (strcmp(name, "fmi2DoStep") == 0) {
        return ((int (*)(void *, double, double, int))function)(instance, strtod(words[2], NULL),
                                                                *value, 1);
    }
    if (strcmp(name + strlen("fmi2Get"), "Real") == 0) {
        return ((Access)function)(instance, &reference, 1, value);
    }
    if (*words[2]) {
        int whole = (int)*value;
        int status = ((Access)function)(instance, &reference, 1, &whole);
        *value = whole;
        return status;
    }
    return ((int (*)(void *))function)(instance);
}

static void run_line(void *library, void **instances, char *line)
{
    char *words[WORD_COUNT];
    for (size_t i = 0; i < WORD_COUNT; i++) {
        char *word = strtok(i == 0 ? line : NULL, " \r\n");
        words[i] = word ? word : "";
    }
    void **instance = &instances[strtoul(words[0], NULL, 10) % INSTANCE_COUNT];
    Function function = (Function)find_symbol(library, words[1]);
    int status = 0;
    double value = 0;
    if (!function) {
        status = -1;
    } else if (strcmp(words[1], "fmi2Instantiate") == 0) {
        *instance = instantiate(function, words);
        status = *instance ? 0 : 3;
    } else if (strcmp(words[1], "fmi2FreeInstance") == 0) {
        ((void (*)(void *))function)(*instance);
        *instance = NULL;
    } else {
        status = call(function, *instance, words, &value);
    }
    printf("%d %.9g\n", status, value);
    fflush(stdout);
}

int main(int argc, char **argv)
{
    void *library = argc == 2 ? open_library(argv[1]) : NULL;
    if (!library) {
        fputs("fmu-host: cannot load the library\n", stderr);
        return 2;
    }
    static void *instances[INSTANCE_COUNT];
    for (char line[8192]; fgets(line, sizeof line, stdin);) {
        run_line(library, instances, line);
    }
    return 0;
}
