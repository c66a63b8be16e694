#include "render/pipeline/view.h"

#include "core/maths.h"

void view_free(View *view)
{
    target_free(&view->surfaces);
    target_free(&view->light);
    glDeleteTextures(1, &view->depth);
    *view = (View){0};
}

void view_resize(View *view, Lens lens)
{
    if (lens.width != view->surfaces.width || lens.height != view->surfaces.height) {
        view_free(view);
        view->depth = texture_create(GL_DEPTH_COMPONENT32F, lens.width, lens.height, GL_NEAREST);
        target_resize(&view->surfaces, GL_RGBA32UI, lens.width, lens.height, view->depth);
        target_resize(&view->light, GL_RGBA32F, lens.width, lens.height, view->depth);
    }
    view->lens = lens;
    /* A camera high above the road has nothing close to it. Moving the near plane out gives the
     * depth buffer enough precision at the ground. Nothing in a scene is 30 m tall. */
    view->near_m = MAX(0.3f, (lens.pose.origin_m.z - 30) / 2);
}

void view_set_uniforms(Gl *gl, const View *view)
{
    const Lens *lens = &view->lens;
    gl_vec3(gl, "camera_m", lens->pose.origin_m);
    gl_vec3(gl, "view_forward", lens->pose.forward);
    gl_vec3(gl, "view_right", glms_vec3_negate(lens->pose.left));
    gl_vec3(gl, "view_up", lens->pose.up);
    gl_vec2(gl, "view_size", lens->width, lens->height);
    gl_vec2(gl, "view_middle", lens->middle_x, (float)lens->height - lens->middle_y);
    gl_float(gl, "focal_px", lens->focal_px);
    gl_float(gl, "near_m", view->near_m);
}

int downsample_factor(Lens lens, int pixels)
{
    return (int)MAX(lround(sqrt((double)lens.width * lens.height / pixels)), 1);
}

void draw_masked(Gl *gl, PixelMask where)
{
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    glDepthFunc(where == ON_SKY ? GL_LEQUAL : GL_GREATER);
    gl_draw_screen(gl);
}
