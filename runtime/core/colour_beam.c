/* A beam in X, Y and Z: the ordinary combiner, run once for each with weights of its own. */
#include "core/colours.h"

#include <stdlib.h>

struct lid_colour_beam {
    const lid_lamp *lamp;
    lid_beam *bases[LID_CHANNEL_COUNT];
    lid_beam *excesses[LID_CHANNEL_COUNT]; /* for X and Z, if a colour changes over angle */
    float *weights;                        /* scratch, two for each source */
};

bool lid_xyz_chromaticity(lid_xyz light, lid_xy *xy)
{
    if (!(light.y_cd > 0) ||
        light.unknown_cd > LID_MOST_UNKNOWN_SHARE * (light.y_cd + light.unknown_cd)) {
        return false;
    }
    double sum_cd = light.x_cd + light.y_cd + light.z_cd;
    *xy = (lid_xy){light.x_cd / sum_cd, light.y_cd / sum_cd};
    return true;
}

lid_colour_beam *lid_colour_beam_create(const lid_lamp *lamp)
{
    lid_colour_beam *beam = calloc(1, sizeof *beam);
    if (!beam) {
        return NULL;
    }
    const lid_lamp *excess = lid_lamp_colour_excess(lamp);
    beam->lamp = lamp;
    beam->weights = calloc(2 * lid_source_count(lamp), sizeof *beam->weights);
    bool ok = beam->weights != NULL;
    for (lid_channel channel = 0; ok && channel < LID_CHANNEL_COUNT; channel++) {
        bool has_excess = excess && (channel == LID_CHANNEL_X || channel == LID_CHANNEL_Z);
        beam->bases[channel] = lid_beam_create(lamp);
        beam->excesses[channel] = has_excess ? lid_beam_create(excess) : NULL;
        ok = beam->bases[channel] && (!has_excess || beam->excesses[channel]);
    }
    if (!ok) {
        lid_colour_beam_destroy(beam);
        return NULL;
    }
    return beam;
}

void lid_colour_beam_destroy(lid_colour_beam *beam)
{
    if (!beam) {
        return;
    }
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        lid_beam_destroy(beam->bases[channel]);
        lid_beam_destroy(beam->excesses[channel]);
    }
    free(beam->weights);
    free(beam);
}

lid_status lid_colour_beam_set_frame(lid_colour_beam *beam, size_t imager, const lid_frame *frame)
{
    lid_status status = LID_OK;
    for (lid_channel channel = 0; status == LID_OK && channel < LID_CHANNEL_COUNT; channel++) {
        status = lid_beam_set_frame(beam->bases[channel], imager, frame);
    }
    return status;
}

static void combine_base(lid_colour_beam *beam, lid_channel channel, const float *weights)
{
    const lid_colour *colours = lid_lamp_colours(beam->lamp);
    for (size_t i = 0; i < lid_source_count(beam->lamp); i++) {
        lid_xyz light = lid_xyz_of(colours ? colours[i] : (lid_colour){0});
        beam->weights[i] = weights[i] * (float)*lid_xyz_channel(&light, channel);
    }
    lid_beam_combine(beam->bases[channel], beam->weights);
}

static void combine_excess(lid_colour_beam *beam, lid_channel channel, const float *weights)
{
    const lid_colour *colours = lid_lamp_colours(beam->lamp);
    float *next = beam->weights;
    for (size_t i = 0; i < lid_source_count(beam->lamp); i++) {
        if (colours[i].kind == LID_COLOUR_OVER_ANGLE) {
            *next++ = channel == LID_CHANNEL_X ? weights[i] : 0;
            *next++ = channel == LID_CHANNEL_Z ? weights[i] : 0;
        }
    }
    lid_beam_combine(beam->excesses[channel], beam->weights);
}

void lid_colour_beam_combine(lid_colour_beam *beam, const float *weights)
{
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        combine_base(beam, channel, weights);
        if (beam->excesses[channel]) {
            combine_excess(beam, channel, weights);
        }
    }
}

lid_xyz lid_colour_beam_at(const lid_colour_beam *beam, float h_deg, float v_deg)
{
    lid_xyz light = {0};
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        const lid_beam *excess = beam->excesses[channel];
        *lid_xyz_channel(&light, channel) = lid_beam_candela(beam->bases[channel], h_deg, v_deg) +
                                            (excess ? lid_beam_candela(excess, h_deg, v_deg) : 0);
    }
    return light;
}

lid_xyz lid_colour_beam_node(const lid_colour_beam *beam, size_t layer, size_t node)
{
    lid_xyz light = {0};
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        const lid_beam *excess = beam->excesses[channel];
        *lid_xyz_channel(&light, channel) =
            lid_beam_layer_texels(beam->bases[channel], layer)[node] +
            (excess ? lid_beam_layer_texels(excess, layer)[node] : 0);
    }
    return light;
}
