/* The road's textures, made from noise that tiles without seams. Both functions return 0 when out
 * of memory. */
#ifndef LID_ROAD_TEXTURES_H
#define LID_ROAD_TEXTURES_H

#include "render/gpu/gl.h"

/* The variation of the asphalt's brightness, from single stones to large patches. */
GLuint asphalt_create(void);

/* Four octaves of surface height, one in each channel. They decide where water collects. */
GLuint heights_create(void);

#endif
