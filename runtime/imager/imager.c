/* An imager's lens and its formula, straight from a frame. It has its own erf and pow, so that a
 * program can link liblid's core statically without libm. */
#include "imager/imager.h"

#include "base/half.h"
#include "base/maths.h"

#include <string.h>

/* A place in a table: its cell's first node, and the shares across and along the cell. Outside the
 * table the nearest cell is taken, with shares below 0 or above 1. */
typedef struct Place {
    size_t node, width;
    float across, along;
} Place;

static Place place_of(double x, double y, uint32_t width, uint32_t height)
{
    uint32_t column = (uint32_t)CLAMP(x, 0, width - 2);
    uint32_t row = (uint32_t)CLAMP(y, 0, height - 2);
    return (Place){(size_t)row * width + column, width, (float)(x - column), (float)(y - row)};
}

static Place place_on_grid(const lid_grid *grid, lid_angles angles)
{
    return place_of((angles.h_deg - grid->h_first_deg) / grid->h_step_deg,
                    (angles.v_deg - grid->v_first_deg) / grid->v_step_deg, grid->width,
                    grid->height);
}

/* The table's values are `step` floats apart. */
static float interpolate(const float *table, size_t step, Place place)
{
    const float *first = table + step * place.node;
    const float *second = first + step * place.width;
    float near = first[0] + place.across * (first[step] - first[0]);
    float far = second[0] + place.across * (second[step] - second[0]);
    return near + place.along * (far - near);
}

lid_angles lid_imager_angles(const lid_imager *imager, lid_pixel pixel)
{
    const double cells = LID_LENS_SIDE - 1;
    Place place = place_of(cells * pixel.x / imager->columns, cells * pixel.y / imager->rows,
                           LID_LENS_SIDE, LID_LENS_SIDE);
    const float *table = (const float *)imager->to_angles;
    return (lid_angles){interpolate(table, 2, place), interpolate(table + 1, 2, place)};
}

lid_pixel lid_imager_pixel(const lid_imager *imager, lid_angles angles)
{
    Place place = place_on_grid(&imager->lens_grid, angles);
    const float *table = (const float *)imager->to_pixel;
    return (lid_pixel){interpolate(table, 2, place), interpolate(table + 1, 2, place)};
}

/* The Gaussian's sigma in steps of `step`. */
static float blur_along(const lid_imager *imager, float sigma_deg, lid_pixel pixel, lid_pixel step)
{
    /* Over a lens cell, since a single pixel may be too few degrees for a float. */
    float span = (step.x * (float)imager->columns + step.y * (float)imager->rows) / LID_LENS_SIDE;
    lid_pixel half = {step.x * span / 2, step.y * span / 2};
    lid_angles from = lid_imager_angles(imager, (lid_pixel){pixel.x - half.x, pixel.y - half.y});
    lid_angles to = lid_imager_angles(imager, (lid_pixel){pixel.x + half.x, pixel.y + half.y});
    float h_deg = to.h_deg - from.h_deg;
    float v_deg = to.v_deg - from.v_deg;
    float sigma = sigma_deg * span / __builtin_sqrtf(h_deg * h_deg + v_deg * v_deg);
    return CLAMP(sigma, 0, (float)LID_MAX_BLUR_PIXELS);
}

lid_pixel lid_imager_blur(const lid_imager *imager, lid_pixel pixel)
{
    float u = 2 * pixel.x / (float)imager->columns - 1;
    float v = 2 * pixel.y / (float)imager->rows - 1;
    float sigma_deg = imager->centre_blur_deg +
                      (imager->corner_blur_deg - imager->centre_blur_deg) * (u * u + v * v) / 2;
    return (lid_pixel){blur_along(imager, sigma_deg, pixel, (lid_pixel){1, 0}),
                       blur_along(imager, sigma_deg, pixel, (lid_pixel){0, 1})};
}

lid_imager_ray lid_imager_ray_at(const lid_imager *imager, lid_angles angles)
{
    const float edge_slack = 1e-3f; /* so that an edge angle, rounded to a float, is inside */
    Place place = place_on_grid(&imager->grid, angles);
    lid_imager_ray ray = {.pixel = lid_imager_pixel(imager, angles)};
    if (fabsf(place.across - 0.5f) <= 0.5f + edge_slack &&
        fabsf(place.along - 0.5f) <= 0.5f + edge_slack) {
        ray.on_cd = interpolate(imager->on_cd, 1, place);
        ray.off_cd = interpolate(imager->off_cd, 1, place);
    }
    return ray;
}

float lid_gaussian_share(float offset, float sigma)
{
    if (fabsf(offset) >= LID_BLUR_REACH * sigma) {
        return offset > 0 ? 0.5f : -0.5f;
    }
    /* Abramowitz and Stegun 7.1.28, which gives erf within 3e-7. */
    static const double factors[] = {
        0.0000430638, 0.0002765672, 0.0001520143, 0.0092705272, 0.0422820123, 0.0705230784, 1};
    double x = fabsf(offset) / (sigma * 1.4142135623730951);
    double sum = 0;
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++) {
        sum = sum * x + factors[i];
    }
    float share = (float)(0.5 - 0.5 / square(square(square(square(sum)))));
    return offset > 0 ? share : -share;
}

