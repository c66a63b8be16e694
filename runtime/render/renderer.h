/* Deferred rendering in physical units. The caller brings a current OpenGL 3.3 context. */
#ifndef LID_RENDERER_H
#define LID_RENDERER_H

#include "render/lux_meter.h"
#include "render/pipeline/lux_map.h"
#include "render/pipeline/pick.h"
#include "render/pipeline/shot.h"

typedef struct Renderer Renderer;

/* The palette is PALETTE_SIZE sRGB colours with alpha, from the lowest value to the highest. NULL
 * when out of memory. */
Renderer *renderer_create(Gl *gl, const uint8_t *palette);
void renderer_destroy(Renderer *renderer);

/* Called after each pass has issued its GL commands, for timing. */
typedef void (*PassObserver)(void *context, const char *pass);

bool renderer_draw(Renderer *renderer, const Shot *shot, PassObserver observer, void *context,
                   lid_error *error);

/* The finished picture in sRGB, and the light buffer that it was made from: cd/m² in RGB, and lx in
 * A. Both have their bottom row first, and for a draft they are smaller than the shot's size. */
const Target *renderer_picture(const Renderer *renderer);
const Target *renderer_light(const Renderer *renderer);

/* The light buffer after dazzle and glare, which is the input of tone mapping. */
const Target *renderer_shown(const Renderer *renderer);

/* The stops by which the eye has adapted, as a texel on the GPU. An earlier picture must have had
 * `eye.adapts`. */
const Target *renderer_adapted(const Renderer *renderer);

BounceProgress renderer_bounce_progress(const Renderer *renderer, const Shot *shot);

/* See lux_map_start. `shot` must be the last that was drawn. */
void renderer_start_lux_map(Renderer *renderer, const Shot *shot, LuxMap *map, bool everywhere);

/* Asks for a pixel of `shot`, which must be the last that was drawn. The pixel counts from the top
 * left, and must be inside the picture. A pick is always at full quality: for a draft or a fleeting
 * picture, the pixels around it are drawn again. */
void renderer_start_pick(Renderer *renderer, const Shot *shot, int x, int y, PickRequest *request);

/* Like renderer_start_pick, but waits for the result. */
Pick renderer_pick(Renderer *renderer, const Shot *shot, int x, int y);

/* Asks for the light at a point. `shot` must be the last that was drawn. */
void renderer_start_meter(Renderer *renderer, const Shot *shot, vec3s point_m,
                          MeterRequest *request);

/* The light that reaches that pixel's surface straight from the lamps, in lx. The last picture must
 * have had `measures_colour`, and been no draft. It waits for the GPU. */
lid_xyz renderer_pick_colour(const Renderer *renderer, int x, int y);

#endif
