/* A recorded drive: one track of poses over time for each road user. */
#ifndef LID_TRACK_H
#define LID_TRACK_H

#include "base/list.h"
#include "world/vehicle.h"

/* Times this close are one: a cycle's time is a sum, and a row's is printed. */
#define TRACK_ROUNDING_S 1e-6

/* Over less than this, the way that a track goes is mostly its rounding and noise. */
#define TRACK_HEADING_BASE_M 0.25

typedef struct TrackPoint {
    double time_s;
    Vec3d position_m;
    Attitude attitude;  /* unwrapped: neighbours differ by half a turn at most */
    double travelled_m; /* since the track's first point */
} TrackPoint;

typedef struct Track {
    char *name;
    long number; /* in the order of the first rows */
    VehicleKind kind;
    VehicleSize size;
    Vec3d front_m; /* the vehicle's origin, from the logged position, in the vehicle's axes */
    LIST_OF(TrackPoint) points; /* at least one, with rising times */
} Track;

typedef struct DriveLog {
    char *path;
    LIST_OF(Track) tracks;
    long next_number;
    bool is_growing;                 /* more rows may come */
    bool has_heading;                /* or else everybody faces the way that they move */
    bool has_z, has_pitch, has_roll; /* what the log lacks is taken from the road */
    bool may_have_offset; /* its positions may include the road file's offset, as esmini's do */
    bool lacks_sizes;     /* so all are taken for cars */
    char ignored_columns[160]; /* their names, for a warning */
} DriveLog;

void drive_log_free(DriveLog *log);
void track_free(Track *track);

/* NULL if there is none of that name. */
Track *drive_log_find(const DriveLog *log, const char *name);

/* The time must not be before the last point's. A point at the same time replaces that one. False
 * when out of memory. */
bool track_add(Track *track, TrackPoint point);

/* For a log with no headings: each point faces the way that the track goes there. */
void track_face_forwards(Track *track);

/* Drops points that tell nothing of that time or later, nor of the last metres before it. Two stay.
 */
void track_forget_before(Track *track, double time_s);

double track_start_s(const Track *track);
double track_end_s(const Track *track);

/* Interpolated linearly. The first and last points hold beyond the ends. */
TrackPoint track_at_time(const Track *track, double time_s);
TrackPoint track_at_distance(const Track *track, double travelled_m);

#endif
