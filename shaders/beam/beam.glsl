// Looks up the intensity of a combined beam in a given direction.
#ifndef LID_BEAM_GLSL
#define LID_BEAM_GLSL

// 2 atan(t) in degrees, for t from -1 to 1: a minimax fit, within 0.00004. GLSL promises no precision
// for its own atan, which is also slower, and undefined on the vertical axis.
vec2 lid_twice_atan_deg(vec2 t)
{
    vec2 t2 = t * t;
    vec2 t4 = t2 * t2;
    vec2 low = (114.591113 - 38.178890 * t2) + (22.698075 - 15.164254 * t2) * t4;
    vec2 high = (9.124128 - 3.850695 * t2) + 0.780520 * t4;
    return t * (low + high * (t4 * t4));
}

// The goniometer's H and V in degrees, for a direction (right, up, forward) of any length.
// V is not atan(up, forward): that would read -10 degrees as -14 at H = 45.
vec2 lid_angles_deg(vec3 direction)
{
    // tan(a / 2) = sin a / (1 + cos a)
    float level = length(direction.xz);
    vec2 angles_deg = lid_twice_atan_deg(direction.xy / (level + vec2(abs(direction.z), length(direction)) + 1e-30));
    float behind_deg = (direction.x < 0.0 ? -180.0 : 180.0) - angles_deg.x;
    return vec2(direction.z < 0.0 ? behind_deg : angles_deg.x, angles_deg.y);
}

// `beam` needs GL_LINEAR and GL_CLAMP_TO_EDGE. `grid` holds lid_grid's h_first_deg, v_first_deg,
// h_step_deg and v_step_deg.
vec4 lid_beam_channels_at(sampler2D beam, vec4 grid, vec2 angles_deg)
{
    vec2 size = vec2(textureSize(beam, 0));
    vec2 node = (angles_deg - grid.xy) / grid.zw;
    bool inside = all(lessThanEqual(abs(2.0 * node - (size - 1.0)), size - 0.9995));
    return inside ? textureLod(beam, (node + 0.5) / size, 0.0) : vec4(0.0);
}

vec4 lid_beam_channels(sampler2D beam, vec4 grid, vec3 direction)
{
    return lid_beam_channels_at(beam, grid, lid_angles_deg(direction));
}

float lid_candela(sampler2D beam, vec4 grid, vec3 direction)
{
    return max(lid_beam_channels(beam, grid, direction).r, 0.0);
}

#endif
