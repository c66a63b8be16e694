/* One imager's part of a beam: its frame, and its light at the nodes of the lamp's grid. */
#ifndef LID_IMAGER_BEAM_H
#define LID_IMAGER_BEAM_H

#include "blurred_frame.h"
#include "nodes.h"

typedef struct lid_imager_beam {
    const lid_imager *imager;
    lid_blurred_frame *frame;
    float weight;
    NodeBox box;          /* the nodes that it reaches */
    lid_imager_ray *rays; /* for each of those */
    float *cd;            /* likewise, at weight 1 */
    bool is_sampled;      /* `cd` is of the frame as it is now */
} lid_imager_beam;

/* False when memory runs out. Start it zeroed, and free it whatever this returns. */
bool lid_imager_beam_create(lid_imager_beam *beam, const lid_imager *imager, const lid_grid *grid);
void lid_imager_beam_free(lid_imager_beam *beam);

lid_status lid_imager_beam_set_frame(lid_imager_beam *beam, const lid_frame *frame);

/* Takes its weight from `weights`, and adds its light to texels on the lamp's grid. */
void lid_imager_beam_combine(lid_imager_beam *beam, const float *weights, float *texels,
                             size_t grid_width);

float lid_imager_beam_candela(const lid_imager_beam *beam, lid_angles angles);

#endif
