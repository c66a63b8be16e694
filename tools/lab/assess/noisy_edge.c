/* The problem: find the inflection of log I where single readings cannot be trusted.
 *
 * 1. A cut-off is level, so the rows are averaged sideways. That costs no vertical detail.
 *
 * 2. The edge is found roughly, as the place where the light below most outweighs the light above.
 * Noise does not last that long, and a bright floor keeps the dark part from counting.
 *
 * 3. Near that place, log I is smoothed a little. Unlike smoothing I, that does not push the
 * inflection toward the dark side. The edge is the middle of the steepest part.
 *
 * The widths are choices, made on synthetic beams with Poisson noise. */
#include "tools/lab/assess/noisy_edge.h"

#include "base/maths.h"

#define BAND_STEP_DEG (NOISY_EDGE_BAND_DEG / BAND_STEPS)
#define ROUGH_REACH_DEG 0.5
#define ROUGH_FLOOR_SHARE 0.01 /* of the peak */
#define FINE_REACH_DEG 0.2
#define STEEP_SHARE 0.7 /* of the steepest fall; the steepest part is what exceeds it */

enum {
    BAND_STEPS = 10, /* to each side */
    SAMPLES = 601
};

/* The averaged scan, at even steps. */
typedef struct Profile {
    double first_deg, step_deg;
    double cd[SAMPLES];
    double peak_cd;
} Profile;

static double band_cd(const Distribution *beam, Angles middle)
{
    double sum_cd = 0;
    int count = 0;
    for (int i = -BAND_STEPS; i <= BAND_STEPS; i++) {
        Angles at = {middle.h_deg + i * BAND_STEP_DEG, middle.v_deg};
        if (distribution_covers(beam, at)) {
            sum_cd += distribution_cd(beam, at);
            count++;
        }
    }
    return sum_cd / MAX(count, 1);
}

/* Between rows it interpolates log I, as the search in a clean scan does. */
static void take_profile(Profile *profile, const Distribution *beam, Axis rows, double h_deg,
                         double floor_cd)
{
    profile->first_deg = axis_first_deg(rows);
    profile->step_deg = (axis_last_deg(rows) - profile->first_deg) / (SAMPLES - 1);
    profile->peak_cd = 0;
    for (int i = 0; i < SAMPLES; i++) {
        AxisPlace place = {0};
        axis_locate(rows, profile->first_deg + i * profile->step_deg, &place);
        double below_cd = fmax(band_cd(beam, (Angles){h_deg, rows.deg[place.first]}), floor_cd);
        double above_cd = fmax(band_cd(beam, (Angles){h_deg, rows.deg[place.first + 1]}), floor_cd);
        profile->cd[i] = below_cd * pow(above_cd / below_cd, place.share);
        profile->peak_cd = fmax(profile->peak_cd, profile->cd[i]);
    }
}

static int samples_in(const Profile *profile, double span_deg)
{
    return (int)CLAMP(round(span_deg / profile->step_deg), 1, SAMPLES);
}

static double sample_cd(const Profile *profile, int sample)
{
    return profile->cd[CLAMP(sample, 0, SAMPLES - 1)];
}

static double mean_cd(const Profile *profile, int first, int count)
{
    double sum_cd = 0;
    for (int i = first; i < first + count; i++) {
        sum_cd += sample_cd(profile, i);
    }
    return sum_cd / count;
}

static int rough_edge(const Profile *profile)
{
    int reach = samples_in(profile, ROUGH_REACH_DEG);
    double floor_cd = ROUGH_FLOOR_SHARE * profile->peak_cd;
    int edge = 0;
    double largest_ratio = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double ratio = (mean_cd(profile, i - reach, reach) + floor_cd) /
                       (mean_cd(profile, i + 1, reach) + floor_cd);
        if (ratio > largest_ratio) {
            edge = i;
            largest_ratio = ratio;
        }
    }
    return edge;
}

/* In proportion to the mean of log I just below a sample, less that just above it. */
static double smooth_fall(const Profile *profile, int sample, double dark_cd)
{
    double sum = 0;
    for (int i = samples_in(profile, FINE_REACH_DEG); i > 0; i--) {
        sum += log10(fmax(sample_cd(profile, sample - i), dark_cd) /
                     fmax(sample_cd(profile, sample + i), dark_cd));
    }
    return sum;
}

double noisy_edge_v_deg(const Distribution *beam, Axis rows, double h_deg, double floor_cd)
{
    Profile profile;
    take_profile(&profile, beam, rows, h_deg, floor_cd);
    int rough = rough_edge(&profile);
    int reach = samples_in(&profile, ROUGH_REACH_DEG);
    /* A reading under the mean of the dark side is noise, and its logarithm may be anything. */
    double dark_cd = mean_cd(&profile, rough + reach, 3 * reach);
    int first = MAX(rough - reach, 0);
    int last = MIN(rough + reach, SAMPLES - 1);
    double steepest = 0;
    for (int i = first; i <= last; i++) {
        steepest = fmax(steepest, smooth_fall(&profile, i, dark_cd));
    }
    double weights = 0;
    double moment = 0;
    for (int i = first; i <= last; i++) {
        double weight = fmax(smooth_fall(&profile, i, dark_cd) - STEEP_SHARE * steepest, 0);
        weights += weight;
        moment += weight * i;
    }
    return profile.first_deg + profile.step_deg * (weights > 0 ? moment / weights : rough);
}
