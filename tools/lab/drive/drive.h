/* The options of lid_lab_drive_create. The drive's own functions are in lid_lab.h. */
#ifndef LID_LAB_DRIVE_H
#define LID_LAB_DRIVE_H

#include "formats/base/options.h"

/* Adds the options with their headings, for listing them. Their targets are NULL. */
void describe_drive_options(OptionSet *set);

#endif
