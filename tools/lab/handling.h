/* What is done to a lamp as a whole once it is read: renaming its sources, and aiming it by its
 * cut-off. */
#ifndef LID_HANDLING_H
#define LID_HANDLING_H

#include "formats/base/options.h"
#include "formats/lamp/reading/read_options.h"

typedef struct Handling {
    TextList renames;  /* each OLD=NEW, where a * in OLD stands for the same text in NEW */
    TextList prefixes; /* one for each input */
    bool auto_aim, aim_sideways;
    Angles cut_off; /* the H of the vertical scan, and the V where the cut-off belongs */
    const char *aim_mode;
} Handling;

/* Sets the defaults too. `check` has an --auto-aim of its own, which is left as it is. */
void add_handling_options(OptionSet *set, Handling *handling);
bool handling_check(const Handling *handling, const OptionSet *set, size_t input_count,
                    lid_error *error);

bool lamp_rename_sources(Lamp *lamp, const char *rule, lid_error *error);
bool lamp_prefix_sources(Lamp *lamp, const char *prefix, lid_error *error);

/* Reads each input as a lamp of its own, with its own modes table, and joins them. `prefixes` has
 * one for each input, or is NULL. */
bool lamp_load_joined(Lamp *lamp, const char *const *paths, size_t count,
                      const char *const *prefixes, const ReadOptions *options, lid_error *error);

/* The `aim` correction that puts the cut-off in its place. */
bool lamp_find_aim(Lamp *lamp, const Handling *handling, Angles *aim, lid_error *error);

#endif
