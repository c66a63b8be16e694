/* The text of a .imager file. See lid-imagers(7). */
#ifndef LID_IMAGER_DESCRIPTION_H
#define LID_IMAGER_DESCRIPTION_H

#include "formats/base/buffer.h"
#include "formats/base/span.h"
#include "photometry/imager/lens.h"

#define IMAGER_ENDING "imager"

typedef enum ImagerKey {
    KEY_ON,
    KEY_OFF,
    KEY_WARP,
    KEY_PIXELS,
    KEY_FIELD,
    KEY_BLUR,
    KEY_VEIL,
    KEY_GAMMA,
    KEY_COUNT,
    FILE_KEY_COUNT = KEY_PIXELS /* the keys before this one name files */
} ImagerKey;

typedef struct ImagerDescription {
    const char *path;
    Span values[KEY_COUNT];  /* in the text */
    size_t lines[KEY_COUNT]; /* 0 for a key that is left out */
    lid_imager optics;       /* only its numbers */
    Window field;
} ImagerDescription;

/* `text` is decoded already, and must outlive the description, as must `path`. */
bool imager_description_parse(ImagerDescription *description, Span text, const char *path,
                              lid_error *error);

/* Replaces `path` with that of the file that a key names, which is relative to the description. */
bool imager_description_file(const ImagerDescription *description, ImagerKey key, Buffer *path,
                             lid_error *error);

#endif
