/* A light volume is a solid that encloses all that a light can reach. Drawing it shades only the
 * pixels whose surfaces may lie inside. */
#ifndef LID_LIGHT_VOLUME_H
#define LID_LIGHT_VOLUME_H

#include "render/passes/light_group.h"

/* Adds what that shader gives to the bound target, which has the view's depth buffer. */
void light_volume_draw(Pipeline *pipeline, const Shot *shot, const View *view, LightGroup group,
                       const char *fragment_file);

#endif
