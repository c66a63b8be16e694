/* From what the camera reports to what one lamp must spare: boxes of its own angles, with a limit.
 */
#ifndef LID_MASKS_H
#define LID_MASKS_H

#include "base/error.h"
#include "base/window.h"
#include "control/lid_adb.h"

typedef struct Mask {
    Window window; /* now and for settings.lead_s to come, with the margins */
    double limit_cd;
    bool is_sign;
} Mask;

typedef struct Masks {
    Mask items[LID_ADB_MOST_OBJECTS];
    Window present[LID_ADB_MOST_OBJECTS]; /* of each, as reported, with no lead and no margins */
    size_t count;
    bool is_blind; /* the objects make no sense, or are too many */
} Masks;

bool lid_adb_settings_check(const lid_adb_settings *settings, lid_error *error);

/* Windows and limits are rounded to the safe side, so that a distant vehicle keeps the very same
 * mask for many steps. */
void lid_masks_find(Masks *masks, const lid_adb_settings *settings, const lid_adb_input *input);

bool lid_masks_equal(const Masks *a, const Masks *b);

/* Whether a vehicle is somewhere that the earlier masks did not prepare for. */
bool lid_masks_surprise(const Masks *masks, const Masks *before);

#endif
