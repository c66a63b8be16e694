#include "formats/lamp/reading/corrections.h"

#include "base/half.h"
#include "base/maths.h"
#include "photometry/resample.h"
#include "photometry/smooth.h"

#include <stdarg.h>
#include <stdio.h>

/* A negative reading is taken as noise if it is within any of these. They are our own choice,
 * and are stated in lid-input(7). */
#define NOISE_SHARE_OF_PEAK 0.02
#define NOISE_CD 1.0
#define NOISE_AFTER_DARK_CD 10.0 /* a photometer's noise does not shrink with a dim source */
#define NOISE_DEVIATIONS 6.0

/* A filament's flux grows with about this power of the voltage. It is the usual rule of thumb, and
 * we have not confirmed it against a standard. */
#define FILAMENT_EXPONENT 3.4

void add_correction_options(OptionSet *set, Corrections *fix)
{
    fix->voltage_exponent = FILAMENT_EXPONENT;
    const Option correcting[] = {
        {"dark", "FILE", OPTION_TEXT, &fix->dark_path, "subtract this dark scan from each source"},
        {"scale", "FACTOR", OPTION_NUMBER, &fix->scale, "multiply every value", 1e-9, 1e9},
        {"voltage", "MEASURED,WANTED", OPTION_PAIR, &fix->volts,
         "scale a filament lamp to another test voltage", 1, 100},
        {"voltage-exponent", "N", OPTION_NUMBER, &fix->voltage_exponent,
         "of flux against that voltage (3.4)", 0, 10},
        {"voltage-factor", "FACTOR", OPTION_NUMBER, &fix->voltage_factor,
         "scale by the lab's own factor for that voltage", 0.1, 10},
        {"smooth", "DEGREES", OPTION_NUMBER, &fix->smooth_deg,
         "blur by a Gaussian this wide at half its height", 0.001, 20},
        {"transpose", NULL, OPTION_FLAG, &fix->transpose, "swap H and V"},
        {"flip-h", NULL, OPTION_FLAG, &fix->flip_h, "mirror left and right"},
        {"flip-v", NULL, OPTION_FLAG, &fix->flip_v, "mirror up and down"},
        {"roll", "DEGREES", OPTION_NUMBER, &fix->roll_deg,
         "turn about the axis, clockwise for the driver", -360, 360},
        {"aim", "H,V", OPTION_ANGLES, &fix->aim, "turn the lamp's axis to point there", -180, 180},
        {"colours", "FILE", OPTION_TEXT, &fix->colours_path,
         "the sources' colours, if not colours.csv"},
    };
    OPTIONS_ADD(set, "Corrections, applied in this order", correcting);
}

bool corrections_check(const OptionSet *set, lid_error *error)
{
    bool has_volts = options_have(set, "voltage");
    const OptionScope scopes[] = {
        {"voltage-exponent", has_volts, "--voltage"},
        {"voltage-factor", !has_volts, "a lamp without --voltage; give one of the two"},
    };
    return options_check_scopes(set, scopes, COUNT_OF(scopes), error);
}

static double voltage_factor_of(const Corrections *fix)
{
    if (fix->volts.first > 0) {
        return pow(fix->volts.second / fix->volts.first, fix->voltage_exponent);
    }
    return fix->voltage_factor > 0 ? fix->voltage_factor : 1;
}

static double factor_of(const Corrections *fix)
{
    return (fix->scale > 0 ? fix->scale : 1) * voltage_factor_of(fix);
}

static bool corrections_turn_sources(const Corrections *corrections)
{
    return corrections->roll_deg != 0 || corrections->aim.h_deg != 0 || corrections->aim.v_deg != 0;
}

bool corrections_change_sources(const Corrections *corrections)
{
    return corrections->dark_path || corrections->colours_path || corrections->scale > 0 ||
           voltage_factor_of(corrections) != 1 || corrections->smooth_deg > 0 ||
           corrections->transpose || corrections->flip_h || corrections->flip_v ||
           corrections_turn_sources(corrections);
}

static void LID_PRINTF(3) record_if(bool given, Lamp *lamp, const char *format, ...)
{
    if (given) {
        char text[400];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        lamp_add_note(lamp, -1, span_of("correction"), span_of(text));
    }
}

void corrections_record(const Corrections *fix, Lamp *lamp)
{
    Span dark_name = path_name(fix->dark_path ? fix->dark_path : "");
    record_if(fix->dark_path, lamp, "--dark %.*s", (int)dark_name.size, dark_name.start);
    record_if(fix->scale > 0, lamp, "--scale %.10g", fix->scale);
    record_if(fix->volts.first > 0, lamp, "--voltage %.10g,%.10g --voltage-exponent %.10g",
              fix->volts.first, fix->volts.second, fix->voltage_exponent);
    record_if(fix->voltage_factor > 0, lamp, "--voltage-factor %.10g", fix->voltage_factor);
    record_if(fix->smooth_deg > 0, lamp, "--smooth %.10g", fix->smooth_deg);
    record_if(fix->transpose, lamp, "--transpose");
    record_if(fix->flip_h, lamp, "--flip-h");
    record_if(fix->flip_v, lamp, "--flip-v");
    record_if(fix->roll_deg != 0, lamp, "--roll %.10g", fix->roll_deg);
    record_if(fix->aim.h_deg != 0 || fix->aim.v_deg != 0, lamp, "--aim %.10g,%.10g", fix->aim.h_deg,
              fix->aim.v_deg);
}