float lid_flux_of_value(float value, float gamma)
{
    if (gamma == 1 || value < 1e-30f) {
        return value;
    }
    /* With value = m 2^e, its logarithm is e ln 2 + 2 artanh((m - 1) / (m + 1)). */
    uint32_t bits = lid_float_bits(value);
    double mantissa = lid_bits_float((bits & 0x7FFFFFU) | 0x3F800000U);
    double ratio = (mantissa - 1) / (mantissa + 1);
    double series = 0;
    for (int odd = 15; odd > 0; odd -= 2) {
        series = series * square(ratio) + 1.0 / odd;
    }
    double logarithm = ((int)(bits >> 23) - 127) * 0.6931471805599453 + 2 * ratio * series;
    /* exp(y) is exp(y / 4096) squared twelve times, and that needs only a few terms. */
    double y = gamma * logarithm / 4096;
    double flux = 1 + y * (1 + y * (1.0 / 2 + y / 6));
    for (int i = 0; i < 12; i++) {
        flux *= flux;
    }
    return (float)flux;
}

static float value_at(const void *row, lid_frame_format format, size_t column)
{
    if (format == LID_FRAME_FLOAT) {
        return CLAMP(((const float *)row)[column], 0, 1);
    }
    return format == LID_FRAME_U8 ? (float)((const uint8_t *)row)[column] / UINT8_MAX
                                  : (float)((const uint16_t *)row)[column] / UINT16_MAX;
}

void lid_frame_read(const lid_frame *frame, float gamma, size_t row, size_t column, size_t count,
                    float *flux)
{
    const void *values = lid_frame_row(frame, row);
    float last_value = 0;
    float last_flux = 0;
    for (size_t i = 0; i < count; i++) {
        float value = value_at(values, frame->format, column + i);
        if (value != last_value) {
            last_value = value;
            last_flux = lid_flux_of_value(value, gamma);
        }
        flux[i] = last_flux;
    }
}

float lid_frame_mean(const lid_imager *imager, const lid_frame *frame)
{
    float flux[LID_MAX_FRAME_SIDE];
    double sum = 0;
    double row_sum = 0;
    for (size_t row = 0; row < frame->rows; row++) {
        /* In a controller's frame, most rows are the same as the one above. */
        if (row == 0 || memcmp(lid_frame_row(frame, row), lid_frame_row(frame, row - 1),
                               (size_t)frame->columns * frame->format) != 0) {
            lid_frame_read(frame, imager->gamma, row, 0, frame->columns, flux);
            row_sum = 0;
            for (size_t column = 0; column < frame->columns; column++) {
                row_sum += flux[column];
            }
        }
        sum += row_sum;
    }
    return (float)(sum / ((double)frame->columns * frame->rows));
}

void lid_blur_taps_at(lid_blur_taps *taps, float centre, float sigma, uint32_t side)
{
    float reach = LID_BLUR_REACH * sigma;
    taps->first = (uint32_t)CLAMP(centre - reach, 0, (float)(side - 1));
    taps->count = (uint32_t)CLAMP(centre + reach, 0, (float)(side - 1)) + 1 - taps->first;
    /* The first and the last pixel take all that lies beyond them. */
    float before = -0.5f;
    for (uint32_t i = 0; i < taps->count; i++) {
        float edge = (float)(taps->first + i + 1);
        float up_to = i + 1 < taps->count ? lid_gaussian_share(edge - centre, sigma) : 0.5f;
        taps->weights[i] = up_to - before;
        before = up_to;
    }
}

float lid_frame_local(const lid_imager *imager, const lid_frame *frame, float gamma,
                      lid_pixel pixel)
{
    lid_pixel sigma = lid_imager_blur(imager, pixel);
    lid_blur_taps across;
    lid_blur_taps down;
    lid_blur_taps_at(&across, pixel.x, sigma.x, frame->columns);
    lid_blur_taps_at(&down, pixel.y, sigma.y, frame->rows);
    float flux[LID_MAX_BLUR_TAPS];
    float local = 0;
    for (size_t row = 0; row < down.count; row++) {
        lid_frame_read(frame, gamma, down.first + row, across.first, across.count, flux);
        float sum = 0;
        for (size_t column = 0; column < across.count; column++) {
            sum += across.weights[column] * flux[column];
        }
        local += down.weights[row] * sum;
    }
    return local;
}

float lid_imager_candela(const lid_imager *imager, const lid_frame *frame, float mean,
                         lid_angles angles)
{
    lid_imager_ray ray = lid_imager_ray_at(imager, angles);
    float local = lid_imager_holds(imager, ray.pixel)
                      ? lid_frame_local(imager, frame, imager->gamma, ray.pixel)
                      : mean;
    return lid_imager_ray_cd(ray, lid_imager_share(imager, local, mean));
}
