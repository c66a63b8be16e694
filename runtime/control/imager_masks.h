/* How the controller spares vehicles with an imager: it blacks them out in the frame, and dims the
 * whole imager if what leaks through black pixels is still too much. */
#ifndef LID_IMAGER_MASKS_H
#define LID_IMAGER_MASKS_H

#include "control/masks.h"
#include "core/lid_imager.h"

typedef struct MaskedImager {
    const lid_imager *imager;
    /* On the imager's grid: the most that any frame gives where it is masked. */
    float *leak_cd;
} MaskedImager;

/* Unless `masks_frames`, all of its light leaks. False when memory runs out. */
bool lid_masked_imager_create(MaskedImager *masked, const lid_imager *imager, bool masks_frames);

/* The highest value of a table on a grid, within a window. */
double lid_table_most_cd(const lid_grid *grid, const float *table_cd, Window window);

/* Leaves no gaps between the rows. A NULL frame, which is white, gives 8 bits a pixel. */
void lid_imager_copy_frame(const lid_imager *imager, const lid_frame *asked, void *values);

/* Multiplies the flux of the pixels that shine into the window by `share`. Rows have no gaps. */
void lid_imager_dim_window(const lid_imager *imager, void *values, lid_frame_format format,
                           Window window, double share);

#endif
