/* Beside the map of sources: the frame that each imager shows, as the driver sees it. */
#include "base/maths.h"
#include "base/nodes.h"
#include "tools/lidview/window/ui.h"

#define CAPTION_HEIGHT 18.0
#define LARGEST_SHARE 0.4 /* of the room that it shares with the sources */

static double aspect_of(const lid_imager *imager)
{
    Window field = grid_window(&imager->lens_grid);
    return (field.right_deg - field.left_deg) / (field.top_deg - field.bottom_deg);
}

double frame_map_width(const Headlamp *lamp, Box room)
{
    double width = 0;
    for (size_t i = 0; i < lid_imager_count(lamp->pool.lamp); i++) {
        double height = room.height / (double)lid_imager_count(lamp->pool.lamp) - CAPTION_HEIGHT;
        width = fmax(width, fmax(height * aspect_of(lamp->pool.imagers[i].imager), 90));
    }
    return round(fmin(width, LARGEST_SHARE * room.width));
}

/* The mean over all the pixels in a cell, so that a thin line stays visible. */
static double flux_in_cell(const lid_frame *flux, size_t x, size_t y, Box box)
{
    size_t left = x * flux->columns / (size_t)box.width;
    size_t top = y * flux->rows / (size_t)box.height;
    size_t right = MAX((x + 1) * flux->columns / (size_t)box.width, left + 1);
    size_t bottom = MAX((y + 1) * flux->rows / (size_t)box.height, top + 1);
    uint64_t sum = 0;
    for (size_t row = top; row < bottom; row++) {
        const uint16_t *values = lid_frame_row(flux, row);
        for (size_t column = left; column < right; column++) {
            sum += values[column];
        }
    }
    return (double)sum / (double)((right - left) * (bottom - top) * UINT16_MAX);
}

static void paint_frame(const Ui *ui, cairo_t *cr, Box box, const ImagerLight *light)
{
    cairo_surface_t *surface = cairo_get_target(cr);
    cairo_surface_flush(surface);
    uint32_t *pixels = (uint32_t *)cairo_image_surface_get_data(surface);
    Box pane = ui->map_pane.box;
    lid_frame flux = lid_blurred_frame_flux(light->frame->blurred);
    for (size_t y = 0; pixels && y < (size_t)box.height; y++) {
        uint32_t *row =
            pixels + (size_t)((box.y + (double)y - pane.y) * pane.width + box.x - pane.x);
        for (size_t x = 0; x < (size_t)box.width; x++) {
            double lit = sqrt(MIN(light->weight, 1) * flux_in_cell(&flux, x, y, box));
            row[x] = canvas_pixel((Colour){lit, lit, lit});
        }
    }
    cairo_surface_mark_dirty(surface);
}

/* NULL if it is off. */
static const ImagerLight *light_of(const Ui *ui, const GlImager *imager)
{
    const Beam *beam = ui->viewer->shot.beams[source_map_side(&ui->map)];
    return beam ? imager_lights_find(&beam->imagers, imager) : NULL;
}

ptrdiff_t frame_map_draw(const Ui *ui, cairo_t *cr, Box room)
{
    const Headlamp *lamp = ui->viewer->lamps[source_map_side(&ui->map)];
    Pointer pointer = ui_pointer(ui);
    ptrdiff_t pointed = -1;
    for (size_t i = 0; i < lid_imager_count(lamp->pool.lamp); i++) {
        const lid_imager *imager = lamp->pool.imagers[i].imager;
        const ImagerLight *light = light_of(ui, &lamp->pool.imagers[i]);
        double pitch = floor(room.height / (double)lid_imager_count(lamp->pool.lamp));
        double height = fmin(pitch - CAPTION_HEIGHT, room.width / aspect_of(imager));
        double width = fmin(room.width, height * aspect_of(imager));
        Box box = {room.x, room.y + pitch * (double)i, fmax(floor(width), 1),
                   fmax(floor(height), 1)};
        if (light) {
            paint_frame(ui, cr, ui_pixels(ui, box), light);
        } else {
            canvas_fill(cr, box, CONTROL_COLOUR, 1);
        }
        canvas_text(cr, box.x, box.y + box.height + 10,
                    (TextStyle){10, FAINT_TEXT.colour, .widest = room.width}, "%s%s, %u × %u",
                    lid_source_name(lamp->pool.lamp, imager->source), light ? "" : " is off",
                    imager->columns, imager->rows);
        pointed = box_holds(box, pointer.x, pointer.y) ? (ptrdiff_t)imager->source : pointed;
    }
    return pointed;
}
