#include "world/drive.h"

#include "base/maths.h"

/* Two sine waves: 1.2 Hz, which is typical of a car's suspension, and a slower one for the
 * unevenness of the road. The slower frequency and the mix are chosen by eye. */
double drive_nod_deg(const Drive *drive, double time_s)
{
    double phase = 2 * PI * time_s;
    return drive->pitch_deg * (0.6 * sin(1.2 * phase) + 0.4 * sin(0.37 * phase));
}

double drive_curvature_per_m(const Drive *drive)
{
    if (drive->curve == CURVE_NONE) {
        return 0;
    }
    return (drive->curve == CURVE_LEFT ? 1 : -1) / drive->radius_m;
}
