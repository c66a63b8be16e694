#include "world/track.h"

#include "base/maths.h"

#include <string.h>

/* No road user is this fast. A scenario has then moved it, and it was nowhere in between. The
 * least distance keeps rounding and noise in a log of tiny steps from counting as such a jump. */
#define JUMP_M_S 150.0
#define LEAST_JUMP_M 2.0

#define REMEMBERED_M 10.0 /* more than a curvature or a heading looks back */

void track_free(Track *track)
{
    free(track->name);
    free(track->points.items);
}

void drive_log_free(DriveLog *log)
{
    for (size_t i = 0; i < log->tracks.count; i++) {
        track_free(&log->tracks.items[i]);
    }
    free(log->tracks.items);
    free(log->path);
    *log = (DriveLog){0};
}

Track *drive_log_find(const DriveLog *log, const char *name)
{
    for (size_t i = 0; i < log->tracks.count; i++) {
        if (strcmp(log->tracks.items[i].name, name) == 0) {
            return &log->tracks.items[i];
        }
    }
    return NULL;
}

static bool is_jump(const TrackPoint *from, const TrackPoint *to)
{
    return vec3d_distance(from->position_m, to->position_m) >
           fmax(JUMP_M_S * (to->time_s - from->time_s), LEAST_JUMP_M);
}

static double unwrapped_rad(double angle_rad, double before_rad)
{
    return before_rad + remainder(angle_rad - before_rad, 2 * PI);
}

bool track_add(Track *track, TrackPoint point)
{
    if (track->points.count > 0 && point.time_s == track_end_s(track)) {
        track->points.count--;
    }
    TrackPoint last = {.position_m = point.position_m};
    if (track->points.count > 0) {
        last = track->points.items[track->points.count - 1];
    }
    point.attitude =
        (Attitude){unwrapped_rad(point.attitude.heading_rad, last.attitude.heading_rad),
                   unwrapped_rad(point.attitude.pitch_rad, last.attitude.pitch_rad),
                   unwrapped_rad(point.attitude.roll_rad, last.attitude.roll_rad)};
    double step_m = is_jump(&last, &point) ? 0 : vec3d_distance(last.position_m, point.position_m);
    point.travelled_m = last.travelled_m + step_m;
    return LIST_PUSH(track->points, point);
}

void track_face_forwards(Track *track)
{
    double heading_rad = track->points.items[0].attitude.heading_rad;
    for (size_t i = 0; i < track->points.count; i++) {
        TrackPoint *point = &track->points.items[i];
        Vec3d way_m = vec3d_sub(
            track_at_distance(track, point->travelled_m + TRACK_HEADING_BASE_M).position_m,
            track_at_distance(track, point->travelled_m - TRACK_HEADING_BASE_M).position_m);
        if (way_m.x != 0 || way_m.y != 0) {
            heading_rad = unwrapped_rad(atan2(way_m.y, way_m.x), heading_rad);
        }
        point->attitude.heading_rad = heading_rad;
    }
}

/* Of a long stop, the first and the last point say all. */
void track_forget_before(Track *track, double time_s)
{
    TrackPoint *points = track->points.items;
    size_t count = track->points.count;
    double oldest_m = track_at_time(track, time_s).travelled_m - REMEMBERED_M;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool is_old = i + 2 < count && points[i + 1].time_s < time_s;
        bool is_idle =
            is_old && (points[i + 1].travelled_m < oldest_m ||
                       (kept > 0 && points[kept - 1].travelled_m == points[i + 1].travelled_m));
        if (!is_idle) {
            points[kept++] = points[i];
        }
    }
    track->points.count = kept;
}

double track_start_s(const Track *track)
{
    return track->points.items[0].time_s;
}

double track_end_s(const Track *track)
{
    return track->points.items[track->points.count - 1].time_s;
}

static TrackPoint between(const TrackPoint *from, const TrackPoint *to, double share)
{
    if (is_jump(from, to)) {
        return *from;
    }
    return (TrackPoint){mix(from->time_s, to->time_s, share),
                        vec3d_mix(from->position_m, to->position_m, share),
                        {mix(from->attitude.heading_rad, to->attitude.heading_rad, share),
                         mix(from->attitude.pitch_rad, to->attitude.pitch_rad, share),
                         mix(from->attitude.roll_rad, to->attitude.roll_rad, share)},
                        mix(from->travelled_m, to->travelled_m, share)};
}

static double time_of(const TrackPoint *point)
{
    return point->time_s;
}

static double distance_of(const TrackPoint *point)
{
    return point->travelled_m;
}

/* A binary search by a quantity that never falls along the track. */
static TrackPoint track_at(const Track *track, double (*key_of)(const TrackPoint *), double key)
{
    const TrackPoint *low = track->points.items;
    const TrackPoint *high = low + track->points.count - 1;
    if (key <= key_of(low)) {
        return *low;
    }
    if (key >= key_of(high)) {
        return *high;
    }
    while (high - low > 1) {
        const TrackPoint *middle = low + (high - low) / 2;
        if (key_of(middle) <= key) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return between(low, high, (key - key_of(low)) / (key_of(high) - key_of(low)));
}

TrackPoint track_at_time(const Track *track, double time_s)
{
    return track_at(track, time_of, time_s);
}

TrackPoint track_at_distance(const Track *track, double travelled_m)
{
    return track_at(track, distance_of, travelled_m);
}
