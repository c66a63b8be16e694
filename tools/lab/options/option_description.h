/* An Option as the public headers show it. */
#ifndef LID_OPTION_DESCRIPTION_H
#define LID_OPTION_DESCRIPTION_H

#include "formats/base/options.h"
#include "tools/lab/lid_lab.h"

/* False past the last. */
static inline bool option_describe(const OptionSet *set, size_t index, lid_lab_option *described)
{
    if (index >= set->count) {
        return false;
    }
    const Option *option = &set->options[index];
    *described = (lid_lab_option){
        .name = option->name,
        .value = option->value,
        .help = option->help,
        .heading = set->headings[index],
        .is_repeatable = option->kind == OPTION_TEXTS || option->kind == OPTION_ORDERED ||
                         option_takes_pairs(option),
        .takes_many_pairs = option_takes_pairs(option),
    };
    return true;
}

#endif
