#include "world/heading_check.h"

#include "base/maths.h"

/* All of these are our own choice. Over a shorter stretch, the direction of motion is noise. */
#define SHORTEST_STRETCH_M 2.0

/* A vehicle's front moves at an angle to its heading in a tight turn, and a vehicle may reverse.
 * So a wide miss counts only if it lasts for a good share of the way. */
#define WIDE_MISS_DEG 30.0
#define MOST_SHARE_MISSED 0.25

/* A smaller mean miss counts if another reading of the headings takes most of it away, and a
 * steady one that no bend explains counts by itself. */
#define NOTABLE_MISS_DEG 2.0
#define BETTER_FIT_SHARE 0.25
#define STEADY_MISS_DEG 20.0

/* A way to read headings: the true one is factor * logged + offset. */
typedef struct Sense {
    const char *words;
    double factor, offset_rad;
} Sense;

static const Sense AS_LOGGED = {NULL, 1, 0};
static const Sense other_senses[] = {
    {"as radians", 180 / PI, 0},
    {"clockwise", -1, 0},
    {"as compass bearings", -1, PI / 2},
};

typedef struct Fit {
    double mean_miss_deg, share_missed;
} Fit;

/* The rows may be far apart, so any direction between their two headings is no miss. */
static double miss_deg(const TrackPoint *from, const TrackPoint *to, Sense sense)
{
    Vec3d way_m = vec3d_sub(to->position_m, from->position_m);
    double first_rad = sense.factor * from->attitude.heading_rad + sense.offset_rad;
    double turn_rad =
        remainder(sense.factor * (to->attitude.heading_rad - from->attitude.heading_rad), 2 * PI);
    double off_rad = remainder(atan2(way_m.y, way_m.x) - first_rad - turn_rad / 2, 2 * PI);
    return degrees(fmax(fabs(off_rad) - fabs(turn_rad) / 2, 0));
}

/* Each stretch counts by its length. */
static Fit fit_of(const Track *track, Sense sense)
{
    double way_m = 0;
    double missed_m = 0;
    double miss_deg_m = 0;
    const TrackPoint *from = track->points.items;
    for (size_t i = 1; i < track->points.count; i++) {
        const TrackPoint *to = &track->points.items[i];
        double stretch_m =
            hypot(to->position_m.x - from->position_m.x, to->position_m.y - from->position_m.y);
        bool has_jumped = to->travelled_m - from->travelled_m < stretch_m - 1e-3;
        if (stretch_m < SHORTEST_STRETCH_M && !has_jumped) {
            continue;
        }
        if (!has_jumped) {
            double off_deg = miss_deg(from, to, sense);
            way_m += stretch_m;
            missed_m += off_deg > WIDE_MISS_DEG ? stretch_m : 0;
            miss_deg_m += off_deg * stretch_m;
        }
        from = to;
    }
    return way_m > 0 ? (Fit){miss_deg_m / way_m, missed_m / way_m} : (Fit){0};
}

static const char *find_better_sense(const Track *track, Fit logged)
{
    for (size_t i = 0; logged.mean_miss_deg > NOTABLE_MISS_DEG && i < COUNT_OF(other_senses); i++) {
        double most_deg = fmin(BETTER_FIT_SHARE * logged.mean_miss_deg, NOTABLE_MISS_DEG);
        if (fit_of(track, other_senses[i]).mean_miss_deg < most_deg) {
            return other_senses[i].words;
        }
    }
    return NULL;
}

HeadingDoubt drive_log_doubt_headings(const DriveLog *log)
{
    for (size_t i = 0; log->has_heading && i < log->tracks.count; i++) {
        const Track *track = &log->tracks.items[i];
        if (track->kind == VEHICLE_PEDESTRIAN) {
            continue; /* who may step sideways, and has no lamps or glare limits */
        }
        Fit fit = fit_of(track, AS_LOGGED);
        const char *better_sense = find_better_sense(track, fit);
        if (better_sense || fit.share_missed > MOST_SHARE_MISSED ||
            fit.mean_miss_deg > STEADY_MISS_DEG) {
            return (HeadingDoubt){track, fit.mean_miss_deg, better_sense};
        }
    }
    return (HeadingDoubt){0};
}
