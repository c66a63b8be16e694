/* PNG pictures in and out, through libpng. */
#ifndef LID_PNG_FILE_H
#define LID_PNG_FILE_H

#include "base/error.h"
#include "formats/base/buffer.h"

/* A grey picture, from 0 to 1 in linear light, with its top row first. */
typedef struct Picture {
    float *shades;
    int width, height;
} Picture;

/* 8-bit sRGB and opacity, which is not premultiplied, with the top row first. */
typedef struct RgbaPicture {
    uint8_t *pixels; /* four bytes each */
    int width, height;
} RgbaPicture;

bool file_is_png(const char *path);

/* Any kind of PNG. The caller frees picture->pixels, whatever this returns. */
bool png_read_rgba(RgbaPicture *picture, const char *path, lid_error *error);

/* Its linear luminance, where what is transparent is black. The caller frees picture->shades. */
bool png_read_picture(Picture *picture, const char *path, lid_error *error);

/* Appends a file of 8-bit sRGB, with three bytes a pixel and the top row first. */
bool png_encode_rgb(const uint8_t *pixels, size_t width, size_t height, Buffer *out,
                    lid_error *error);

/* Adds UTF-8 text under a keyword to the file that the buffer ends with. */
void png_add_text(Buffer *file, const char *keyword, const char *text);

#endif
