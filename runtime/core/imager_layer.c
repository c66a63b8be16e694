/* An imager as a layer of a beam: its weight and its frame. */
#include "base/nodes.h"
#include "core/layer_beam.h"
#include "imager/blurred_frame.h"

#include <stdlib.h>

typedef struct ImagerLayer {
    lid_layer_beam layer;
    const lid_imager *imager;
    lid_blurred_frame *frame;
    float weight, base_weight;
} ImagerLayer;

static void combine(lid_layer_beam *layer, const float *weights, const Window *needed)
{
    (void)needed;
    ImagerLayer *own = (ImagerLayer *)layer;
    own->weight = MAX(weights[own->imager->source], 0);
}

static void set_base(lid_layer_beam *layer, const float *weights)
{
    ImagerLayer *own = (ImagerLayer *)layer;
    own->base_weight = MAX(weights[own->imager->source], 0);
}

static void show_base(lid_layer_beam *layer, const float *dimmed, const Window *needed)
{
    ImagerLayer *own = (ImagerLayer *)layer;
    own->weight = own->base_weight;
    if (dimmed) {
        combine(layer, dimmed, needed);
    }
}

static double candela(const lid_layer_beam *layer, Angles at)
{
    const ImagerLayer *own = (const ImagerLayer *)layer;
    if (own->weight == 0) {
        return 0;
    }
    lid_angles angles = {(float)at.h_deg, (float)at.v_deg};
    lid_imager_ray ray = lid_imager_ray_at(own->imager, angles);
    if (ray.on_cd == 0 && ray.off_cd == 0) {
        return 0;
    }
    return own->weight * lid_imager_ray_cd(ray, lid_blurred_frame_share(own->frame, ray.pixel));
}

static void add_row(const lid_layer_beam *layer, const lid_row *row, float *cd)
{
    Window scanned = grid_window(&((const ImagerLayer *)layer)->imager->grid);
    for (size_t i = 0; i < row->count; i++) {
        Angles at = lid_row_angles(row, i);
        if (window_holds(scanned, at)) {
            cd[i] += (float)candela(layer, at);
        }
    }
}

static void destroy(lid_layer_beam *layer)
{
    lid_blurred_frame_destroy(((ImagerLayer *)layer)->frame);
    free(layer);
}

lid_layer_beam *lid_imager_layer_create(const lid_imager *imager)
{
    static const lid_layer_kind kind = {combine, set_base, show_base, candela, add_row, destroy};
    ImagerLayer *own = malloc(sizeof *own);
    lid_blurred_frame *frame = own ? lid_blurred_frame_create(imager) : NULL;
    if (!frame) {
        free(own);
        return NULL;
    }
    *own = (ImagerLayer){{&kind}, imager, frame};
    return &own->layer;
}

lid_status lid_imager_layer_set_frame(lid_layer_beam *layer, const lid_frame *frame)
{
    ImagerLayer *own = (ImagerLayer *)layer;
    if (frame && !lid_frame_fits(frame, own->imager)) {
        return LID_ERROR_INPUT;
    }
    lid_blurred_frame_set(own->frame, frame);
    return LID_OK;
}
