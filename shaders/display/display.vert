#version 330 core
#define VERTEX_STAGE
#include "screen.glsl"
#include "view.glsl"

uniform vec3 scene_up;
uniform float white_cd_m2;
uniform sampler2D adapted_stops;
uniform float extinction_per_m;
uniform vec2 log_range; // log2 of the palette's lowest and highest value

PER_DRAW float exposure;
PER_DRAW float sky_clearness;
PER_DRAW vec2 log_to_share;
out float sky_height;

void main()
{
    view_write_outputs();
    // Both are tuned by eye: the sky fades as if behind 150 m of fog, and white_cd_m2 maps to 0.75.
    sky_clearness = exp(-150.0 * extinction_per_m);
    exposure = 3.0 / white_cd_m2;
#ifdef ADAPTS
    // Rounded as it is reported, so that --exposure can give the same picture.
    exposure *= exp2(0.01 * round(100.0 * texelFetch(adapted_stops, ivec2(0), 0).r));
#endif
    log_to_share = vec2(1.0, -log_range.x) / (log_range.y - log_range.x);
    gl_Position = screen_corner();
    sky_height = dot(view_ray((0.5 * gl_Position.xy + 0.5) * view_size), scene_up);
}
