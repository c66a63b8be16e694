/* One lamp's candela in a fixed set of directions, cheaply enough for every cycle.
 *
 * A meter adds up every source round its directions, which is too slow for directions all over the
 * beam. So each direction here keeps a short list of the sources that matter in it, and an imager
 * is read at the nearest pixel, with no blur and no veil. So stray light is missing: this
 * tells how a beam changes, and is no measure of glare. */
#ifndef LID_PROBES_H
#define LID_PROBES_H

#include "base/error.h"
#include "base/list.h"
#include "control/lamp_cycle.h"
#include "control/spots.h"
#include "simulation/judging/lattice.h"

/* A frame for each of a lamp's imagers. NULL is white. */
typedef struct FrameSet {
    const lid_frame *of[LID_MAX_IMAGERS];
} FrameSet;

FrameSet frames_shown(const LampCycle *cycle);

/* What an imager does in one direction. */
typedef struct PixelProbe {
    float on_cd, off_cd;
    uint32_t column, row;
    bool is_in_frame; /* or else no pixel controls the light there */
} PixelProbe;

PixelProbe pixel_probe_at(const lid_imager *imager, Angles at);
float pixel_probe_cd(PixelProbe probe, const lid_imager *imager, const lid_frame *frame);

typedef struct SourceLight {
    uint32_t source;
    float cd; /* at weight 1 */
} SourceLight;

typedef struct FixedProbe {
    Angles at;
    size_t first_light, light_count;
    bool has_pixels;
    PixelProbe pixels[LID_MAX_IMAGERS];
} FixedProbe;

/* Start with the lamp, and the rest zeroed. */
typedef struct Probes {
    const lid_lamp *lamp;
    LIST_OF(FixedProbe) directions;
    LIST_OF(SourceLight) lights;
} Probes;

/* Adds those directions that the beam of `weights` lights. A source is left out where it would add
 * only a trace to that beam, and a narrow one wherever its spot is far. */
bool probes_add(Probes *probes, Lattice lattice, const float *weights, const Spot *spots,
                lid_error *error);
void probes_free(Probes *probes);

float probes_cd(const Probes *probes, size_t direction, const float *weights,
                const FrameSet *frames);

#endif
