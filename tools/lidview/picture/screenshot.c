#include "tools/lidview/picture/screenshot.h"

#include "formats/images/exr_write.h"
#include "tools/lidview/picture/overlay.h"

/* GL's rows run upward, and cairo's downward. */
static void paint_picture(cairo_t *cr, const Viewer *half)
{
    const Target *picture = renderer_picture(half->renderer);
    cairo_surface_t *rows =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, picture->width, picture->height);
    if (cairo_surface_status(rows) == CAIRO_STATUS_SUCCESS) {
        glBindFramebuffer(GL_FRAMEBUFFER, picture->framebuffer);
        glReadPixels(0, 0, picture->width, picture->height, GL_BGRA, GL_UNSIGNED_BYTE,
                     cairo_image_surface_get_data(rows));
        cairo_surface_mark_dirty(rows);
    }
    cairo_save(cr);
    cairo_translate(cr, 0, half->top + picture->height);
    cairo_scale(cr, 1, -1);
    cairo_set_source_surface(cr, rows, 0, 0);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(rows);
}

static bool antialias(Viewer *viewer, lid_error *error)
{
    while (!viewer_is_smooth(viewer)) {
        if (!viewer_smooth(viewer, error)) {
            return false;
        }
    }
    return true;
}

/* The picture with its overlay. Destroy `image` whatever this returns. */
static bool draw_as_shown(Viewer *viewer, cairo_surface_t **image, const char *path,
                          lid_error *error)
{
    *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, viewer->settings->width,
                                        viewer->settings->height);
    cairo_t *cr = cairo_create(*image);
    for (const Viewer *half = viewer; half; half = half->other) {
        paint_picture(cr, half);
    }
    overlay_draw(cr, viewer);
    bool ok = gl_check(&viewer->gl, error) && canvas_check(cairo_status(cr), path, error);
    cairo_destroy(cr);
    return ok;
}

static bool save_png(Viewer *viewer, const char *path, lid_error *error)
{
    cairo_surface_t *image = NULL;
    bool ok = antialias(viewer, error) && draw_as_shown(viewer, &image, path, error) &&
              canvas_save_png(image, path, error);
    cairo_surface_destroy(image);
    return ok;
}

static bool save_exr(Viewer *viewer, const char *path, lid_error *error)
{
    static const ExrChannel channels[] = {{"R", 0}, {"G", 1}, {"B", 2}, {"lux", 3}};
    if (viewer->other) {
        return lid_fail(error, path, 0, "an EXR holds one lamp's light; leave --compare out");
    }
    const Target *light = renderer_light(viewer->renderer);
    float *pixels = target_read_floats(light);
    if (!pixels) {
        return lid_fail_memory(error);
    }
    ExrPicture picture = {light->width,
                          light->height,
                          pixels,
                          4,
                          channels,
                          COUNT_OF(channels),
                          "R, G and B are linear sRGB in cd/m2; lux is the illuminance"};
    Buffer bytes = {0};
    bool ok = gl_check(&viewer->gl, error) && exr_encode(&picture, &bytes, error) &&
              file_write_buffer(path, &bytes, error);
    buffer_free(&bytes);
    free(pixels);
    return ok;
}

bool screenshot_save(Viewer *viewer, const char *path, lid_error *error)
{
    return viewer_protect_inputs(viewer, path, error) && viewer_make_exact(viewer, error) &&
           (span_is(path_ending(path), "exr") ? save_exr(viewer, path, error)
                                              : save_png(viewer, path, error));
}

bool screenshot_add_to_film(Viewer *viewer, Film *film, lid_error *error)
{
    cairo_surface_t *image = NULL;
    bool is_draft = viewer->settings->quality == QUALITY_DRAFT;
    viewer_read_for_overlay(viewer);
    bool ok = (is_draft || antialias(viewer, error)) &&
              draw_as_shown(viewer, &image, film->path, error) && film_add(film, image, error);
    cairo_surface_destroy(image);
    return ok;
}
