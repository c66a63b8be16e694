#include "photometry/imager/imager.h"

#include "photometry/footprint.h"

#include <string.h>

Imager *imager_create(const lid_imager *optics, lid_error *error)
{
    Imager *imager = calloc(1, sizeof *imager);
    if (!imager) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    if (optics->to_angles) {
        memcpy(imager->to_angles, optics->to_angles, sizeof imager->to_angles);
        memcpy(imager->to_pixel, optics->to_pixel, sizeof imager->to_pixel);
    }
    imager->optics = *optics;
    imager->optics.to_angles = imager->to_angles;
    imager->optics.to_pixel = imager->to_pixel;
    imager->optics.on_cd = NULL;
    imager->optics.off_cd = NULL;
    return imager;
}

void imager_destroy(Imager *imager)
{
    if (imager) {
        distribution_free(&imager->on);
        distribution_free(&imager->off);
        free(imager);
    }
}

bool imager_darken_off(Imager *imager, lid_error *error)
{
    if (!distribution_copy(&imager->off, &imager->on, error)) {
        return false;
    }
    memset(imager->off.cd, 0, distribution_size(&imager->off) * sizeof *imager->off.cd);
    return true;
}

lid_grid imager_scan_grid(const Imager *imager)
{
    return footprint_grid(footprint_union(footprint_of(&imager->on), footprint_of(&imager->off)));
}

/* The picture's pixels, along one side, whose mean stands for one of the imager's. */
typedef struct Run {
    size_t first, end;
} Run;

static Run run_for(size_t pixel, size_t imager_side, size_t picture_side)
{
    if (picture_side <= imager_side) {
        size_t nearest = (2 * pixel + 1) * picture_side / (2 * imager_side);
        return (Run){nearest, nearest + 1};
    }
    return (Run){pixel * picture_side / imager_side, (pixel + 1) * picture_side / imager_side};
}

/* Pixels are averaged as flux. */
static void stretch_row(float *flux, const lid_imager *optics, size_t row, const lid_frame *values,
                        float *line)
{
    Run rows = run_for(row, optics->rows, values->rows);
    for (size_t from = rows.first; from < rows.end; from++) {
        lid_frame_read(values, optics->gamma, from, 0, values->columns, line);
        for (size_t column = 0; column < optics->columns; column++) {
            Run columns = run_for(column, optics->columns, values->columns);
            double sum = 0;
            for (size_t i = columns.first; i < columns.end; i++) {
                sum += line[i];
            }
            size_t count = (columns.end - columns.first) * (rows.end - rows.first);
            flux[column] += (float)(sum / (double)count);
        }
    }
}

bool imager_frame_create(ImagerFrame *frame, const Imager *imager, const lid_frame *values,
                         lid_error *error)
{
    const lid_imager *optics = &imager->optics;
    size_t count = (size_t)optics->columns * optics->rows;
    float *line = calloc(values->columns, sizeof *line);
    *frame = (ImagerFrame){calloc(count, sizeof *frame->values)};
    if (!line || !frame->values) {
        free(line);
        imager_frame_free(frame);
        return lid_fail_memory(error);
    }
    for (size_t row = 0; row < optics->rows; row++) {
        stretch_row(frame->values + row * optics->columns, optics, row, values, line);
    }
    free(line);
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        float flux = MIN(frame->values[i], 1);
        sum += flux;
        frame->values[i] = optics->gamma == 1 ? flux : powf(flux, 1 / optics->gamma);
    }
    frame->mean = (float)(sum / (double)count);
    return true;
}

void imager_frame_free(ImagerFrame *frame)
{
    free(frame->values);
    *frame = (ImagerFrame){0};
}

double imager_mix_cd(const Imager *imager, Angles at, float local, float mean)
{
    double share = lid_imager_share(&imager->optics, local, mean);
    return mix(distribution_cd(&imager->off, at), distribution_cd(&imager->on, at),
               CLAMP(share, 0, 1));
}

double imager_exact_cd(const Imager *imager, const ImagerFrame *frame, Angles at)
{
    if (!frame->values) {
        return distribution_cd(&imager->on, at);
    }
    const lid_imager *optics = &imager->optics;
    lid_pixel pixel = lid_imager_pixel(optics, (lid_angles){(float)at.h_deg, (float)at.v_deg});
    lid_frame values = frame_values(frame, &imager->optics);
    float local = lid_imager_holds(optics, pixel)
                      ? lid_frame_local(optics, &values, optics->gamma, pixel)
                      : frame->mean;
    return imager_mix_cd(imager, at, local, frame->mean);
}
