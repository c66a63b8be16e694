/* Angles that count from 0° to 360°, so that 358° is 2° to the left or down. */
#include "base/maths.h"
#include "formats/tables/cells/claims.h"

/* A gap of up to this many times the widest step counts as an ordinary step. It is the same as
 * CLOSING_RATIO for C planes, in planes.c. */
#define WIDEST_STEP_RATIO 1.5

static bool passes_180(Axis axis)
{
    return axis_last_deg(axis) > 180 + SAME_ANGLE_DEG;
}

/* An axis, split at 180°. */
typedef struct Halves {
    size_t front_count; /* the angles up to 180° */
    bool repeats_zero;  /* it has both 0° and 360° */
    bool meet_ahead, meet_behind;
} Halves;

static Halves halves_of(Axis axis)
{
    Halves halves = {0};
    while (axis.deg[halves.front_count] <= 180 + SAME_ANGLE_DEG) {
        halves.front_count++;
    }
    if (halves.front_count == 0 || axis_first_deg(axis) < 0 || axis_last_deg(axis) > 360) {
        return halves;
    }
    double widest_deg = 0;
    for (size_t i = 1; i < axis.count; i++) {
        widest_deg =
            i == halves.front_count ? widest_deg : fmax(widest_deg, axis.deg[i] - axis.deg[i - 1]);
    }
    double ahead_deg = axis_first_deg(axis) + 360 - axis_last_deg(axis);
    double behind_deg = axis.deg[halves.front_count] - axis.deg[halves.front_count - 1];
    halves.repeats_zero = ahead_deg <= SAME_ANGLE_DEG;
    halves.meet_behind = behind_deg <= WIDEST_STEP_RATIO * widest_deg;
    /* A scan with no reading at 0° has a step across it of twice the usual, as in 358, 2. */
    halves.meet_ahead = ahead_deg <= WIDEST_STEP_RATIO * widest_deg ||
                        (!halves.meet_behind && 2 * ahead_deg < behind_deg &&
                         fabs(ahead_deg - 2 * axis_first_deg(axis)) <= SAME_ANGLE_DEG);
    return halves;
}

/* Fills missing readings at 0° from those at 360°. Returns whether the two disagree anywhere. */
static bool merge_360_into_0(Distribution *table)
{
    bool differ = false;
    for (size_t y = 0; y < table->v.count; y++) {
        float *row = table->cd + y * table->h.count;
        float last = row[table->h.count - 1];
        row[0] = isnan(row[0]) ? last : row[0];
        differ |= !isnan(last) && last != row[0];
    }
    return differ;
}

static bool unwrap_h(Reading *reading, Distribution *table, const char *name, size_t line)
{
    Axis old = table->h;
    Halves halves = halves_of(old);
    if (!halves.meet_ahead || old.count - halves.repeats_zero < 2) {
        return reading_fail(reading, line,
                            "%s = %g° is outside -180° to 180°, and the angles are no window "
                            "round 0° that counts up to 360°",
                            name, axis_last_deg(old));
    }
    if (halves.repeats_zero && merge_360_into_0(table)) {
        reading_warn(reading, line, "%s = 360° differs from 0°, and is passed over", name);
    }
    size_t kept = old.count - halves.repeats_zero;
    /* A full circle needs the rear direction at both ends, as -180° and 180°. */
    bool closes = halves.meet_behind && old.deg[halves.front_count - 1] == 180;
    size_t first = halves.front_count - closes;
    Distribution turned;
    if (!distribution_create(&turned, kept + closes, table->v.count, reading->error)) {
        return reading_place_failure(reading, line);
    }
    turned.geometry = table->geometry;
    turned.orientation = table->orientation;
    memcpy(turned.v.deg, table->v.deg, table->v.count * sizeof(double));
    for (size_t x = 0; x < turned.h.count; x++) {
        size_t from = (first + x) % kept;
        turned.h.deg[x] =
            first + x < kept ? round((old.deg[from] - 360) * 1e9) / 1e9 : old.deg[from];
        for (size_t y = 0; y < turned.v.count; y++) {
            turned.cd[y * turned.h.count + x] = table->cd[y * old.count + from];
        }
    }
    distribution_free(table);
    *table = turned;
    return true;
}

static bool rises(Axis axis)
{
    for (size_t i = 1; i < axis.count; i++) {
        if (!(axis.deg[i] > axis.deg[i - 1])) {
            return false;
        }
    }
    return true;
}

/* A full circle of planes, each starting at 0°, is type C whatever the headings say. */
static bool is_like_type_c(Axis round, Axis other)
{
    return passes_180(round) && axis_first_deg(other) >= 0 && !passes_180(other) &&
           halves_of(round).meet_behind && halves_of(round).meet_ahead;
}

bool reading_unwrap_angles(Reading *reading, Distribution *table, size_t line)
{
    if ((!passes_180(table->h) && !passes_180(table->v)) || !rises(table->h) || !rises(table->v)) {
        return true;
    }
    if (is_like_type_c(table->h, table->v) || is_like_type_c(table->v, table->h)) {
        return fail_as_type_c(reading, line);
    }
    if (passes_180(table->h) && !unwrap_h(reading, table, "H", line)) {
        return false;
    }
    return !passes_180(table->v) ||
           (distribution_transpose(table, reading->error) && unwrap_h(reading, table, "V", line) &&
            distribution_transpose(table, reading->error));
}
