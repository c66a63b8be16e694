#version 330 core
// Tone mapping or false colour. It is drawn once for the surfaces and once for the SKY. Without LIT
// the light buffer is known to be black, and is not read.
#include "colour.glsl"
#include "common.glsl"
#include "per_draw.glsl"

uniform sampler2D light;
uniform sampler2D halos;
uniform sampler2D palette;

PER_DRAW float exposure;
PER_DRAW float sky_clearness;
PER_DRAW vec2 log_to_share;
in float sky_height;

out vec4 colour;

// A moonless sky with the glow of a distant town, tuned by eye. It lights nothing.
vec3 sky_backdrop()
{
    return vec3(0.001, 0.0016, 0.004) + vec3(0.004, 0.0045, 0.006) / (1.0 + 16.0 * max(sky_height, 0.0));
}

// The sRGB transfer function, fitted with square roots for speed. The error is below 0.3 of an
// 8-bit step.
vec3 encode_srgb(vec3 linear)
{
    vec3 root = sqrt(linear);
    vec3 curve = 0.83435 * root + 0.29891 * sqrt(root) - 0.05668 * linear - 0.07733;
    return mix(curve, 12.92 * linear, lessThanEqual(linear, vec3(0.0031308)));
}

vec3 false_colour(float value)
{
    float share = saturate(log2(max(value, 1e-20)) * log_to_share.x + log_to_share.y);
    float size = float(textureSize(palette, 0).x);
    return textureLod(palette, vec2((share * (size - 1.0) + 0.5) / size, 0.5), 0.0).rgb;
}

// `measured` is a texel of the colorimeter. Light with no colour temperature, or of unknown colour, is grey.
vec3 temperature_colour(vec4 measured)
{
    const float LEAST_LX = 0.02; // as lid-colour(7) says
    const float MOST_UNKNOWN_SHARE = 0.001;
    float lx = measured.y + measured.a;
    float cct_k = measured.a < MOST_UNKNOWN_SHARE * lx ? cct_k_of(measured.xyz) : 0.0;
    return lx < LEAST_LX ? vec3(0.0) : cct_k > 0.0 ? false_colour(cct_k) : vec3(0.45);
}

void main()
{
    vec4 here = vec4(0.0);
#ifdef LIT
    here = texelFetch(light, ivec2(gl_FragCoord.xy), 0);
#endif
#ifdef HALOS
    here += texelFetch(halos, ivec2(gl_FragCoord.xy), 0);
#endif
#if defined(REAL)
    vec3 exposed = max(here.rgb, 0.0) * exposure; // a colour outside sRGB has a negative part
#ifdef SKY
    exposed += sky_clearness * sky_backdrop();
#endif
    // Reinhard's tone curve: linear in the dark, and approaching white without clipping.
    vec3 shown = encode_srgb(exposed / (1.0 + exposed)) + (dither(gl_FragCoord.xy) - 0.5) / 255.0;
#elif (defined(LUX) || defined(CCT)) && defined(SKY)
    vec3 shown = vec3(0.11);
#elif defined(CCT)
    vec3 shown = temperature_colour(here);
#elif defined(LUX)
    vec3 shown = false_colour(here.a);
#else
    vec3 shown = false_colour(luminance_of(here.rgb));
#endif
    colour = vec4(shown, 1.0);
}
