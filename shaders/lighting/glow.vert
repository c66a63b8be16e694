#version 330 core
// A square sprite round a lamp. With SIGHT it is for effects in the eye, which lie over whatever is
// near the lamp: they use no depth test, and fade with the share of the lamp that is seen.
// With WHOLE_TARGET the sprite fills its target.
#define VERTEX_STAGE
#include "view.glsl"

uniform vec3 glow_m;
uniform float reach_px; // from the sprite's centre to its edge
uniform float lamp_radius_px;
uniform sampler2D depths;

out vec2 offset; // from -1 to 1
PER_DRAW float seen_share;

// Tests the lamp's centre and four points round it against the depth buffer.
float share_in_sight(vec4 centre)
{
    const vec2 POINTS[5] = vec2[](vec2(0.0), vec2(0.6, 0.3), vec2(-0.3, 0.6), vec2(-0.6, -0.3), vec2(0.3, -0.6));
    vec3 place = 0.5 + 0.5 * centre.xyz / centre.w;
    float share = 0.0;
    for (int i = 0; i < POINTS.length(); i++) {
        vec2 pixel = place.xy * view_size + lamp_radius_px * POINTS[i];
        bool is_inside = pixel == clamp(pixel, vec2(0.0), view_size - 0.01);
        share += is_inside && texelFetch(depths, ivec2(pixel), 0).r >= place.z ? 1.0 : 0.0;
    }
    return share / float(POINTS.length());
}

void main()
{
    // The sprite is moved toward the camera by 1 % plus 0.3 m (tuned by eye), so that the lamp's
    // own housing does not hide it.
    gl_Position = view_project(mix(glow_m, camera_m, 0.01 + 0.3 / distance(glow_m, camera_m)));
    offset = vec2(2 * (gl_VertexID & 1) - 1, 2 * (gl_VertexID >> 1) - 1);
    seen_share = 1.0;
#ifdef SIGHT
    seen_share = share_in_sight(gl_Position);
#endif
#ifdef WHOLE_TARGET
    gl_Position = vec4(offset, 0.0, 1.0);
#else
    gl_Position.xy += 2.0 * offset * reach_px / view_size * gl_Position.w;
#endif
}
