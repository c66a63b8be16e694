#version 330 core
// Tone mapping or false colour. It is drawn once for the surfaces and once for the SKY. Without LIT
// the light buffer is known to be black, and is not read.
#include "colour.glsl"
#include "common.glsl"
#include "per_draw.glsl"
#include "tone.glsl"

uniform sampler2D light;
uniform sampler2D halos;
uniform sampler2D palette;

PER_DRAW float exposure;
PER_DRAW float sky_clearness;
PER_DRAW vec2 log_to_share;
PER_DRAW mat3 dark_sky; // the screen's colour, as a parabola in the sky's glow
in float sky_height;

out vec4 colour;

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

vec3 dithered(vec3 shown)
{
    return shown + (dither(gl_FragCoord.xy) - 0.5) / 255.0;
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
#if defined(REAL) && defined(SKY) && !defined(LIT)
    float glow = sky_glow(sky_height);
    vec3 shown = dithered(dark_sky * vec3(1.0, glow, glow * glow));
#elif defined(REAL)
    vec3 exposed = max(here.rgb, 0.0) * exposure; // a colour outside sRGB has a negative part
#ifdef SKY
    exposed += sky_clearness * sky_backdrop(sky_glow(sky_height));
#endif
    vec3 shown = dithered(tone_mapped(exposed));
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
