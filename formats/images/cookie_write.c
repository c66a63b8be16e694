#include "formats/images/cookie_write.h"

#include "base/maths.h"
#include "formats/images/exr_write.h"
#include "formats/images/png_file.h"
#include "formats/lamp/export_job.h"
#include "formats/lamp/lamp_colour.h"
#include "photometry/colour_scale.h"
#include "photometry/resample.h"

#include <stdio.h>

enum {
    SPOT_SIZE = 2048,
    LEAST_SIDE = 256
};

lid_grid cookie_picture_grid(const Distribution *beam)
{
    /* A coarse table is enlarged by a whole factor, so that each of its nodes is still a pixel. */
    lid_grid grid = footprint_grid(footprint_of(beam));
    uint32_t factor = 1 + (LEAST_SIDE - 1) / MAX(grid.width, grid.height);
    grid.width = (grid.width - 1) * factor + 1;
    grid.height = (grid.height - 1) * factor + 1;
    grid.h_step_deg /= factor;
    grid.v_step_deg /= factor;
    return grid;
}

Angles cookie_picture_pixel(const Export *job)
{
    if (job->options.fov_deg > 0) {
        int size = job->options.size > 0 ? job->options.size : SPOT_SIZE;
        double side_deg = degrees(2 * tan(radians(job->options.fov_deg) / 2) / size);
        return (Angles){side_deg, side_deg};
    }
    lid_grid grid = cookie_picture_grid(job->beam);
    return (Angles){grid.h_step_deg, grid.v_step_deg};
}

/* Projects the beam onto a plane one unit ahead, with x and y within ±tan(fov / 2). A pixel holds
 * candela, not lux, so no cosine is applied. */
static void project(Distribution *picture, const Distribution *beam, double fov_deg)
{
    size_t size = picture->h.count;
    double pixel = 2 * tan(radians(fov_deg) / 2) / (double)size;
    double middle = ((double)size - 1) / 2;
    for (size_t y = 0; y < size; y++) {
        for (size_t x = 0; x < size; x++) {
            Direction direction = {pixel * ((double)x - middle), pixel * ((double)y - middle), 1};
            picture->cd[y * size + x] = (float)distribution_cd_toward(beam, direction);
        }
    }
}

/* `table` is the beam, or one channel of its colour. */
static bool draw(const Export *job, const Distribution *table, bool as_share_of_peak,
                 Distribution *picture, lid_error *error)
{
    if (job->options.fov_deg > 0) {
        size_t size = job->options.size > 0 ? (size_t)job->options.size : SPOT_SIZE;
        if (!distribution_create(picture, size, size, error)) {
            return false;
        }
        project(picture, table, job->options.fov_deg);
    } else {
        lid_grid grid = cookie_picture_grid(job->beam);
        if (!distribution_create_on_grid(picture, &grid, error) ||
            !distribution_add(picture, table, 1, error)) {
            return false;
        }
    }
    float peak_cd = (float)distribution_peak(job->beam).cd;
    for (size_t i = 0; as_share_of_peak && peak_cd > 0 && i < distribution_size(picture); i++) {
        picture->cd[i] /= peak_cd;
    }
    return true;
}

typedef struct ColourPixel {
    float red, green, blue, x, y, z, unknown;
} ColourPixel;

/* Engines cannot light with a negative part, so a colour outside sRGB is mixed with white until it
 * is inside. That keeps its luminance. */
static ColourPixel pixel_of(lid_xyz light)
{
    lid_rgb rgb = lid_rgb_of(light);
    double cd = light.y_cd + light.unknown_cd;
    double least = fmin(rgb.red, fmin(rgb.green, rgb.blue));
    double white = least < 0 ? -least / (cd - least) : 0;
    return (ColourPixel){(float)fmax(mix(rgb.red, cd, white), 0),
                         (float)fmax(mix(rgb.green, cd, white), 0),
                         (float)fmax(mix(rgb.blue, cd, white), 0),
                         (float)light.x_cd,
                         (float)light.y_cd,
                         (float)light.z_cd,
                         (float)light.unknown_cd};
}

