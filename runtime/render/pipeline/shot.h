/* Everything that the caller tells the renderer about one picture. */
#ifndef LID_SHOT_H
#define LID_SHOT_H

#include "render/gpu/beam_pool.h"
#include "scene/camera.h"

typedef enum DisplayKind {
    DISPLAY_REAL,
    DISPLAY_LUX,
    DISPLAY_LUMINANCE,
    DISPLAY_CCT,
    DISPLAY_KIND_COUNT
} DisplayKind;
#define DISPLAY_NAMES "real|lux|luminance|cct"

enum {
    PALETTE_SIZE = 256
};

typedef enum GlareKind {
    GLARE_NONE,
    GLARE_HALO,
    GLARE_EYE,
    GLARE_CAMERA,
    GLARE_GRATING,
    GLARE_KIND_COUNT
} GlareKind;
#define GLARE_NAMES "none|halo|eye|camera|grating"

typedef enum BounceKind {
    BOUNCE_NONE,
    BOUNCE_RSM,
    BOUNCE_SENSOR
} BounceKind;
#define BOUNCE_NAMES "none|rsm|sensor"

typedef struct Bounce {
    BounceKind kind;
    int samples; /* the number of virtual point lights, for BOUNCE_RSM */
} Bounce;

typedef struct Display {
    DisplayKind kind;
    float white_cd_m2;      /* the real display's exposure, before the eye adapts */
    float view_white_cd_m2; /* the same at 0 stops; effects use it, so no exposure changes them */
    float lowest, highest;  /* at the two ends of the palette, in lx, cd/m² or K */
    GlareKind glare;
    int dazzle; /* a boolean; as an int it leaves no padding, so memcmp can compare two Displays */
} Display;

typedef struct EyeState {
    bool adapts;
    bool is_settled;          /* fully adapted to this picture, whatever came before */
    double time_s, elapsed_s; /* otherwise it takes a step of elapsed_s, which ends at time_s */
    const Target *borrowed; /* another renderer's adaptation to use in place of our own, or NULL */
} EyeState;

/* What differs from the picture before. Each pass runs only if one of its inputs does. */
typedef enum Change {
    CHANGE_SCENE = 1,
    CHANGE_CAMERA = 2,
    CHANGE_LIGHT = 4, /* a beam, or an effect */
    CHANGE_DISPLAY = 8,
    CHANGE_SENSORS = 16, /* nothing changed, but bounce light has work left */
    CHANGE_ALL = 31,
} Change;

/* Antialiasing draws the picture several times with subpixel offsets, and averages the results.
 * The first and the last sample have no offset. */
enum {
    ANTIALIAS_SAMPLES = 9
};

/* What a moving picture gives up to stay quick. Screenshots and picks take no shortcuts, so theirs
 * is zeroed. */
typedef struct Shortcuts {
    /* Do not wait for the GPU. A pass uses what it reads back in a later picture. */
    bool never_waits;
    /* Use BOUNCE_RSM in place of BOUNCE_SENSOR, which is too slow for a moving picture. */
    bool skips_sensors;
    /* The picture is only looked at, and its scene is about to move on. See
     * shot_skips_unseen_light. */
    bool is_fleeting;
    double draft_scale; /* a draft is drawn at this share of the width and height; 0 for no draft */
} Shortcuts;

typedef struct Shot {
    const Scene *scene;
    Beam *beams[BEAM_SLOT_COUNT]; /* beam_draw has been called for each */
    Camera camera;
    Display display;
    EyeState eye;
    Bounce bounce;
    bool measures_colour; /* for picks; DISPLAY_CCT needs it too */
    int width, height;    /* as shown; shot_lens has the size that is drawn */
    Shortcuts shortcuts;
    unsigned changes;
    int sample; /* the antialiasing sample; 0 starts a new average */
} Shot;

typedef struct BounceProgress {
    double share; /* the fraction done; while below 1, draw again with CHANGE_SENSORS */
    double sensors_per_pixel;
} BounceProgress;

/* The offset of this picture's antialiasing sample, within half a pixel. */
vec2s shot_sample_shift(const Shot *shot);

/* The camera's lens, shrunk for a draft, and shifted by the subpixel offset of this picture's
 * antialiasing sample. */
Lens shot_lens(const Shot *shot);

/* A number from 0 to 1 that differs between antialiasing samples. A pass offsets its own sampling
 * pattern by it, so that its noise averages out too. */
double shot_jitter(const Shot *shot);

bool shot_shines_backward(const Shot *shot, const Light *light);

Wedge shot_wedge(const Shot *shot, const Light *light);

/* The distance beyond which the light gives less than its `min_lx`, with every source on. */
float shot_reach_m(const Shot *shot, const Light *light);

bool shot_has_colour(const Shot *shot); /* whether any of its lamps has */
bool shot_is_draft(const Shot *shot);

/* Whether the picture leaves out what would not show: faint light from other cars, shadows that
 * fall outside it, and the clearing of a dark sky. Its light buffer is then no measurement. */
bool shot_skips_unseen_light(const Shot *shot);

/* In such a picture other cars have shadow maps of half the size, and in a draft all lights do. */
bool shot_has_coarse_shadows(const Shot *shot, const Light *light);

/* It also has one horizon map for both headlamps of another car: that of the pair's first light. */
bool shot_shares_horizon(const Shot *shot, const Light *first);

/* Whether a pick must draw the pixels around it again. */
bool shot_is_too_rough_to_pick(const Shot *shot);

/* Slow effects are computed at a lower resolution. This is the whole number to divide the lens's
 * width and height by, so that about `pixels` remain. A draft keeps fewer, though the effect
 * shrinks less than the picture does. */
int shot_downsample_factor(const Shot *shot, Lens lens, int pixels);

bool shot_is_wet(const Shot *shot);
bool shot_has_fog(const Shot *shot);
bool shot_has_bounce(const Shot *shot);
bool shot_has_glare(const Shot *shot);      /* bloom and streaks, not just halos */
bool shot_lights_the_sky(const Shot *shot); /* with more than the lamps and their halos */

#endif
