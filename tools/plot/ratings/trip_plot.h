/* The glare and the reach along a drive. */
#ifndef LID_TRIP_PLOT_H
#define LID_TRIP_PLOT_H

#include "formats/lamp/histories.h"
#include "tools/lab/drive/trip/trip.h"

/* PNG, SVG or PDF, by the name's ending. */
bool trip_plot_write(const char *path, const Trip *trip, const char *title,
                     const Histories *histories, lid_error *error);

#endif
