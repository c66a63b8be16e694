/* Puts the tracks of a recorded drive on the roads. */
#ifndef LID_REPLAY_H
#define LID_REPLAY_H

#include "world/roads/road_index.h"
#include "world/world.h"

typedef struct Replay {
    const DriveLog *log;
    size_t ego;              /* our track's place in the log */
    const struct Land *land; /* NULL on the built-in road, whose ground is z = 0 */
    RoadIndex index;
    WorldPose road_axes; /* the road file's origin and axes, in the log's coordinates */
    double start_s;      /* the log's time at our 0 s */

    double share_on_road;
    bool is_left_hand; /* by the rule of the first road that we are on */
} Replay;

/* Start it zeroed, and free it whatever this returns. */
bool replay_create(Replay *replay, const WorldPlan *plan, const struct Land *land,
                   lid_error *error);
void replay_free(Replay *replay);

/* Fills a state that has its time and its side of the road. */
void replay_fill(const Replay *replay, WorldState *state);

double replay_end_s(const Replay *replay);

/* Our pose when we have come so far. False beyond the ends of our track. While the log grows, the
 * track is taken to go on as it bends now. */
bool replay_way_at(const Replay *replay, double travelled_m, WorldPose *pose);

#endif
