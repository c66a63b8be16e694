// From exposed light to the screen's sRGB, and the sky behind it all.

// The exposure brings the display's white to this, which the tone curve makes 0.75. Tuned by eye.
const float EXPOSED_WHITE = 3.0;

const float SRGB_LINEAR_END = 0.0031308;

// The sRGB transfer function, fitted with square roots for speed. The error is below 0.3 of an
// 8-bit step.
vec3 encode_srgb(vec3 linear)
{
    vec3 root = sqrt(linear);
    vec3 curve = 0.83435 * root + 0.29891 * sqrt(root) - 0.05668 * linear - 0.07733;
    return mix(curve, 12.92 * linear, lessThanEqual(linear, vec3(SRGB_LINEAR_END)));
}

// Reinhard's tone curve: linear in the dark, and approaching white without clipping.
vec3 tone_mapped(vec3 exposed)
{
    return encode_srgb(exposed / (1.0 + exposed));
}

// The derivative of tone_mapped.
float tone_slope(float exposed)
{
    float linear = max(exposed / (1.0 + exposed), SRGB_LINEAR_END);
    return 1.055 / 2.4 * pow(linear, 1.0 / 2.4 - 1.0) / ((1.0 + exposed) * (1.0 + exposed));
}

// From 1 at the horizon toward 0 above it.
float sky_glow(float height)
{
    return 1.0 / (1.0 + 16.0 * max(height, 0.0));
}

// A moonless sky with the glow of a distant town, tuned by eye. It lights nothing.
vec3 sky_backdrop(float glow)
{
    return vec3(0.001, 0.0016, 0.004) + glow * vec3(0.004, 0.0045, 0.006);
}
