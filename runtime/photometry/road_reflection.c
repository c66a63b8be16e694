#include "photometry/road_reflection.h"

#include "base/maths.h"

#define ASPHALT_ALBEDO 0.0902

/* R_L is measured at 30 m, with the lamp 0.65 m and the eye 1.2 m high. */
#define STANDARD_COS_LIGHT (0.65 / 30)
#define STANDARD_COS_VIEW (1.2 / 30)

/* At grazing angles the sides of the stones send light back to the lamp. That lobe adds what the
 * diffuse term lacks to reach R_L in the standard geometry. How it fades is tuned by eye. */
double road_reflection(double retro_mcd, ReflectionCosines cosines)
{
    if (cosines.light <= 0) {
        return 0;
    }
    double strength = fmax(retro_mcd / 1000 - ASPHALT_ALBEDO * STANDARD_COS_LIGHT / M_PI, 0);
    double from_above = square((1 - cosines.view) / (1 - STANDARD_COS_VIEW));
    double from_aside = square(square(0.5 + 0.5 * cosines.between));
    return ASPHALT_ALBEDO * cosines.light / M_PI + strength * from_above * from_aside;
}
