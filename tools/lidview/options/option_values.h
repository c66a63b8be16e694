/* Finds what has changed in the targets of an option table, so that whatever the window changes
 * through an option's own variable is saved with no further code. */
#ifndef LID_OPTION_VALUES_H
#define LID_OPTION_VALUES_H

#include "tools/lidview/options/setup.h"

/* Adds the present value of each option that has a single one. */
void option_values_note(Setup *values, const OptionSet *set);

/* Gives `setup` the present value of each option that differs from the one noted `before`. */
void option_values_put_changes(Setup *setup, const OptionSet *set, const Setup *before);

/* "1.5,2", in the fewest digits that read back as the same numbers. */
typedef struct NumbersText {
    char text[200];
} NumbersText;

NumbersText pair_text(Pair pair, char separator);
NumbersText floats_text(const float *values, size_t count);

#endif
