#include "simulation/visibility.h"

#include "base/maths.h"

/* The eye is taken to adapt to no less than a moonless sky. Toward black, the model's threshold
 * falls to nothing, and its factor for silhouettes below 0. */
#define DARKEST_CD_M2 0.001

/* The threshold for a young observer who looks at a bright target for as long as needed. The first
 * term rules for small targets (Ricco's law), and the second for large ones (Weber's law). */
static double plain_threshold_cd_m2(double adapted_cd_m2, double size_arcmin)
{
    double x = log10(adapted_cd_m2);
    double ricco = 0;
    double weber = 0;
    if (adapted_cd_m2 >= 0.6) {
        ricco = log10(4.1925 * pow(adapted_cd_m2, 0.1556)) + 0.1684 * pow(adapted_cd_m2, 0.5867);
        weber = 0.05946 * pow(adapted_cd_m2, 0.466);
    } else if (adapted_cd_m2 > 0.00418) {
        ricco = pow(10, -0.072 + 0.3372 * x + 0.0866 * x * x);
        weber = pow(10, -1.256 + 0.319 * x);
    } else {
        ricco = pow(10, 0.028 + 0.173 * x);
        weber = pow(10, -0.891 + 0.5275 * x + 0.0227 * x * x);
    }
    return 2.6 * square(ricco / size_arcmin + weber);
}

/* A target that is darker than its background is easier to see. */
static double silhouette_factor(double adapted_cd_m2, double size_arcmin, double plain_cd_m2)
{
    double k = adapted_cd_m2 >= 0.1 ? 0.125 : 0.075;
    double m = pow(10, -pow(10, -(k * square(log10(adapted_cd_m2) + 1) + 0.0245)));
    double b = 0.6 * pow(adapted_cd_m2, -0.1488);
    return 1 - m * pow(size_arcmin, -b) / (2.4 * plain_cd_m2);
}

/* The formula ends at 60 minutes of arc. A larger target keeps the factor of that size, since a
 * step there would make a pedestrian spring into view. */
static double glance_factor(double adapted_cd_m2, double size_arcmin, double glance_s)
{
    if (glance_s >= 2) {
        return 1;
    }
    double y = log10(fmin(size_arcmin, 60)) + 0.523;
    double z = log10(adapted_cd_m2) + 6;
    double of_size = 0.36 - 0.0972 * y * y / (y * y - 2.513 * y + 2.7895);
    double of_light = 0.355 - 0.1217 * z * z / (z * z - 10.4 * z + 52.28);
    return 1 + hypot(of_size, of_light) / (2.1 * glance_s);
}

static double age_factor(double age_years)
{
    return age_years <= 64 ? square(fmax(age_years, 23) - 19) / 2160 + 0.99
                           : square(age_years - 56.6) / 116.3 + 1.43;
}

double stimulus_contrast(Stimulus stimulus)
{
    return stimulus.background_cd_m2 > 0 ? stimulus.target_cd_m2 / stimulus.background_cd_m2 - 1
                                         : NAN;
}

/* A veil lies over the target and the background alike. So it leaves their difference as it is, and
 * raises the threshold. */
double visibility_level(Stimulus stimulus, Observer observer)
{
    double difference_cd_m2 = stimulus.target_cd_m2 - stimulus.background_cd_m2;
    double adapted_cd_m2 = fmax(stimulus.background_cd_m2 + stimulus.veil_cd_m2, DARKEST_CD_M2);
    double threshold_cd_m2 = plain_threshold_cd_m2(adapted_cd_m2, stimulus.size_arcmin);
    if (difference_cd_m2 < 0) {
        threshold_cd_m2 *= silhouette_factor(adapted_cd_m2, stimulus.size_arcmin, threshold_cd_m2);
    }
    threshold_cd_m2 *= glance_factor(adapted_cd_m2, stimulus.size_arcmin, observer.glance_s) *
                       age_factor(observer.age_years);
    return fabs(difference_cd_m2) / threshold_cd_m2;
}
