#include "formats/opendrive/object_job.h"

#define LOWEST_TREE_M 4.0 /* taller "vegetation" is a tree */

WorldPose placing_axes(const ObjectJob *job, Placing at)
{
    const Roadway *road = job->reader->road;
    RoadCut cut = road_cut(road, at.s_m);
    Vec3d foot_m = vec3d_add(cut_base_point(&cut, at.t_m), at.shift_m);
    foot_m.z += at.z_offset_m;
    Attitude attitude = job->attitude;
    attitude.heading_rad += at.turn_rad;
    if (job->is_square_to_road) {
        WorldPose surface = road_axes(road, at.s_m, at.t_m);
        surface.origin_m = foot_m;
        Attitude turn = {.heading_rad = attitude.heading_rad};
        return world_pose_within(&surface, world_pose_from((Vec3d){0}, turn));
    }
    attitude.heading_rad += cut.heading_rad;
    return world_pose_from(foot_m, attitude);
}

RoadObject *add_object(const ObjectJob *job, Placing at, ObjectShape shape)
{
    Reader *reader = job->reader;
    Roadway *road = reader->road;
    if (++reader->object_count > MAX_OBJECTS) {
        (void)reader_fail_limit(reader, job->element,
                                "past the limit of %d objects, repeats included", MAX_OBJECTS);
        return NULL;
    }
    RoadObject object = {job->type->kind,
                         shape,
                         at.s_m,
                         at.t_m,
                         placing_axes(job, at),
                         size_or(at.length_m, size_or(2 * at.radius_m, job->type->length_m)),
                         size_or(at.width_m, size_or(2 * at.radius_m, job->type->width_m)),
                         size_or(at.height_m, job->type->height_m)};
    if (object.kind == OBJECT_BUSH && object.height_m > LOWEST_TREE_M && shape != SHAPE_STRIP) {
        object.kind = OBJECT_TREE;
    }
    return READER_PUSH(reader, road->objects, object)
               ? &road->objects.items[road->objects.count - 1]
               : NULL;
}
