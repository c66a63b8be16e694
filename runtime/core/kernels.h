/* The inner loops of the CPU combiner, in one version for each kind of processor. */
#ifndef LID_KERNELS_H
#define LID_KERNELS_H

#include "format.h"

/* Values in cd, row after row with no gaps. */
typedef struct lid_plane {
    float *cd;
    uint32_t width, height;
} lid_plane;

enum {
    LID_PLANE_SLACK = 4
}; /* floats after a plane's end, for the padding of a patch's row */

typedef struct lid_kernels {
    /* Adds every patch of `level` whose source has a weight above zero. */
    void (*add_patches)(lid_plane plane, const lid_cookies *cookies, uint32_t level,
                        const float *weights);
    /* Upsamples the next coarser level into `fine`. `scratch` holds lid_enlarge_scratch(fine)
     * floats. All versions give bit-identical results. */
    void (*enlarge)(lid_plane fine, lid_plane coarse, float *scratch);
} lid_kernels;

static inline size_t lid_enlarge_scratch(lid_plane fine)
{
    return 2 * ((size_t)fine.width + 1);
}

const lid_kernels *lid_kernels_portable(void);
const lid_kernels *lid_kernels_avx2(void); /* NULL where the processor lacks it */
const lid_kernels *lid_kernels_best(void);

/* lid_beam_create, for cookies that need not be in a file yet, and with a chosen version. */
lid_beam *lid_beam_create_with(const lid_grid *grid, const lid_cookies *cookies,
                               const lid_kernels *kernels);

#endif
