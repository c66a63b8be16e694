/* --help, which leads with what most people need and only names the rest; and --help-all. */
#ifndef LID_HELP_H
#define LID_HELP_H

#include "lid_lab.h"

enum {
    MOST_EXAMPLES = 4
};

/* A second name of an option. */
typedef struct Alias {
    const char *name, *option;
} Alias;

typedef struct Help {
    const char *usage; /* "lidpack probe LAMP --at H,V ..." */
    const char *about;
    const char *examples[MOST_EXAMPLES]; /* the tests run them */
    const char *most_used;               /* names of options, with spaces between */
    /* For a command whose users seldom start from lab files: the first of the options that read and
     * correct them. They come last, and only --help-all shows them. */
    const char *first_lab_option;
} Help;

typedef struct HelpOptions {
    const lid_lab_option *items;
    size_t count;
    Alias alias; /* may be zeroed */
} HelpOptions;

void help_print(const Help *help, HelpOptions options);
void help_print_all(const Help *help, HelpOptions options);

/* Whether a word is in a list that has spaces between its words. */
bool is_listed(const char *word, const char *list);

#endif
