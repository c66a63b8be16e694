#version 330 core
// Glare spreads a fraction of the light that is too bright for a screen. With GATHER, this is the
// bright pass, which copies that light into a small image. Without it, this subtracts that fraction
// from the picture and adds the blurred image.

uniform sampler2D light;
uniform sampler2D spread;
uniform float brightest_cd_m2;
uniform float share;
uniform int cell; // the downsampling factor
uniform int margin; // round the small image, in its texels

out vec4 result;

vec3 excess(vec3 cd_m2)
{
    return cd_m2 * max(1.0 - brightest_cd_m2 / (max(cd_m2.r, max(cd_m2.g, cd_m2.b)) + 1e-9), 0.0);
}

void main()
{
#ifdef GATHER
    result = vec4(0.0);
    ivec2 first = (ivec2(gl_FragCoord.xy) - margin) * cell;
    ivec2 end = min(first + cell, textureSize(light, 0));
    first = max(first, 0);
    for (int y = first.y; y < end.y; y++) {
        for (int x = first.x; x < end.x; x++) {
            result.rgb += excess(texelFetch(light, ivec2(x, y), 0).rgb);
        }
    }
    result /= float(cell * cell);
#else
    result = texelFetch(light, ivec2(gl_FragCoord.xy), 0);
    vec2 place = (gl_FragCoord.xy + float(cell * margin)) / vec2(cell * textureSize(spread, 0));
    result.rgb += textureLod(spread, place, 0.0).rgb - share * excess(result.rgb);
#endif
}
