#include "imager_beam.h"

#include <stdlib.h>

bool lid_imager_beam_create(lid_imager_beam *beam, const lid_imager *imager, const lid_grid *grid)
{
    beam->imager = imager;
    beam->frame = lid_blurred_frame_create(imager);
    beam->box = grid_nodes_in(grid, grid_window(&imager->grid));
    beam->rays = calloc(node_box_size(beam->box) + 1, sizeof *beam->rays);
    beam->cd = calloc(node_box_size(beam->box) + 1, sizeof *beam->cd);
    if (!beam->frame || !beam->rays || !beam->cd) {
        return false;
    }
    lid_imager_ray *ray = beam->rays;
    for (size_t y = beam->box.bottom; y < beam->box.top; y++) {
        for (size_t x = beam->box.left; x < beam->box.right; x++) {
            Angles at = grid_angles(grid, x, y);
            *ray++ = lid_imager_ray_at(imager, (lid_angles){(float)at.h_deg, (float)at.v_deg});
        }
    }
    return true;
}

void lid_imager_beam_free(lid_imager_beam *beam)
{
    lid_blurred_frame_destroy(beam->frame);
    free(beam->rays);
    free(beam->cd);
}

lid_status lid_imager_beam_set_frame(lid_imager_beam *beam, const lid_frame *frame)
{
    if (frame && !lid_frame_fits(frame, beam->imager)) {
        return LID_ERROR_INPUT;
    }
    if (lid_blurred_frame_set(beam->frame, frame)) {
        beam->is_sampled = false;
    }
    return LID_OK;
}

static float ray_cd(const lid_imager_beam *beam, lid_imager_ray ray)
{
    return lid_imager_ray_cd(ray, lid_blurred_frame_share(beam->frame, ray.pixel));
}

void lid_imager_beam_combine(lid_imager_beam *beam, const float *weights, float *texels,
                             size_t grid_width)
{
    float weight = beam->weight = MAX(weights[beam->imager->source], 0);
    if (weight == 0) {
        return;
    }
    for (size_t i = 0, count = node_box_size(beam->box); !beam->is_sampled && i < count; i++) {
        beam->cd[i] = ray_cd(beam, beam->rays[i]);
    }
    beam->is_sampled = true;
    const float *cd = beam->cd;
    for (size_t y = beam->box.bottom; y < beam->box.top; y++) {
        for (size_t x = beam->box.left; x < beam->box.right; x++) {
            texels[y * grid_width + x] += weight * *cd++;
        }
    }
}

float lid_imager_beam_candela(const lid_imager_beam *beam, lid_angles angles)
{
    if (beam->weight == 0) {
        return 0;
    }
    return beam->weight * ray_cd(beam, lid_imager_ray_at(beam->imager, angles));
}
