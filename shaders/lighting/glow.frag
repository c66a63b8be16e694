#version 330 core

uniform vec3 peak_cd_m2;

in vec2 offset;

out vec4 light;

void main()
{
    // A bell-shaped profile that reaches zero at 1.5 radii. The factor 4/3 gives it the same
    // integral as a uniform disc of one radius.
    float inside = max(1.0 - dot(offset, offset) / 2.25, 0.0);
    light = vec4(peak_cd_m2 * inside * inside * (4.0 / 3.0), 0.0);
}
