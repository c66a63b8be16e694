/* The inner loops of the CPU combiner, in one version for each kind of processor. */
#ifndef LID_KERNELS_H
#define LID_KERNELS_H

#include "core/reading/format.h"

/* Values in cd, row after row with no gaps. */
typedef struct lid_plane {
    float *cd;
    uint32_t width, height;
} lid_plane;

enum {
    LID_PLANE_SLACK = 4
}; /* floats after a plane's end, for the padding of a patch's row */

/* The same in doubles, for sums that are added to for ever. */
typedef struct lid_exact_plane {
    double *cd;
    size_t width;
} lid_exact_plane;

/* A patch or a part of one, with the place in a plane that it is added to. Its width is a multiple
 * of 4. */
typedef struct lid_block {
    float *cd;
    size_t cd_stride;
    size_t first_texel, texel_stride;
    size_t width, height;
} lid_block;

static inline lid_block lid_whole_patch(lid_plane plane, const lid_patch *patch)
{
    size_t stride = lid_patch_stride(patch->width);
    return (lid_block){plane.cd + (size_t)patch->y * plane.width + patch->x,
                       plane.width,
                       patch->first_texel,
                       stride,
                       stride,
                       patch->height};
}

typedef struct lid_kernels {
    void (*add_block)(const lid_block *block, const lid_cookies *cookies, float factor);
    /* Adds every patch of `level` whose source has a weight above zero. */
    void (*add_patches)(lid_plane plane, const lid_cookies *cookies, uint32_t level,
                        const float *weights);
    void (*add_exactly)(lid_exact_plane plane, const lid_patch *patch, const lid_cookies *cookies,
                        double factor);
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
