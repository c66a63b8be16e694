#include "render/pipeline/view.h"

#include "base/maths.h"

#include <assert.h>

void view_free(View *view)
{
    target_free(&view->surfaces);
    target_free(&view->light);
    target_free(&view->arriving);
    glDeleteTextures(1, &view->depth);
    *view = (View){0};
}

/* A camera high above the road has nothing close to it. Moving the near plane out gives the depth
 * buffer enough precision at the ground. */
static float near_plane_m(const View *view, const Scene *scene)
{
    const Pose *pose = &view->lens.pose;
    float nearest_m = 1000;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        if (lens_may_see(&view->lens, instance)) {
            nearest_m = fminf(nearest_m, -instance_extent_m(instance, pose->origin_m,
                                                            glms_vec3_negate(pose->forward)));
        }
    }
    for (size_t i = 0; i < scene->glow_count; i++) {
        nearest_m = fminf(nearest_m, pose_local_point(pose, scene->glows[i].pose.origin_m).x);
    }
    return fmaxf(0.3f, nearest_m / 2);
}

static void create_buffers(View *view, int width, int height)
{
    view->depth = texture_create(GL_DEPTH_COMPONENT32F, width, height, GL_NEAREST);
    target_resize(&view->light, GL_RGBA32F, width, height, view->depth);
    target_resize(&view->surfaces, GL_RGBA32UI, width, height, view->depth);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + LIGHT_OUTPUT, GL_TEXTURE_2D,
                           view->light.texture, 0);
}

void view_resize(View *view, Lens lens, const Scene *scene)
{
    if (lens.width != view->surfaces.width || lens.height != view->surfaces.height) {
        view_free(view);
        create_buffers(view, lens.width, lens.height);
    }
    view->lens = lens;
    view->known_sky = (PixelBox){0, 0, lens.width, lens.height};
    view->near_m = near_plane_m(view, scene);
}

const Target *view_gbuffer(const View *view)
{
    assert(!view->omits_gbuffer);
    return &view->surfaces;
}

PixelBox view_box_around(const View *view, int x, int y, int radius)
{
    int row = view->lens.height - 1 - y;
    return (PixelBox){x - radius, row - radius, x + radius + 1, row + radius + 1};
}

PixelBox view_scissor_in(const View *view, const Target *coarse)
{
    PixelBox box = view->light.scissor;
    double across = (double)coarse->width / view->lens.width;
    double up = (double)coarse->height / view->lens.height;
    return (PixelBox){(int)floor(across * box.left), (int)floor(up * box.bottom),
                      (int)ceil(across * box.right), (int)ceil(up * box.top)};
}

Lens view_drawn_lens(const View *view)
{
    Lens lens = view->lens;
    PixelBox box = view->surfaces.scissor;
    if (box.right > box.left) {
        lens.middle_x -= (float)box.left;
        lens.middle_y -= (float)(lens.height - box.top);
        lens.width = box.right - box.left;
        lens.height = box.top - box.bottom;
    }
    return lens;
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

void view_mask_pixels(PixelMask where)
{
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    glDepthFunc(where == ON_SKY ? GL_LEQUAL : GL_GREATER);
}

void draw_masked(Gl *gl, PixelMask where)
{
    view_mask_pixels(where);
    gl_draw_screen(gl);
}
