/* One layer's share of a beam. A beam is a list of these, and adds up their answers without asking
 * what kind they are. So a new kind of layer is one file that fills in a lid_layer_kind. */
#ifndef LID_LAYER_BEAM_H
#define LID_LAYER_BEAM_H

#include "base/window.h"
#include "core/kernels.h"
#include "lid_imager.h"

/* Evenly spaced directions at one V. Those outside `bounds` are moved onto its nearest edge. */
typedef struct lid_row {
    double h_first_deg, h_step_deg, v_deg;
    size_t count;
    Window bounds;
} lid_row;

static inline Angles lid_row_angles(const lid_row *row, size_t index)
{
    double h_deg = row->h_first_deg + row->h_step_deg * (double)index;
    return (Angles){CLAMP(h_deg, row->bounds.left_deg, row->bounds.right_deg),
                    CLAMP(row->v_deg, row->bounds.bottom_deg, row->bounds.top_deg)};
}

/* Each kind's own struct starts with this. */
typedef struct lid_layer_beam {
    const struct lid_layer_kind *kind;
} lid_layer_beam;

typedef struct lid_layer_kind {
    /* Only the light within `needed` has to be right afterwards; NULL stands for all of it. */
    void (*combine)(lid_layer_beam *layer, const float *weights, const Window *needed);
    /* See lid_beam_set_base and lid_beam_show_base. */
    void (*set_base)(lid_layer_beam *layer, const float *weights);
    void (*show_base)(lid_layer_beam *layer, const float *dimmed, const Window *needed);
    double (*candela)(const lid_layer_beam *layer, Angles at);
    void (*add_row)(const lid_layer_beam *layer, const lid_row *row, float *cd);
    void (*destroy)(lid_layer_beam *layer);
} lid_layer_kind;

/* Cookies on a grid, in grid_layer.c. NULL when memory runs out. */
lid_layer_beam *lid_grid_layer_create(const lid_grid *grid, const lid_cookies *cookies,
                                      const lid_kernels *kernels, bool keeps_base);
const float *lid_grid_layer_texels(const lid_layer_beam *layer);

/* An imager, in imager_layer.c. NULL when memory runs out. */
lid_layer_beam *lid_imager_layer_create(const lid_imager *imager);
lid_status lid_imager_layer_set_frame(lid_layer_beam *layer, const lid_frame *frame);

#endif
