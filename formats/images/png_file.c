#include "formats/images/png_file.h"

#include "formats/base/file.h"
#include "photometry/colour_scale.h"

#include <png.h>
#include <stdlib.h>
#include <zlib.h>

enum {
    LARGEST_SIDE = 8192,
    RGBA_SIZE = 4
};

bool file_is_png(const char *path)
{
    return file_starts_with(path, span_of("\x89PNG"));
}

static float shade_of(const uint8_t *rgba)
{
    double opacity = rgba[3] / 255.0;
    return (float)colour_luminance(
        (Colour){opacity * rgba[0] / 255, opacity * rgba[1] / 255, opacity * rgba[2] / 255});
}

static bool fail_damaged(const png_image *png, const char *path, lid_error *error)
{
    return lid_fail(error, path, 0, "the PNG is cut short or damaged (%s)", png->message);
}

static bool decode(RgbaPicture *picture, png_image *png, const char *path, lid_error *error)
{
    if (png->width > LARGEST_SIDE || png->height > LARGEST_SIDE) {
        return lid_fail(error, path, 0, "past the limit of %d pixels a side", LARGEST_SIDE);
    }
    size_t count = (size_t)png->width * png->height;
    png->format = PNG_FORMAT_RGBA;
    png->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    *picture = (RgbaPicture){calloc(count, RGBA_SIZE), (int)png->width, (int)png->height};
    return (picture->pixels || lid_fail_memory(error)) &&
           (png_image_finish_read(png, NULL, picture->pixels, 0, NULL) ||
            fail_damaged(png, path, error));
}

bool png_read_rgba(RgbaPicture *picture, const char *path, lid_error *error)
{
    Buffer bytes = {0};
    png_image png = {.version = PNG_IMAGE_VERSION};
    bool ok = file_read(path, &bytes, error) &&
              (png_image_begin_read_from_memory(&png, buffer_text(&bytes), bytes.count) ||
               fail_damaged(&png, path, error)) &&
              decode(picture, &png, path, error);
    png_image_free(&png);
    buffer_free(&bytes);
    return ok;
}

bool png_read_picture(Picture *picture, const char *path, lid_error *error)
{
    RgbaPicture read = {0};
    bool ok = png_read_rgba(&read, path, error);
    size_t count = (size_t)read.width * (size_t)read.height;
    if (ok) {
        *picture = (Picture){calloc(count, sizeof(float)), read.width, read.height};
        ok = picture->shades || lid_fail_memory(error);
    }
    for (size_t i = 0; ok && i < count; i++) {
        picture->shades[i] = shade_of(read.pixels + RGBA_SIZE * i);
    }
    free(read.pixels);
    return ok;
}

bool png_encode_rgb(const uint8_t *pixels, size_t width, size_t height, Buffer *out,
                    lid_error *error)
{
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)width,
                     .height = (png_uint_32)height,
                     .format = PNG_FORMAT_RGB};
    size_t start = out->count;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    void *bytes = buffer_extend(out, size);
    if (!bytes) {
        return lid_fail_memory(error);
    }
    if (!png_image_write_to_memory(&png, bytes, &size, 0, pixels, 0, NULL)) {
        return lid_fail(error, NULL, 0, "cannot encode the PNG: %s", png.message);
    }
    buffer_truncate(out, start + size);
    return true;
}

static void add_big_endian(Buffer *out, uint32_t value)
{
    png_byte bytes[sizeof value];
    png_save_uint_32(bytes, value);
    buffer_add(out, bytes, sizeof bytes);
}

static void add_chunk(Buffer *out, const char *type, const Buffer *data)
{
    uLong check = crc32(0, (const Bytef *)type, (uInt)strlen(type));
    add_big_endian(out, (uint32_t)data->count);
    buffer_add_text(out, type);
    buffer_add(out, data->items, data->count);
    add_big_endian(out,
                   (uint32_t)crc32(check, (const Bytef *)buffer_text(data), (uInt)data->count));
    out->failed |= data->failed;
}

/* libpng's simple interface writes no text, so the chunk is put in before the file's last. */
void png_add_text(Buffer *file, const char *keyword, const char *text)
{
    enum {
        END_CHUNK_SIZE = 12
    };
    static const char plain_and_in_no_language[4] = {0};
    Buffer data = {0};
    buffer_add_string(&data, keyword);
    buffer_add(&data, plain_and_in_no_language, sizeof plain_and_in_no_language);
    buffer_add_text(&data, text);
    buffer_truncate(file, file->count - END_CHUNK_SIZE);
    add_chunk(file, "iTXt", &data);
    add_chunk(file, "IEND", &(Buffer){0});
    buffer_free(&data);
}
