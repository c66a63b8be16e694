#include "photometry/colour_scale.h"

#include "base/maths.h"

double encode_srgb(double linear)
{
    linear = CLAMP(linear, 0, 1);
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}

static double decode_srgb(double shown)
{
    return shown <= 0.04045 ? shown / 12.92 : pow((shown + 0.055) / 1.055, 2.4);
}

double colour_luminance(Colour colour)
{
    return luminance_of(decode_srgb(colour.red), decode_srgb(colour.green),
                        decode_srgb(colour.blue));
}

/* Equal steps in Oklab look equal. The matrices are those of Ottosson (2020). */
static Colour from_oklab(double lightness, double chroma, double hue_deg)
{
    double a = chroma * cos(radians(hue_deg));
    double b = chroma * sin(radians(hue_deg));
    double l = pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    double m = pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    double s = pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return (Colour){
        encode_srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
        encode_srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
        encode_srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s),
    };
}

Colour colour_scale(double share)
{
    share = share > 0 ? fmin(share, 1) : 0;
    return from_oklab(mix(0.15, 0.98, share), mix(0.04, 0.07, share) + 0.125 * sin(PI * share),
                      mix(265, 470, share));
}

Colour colour_scale_signed(double share)
{
    double size = fmin(fabs(share), 1);
    return from_oklab(mix(0.98, 0.48, size), 0.17 * size, share < 0 ? 258 : 27);
}
