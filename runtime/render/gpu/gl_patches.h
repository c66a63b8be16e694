/* A lamp's patches on the graphics card, and the draws that add them to a level of a beam. */
#ifndef LID_GL_PATCHES_H
#define LID_GL_PATCHES_H

#include "render/gpu/bundles.h"
#include "render/gpu/gl.h"

/* The instances of one kind of draw, ordered by level. */
typedef struct Instances {
    GLuint buffer;
    GLuint vertex_arrays[LID_MAX_LEVELS];
    GLsizei counts[LID_MAX_LEVELS];
} Instances;

typedef struct GlPatches {
    Instances singles, bundles;
    GLuint array;                 /* the cookies as liblid has them, if there are singles */
    GLuint texel_buffer, bundled; /* the bundles' texels, and a buffer texture of them */
    GLuint weights;
    size_t source_count;
    lid_texel_format format;
    bool has_colour; /* a weight is then a Tinted, and otherwise a float */
} GlPatches;

/* Call gl_patches_free even if this fails. */
bool gl_patches_create(GlPatches *patches, const lid_lamp *lamp, bool has_colour, lid_error *error);
void gl_patches_free(GlPatches *patches);

void gl_patches_set_weights(const GlPatches *patches, const void *weights);

/* Adds the patches of one level to `target`, which is bound. */
void gl_patches_add(Gl *gl, const GlPatches *patches, uint32_t level, const Target *target);

#endif
