#include "formats/images/png_frame.h"

#include "base/maths.h"
#include "formats/base/file.h"
#include "imager/imager.h"

#include <png.h>
#include <stdlib.h>

typedef struct Decoder {
    const char *path;
    lid_error *error;
    Span rest;
    uint16_t *samples; /* `channels` for each pixel */
    size_t channels;
    uint32_t columns, rows;
} Decoder;

static void on_error(png_structp png, png_const_charp message)
{
    const Decoder *decoder = png_get_error_ptr(png);
    (void)lid_fail(decoder->error, decoder->path, 0, "cannot read it as a PNG (%s)", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void take_bytes(png_structp png, png_bytep to, size_t size)
{
    Decoder *decoder = png_get_io_ptr(png);
    if (size > decoder->rest.size) {
        png_error(png, "it is cut short");
    }
    memcpy(to, decoder->rest.start, size);
    decoder->rest = span_skip(decoder->rest, size);
}

static void read_samples(png_structp png, png_infop info, Decoder *decoder)
{
    png_set_read_fn(png, decoder, take_bytes);
    png_read_info(png, info);
    decoder->columns = png_get_image_width(png, info);
    decoder->rows = png_get_image_height(png, info);
    if (MAX(decoder->columns, decoder->rows) > LID_MAX_FRAME_SIDE) {
        png_error(png, "past the limit of 8192 pixels a side");
    }
    png_set_expand_16(png);
    png_set_swap(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    decoder->channels = png_get_channels(png, info);
    size_t row_size = decoder->channels * decoder->columns;
    decoder->samples = calloc(row_size * decoder->rows, sizeof *decoder->samples);
    if (!decoder->samples) {
        png_error(png, "out of memory");
    }
    for (size_t i = 0; i < (size_t)passes * decoder->rows; i++) {
        png_read_row(png, (png_bytep)(decoder->samples + i % decoder->rows * row_size), NULL);
    }
    png_read_end(png, NULL);
}

static bool try_to_read(png_structp png, png_infop info, Decoder *decoder)
{
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    read_samples(png, info, decoder);
    return true;
}

/* In place, leaving one value for each pixel. */
static void make_grey(const Decoder *decoder)
{
    size_t channels = decoder->channels;
    for (size_t i = 0; channels > 1 && i < (size_t)decoder->columns * decoder->rows; i++) {
        const uint16_t *pixel = decoder->samples + i * channels;
        double grey = channels > 2 ? luminance_of(pixel[0], pixel[1], pixel[2]) : pixel[0];
        double opacity = channels % 2 == 0 ? pixel[channels - 1] / (double)UINT16_MAX : 1;
        decoder->samples[i] = (uint16_t)lround(grey * opacity);
    }
}

bool png_read_frame(lid_frame *frame, const char *path, lid_error *error)
{
    Buffer bytes = {0};
    Decoder decoder = {path, error};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &decoder, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    bool ok = (info || lid_fail_memory(error)) && file_read(path, &bytes, error);
    decoder.rest = (Span){buffer_text(&bytes), bytes.count};
    ok = ok && try_to_read(png, info, &decoder);
    if (ok) {
        make_grey(&decoder);
    }
    *frame = (lid_frame){decoder.samples, LID_FRAME_U16, decoder.columns, decoder.rows};
    png_destroy_read_struct(&png, &info, NULL);
    buffer_free(&bytes);
    return ok;
}

bool png_write_frame(const lid_frame *frame, const char *path, lid_error *error)
{
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = frame->columns,
                     .height = frame->rows,
                     .format = PNG_FORMAT_LINEAR_Y};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    char *bytes = malloc(size);
    uint16_t *samples = calloc((size_t)frame->columns * frame->rows, sizeof *samples);
    float *line = calloc(frame->columns, sizeof *line);
    bool ok = (bytes && samples && line) || lid_fail_memory(error);
    for (size_t row = 0; ok && row < frame->rows; row++) {
        lid_frame_read(frame, 1, row, 0, frame->columns, line);
        for (size_t column = 0; column < frame->columns; column++) {
            samples[row * frame->columns + column] = (uint16_t)lroundf(UINT16_MAX * line[column]);
        }
    }
    ok = ok && (png_image_write_to_memory(&png, bytes, &size, 0, samples, 0, NULL) ||
                lid_fail(error, path, 0, "cannot encode the PNG: %s", png.message));
    ok = ok && file_write(path, &(Span){bytes, size}, 1, error);
    free(line);
    free(samples);
    free(bytes);
    return ok;
}
