/* Imagers: sources that show a grey picture, such as a mirror chip or a micro-LED array.
 *
 * An imager is a source like any other, with a name and a weight. It also has a frame, which is
 * white until it is set:
 *
 *     const lid_imager *imager = lid_imager_at(lamp, 0);
 *     lid_frame frame = {bytes, LID_FRAME_U8, imager->columns, imager->rows};
 *     lid_beam_set_frame(beam, 0, &frame);
 *     lid_beam_combine(beam, weights);
 *     float cd = lid_beam_candela(beam, 1.15f, -0.57f);     as sharp as the imager is
 *
 * Its light is weight * (off + (on - off) * ((1 - veil) * local + veil * mean)). A pixel's flux is
 * its value to the power gamma, and `mean` is the frame's mean flux. `local` is the blurred flux in
 * that direction, where the edge pixels continue outward; outside the frame it is `mean`.
 *
 * lid_beam_texels holds the imagers too, sampled at the nodes of the lamp's grid. The cookies do
 * not: an imager has no patches. See lid-imagers(7).
 */
#ifndef LID_IMAGER_H
#define LID_IMAGER_H

#include "lid.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A place in the frame as the driver sees it: x runs right from the left edge, and y down from the
 * top edge. So the centre of the pixel in column c and row r is (c + 0.5, r + 0.5). */
typedef struct lid_pixel {
    float x, y;
} lid_pixel;

typedef struct lid_angles {
    float h_deg, v_deg;
} lid_angles;

enum {
    LID_MAX_IMAGERS = 8,
    LID_LENS_SIDE = 65 /* the nodes along each side of a lens table */
};

/* All tables are bilinear between their nodes. */
typedef struct lid_imager {
    uint32_t source;
    uint32_t columns, rows;
    float gamma, veil;
    float centre_blur_deg, corner_blur_deg; /* the Gaussian's sigma; see lid_imager_blur */

    /* With every pixel on and off. The lowest row comes first, and outside the grid it is dark. */
    lid_grid grid;
    const float *on_cd, *off_cd;

    /* The lens. Node (i, j) is the pixel (i * columns, j * rows) / (LID_LENS_SIDE - 1). */
    const lid_angles *to_angles;
    /* Its inverse, on a grid of LID_LENS_SIDE nodes a side that spans the whole frame. */
    lid_grid lens_grid;
    const lid_pixel *to_pixel;
} lid_imager;

/* Imagers are in the order of their sources. An index out of range gives NULL. */
LID_API size_t lid_imager_count(const lid_lamp *lamp);
LID_API const lid_imager *lid_imager_at(const lid_lamp *lamp, size_t imager);

/* Both continue the lens in straight lines past the frame's edges. */
LID_API lid_angles lid_imager_angles(const lid_imager *imager, lid_pixel pixel);
LID_API lid_pixel lid_imager_pixel(const lid_imager *imager, lid_angles angles);

/* The Gaussian's sigma there, in pixels across and down. In degrees it is centre + (corner -
 * centre) * (u^2 + v^2) / 2, where u and v run from -1 to 1 between the frame's edges. */
LID_API lid_pixel lid_imager_blur(const lid_imager *imager, lid_pixel pixel);

typedef enum lid_frame_format {
    LID_FRAME_U8 = 1,   /* white is 255 */
    LID_FRAME_U16 = 2,  /* white is 65535 */
    LID_FRAME_FLOAT = 4 /* white is 1; kept within 0 and 1, and NaN is black */
} lid_frame_format;

/* Grey values with the top row first. A format's number is the bytes of one value. */
typedef struct lid_frame {
    const void *values;
    lid_frame_format format;
    uint32_t columns, rows;
    size_t row_bytes; /* from one row to the next, or 0 where they have no gaps */
} lid_frame;

/* Copies the frame, or makes it white for NULL. Call lid_beam_combine before the next look-up.
 * Allocates nothing, and blurs only the parts that changed. Gives LID_ERROR_INPUT, and changes
 * nothing, unless the imager exists and the frame has its size and a known format. */
LID_API lid_status lid_beam_set_frame(lid_beam *beam, size_t imager, const lid_frame *frame);

#ifdef __cplusplus
}
#endif

#endif
