/* --help, which leads with what most people need and only names the rest; and --help-all. */
#ifndef LID_HELP_H
#define LID_HELP_H

#include "formats/base/options.h"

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
} Help;

/* `alias` may be zeroed. */
void help_print(const Help *help, const OptionSet *set, Alias alias);
void help_print_all(const Help *help, const OptionSet *set, Alias alias);

#endif
