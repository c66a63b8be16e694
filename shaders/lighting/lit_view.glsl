// For shaders that light what a view has already drawn: its rays, and one light or PAIR.
#include "light.glsl"
#include "view.glsl"

uniform vec3 lamp_colour;

PER_DRAW vec3 light_colour;
PER_DRAW float fog_per_m;

#ifdef VERTEX_STAGE
void lit_view_write_outputs()
{
    view_write_outputs();
    light_write_outputs();
    light_colour = AS_OUTPUT(lamp_colour);
    fog_per_m = AS_OUTPUT(extinction_per_m);
}
#endif
