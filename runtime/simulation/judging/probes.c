#include "simulation/judging/probes.h"

#include "base/maths.h"
#include "core/cookie_probe.h"
#include "core/reading/cookies.h"

#include <stdlib.h>

#define TRACE_SHARE 1e-3f /* of the light in a direction */
#define NARROW_DEG 3.0

FrameSet frames_shown(const LampCycle *cycle)
{
    FrameSet frames;
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        frames.of[i] = cycle->imagers[i].shown.frame;
    }
    return frames;
}

PixelProbe pixel_probe_at(const lid_imager *imager, Angles at)
{
    lid_imager_ray ray = lid_imager_ray_at(imager, (lid_angles){(float)at.h_deg, (float)at.v_deg});
    PixelProbe probe = {ray.on_cd, ray.off_cd, .is_in_frame = lid_imager_holds(imager, ray.pixel)};
    if (probe.is_in_frame) {
        probe.column = MIN((uint32_t)ray.pixel.x, imager->columns - 1);
        probe.row = MIN((uint32_t)ray.pixel.y, imager->rows - 1);
    }
    return probe;
}

float pixel_probe_cd(PixelProbe probe, const lid_imager *imager, const lid_frame *frame)
{
    float share = 1;
    if (frame && probe.is_in_frame) {
        lid_frame_read(frame, imager->gamma, probe.row, probe.column, 1, &share);
    }
    return lid_imager_ray_cd((lid_imager_ray){probe.on_cd, probe.off_cd}, share);
}

/* At its own width beyond its half-peak edge, a Gaussian spot is down to 0.2 %. */
static bool may_shine_at(const Spot *spot, Angles at)
{
    double width_deg = spot->core.right_deg - spot->core.left_deg;
    double height_deg = spot->core.top_deg - spot->core.bottom_deg;
    return width_deg > NARROW_DEG ||
           window_holds(window_widened(spot->core, width_deg, height_deg), at);
}

/* `scratch` has a zero for each source, and is left so. An imager has no cookie, and gives 0. */
static float cookie_cd(const lid_lamp *lamp, size_t source, Angles at, float *scratch)
{
    for (size_t i = 0; i < lid_layer_count(lamp); i++) {
        const lid_lamp *layer = lid_layer_at(lamp, i);
        lid_cookies cookie = lid_cookie_of(lid_lamp_cookies(layer), source);
        lid_cookies_add_at(&cookie, lid_lamp_grid(layer), at, scratch);
    }
    float cd = scratch[source];
    scratch[source] = 0;
    return cd;
}

/* False when memory runs out. */
static bool add_direction(Probes *probes, Angles at, const float *weights, const Spot *spots,
                          float *scratch)
{
    const lid_lamp *lamp = probes->lamp;
    FixedProbe probe = {at, probes->lights.count};
    float beam_cd = 0;
    for (size_t i = 0; i < lid_imager_count(lamp); i++) {
        const lid_imager *imager = lid_imager_at(lamp, i);
        probe.pixels[i] = pixel_probe_at(imager, at);
        probe.has_pixels = true;
        beam_cd += weights[imager->source] * probe.pixels[i].on_cd;
    }
    size_t source_count = lid_source_count(lamp);
    for (uint32_t i = 0; i < source_count; i++) {
        float cd = may_shine_at(&spots[i], at) ? cookie_cd(lamp, i, at, scratch) : 0;
        beam_cd += weights[i] * cd;
        if (cd > 0 && !LIST_PUSH(probes->lights, (SourceLight){i, cd})) {
            return false;
        }
    }
    size_t end = probe.first_light;
    for (size_t i = probe.first_light; beam_cd > 0 && i < probes->lights.count; i++) {
        if (probes->lights.items[i].cd > TRACE_SHARE * beam_cd) {
            probes->lights.items[end++] = probes->lights.items[i];
        }
    }
    probes->lights.count = end;
    probe.light_count = probes->lights.count - probe.first_light;
    return beam_cd <= 0 || LIST_PUSH(probes->directions, probe);
}

bool probes_add(Probes *probes, Lattice lattice, const float *weights, const Spot *spots,
                lid_error *error)
{
    float *scratch = calloc(lid_source_count(probes->lamp), sizeof *scratch);
    bool ok = scratch != NULL;
    for (size_t i = 0; ok && i < lattice_count(lattice); i++) {
        ok = add_direction(probes, lattice_angles(lattice, i), weights, spots, scratch);
    }
    free(scratch);
    return ok || lid_fail_memory(error);
}

void probes_free(Probes *probes)
{
    free(probes->directions.items);
    free(probes->lights.items);
    *probes = (Probes){0};
}

float probes_cd(const Probes *probes, size_t direction, const float *weights,
                const FrameSet *frames)
{
    const FixedProbe *probe = &probes->directions.items[direction];
    float cd = 0;
    for (size_t i = probe->first_light; i < probe->first_light + probe->light_count; i++) {
        cd += weights[probes->lights.items[i].source] * probes->lights.items[i].cd;
    }
    for (size_t i = 0; probe->has_pixels && i < LID_MAX_IMAGERS; i++) {
        if (probe->pixels[i].on_cd > 0) {
            const lid_imager *imager = lid_imager_at(probes->lamp, i);
            cd += weights[imager->source] * pixel_probe_cd(probe->pixels[i], imager, frames->of[i]);
        }
    }
    return cd;
}
