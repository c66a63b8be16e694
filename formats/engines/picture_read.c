#include "formats/engines/picture_read.h"

#include "core/cursor.h"
#include "formats/base/file.h"
#include "formats/plot/canvas.h"

enum {
    LARGEST_SIDE = 8192,
    SIZE_OFFSET = 16
};

bool picture_is_png(const char *path)
{
    return file_starts_with(path, span_of("\x89PNG"));
}

static cairo_status_t take_bytes(void *cursor, unsigned char *to, unsigned int size)
{
    lid_cursor_copy(cursor, to, size);
    return ((lid_cursor *)cursor)->overrun ? CAIRO_STATUS_READ_ERROR : CAIRO_STATUS_SUCCESS;
}

static bool is_too_large(lid_cursor cursor)
{
    lid_cursor_take(&cursor, SIZE_OFFSET);
    uint32_t width = __builtin_bswap32(lid_cursor_u32(&cursor));
    return width > LARGEST_SIDE || __builtin_bswap32(lid_cursor_u32(&cursor)) > LARGEST_SIDE;
}

static bool take_shades(Picture *picture, cairo_surface_t *png)
{
    *picture =
        (Picture){NULL, cairo_image_surface_get_width(png), cairo_image_surface_get_height(png)};
    cairo_surface_t *flat =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, picture->width, picture->height);
    cairo_t *cr = cairo_create(flat);
    cairo_set_source_surface(cr, png, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_flush(flat);
    const uint32_t *pixels = (const uint32_t *)cairo_image_surface_get_data(flat);
    size_t count = (size_t)picture->width * (size_t)picture->height;
    picture->shades = pixels ? calloc(count, sizeof(float)) : NULL;
    for (size_t i = 0; picture->shades && i < count; i++) {
        picture->shades[i] = (float)colour_luminance((Colour){(pixels[i] >> 16 & 255) / 255.0,
                                                              (pixels[i] >> 8 & 255) / 255.0,
                                                              (pixels[i] & 255) / 255.0});
    }
    cairo_surface_destroy(flat);
    return picture->shades != NULL;
}

bool picture_read(Picture *picture, const char *path, lid_error *error)
{
    Buffer bytes = {0};
    bool ok = file_read(path, &bytes, error);
    lid_cursor cursor = {.next = (const uint8_t *)buffer_text(&bytes), .left = bytes.count};
    ok = ok && (!is_too_large(cursor) ||
                lid_fail(error, path, 0, "past the limit of %d pixels a side", LARGEST_SIDE));
    if (ok) {
        cairo_surface_t *png = cairo_image_surface_create_from_png_stream(take_bytes, &cursor);
        ok = (cairo_surface_status(png) == CAIRO_STATUS_SUCCESS ||
              lid_fail(error, path, 0, "the PNG is cut short or damaged")) &&
             (take_shades(picture, png) || lid_fail_memory(error));
        cairo_surface_destroy(png);
    }
    buffer_free(&bytes);
    return ok;
}
