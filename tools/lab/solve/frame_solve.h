/* Finds the frame that shows a picture on the road or a wall. */
#ifndef LID_FRAME_SOLVE_H
#define LID_FRAME_SOLVE_H

#include "photometry/imager/imager.h"
#include "tools/lab/solve/projection.h"

typedef struct FrameSolution {
    float *values;   /* for each of the imager's pixels; the caller frees them */
    double white_lx; /* as picture_to_target gives it; 0 if no pixel reaches the picture */
    bool is_cut_off; /* the picture is lit at the frame's edge, and so goes on past it */
} FrameSolution;

/* Undoes the perspective, the lens, the fall of the `on` scan, the veil and the gamma. The blur
 * stays, and so does the light of a black frame. */
bool frame_solve(FrameSolution *solution, const Imager *imager, Picture picture, Screen screen,
                 lid_error *error);

#endif
