/* An imager as the lab describes it: its lens, and its two scans exactly as measured. */
#ifndef LID_LAB_IMAGER_H
#define LID_LAB_IMAGER_H

#include "imager/imager.h"
#include "photometry/distribution.h"

typedef struct Imager {
    /* Its lens tables point to the two arrays below. Its source, grid and scans are not set. */
    lid_imager optics;
    lid_angles to_angles[LID_LENS_NODES];
    lid_pixel to_pixel[LID_LENS_NODES];
    Distribution on, off;
} Imager;

/* Copies the numbers of `optics`, and its lens if it has one. The scans are left empty. NULL on
 * failure. */
Imager *imager_create(const lid_imager *optics, lid_error *error);
void imager_destroy(Imager *imager);

/* A dark `off` scan, for an imager that has none. */
bool imager_darken_off(Imager *imager, lid_error *error);

/* The uniform grid that liblid keeps both scans on. */
lid_grid imager_scan_grid(const Imager *imager);

/* What an imager shows. Zeroed, it is white. */
typedef struct ImagerFrame {
    float *values; /* of each pixel, from 0 to 1, with the top row first */
    float mean;    /* of their flux */
} ImagerFrame;

/* From grey values of any size, which are stretched over the imager's pixels. */
bool imager_frame_create(ImagerFrame *frame, const Imager *imager, const lid_frame *values,
                         lid_error *error);
void imager_frame_free(ImagerFrame *frame);

/* As lid_beam_set_frame takes it, unless it is white. */
static inline lid_frame frame_values(const ImagerFrame *frame, const lid_imager *optics)
{
    return (lid_frame){frame->values, LID_FRAME_FLOAT, optics->columns, optics->rows};
}

/* The formula of lid_imager.h at weight 1, from the measurements. */
double imager_exact_cd(const Imager *imager, const ImagerFrame *frame, Angles at);

/* The same, where the caller already has the formula's `local`: the blurred flux in that
 * direction. */
double imager_mix_cd(const Imager *imager, Angles at, float local, float mean);

#endif
