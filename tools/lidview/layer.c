#include "tools/lidview/ui.h"

void layer_free(Layer *layer)
{
    cairo_surface_destroy(layer->surface);
    glDeleteTextures(1, &layer->texture);
    *layer = (Layer){0};
}

cairo_t *layer_begin(Layer *layer, Box box)
{
    if (box.width != layer->box.width || box.height != layer->box.height) {
        layer_free(layer);
        layer->surface =
            cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)box.width, (int)box.height);
        layer->texture = texture_create(GL_RGBA8, (int)box.width, (int)box.height, GL_NEAREST);
    }
    layer->box = box;
    cairo_t *cr = cairo_create(layer->surface);
    cairo_set_operator(cr, CAIRO_OPERATOR_CLEAR);
    cairo_paint(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_OVER);
    return cr;
}

void layer_end(Layer *layer, cairo_t *cr)
{
    cairo_destroy(cr);
    cairo_surface_flush(layer->surface);
    const unsigned char *pixels = cairo_image_surface_get_data(layer->surface);
    if (pixels) {
        glBindTexture(GL_TEXTURE_2D, layer->texture);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, (int)layer->box.width, (int)layer->box.height,
                        GL_BGRA, GL_UNSIGNED_BYTE, pixels);
    }
}

void layer_show(const Layer *layer, Gl *gl, int window_height)
{
    Box box = layer->box;
    double top = window_height - box.y;
    glViewport((int)box.x, (int)(top - box.height), (int)box.width, (int)box.height);
    gl_blend(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    gl_use(gl, "screen.vert", "layer.frag", "");
    gl_texture(gl, "layer", layer->texture);
    gl_vec2(gl, "top_left", box.x, top);
    gl_draw_screen(gl);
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
