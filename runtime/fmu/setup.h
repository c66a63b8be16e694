/* The file in an FMU's resources that holds the choices of its export. Only the binaries of that
 * same FMU read it, so it needs no version. It is an FmuSetup, and then for each side: the
 * commands to start with and the low beam's as floats; an FmuDimming, and if that has points, those
 * and each source's full current; and for each imager a lid_frame_format in 4 bytes and the frame's
 * values. A format of 0 is a white frame, with no values. */
#ifndef LID_FMU_SETUP_H
#define LID_FMU_SETUP_H

#include "control/lid_adb.h"

#define FMU_SETUP_FILE "setup.bin"
#define FMU_LEFT_FILE "left.lid"
#define FMU_RIGHT_FILE "right.lid"

typedef struct FmuSetup {
    char guid[40];
    float mount_height_m, mount_spacing_m;
    uint32_t has_right_lamp; /* or else the left one serves both sides */
    uint32_t has_controller;
    lid_adb_settings controller;
} FmuSetup;

typedef struct FmuDimming {
    double exponent;
    uint32_t bits;
    uint32_t point_count; /* of a measured curve, or 0 */
} FmuDimming;

#endif
