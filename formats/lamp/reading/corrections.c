/* The lab's corrections to a source, in the order that lid-input(7) gives. */
#include "core/half.h"
#include "core/maths.h"
#include "formats/lamp/reading/reading.h"
#include "photometry/resample.h"

/* A reading below zero is noise if it is within either of these. */
#define NOISE_SHARE_OF_PEAK 0.02
#define NOISE_CD 1.0

static bool subtract_dark(Reading *reading, Distribution *table)
{
    Window own = distribution_own_window(table);
    Angles corners[] = {{own.left_deg, own.bottom_deg}, {own.right_deg, own.top_deg}};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        Angles seen = distribution_seen_angles(table, corners[i]);
        if (!distribution_covers(reading->dark, seen)) {
            return reading_fail(reading, 0, "the dark scan %s does not reach H = %g°, V = %g°",
                                reading->options->corrections.dark_path, seen.h_deg, seen.v_deg);
        }
    }
    return distribution_add(table, reading->dark, -1, reading->error);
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

static bool settle_range(Reading *reading, Distribution *table, size_t line)
{
    size_t negatives = 0;
    size_t lowest = 0;
    float peak_cd = 0;
    for (size_t i = 0; i < distribution_size(table); i++) {
        if (!(table->cd[i] <= MAX_INTENSITY_CD)) {
            Angles at = distribution_node_angles(table, i);
            return reading_fail(reading, line, "%g cd at H = %g°, V = %g° is past the limit of %g",
                                table->cd[i], at.h_deg, at.v_deg, MAX_INTENSITY_CD);
        }
        negatives += table->cd[i] < 0;
        lowest = table->cd[i] < table->cd[lowest] ? i : lowest;
        peak_cd = MAX(peak_cd, table->cd[i]);
    }
    if (table->cd[lowest] < -fmax(NOISE_SHARE_OF_PEAK * peak_cd, NOISE_CD)) {
        Angles at = distribution_node_angles(table, lowest);
        return reading_fail(reading, reading->dark ? 0 : reading->lowest_line,
                            "%g cd at H = %g°, V = %g°%s is too far below zero to be noise",
                            table->cd[lowest], at.h_deg, at.v_deg,
                            reading->dark ? ", after the dark scan," : "");
    }
    if (negatives > 0) {
        reading_warn(reading, 0, "set %zu small negative readings to zero (the lowest was %g cd)",
                     negatives, table->cd[lowest]);
    }
    for (size_t i = 0; i < distribution_size(table); i++) {
        table->cd[i] = table->cd[i] > 0 ? table->cd[i] : 0;
    }
    return true;
}

bool reading_correct(Reading *reading, Distribution *table, size_t line)
{
    const Corrections *corrections = &reading->options->corrections;
    if (reading->dark && !subtract_dark(reading, table)) {
        return false;
    }
    for (size_t i = 0; corrections->scale > 0 && i < distribution_size(table); i++) {
        table->cd[i] = (float)(table->cd[i] * corrections->scale);
    }
    if (!all_in_range(table->cd, distribution_size(table)) && !settle_range(reading, table, line)) {
        return false;
    }
    if (corrections->transpose && !distribution_transpose(table, reading->error)) {
        return false;
    }
    if (corrections->flip_h) {
        distribution_flip_h(table);
    }
    if (corrections->flip_v) {
        distribution_flip_v(table);
    }
    if (corrections_turn_sources(corrections)) {
        Orientation turn = orientation_aimed(corrections->aim, corrections->roll_deg);
        table->orientation = orientation_then(table->orientation, turn);
    }
    return true;
}
