#version 330 core
#define VERTEX_STAGE
#include "screen.glsl"
#include "tone.glsl"
#include "view.glsl"

uniform vec3 scene_up;
uniform float white_cd_m2;
uniform sampler2D adapted_stops;
uniform float extinction_per_m;
uniform vec2 log_range; // log2 of the palette's lowest and highest value

PER_DRAW float exposure;
PER_DRAW float sky_clearness;
PER_DRAW vec2 log_to_share;
PER_DRAW mat3 dark_sky;
out float sky_height;

// A sky with no light on it spans a few steps of the screen, which a parabola follows within 0.3.
mat3 fit_dark_sky()
{
    vec3 top = tone_mapped(sky_clearness * sky_backdrop(0.0));
    vec3 middle = tone_mapped(sky_clearness * sky_backdrop(0.5));
    vec3 horizon = tone_mapped(sky_clearness * sky_backdrop(1.0));
    return mat3(top, 4.0 * middle - 3.0 * top - horizon, 2.0 * (top + horizon) - 4.0 * middle);
}

void main()
{
    view_write_outputs();
    // Tuned by eye: the sky fades as if behind 150 m of fog.
    sky_clearness = exp(-150.0 * extinction_per_m);
    dark_sky = fit_dark_sky();
    exposure = EXPOSED_WHITE / white_cd_m2;
#ifdef ADAPTS
    // Rounded as it is reported, so that --exposure can give the same picture.
    exposure *= exp2(0.01 * round(100.0 * texelFetch(adapted_stops, ivec2(0), 0).r));
#endif
    log_to_share = vec2(1.0, -log_range.x) / (log_range.y - log_range.x);
    gl_Position = screen_corner();
    sky_height = dot(view_ray((0.5 * gl_Position.xy + 0.5) * view_size), scene_up);
}
