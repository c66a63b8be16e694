/* Options by name, with their types and ranges. The same tables serve the command line, its --help
 * and the option lists of liblid-lab. Messages spell an option as on the command line. */
#ifndef LID_OPTIONS_H
#define LID_OPTIONS_H

#include "base/error.h"
#include "base/list.h"
#include "formats/base/span.h"

typedef struct Pair {
    double first, second;
} Pair;

typedef LIST_OF(const char *) TextList;
typedef LIST_OF(Pair) PairList;

/* Several options may share such a list, where the order between them matters. */
typedef struct OrderedText {
    const char *option, *text;
} OrderedText;
typedef LIST_OF(OrderedText) OrderedList;

/* Each names the type that the option's target points to. */
typedef enum OptionKind {
    OPTION_FLAG,       /* bool */
    OPTION_TEXT,       /* const char *, which points into the caller's text */
    OPTION_TEXTS,      /* TextList; repeatable */
    OPTION_ORDERED,    /* OrderedList; repeatable */
    OPTION_NUMBER,     /* double */
    OPTION_INTEGER,    /* int */
    OPTION_CHOICE,     /* an enum: `value` lists the choices as "a|b", which count up from `low` */
    OPTION_PAIR,       /* Pair: "1,2" */
    OPTION_SIZE,       /* Pair: "640x480", or "512" for a square */
    OPTION_SQUARE,     /* int: "512" or "512x512" */
    OPTION_RANGE,      /* Pair, of which the second is the larger */
    OPTION_ANGLES,     /* Pair or Angles: "-3.43,0.57", or "3.43L,0.57U" as in the regulations */
    OPTION_PAIRS,      /* PairList; repeatable, and takes all the pairs that follow it */
    OPTION_ANGLE_LIST, /* the same, of angles */
} OptionKind;

typedef struct Option {
    const char *name;
    const char *value; /* as the help shows it; NULL for a flag */
    OptionKind kind;
    void *target;
    const char *help;
    double low, high; /* the range of numbers, where high is above low */
} Option;

enum {
    MAX_OPTIONS = 160
};

/* Start one zeroed. */
typedef struct OptionSet {
    Option options[MAX_OPTIONS];
    const char *headings[MAX_OPTIONS]; /* for the help: of the group that starts at that option */
    bool given[MAX_OPTIONS];
    size_t count;
} OptionSet;

/* A NULL heading continues the group before. */
void options_add(OptionSet *set, const char *heading, const Option *options, size_t count);
#define OPTIONS_ADD(set, heading, options) options_add(set, heading, options, COUNT_OF(options))

/* NULL, with an error that lists the options, if there is none of that name. */
const Option *options_find(const OptionSet *set, Span name, lid_error *error);

/* Stores a value in the option's target. `text` is NULL for a flag. */
bool options_take(OptionSet *set, const Option *option, const char *text, lid_error *error);

/* The same for a list of "name=value" and "flag" that ends in NULL, or is NULL. */
bool options_parse(OptionSet *set, const char *const *words, lid_error *error);

bool options_have(const OptionSet *set, const char *name); /* whether it was given */
const char *options_first_given(const OptionSet *set, const char *prefix); /* its name, or NULL */
bool option_takes_pairs(const Option *option);

/* An option that has an effect only in some uses of a command. */
typedef struct OptionScope {
    const char *name;
    bool applies;
    const char *use; /* ends the sentence "--size is only for" */
} OptionScope;

/* The warning where such an option is given in vain. It takes the scope's name and its use. */
#define IDLE_OPTION_WARNING "--%s has no effect: it is only for %s"

/* Fails for an option that was given and would have no effect. */
bool options_check_scopes(const OptionSet *set, const OptionScope *scopes, size_t count,
                          lid_error *error);

void options_free(OptionSet *set); /* the lists that its options filled */

#endif
