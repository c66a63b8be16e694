#include "base/maths.h"
#include "tools/lidview/window/ui.h"

void pane_free(Pane *pane)
{
    cairo_surface_destroy(pane->surface);
    glDeleteTextures(1, &pane->texture);
    *pane = (Pane){0};
}

static bool has_ink(const Pane *pane)
{
    return pane->ink.box.top > pane->ink.box.bottom;
}

/* The rest of a pane is clear already. */
static void wipe_ink(cairo_t *cr, const Pane *pane)
{
    PixelBox ink = pane->ink.box;
    cairo_set_operator(cr, CAIRO_OPERATOR_CLEAR);
    cairo_rectangle(cr, ink.left, pane->box.height - ink.top, ink.right - ink.left,
                    ink.top - ink.bottom);
    cairo_fill(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_OVER);
}

cairo_t *pane_begin(Pane *pane, Box box)
{
    if (box.width != pane->box.width || box.height != pane->box.height) {
        pane_free(pane);
        pane->surface =
            cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)box.width, (int)box.height);
        pane->texture = texture_create(GL_BGRA, (int)box.width, (int)box.height, GL_NEAREST);
    }
    pane->box = box;
    cairo_t *cr = cairo_create(pane->surface);
    if (has_ink(pane)) {
        wipe_ink(cr, pane);
    }
    return cr;
}

/* A pixel of cairo's is 0 where nothing was drawn, and has its alpha in the highest byte. */
static Ink find_ink(const uint32_t *pixels, int width, int height)
{
    PixelBox box = {width, height, 0, 0};
    uint32_t in_all = UINT32_MAX;
    for (int y = 0; y < height; y++) {
        const uint32_t *row = pixels + (size_t)(height - 1 - y) * (size_t)width;
        uint32_t in_any = 0;
        for (int x = 0; x < width; x++) {
            in_any |= row[x];
            in_all &= row[x];
        }
        if (!in_any) {
            continue;
        }
        int left = 0;
        int right = width;
        while (!row[left]) {
            left++;
        }
        while (!row[right - 1]) {
            right--;
        }
        box = (PixelBox){MIN(box.left, left), MIN(box.bottom, y), MAX(box.right, right), y + 1};
    }
    return (Ink){box, .is_opaque = in_all >> 24 == 255};
}

void pane_end(Pane *pane, cairo_t *cr)
{
    cairo_destroy(cr);
    cairo_surface_flush(pane->surface);
    const uint32_t *pixels = (const void *)cairo_image_surface_get_data(pane->surface);
    int width = (int)pane->box.width;
    int height = (int)pane->box.height;
    pane->ink = pixels ? find_ink(pixels, width, height) : (Ink){0};
    if (has_ink(pane)) {
        PixelBox ink = pane->ink.box;
        int first_row = height - ink.top;
        glBindTexture(GL_TEXTURE_2D, pane->texture);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, first_row, width, ink.top - ink.bottom, GL_BGRA,
                        GL_UNSIGNED_BYTE, pixels + (size_t)first_row * (size_t)width);
    }
}

void window_show_texture(Gl *gl, GLuint texture, PixelBox place, bool starts_at_top)
{
    glViewport(place.left, place.bottom, place.right - place.left, place.top - place.bottom);
    gl_use(gl, "pane.vert", "pane.frag", "");
    gl_texture(gl, "pane", texture);
    gl_int(gl, "starts_at_top", starts_at_top);
    gl_draw(gl, GL_TRIANGLES, 6);
}

void pane_show(const Pane *pane, Gl *gl, int window_height)
{
    if (!has_ink(pane)) {
        return;
    }
    Box box = pane->box;
    int left = (int)box.x;
    int bottom = window_height - (int)(box.y + box.height);
    PixelBox ink = pane->ink.box;
    if (!pane->ink.is_opaque) {
        gl_blend(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
        gl_scissor(
            (PixelBox){left + ink.left, bottom + ink.bottom, left + ink.right, bottom + ink.top});
    }
    window_show_texture(gl, pane->texture,
                        (PixelBox){left, bottom, left + (int)box.width, bottom + (int)box.height},
                        true);
    gl_reset_state();
}

double ui_scale(const Ui *ui)
{
    return ui->viewer->settings->ui_scale;
}

Box ui_points(const Ui *ui, Box pixels)
{
    double scale = ui_scale(ui);
    return (Box){pixels.x / scale, pixels.y / scale, pixels.width / scale, pixels.height / scale};
}

Box ui_pixels(const Ui *ui, Box points)
{
    double scale = ui_scale(ui);
    double left = round(points.x * scale);
    double top = round(points.y * scale);
    return (Box){left, top, fmax(round((points.x + points.width) * scale) - left, 1),
                 fmax(round((points.y + points.height) * scale) - top, 1)};
}

Pointer ui_pointer(const Ui *ui)
{
    Pointer pointer = ui->pointer;
    pointer.x /= ui_scale(ui);
    pointer.y /= ui_scale(ui);
    pointer.press_x /= ui_scale(ui);
    pointer.press_y /= ui_scale(ui);
    return pointer;
}