/* `exr` is the grey picture. */
static bool encode_in_colour(const Export *job, ExrPicture exr, Buffer *out, lid_error *error)
{
    static const ExrChannel channels[] = {
        {"R", 0}, {"G", 1}, {"B", 2}, {"cie.X", 3}, {"cie.Y", 4}, {"cie.Z", 5}, {"cie.unknown", 6}};
    size_t size = (size_t)exr.width * (size_t)exr.height;
    ColourPixel *pixels = calloc(size, sizeof *pixels);
    ColourTable light;
    ColourTable pictures = {0};
    bool ok = beam_colour_table(job->chosen, &light, error) && (pixels || lid_fail_memory(error));
    for (lid_channel channel = 0; ok && channel < LID_CHANNEL_COUNT; channel++) {
        ok = draw(job, &light.channels[channel], job->options.fov_deg > 0,
                  &pictures.channels[channel], error);
    }
    for (size_t i = 0; ok && i < size; i++) {
        pixels[i] = pixel_of(colour_table_node(&pictures, i));
    }
    exr.pixels = (const float *)pixels;
    exr.channels = channels;
    exr.pixel_floats = exr.channel_count = COUNT_OF(channels);
    ok = ok && exr_encode(&exr, out, error);
    colour_table_free(&pictures);
    colour_table_free(&light);
    free(pixels);
    return ok;
}

static bool cookie_write_exr(Export *job, Buffer *out, lid_error *error)
{
    static const ExrChannel grey[] = {{"R", 0}, {"G", 0}, {"B", 0}};
    bool is_spot = job->options.fov_deg > 0;
    Distribution picture;
    bool ok = draw(job, job->beam, is_spot, &picture, error);
    char comment[200];
    if (ok && is_spot) {
        snprintf(comment, sizeof comment, "A spot cookie of %g degrees; 1 is %.9g cd",
                 job->options.fov_deg, distribution_peak(job->beam).cd);
    } else if (ok) {
        Window window = distribution_own_window(&picture);
        snprintf(comment, sizeof comment,
                 "Candela; pixel centres run from H %g to %g and from V %g down to %g",
                 window.left_deg, window.right_deg, window.top_deg, window.bottom_deg);
    }
    ExrPicture exr = {
        (int)picture.h.count, (int)picture.v.count, picture.cd, 1, grey, COUNT_OF(grey), comment};
    Buffer history = {0};
    export_add_notes_as_json(&history, &job->notes);
    exr.history = buffer_text(&history);
    ok = ok && buffer_check(&history, error);
    bool has_colour = job->keeps_colour && lamp_has_colour(job->lamp);
    ok = ok && (has_colour ? encode_in_colour(job, exr, out, error) : exr_encode(&exr, out, error));
    buffer_free(&history);
    distribution_free(&picture);
    return ok;
}

static bool cookie_write_png(Export *job, Buffer *out, lid_error *error)
{
    Distribution picture;
    if (!draw(job, job->beam, true, &picture, error)) {
        distribution_free(&picture);
        return false;
    }
    size_t width = picture.h.count;
    uint8_t *rgb = calloc(distribution_size(&picture) + 1, 3);
    for (size_t i = 0; rgb && i < distribution_size(&picture); i++) {
        size_t from_top = (picture.v.count - 1 - i / width) * width + i % width;
        memset(rgb + 3 * from_top, (int)lround(255 * encode_srgb(picture.cd[i])), 3);
    }
    bool ok =
        (rgb || lid_fail_memory(error)) && png_encode_rgb(rgb, width, picture.v.count, out, error);
    Buffer history = {0};
    export_add_notes_as_json(&history, &job->notes);
    ok = ok && buffer_check(&history, error);
    if (ok) {
        png_add_text(out, "lid.history", buffer_text(&history));
    }
    buffer_free(&history);
    free(rgb);
    distribution_free(&picture);
    return ok;
}

const Writer exr_writer = {"exr", .is_picture = true, .holds_colour = true, .photometries = "a",
                           .write = cookie_write_exr};

const Writer png_writer = {"png", .is_picture = true, .photometries = "a",
                           .write = cookie_write_png};
