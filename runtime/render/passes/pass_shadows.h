/* What a pass needs to read the shadow maps. */
#ifndef LID_PASS_SHADOWS_H
#define LID_PASS_SHADOWS_H

#include "render/pipeline/pass.h"

/* Sets `lamp_axes` of shadow.glsl. */
void light_set_axes(const Gl *gl, const Light *light);

#endif
