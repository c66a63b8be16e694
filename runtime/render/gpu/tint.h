/* How a beam's texture holds colour. The first channel is the candela, as for any lamp. The next
 * two are linear sRGB's red and blue, each minus the candela, and the last is the candela whose
 * colour is known. So zeros in those three are white light of unknown colour. colour.glsl reads
 * them. */
#ifndef LID_TINT_H
#define LID_TINT_H

#include "core/colours.h"

typedef struct Tinted {
    float cd, more_red_cd, more_blue_cd, known_cd;
} Tinted;

static inline Tinted tinted_of(lid_xyz light)
{
    double cd = light.y_cd + light.unknown_cd;
    lid_rgb rgb = lid_rgb_of(light);
    return (Tinted){(float)cd, (float)(rgb.red - cd), (float)(rgb.blue - cd), (float)light.y_cd};
}

#endif