static bool subtract_dark(const Correcting *job, Distribution *table)
{
    Window own = distribution_own_window(table);
    Angles corners[] = {{own.left_deg, own.bottom_deg}, {own.right_deg, own.top_deg}};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        Angles seen = distribution_seen_angles(table, corners[i]);
        if (!distribution_covers(job->dark, seen)) {
            return lid_fail(job->error, job->path, 0,
                            "the dark scan %s does not reach H = %g°, V = %g°",
                            job->corrections->dark_path, seen.h_deg, seen.v_deg);
        }
    }
    return distribution_add(table, job->dark, -1, job->error);
}

/* As unsigned numbers, the bits of negatives and NaNs are above those of any valid value. */
VECTORISED static bool all_in_range(const float *cd, size_t count)
{
    uint32_t highest_bits = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = lid_float_bits(cd[i]);
        highest_bits = MAX(highest_bits, bits);
    }
    return highest_bits <= lid_float_bits((float)MAX_INTENSITY_CD);
}

/* The standard deviation of the readings that scatter round zero, or 0 if they do not. Noise
 * changes its sign at every other step, which an offset or a wrong dark scan does not. */
static double scatter_round_zero_cd(const Distribution *table)
{
    const size_t least_crossings = 16;
    size_t negatives = 0;
    size_t crossings = 0;
    double depth_sum_cd = 0;
    for (size_t i = 1; i < distribution_size(table); i++) {
        negatives += table->cd[i] < 0;
        if (table->cd[i] < 0 && table->cd[i - 1] >= 0) {
            crossings++;
            depth_sum_cd -= table->cd[i];
        }
    }
    if (crossings < least_crossings || 4 * crossings < negatives) {
        return 0;
    }
    /* The mean of a normal variable's magnitude is sqrt(2 / pi) deviations. */
    return depth_sum_cd / (double)crossings / sqrt(M_2_PI);
}

static double deepest_noise_cd(const Correcting *job, const Distribution *table, double peak_cd)
{
    double floor_cd = job->dark ? NOISE_AFTER_DARK_CD : NOISE_CD;
    return fmax(fmax(NOISE_SHARE_OF_PEAK * peak_cd, floor_cd),
                NOISE_DEVIATIONS * scatter_round_zero_cd(table));
}

static bool settle_range(const Correcting *job, Distribution *table)
{
    size_t negatives = 0;
    size_t lowest = 0;
    float peak_cd = 0;
    for (size_t i = 0; i < distribution_size(table); i++) {
        if (!(table->cd[i] <= MAX_INTENSITY_CD)) {
            Angles at = distribution_node_angles(table, i);
            return lid_fail(job->error, job->path, job->line,
                            "%g cd at H = %g°, V = %g° is past the limit of %g", table->cd[i],
                            at.h_deg, at.v_deg, MAX_INTENSITY_CD);
        }
        negatives += table->cd[i] < 0;
        lowest = table->cd[i] < table->cd[lowest] ? i : lowest;
        peak_cd = MAX(peak_cd, table->cd[i]);
    }
    if (table->cd[lowest] < -deepest_noise_cd(job, table, peak_cd)) {
        Angles at = distribution_node_angles(table, lowest);
        return lid_fail(job->error, job->path, job->dark ? 0 : job->lowest_line,
                        "%g cd at H = %g°, V = %g°%s is too far below zero to be noise",
                        table->cd[lowest], at.h_deg, at.v_deg,
                        job->dark ? ", after the dark scan," : "");
    }
    if (negatives > 0) {
        lamp_warn(job->lamp, job->path, 0,
                  "set %zu small negative readings to zero (the lowest was %g cd)", negatives,
                  table->cd[lowest]);
    }
    for (size_t i = 0; i < distribution_size(table); i++) {
        table->cd[i] = table->cd[i] > 0 ? table->cd[i] : 0;
    }
    return true;
}

/* Near a table's pole its own degrees of H shrink to nothing. So a table whose pole is not well
 * away from the forward axis, such as type C with its nadir forward, is first resampled to type A.
 */
static bool smooth(Distribution *table, double width_deg, lid_error *error)
{
    if (fabs(table->orientation.up.forward) > sin(radians(20))) {
        Distribution upright = {0};
        bool ok = distribution_upright_copy(&upright, table, error);
        distribution_free(table);
        *table = upright;
        if (!ok) {
            return false;
        }
    }
    return distribution_smooth(table, width_deg, error);
}

bool correct_source(const Correcting *job, Distribution *table)
{
    const Corrections *corrections = job->corrections;
    if (job->dark && !subtract_dark(job, table)) {
        return false;
    }
    double factor = factor_of(corrections);
    for (size_t i = 0; factor != 1 && i < distribution_size(table); i++) {
        table->cd[i] = (float)(table->cd[i] * factor);
    }
    if (!all_in_range(table->cd, distribution_size(table)) && !settle_range(job, table)) {
        return false;
    }
    if (corrections->smooth_deg > 0 && !smooth(table, corrections->smooth_deg, job->error)) {
        return false;
    }
    if (corrections->transpose && !distribution_transpose(table, job->error)) {
        return false;
    }
    if (corrections->flip_h) {
        distribution_flip_h(table);
    }
    if (corrections->flip_v) {
        distribution_flip_v(table);
    }
    if (corrections_turn_sources(corrections)) {
        distribution_turn(table, orientation_aimed(corrections->aim, corrections->roll_deg));
    }
    return true;
}
