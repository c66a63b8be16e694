/* The eye's point spread function, as a sum of Gaussian blurs that each are twice as wide as the
 * one before. An image pyramid makes them, and its last is as wide as the picture. So the bloom is
 * round, and has no edge, however bright its source. */
#ifndef LID_BLOOM_H
#define LID_BLOOM_H

#include "render/gpu/gl.h"

enum {
    BLOOM_MARGIN = 4, /* texels round each level */
    MAX_BLOOM_LEVELS = 15
};

/* down[0] is the input, and up[0] the result. */
typedef struct Bloom {
    Target down[MAX_BLOOM_LEVELS], up[MAX_BLOOM_LEVELS];
    int level_count;
} Bloom;

/* The size is that of the input, without its margin. */
void bloom_resize(Bloom *bloom, int width, int height);
void bloom_free(Bloom *bloom);

/* A strength of 1 is the eye's. Returns the fraction of the light that it has spread. */
double bloom_draw(Gl *gl, const Bloom *bloom, double texel_deg, double strength);

#endif
