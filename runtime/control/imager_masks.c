#include "control/imager_masks.h"

#include "core/region.h"
#include "imager/imager.h"

#include <stdlib.h>
#include <string.h>

enum {
    POINTS_PER_SIDE = 9 /* a lens bends a window's sides, but only gently */
};

double lid_table_most_cd(const lid_grid *grid, const float *table_cd, Window window)
{
    NodeBox box = grid_nodes_round(grid, window);
    float most_cd = 0;
    for (size_t y = box.bottom; y < box.top && box.left < box.right; y++) {
        most_cd = fmaxf(most_cd,
                        lid_largest(table_cd + y * grid->width + box.left, box.right - box.left));
    }
    return most_cd;
}

/* A scan that ends with the frame has no light outside, so this looks just beyond the edge. */
static void leak_beside(MaskedImager *masked, lid_pixel edge)
{
    const lid_imager *imager = masked->imager;
    const float beyond = 1.001f;
    lid_pixel middle = {(float)imager->columns / 2, (float)imager->rows / 2};
    lid_angles at = lid_imager_angles(imager, (lid_pixel){middle.x + beyond * (edge.x - middle.x),
                                                          middle.y + beyond * (edge.y - middle.y)});
    float on_cd = lid_imager_ray_at(imager, at).on_cd;
    NodeBox box = grid_nodes_round(&imager->grid, (Window){at.h_deg, at.h_deg, at.v_deg, at.v_deg});
    for (size_t y = box.bottom; y < box.top; y++) {
        for (size_t x = box.left; x < box.right; x++) {
            float *leak_cd = &masked->leak_cd[y * imager->grid.width + x];
            *leak_cd = fmaxf(*leak_cd, on_cd);
        }
    }
}

/* No pixel controls the light outside the frame. It is brightest at the edge, between the nodes. */
static void leak_round_frame(MaskedImager *masked)
{
    float columns = (float)masked->imager->columns;
    float rows = (float)masked->imager->rows;
    uint32_t count = 2 * MAX(masked->imager->grid.width, masked->imager->grid.height);
    for (uint32_t i = 0; i <= count; i++) {
        float share = (float)i / (float)count;
        leak_beside(masked, (lid_pixel){share * columns, 0});
        leak_beside(masked, (lid_pixel){share * columns, rows});
        leak_beside(masked, (lid_pixel){0, share * rows});
        leak_beside(masked, (lid_pixel){columns, share * rows});
    }
}

static bool is_in_frame(const lid_imager *imager, Angles at)
{
    const float slack_px = 0.01f; /* for a node that lies on the edge */
    lid_pixel pixel = lid_imager_pixel(imager, (lid_angles){(float)at.h_deg, (float)at.v_deg});
    return pixel.x > -slack_px && pixel.x < (float)imager->columns + slack_px &&
           pixel.y > -slack_px && pixel.y < (float)imager->rows + slack_px;
}

bool lid_masked_imager_create(MaskedImager *masked, const lid_imager *imager, bool masks_frames)
{
    const lid_grid *grid = &imager->grid;
    *masked = (MaskedImager){imager, calloc((size_t)grid->width * grid->height, sizeof(float))};
    if (!masked->leak_cd) {
        return false;
    }
    for (size_t y = 0; y < grid->height; y++) {
        for (size_t x = 0, node = y * grid->width; x < grid->width; x++, node++) {
            float switched_cd = MAX(imager->on_cd[node] - imager->off_cd[node], 0);
            float share =
                masks_frames && is_in_frame(imager, grid_angles(grid, x, y)) ? imager->veil : 1;
            masked->leak_cd[node] = imager->off_cd[node] + share * switched_cd;
        }
    }
    leak_round_frame(masked);
    return true;
}

void lid_imager_copy_frame(const lid_imager *imager, const lid_frame *asked, void *values)
{
    if (!asked) {
        memset(values, UINT8_MAX, (size_t)imager->columns * imager->rows);
        return;
    }
    size_t row_size = imager->columns * (size_t)asked->format;
    size_t stride = asked->row_bytes > 0 ? asked->row_bytes : row_size;
    for (size_t row = 0; row < imager->rows; row++) {
        memmove((char *)values + row * row_size, (const char *)asked->values + row * stride,
                row_size);
    }
}

/* Columns from `left` and rows from `bottom`, which is the upper edge in a frame. */
static NodeBox pixels_in(const lid_imager *imager, Window window)
{
    double blur_deg =
        (double)LID_BLUR_REACH * fmaxf(imager->centre_blur_deg, imager->corner_blur_deg);
    Window frame = grid_window(&imager->lens_grid);
    window = window_widened(window, blur_deg, blur_deg);
    if (!windows_overlap(window, frame)) {
        return (NodeBox){0};
    }
    lid_pixel least = {INFINITY, INFINITY};
    lid_pixel most = {-INFINITY, -INFINITY};
    for (int i = 0; i < POINTS_PER_SIDE; i++) {
        for (int k = 0; k < POINTS_PER_SIDE; k++) {
            double h_deg =
                mix(fmax(window.left_deg, frame.left_deg), fmin(window.right_deg, frame.right_deg),
                    i / (POINTS_PER_SIDE - 1.0));
            double v_deg = mix(fmax(window.bottom_deg, frame.bottom_deg),
                               fmin(window.top_deg, frame.top_deg), k / (POINTS_PER_SIDE - 1.0));
            lid_pixel pixel = lid_imager_pixel(imager, (lid_angles){(float)h_deg, (float)v_deg});
            least = (lid_pixel){fminf(least.x, pixel.x), fminf(least.y, pixel.y)};
            most = (lid_pixel){fmaxf(most.x, pixel.x), fmaxf(most.y, pixel.y)};
        }
    }
    /* One pixel more each way, since a look-up blends the nearest ones. */
    float columns = (float)imager->columns;
    float rows = (float)imager->rows;
    return (NodeBox){(uint32_t)CLAMP(least.x - 1, 0, columns),
                     (uint32_t)CLAMP(least.y - 1, 0, rows), (uint32_t)CLAMP(most.x + 2, 0, columns),
                     (uint32_t)CLAMP(most.y + 2, 0, rows)};
}

/* Whole numbers are rounded down. */
static void scale_values(void *values, lid_frame_format format, size_t count, float factor)
{
    if (factor == 0) {
        memset(values, 0, count * (size_t)format);
        return;
    }
    for (size_t i = 0; format == LID_FRAME_U8 && i < count; i++) {
        ((uint8_t *)values)[i] = (uint8_t)(factor * (float)((uint8_t *)values)[i]);
    }
    for (size_t i = 0; format == LID_FRAME_U16 && i < count; i++) {
        ((uint16_t *)values)[i] = (uint16_t)(factor * (float)((uint16_t *)values)[i]);
    }
    for (size_t i = 0; format == LID_FRAME_FLOAT && i < count; i++) {
        ((float *)values)[i] = factor * MIN(((float *)values)[i], 1.0f);
    }
}

void lid_imager_dim_window(const lid_imager *imager, void *values, lid_frame_format format,
                           Window window, double share)
{
    NodeBox box = pixels_in(imager, window);
    float factor = (float)pow(share, 1 / imager->gamma);
    for (size_t row = box.bottom; row < box.top && box.left < box.right; row++) {
        char *first = (char *)values + (row * imager->columns + box.left) * (size_t)format;
        scale_values(first, format, box.right - box.left, factor);
    }
}
