/* How a lamp or a beam can be had again on a command line, for reports that give one. */
#ifndef LID_ORIGIN_H
#define LID_ORIGIN_H

#include "formats/base/buffer.h"

/* Start one zeroed, which is right for whatever was made or changed in memory. */
typedef struct Origin {
    bool is_known;
    Buffer options; /* as shell_words.h writes them */
} Origin;

static inline void origin_forget(Origin *origin)
{
    buffer_free(&origin->options);
    *origin = (Origin){0};
}

static inline Origin origin_copy(const Origin *original)
{
    Origin copy = {original->is_known, {.failed = original->options.failed}};
    buffer_add_text(&copy.options, buffer_text(&original->options));
    return copy;
}

#endif
