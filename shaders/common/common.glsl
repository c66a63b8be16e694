#ifndef COMMON_GLSL
#define COMMON_GLSL

const float PI = 3.14159265;

float square(float value)
{
    return value * value;
}

float saturate(float value)
{
    return clamp(value, 0.0, 1.0);
}

// As normalize, but a vector of no length stays as it is, and does not become NaN.
vec3 unit_or_zero(vec3 vector)
{
    return vector * inversesqrt(max(dot(vector, vector), 1e-20));
}

// The weights are those of Rec. 709, which sRGB shares.
float luminance_of(vec3 colour)
{
    return dot(colour, vec3(0.2126, 0.7152, 0.0722));
}

// The fraction of a pixel of width `blur` that a stripe covers, if its centre is `offset` away.
float stripe_cover(float offset, float width, float blur)
{
    float overlap = min(offset + 0.5 * blur, 0.5 * width) - max(offset - 0.5 * blur, -0.5 * width);
    return saturate(overlap / blur);
}

// From 0 to 1, and evenly spread over any few neighbouring pixels (Roberts's R2 sequence).
float dither(vec2 pixel)
{
    return fract(dot(pixel, vec2(0.7548777, 0.5698403)));
}

#endif
