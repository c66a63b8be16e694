/* The buffers that one camera draws into. */
#ifndef LID_VIEW_H
#define LID_VIEW_H

#include "render/gpu/gl.h"
#include "scene/camera.h"

/* A draw into a view's `surfaces` fills its `light` too. surface_outputs.glsl has these locations.
 */
enum {
    SURFACE_OUTPUT,
    LIGHT_OUTPUT
};

typedef struct View {
    Lens lens;
    float near_m;       /* the distance of the near clipping plane */
    bool is_mirrored;   /* it looks up through the scene's mirror, and sees only what is above it */
    bool omits_gbuffer; /* it is not filled, since nothing was known to read it */
    PixelBox known_sky; /* outside this, the sky in `light` holds what earlier pictures left */
    GLuint depth;       /* the depth buffer of all its targets */
    Target surfaces;    /* the G-buffer; surface.glsl has its layout */
    Target light;       /* the light buffer: cd/m² in RGB, and lx in A */
    Target arriving;    /* the colorimeter's: X, Y, Z and unknown, in lx; made when first needed */
} View;

/* Sets the lens, and makes new buffers if its size has changed. */
void view_resize(View *view, Lens lens, const Scene *scene);
void view_free(View *view);
void view_set_uniforms(Gl *gl, const View *view); /* those of view.glsl */

/* For reading. It must not have been omitted. */
const Target *view_gbuffer(const View *view);

/* The pixel counts from the top left. A radius of 0 gives that pixel alone. */
PixelBox view_box_around(const View *view, int x, int y, int radius);

/* The view's scissor in a coarser target that covers the same picture. */
PixelBox view_scissor_in(const View *view, const Target *coarse);

/* The lens of the part that is drawn, which is the scissor if the view has one. */
Lens view_drawn_lens(const View *view);

typedef enum PixelMask {
    ON_SURFACES,
    ON_SKY
} PixelMask;

/* Has the depth test limit a draw at the far plane to the surfaces or to the sky. The bound target
 * must have a view's depth buffer. */
void view_mask_pixels(PixelMask where);

/* The same, with a full-screen draw. */
void draw_masked(Gl *gl, PixelMask where);

#endif
