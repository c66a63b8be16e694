#include "simulation/glare.h"

#include "base/list.h"
#include "base/maths.h"

double glare_limit_lx(double distance_m, bool is_oncoming)
{
    static const struct {
        double from_m, oncoming_lx, preceding_lx;
    } bands[] = {{GLARE_FARTHEST_PRECEDING_M, 0.3, NAN},
                 {60, 0.6, 4.0},
                 {30, 1.8, 18.9},
                 {GLARE_NEAREST_M, 3.1, 18.9}};
    for (size_t i = 0; distance_m <= GLARE_FARTHEST_M && i < COUNT_OF(bands); i++) {
        if (distance_m >= bands[i].from_m) {
            return is_oncoming ? bands[i].oncoming_lx : bands[i].preceding_lx;
        }
    }
    return NAN;
}

/* The veiling luminance is CIE 146's, which is valid from 0.1° to 100°. The discomfort term is
 * Schmidt-Clausen and Bindels's, with the angle in arc minutes. */
void dazzle_add(Dazzle *dazzle, Eye eye, double lx, double off_deg)
{
    if (off_deg > 100) {
        return;
    }
    double t = fmax(off_deg, 0.1);
    double ageing = 1 + pow(eye.age_years / 62.5, 4);
    dazzle->veil_cd_m2 +=
        lx * (10 / (t * t * t) + (5 / (t * t) + 0.1 * eye.pigmentation / t) * ageing +
              0.0025 * eye.pigmentation);
    dazzle->discomfort +=
        lx / (0.003 * (1 + sqrt(eye.adaptation_cd_m2 / 0.04)) * pow(60 * t, 0.46));
}

double dazzle_de_boer(Dazzle dazzle)
{
    return dazzle.discomfort > 0 ? CLAMP(5 - 2 * log10(dazzle.discomfort), 1, 9) : 9;
}
