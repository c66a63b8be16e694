// Coloured light. A `tinted` value is laid out as tint.h says.
#ifndef COLOUR_GLSL
#define COLOUR_GLSL

// The same light, for each lx or cd of it.
vec3 tint_of(vec4 tinted)
{
    // The limits hold every real colour. They tame the cookies' rounding where it is all but dark.
    return clamp(tinted.yzw / max(tinted.x, 1e-6), vec3(-10.0, -10.0, 0.0), vec3(20.0, 250.0, 1.0));
}

// Linear sRGB with a luminance of 1.
vec3 tint_rgb(vec3 tint)
{
    return 1.0 + vec3(tint.x, -(0.2126 * tint.x + 0.0722 * tint.y) / 0.7152, tint.y);
}

// The inverse of lid_rgb_of.
vec3 xyz_of(vec3 rgb)
{
    return rgb * mat3(0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505);
}

// CIE 1960 u and v of a black body, by Krystek's fit, as in chromaticity.c.
vec2 planckian_uv(float t)
{
    return (vec2(0.860117757, 0.317398726) + t * (vec2(1.54118254e-4, 4.22806245e-5) + t * vec2(1.28641212e-7, 4.20481691e-8))) /
           (1.0 + t * (vec2(8.42420235e-4, -2.89741816e-5) + t * vec2(7.08145163e-7, 1.61456053e-7)));
}

// The correlated colour temperature, held within 1,000 to 15,000 K. It is 0 for a colour that is
// farther from a black body's than the 0.05 that CIE 15 allows.
float cct_k_of(vec3 xyz)
{
    vec2 uv = vec2(4.0 * xyz.x, 6.0 * xyz.y) / dot(xyz, vec3(1.0, 15.0, 3.0));
    vec2 range_k = vec2(1000.0, 15000.0);
    float middle_k = 0.0;
    for (int i = 0; i < 10; i++) {
        middle_k = sqrt(range_k.x * range_k.y);
        vec2 cooler = planckian_uv(0.99 * middle_k);
        vec2 hotter = planckian_uv(1.01 * middle_k);
        bool is_hotter = dot(uv - 0.5 * (cooler + hotter), hotter - cooler) > 0.0;
        range_k = is_hotter ? vec2(middle_k, range_k.y) : vec2(range_k.x, middle_k);
    }
    return distance(uv, planckian_uv(middle_k)) <= 0.05 ? middle_k : 0.0;
}

#endif
